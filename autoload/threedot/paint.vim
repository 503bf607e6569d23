" Colours for the reading view. Each row says what it is, so no text can pass for a heading.

let s:groups = {
      \ 'file': ['threedotFile', 'Title'],
      \ 'hunk': ['threedotHunk', 'Statement'],
      \ 'note': ['threedotNote', 'Comment'],
      \ 'finding': ['threedotFinding', 'WarningMsg'],
      \ 'thread': ['threedotText', 'Comment'],
      \ 'fold': ['threedotFold', 'Folded'],
      \ 'added': ['threedotAdded', 'DiffAdd'],
      \ 'removed': ['threedotRemoved', 'DiffDelete'],
      \ 'word': ['threedotWord', 'DiffText'],
      \ }

" The CLI counts UTF-16 units, and Vim bytes.
function! s:byte_at(text, units) abort
  if a:text !~# '[^\x01-\x7f]'
    return a:units
  endif
  let [left, bytes] = [a:units, 0]
  for point in str2list(a:text, 1)
    if left <= 0
      break
    endif
    let left -= point > 0xffff ? 2 : 1
    let bytes += len(nr2char(point, 1))
  endfor
  return bytes
endfunction

function! s:mark(kind, line, start, end) abort
  let group = s:groups[a:kind][0]
  if has('nvim')
    let options = {'end_col': a:end, 'hl_group': group, 'priority': 200 + (a:kind ==# 'word')}
    call nvim_buf_set_extmark(0, nvim_create_namespace('threedot'), a:line - 1, a:start, options)
  else
    call prop_add(a:line, a:start + 1, {'type': group, 'length': a:end - a:start})
  endif
endfunction

function! threedot#paint#rows(rows) abort
  if has('nvim')
    call nvim_buf_clear_namespace(0, nvim_create_namespace('threedot'), 0, -1)
  elseif !has('textprop')
    return
  endif
  for [kind, names] in items(s:groups)
    execute 'highlight default link' names[0] names[1]
    if !has('nvim') && empty(prop_type_get(names[0]))
      call prop_type_add(names[0], {'highlight': names[0], 'priority': kind ==# 'word'})
    endif
  endfor
  let line = 0
  for row in a:rows
    let line += 1
    if has_key(s:groups, row.kind)
      call s:mark(row.kind, line, 0, len(row.text))
    endif
    for [start, end] in get(row, 'words', [])
      call s:mark('word', line, s:byte_at(row.text, start), s:byte_at(row.text, end))
    endfor
  endfor
endfunction
