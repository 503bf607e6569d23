" The threedot:// buffer: a pull request's patch with its threads.
" b:threedot has `dir`, `flags`, `filters`, `head`, and `rows`, one for each line.

" By buffer name. An answer waits here between :Threedot diff and the read that it causes.
let s:origins = {}
let s:answers = {}

function! s:ask(origin) abort
  return threedot#cli#json(a:origin, ['comments', '--diff', '--format', 'json'] + a:origin.filters)
endfunction

function! threedot#diff#open(request) abort
  let answer = s:ask(a:request)
  let name = printf('threedot://%s/pull/%d', answer.pull.repository, answer.pull.number)
  let s:origins[name] = threedot#origin(answer, a:request)
  let s:answers[name] = answer
  let window = bufwinid('^' . name . '$')
  if window >= 0
    call win_gotoid(window)
  else
    execute 'split' fnameescape(name)
  endif
  " A buffer that was loaded already has not been read again.
  if has_key(s:answers, name)
    edit
  endif
endfunction

" For a name that the user typed: threedot://OWNER/NAME/pull/N, or any other for the current branch.
function! s:origin_of(name) abort
  let parts = matchlist(a:name, '^threedot://\([^/]\+/[^/]\+\)/pull/\(\d\+\)$')
  return {'dir': getcwd(), 'flags': empty(parts) ? [] : ['--repo', parts[1], '--pr', parts[2]], 'filters': []}
endfunction

function! threedot#diff#read() abort
  setlocal buftype=nowrite bufhidden=hide nomodeline noswapfile nomodifiable
  let name = bufname('%')
  let origin = get(s:origins, name, s:origin_of(name))
  " If the reload fails the buffer is empty, and must not answer for lines that it no longer shows.
  let b:threedot = extend({'rows': []}, origin)
  let answer = has_key(s:answers, name) ? remove(s:answers, name) : s:ask(origin)
  call extend(b:threedot, threedot#origin(answer, origin))
  call extend(b:threedot, {'head': answer.pull.head, 'rows': answer.diff})
  setlocal modifiable
  silent %delete _
  call setline(1, map(copy(answer.diff), 'v:val.text'))
  setlocal nomodifiable nomodified filetype=diff
  syntax match threedotThread /^┌.*\|^│ \d.*/
  syntax match threedotText /^│\%(  .*\)\=$/
  highlight default link threedotThread Title
  highlight default link threedotText Comment
  nnoremap <buffer> <silent> <CR> :<C-U>call threedot#guarded('threedot#diff#jump', [])<CR>
  nnoremap <buffer> <silent> ]t :<C-U>call search('^┌', 'sW')<CR>
  nnoremap <buffer> <silent> [t :<C-U>call search('^┌', 'sbW')<CR>
endfunction

function! threedot#diff#jump() abort
  let jump = get(get(b:threedot.rows, line('.') - 1, {}), 'jump', {'fate': 'file gone'})
  if jump.fate ==# 'file gone'
    throw 'threedot: The work tree does not have this file. Check out the pull request''s branch.'
  endif
  call threedot#diff#visit(jump.path, jump.line)
endfunction

function! threedot#diff#visit(path, line) abort
  " By number, so that no part of the path is read as a command or a pattern.
  execute 'buffer' bufadd(b:threedot.dir . '/' . a:path)
  setlocal buflisted
  call cursor(a:line, 1)
  normal! zv
endfunction

" On a line of the patch, that is the thread right under it.
function! threedot#diff#thread_at_cursor() abort
  let row = get(b:threedot.rows, line('.') - 1, {})
  if has_key(row, 'comment')
    return {'id': string(row.comment), 'exact': 1}
  endif
  let thread = get(row, 'thread', get(get(b:threedot.rows, line('.'), {}), 'thread', 0))
  if thread == 0
    throw 'threedot: There is no thread on this line. Move to one with ]t.'
  endif
  return {'id': string(thread), 'exact': 0}
endfunction

" The CLI's arguments for a comment on these lines of the buffer. A file's header stands for the whole file.
function! threedot#diff#place(range, whole_file) abort
  let rows = filter(b:threedot.rows[a:range[0] - 1 : a:range[1] - 1], 'has_key(v:val, "path") && !has_key(v:val, "thread")')
  if len(uniq(map(copy(rows), 'v:val.path'))) != 1
    throw 'threedot: Choose lines of one file in the patch. To answer a thread, use :Threedot reply.'
  endif
  let side = empty(filter(copy(rows), 'has_key(v:val, "new")')) ? 'old' : 'new'
  let lines = map(filter(copy(rows), 'has_key(v:val, side)'), 'v:val[side]')
  " In the reading view, a remark stands for the line that it is about.
  if empty(lines) && get(rows[0], 'kind', 'file') !=# 'file'
    let [side, lines] = ['new', [rows[0].near]]
  endif
  let span = empty(lines) || a:whole_file ? '' : ':' . min(lines) . '-' . max(lines)
  if side ==# 'old' && !empty(span) && get(b:threedot, 'local', 0)
    throw 'threedot: The pull request may count removed lines otherwise than this range. Read :Threedot review --pr.'
  endif
  let counting = get(b:threedot, 'worktree', 0) ? [] : ['--side', side, '--commit', b:threedot.head]
  return ['./' . rows[0].path . span] + counting
endfunction
