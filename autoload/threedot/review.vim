" The threedot-review:// buffer: the lines to read, with the mechanical ones in folds.
" b:threedot is as in the diff buffer. `local` says that it shows a range of the clone, not a pull request.

" By buffer name: what to ask, and an answer that waits for the read that :Threedot review causes.
let s:questions = {}
let s:answers = {}

" A finding is no failure here. The pull request's flags must come before `--` and its paths.
function! s:run(question, format) abort
  let arguments = ['review', '--fail-on', 'never'] + a:format + a:question.flags + a:question.words
  return threedot#cli#run({'dir': a:question.dir, 'flags': []}, arguments)
endfunction

function! s:ask(question) abort
  return json_decode(s:run(a:question, ['--patch', '--format', 'json']))
endfunction

function! threedot#review#open(request) abort
  let has_paths = index(a:request.rest, '--') >= 0
  call threedot#allow(a:request)
  let question = {
        \ 'dir': has_paths ? getcwd() : a:request.dir,
        \ 'flags': a:request.flags,
        \ 'words': filter(copy(a:request.rest), 'v:val !=# "--quickfix"'),
        \ }
  if question.flags ==# ['--pr']
    let found = threedot#cli#json({'dir': question.dir, 'flags': []}, ['comment', '--dry-run'])
    let question.flags = ['--pr', found.pull.url]
  endif
  if index(a:request.filters, '--quickfix') >= 0
    return s:list(question)
  endif
  let answer = s:ask(question)
  if has_key(answer, 'pull')
    let question.flags = ['--pr', answer.pull.url]
    let subject = printf('%s/pull/%d', answer.pull.repository, answer.pull.number)
  else
    let subject = join([fnamemodify(s:top(answer, question), ':t')] + question.words, '/')
  endif
  let name = 'threedot-review://' . substitute(subject, '[^[:alnum:]/._-]', '_', 'g')
  let [s:questions[name], s:answers[name]] = [question, answer]
  let windows = win_findbuf(bufnr('^' . name . '$'))
  if empty(windows)
    execute 'tabedit' fnameescape(name)
  else
    call win_gotoid(windows[0])
  endif
  " A buffer that was loaded already has not been read again.
  if has_key(s:answers, name)
    edit
  endif
endfunction

function! s:top(answer, question) abort
  return type(a:answer.workTree) == v:t_string ? a:answer.workTree : a:question.dir
endfunction

function! s:list(question) abort
  let items = []
  for line in split(s:run(a:question, ['--format', 'quickfix']), "\n")
    let [path, lnum, text] = matchlist(line, '^\(.\{-}\):\(\d\+\):1: \(.*\)')[1:3]
    let file = path =~# '^\%(/\|\a:\)' ? path : simplify(a:question.dir . '/' . path)
    call add(items, {'bufnr': bufadd(file), 'lnum': str2nr(lnum), 'text': text})
  endfor
  call setqflist([], ' ', {'items': items, 'title': 'threedot review'})
  if empty(items)
    echomsg 'There is nothing to read.'
  else
    botright copen
    setlocal nomodeline
  endif
endfunction

function! threedot#review#read() abort
  setlocal buftype=nowrite bufhidden=hide nomodeline noswapfile nomodifiable
  let name = bufname('%')
  if !has_key(s:questions, name)
    throw 'threedot: Open the reading view with :Threedot review.'
  endif
  let question = s:questions[name]
  " If the reload fails the buffer is empty, and must not answer for lines that it no longer shows.
  let b:threedot = {'dir': question.dir, 'flags': question.flags, 'filters': [], 'rows': []}
  let answer = has_key(s:answers, name) ? remove(s:answers, name) : s:ask(question)
  call extend(b:threedot, {
        \ 'dir': s:top(answer, question),
        \ 'rows': answer.rows,
        \ 'head': answer.head.oid,
        \ 'local': !has_key(answer, 'pull'),
        \ 'worktree': index(question.words, '--worktree') >= 0,
        \ })
  setlocal modifiable
  silent %delete _
  call setline(1, map(copy(answer.rows), 'v:val.text'))
  setlocal nomodifiable nomodified filetype=threedot linebreak breakindent
  setlocal foldmethod=expr foldexpr=threedot#review#fold(v:lnum) foldtext=getline(v:foldstart)
  setlocal foldenable foldlevel=0
  call threedot#paint#rows(answer.rows)
  nnoremap <buffer> <silent> <CR> :<C-U>call threedot#guarded('threedot#review#jump', [])<CR>
  for [next, previous, kind] in [[']f', '[f', 'finding'], [']c', '[c', 'hunk'], [']]', '[[', 'file']]
    for [keys, step] in [[next, 1], [previous, -1]]
      execute printf('nnoremap <buffer> <silent> %s :<C-U>call threedot#review#go("%s", %d)<CR>', keys, kind, step)
    endfor
  endfor
  nnoremap <buffer> <silent> ]t :<C-U>call search('^┌', 'sW')<CR>
  nnoremap <buffer> <silent> [t :<C-U>call search('^┌', 'sbW')<CR>
endfunction

function! threedot#review#fold(line) abort
  let row = get(get(get(b:, 'threedot', {}), 'rows', []), a:line - 1, {})
  return !has_key(row, 'fold') ? 0 : row.kind ==# 'fold' ? '>1' : 1
endfunction

function! threedot#review#go(kind, step) abort
  let lines = a:step > 0 ? range(line('.') + 1, max([len(b:threedot.rows), line('.')])) : range(line('.') - 1, 1, -1)
  let found = filter(lines, {_, line -> b:threedot.rows[line - 1].kind ==# a:kind})[: v:count1 - 1]
  if empty(found)
    echo 'No ' . (a:step > 0 ? 'further ' : 'earlier ') . a:kind . '.'
  else
    execute 'normal!' found[-1] . 'G'
  endif
endfunction

" The file on disk need not be the head that was read, so the line is looked for by its text.
function! threedot#review#jump() abort
  let row = get(b:threedot.rows, line('.') - 1, {})
  if !has_key(row, 'path')
    throw 'threedot: This line is about no file.'
  endif
  if !filereadable(b:threedot.dir . '/' . row.path)
    throw 'threedot: The work tree does not have this file. Check out the branch that you are reading.'
  endif
  call threedot#diff#visit(row.path, get(row, 'near', 1))
  if !has_key(row, 'new')
    return
  endif
  " Among edits that are alike, each line starts with its place.
  let place = printf('+ %s:%d  ', row.path, row.new)
  let text = trim(strpart(row.text, stridx(row.text, place) == 0 ? len(place) : 1))
  if trim(getline('.')) !=# text
    let same = filter(range(1, line('$')), {_, line -> trim(getline(line)) ==# text})
    if empty(same)
      echomsg 'The file on disk does not have that line. This is where it would be.'
    else
      call cursor(sort(same, {one, other -> abs(one - row.new) - abs(other - row.new)})[0], 1)
      normal! zv
    endif
  endif
endfunction
