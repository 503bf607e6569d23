" Buffers in which a comment is written. :w posts it, and a later :w edits what was posted.
" b:threedot has `dir`, `flags`, and the `arguments` that the next :w runs.

let s:opened = 0

function! s:open(origin, arguments, title, lines) abort
  let s:opened += 1
  execute '10new' fnameescape(printf('threedot-message://%d/%s', s:opened, a:title))
  setlocal buftype=acwrite nomodeline noswapfile noundofile
  let b:threedot = {'dir': a:origin.dir, 'flags': a:origin.flags, 'arguments': a:arguments}
  call setline(1, a:lines)
  setlocal nomodified filetype=markdown
  augroup threedot_message
    autocmd! * <buffer>
    autocmd BufWriteCmd <buffer> call threedot#guarded('threedot#message#write', [expand('<amatch>')])
  augroup END
endfunction

" A buffer whose text was not posted stays modified, so :wq does not close it.
function! threedot#message#write(destination) abort
  let lines = getline(1, '$')
  if a:destination !=# bufname('%')
    if filereadable(a:destination) && !v:cmdbang
      throw 'threedot: That file exists. Add ! to overwrite it.'
    endif
    call writefile(lines, a:destination)
    return
  endif
  if join(lines) !~# '\S'
    throw 'threedot: The text is empty, so nothing was posted. Leave with :q! to give up.'
  endif
  if &modified
    let said = threedot#cli#say(b:threedot, b:threedot.arguments, lines)
    let b:threedot.arguments = ['edit', matchstr(said, '\d\+')]
    setlocal nomodified
  endif
endfunction

function! threedot#message#comment(request) abort
  let range = empty(a:request.range) ? [line('.'), line('.')] : a:request.range
  let scope = get(a:request.words, 0, '')
  if scope !~# '^\%(file\|pull\)\=$'
    throw 'threedot: Write :Threedot comment for lines, or add "file" or "pull".'
  endif
  let in_diff = exists('b:threedot.rows')
  let place = scope ==# 'pull' ? []
        \ : !in_diff ? [threedot#place(scope ==# 'file' ? [] : range)]
        \ : threedot#diff#place(range)
  if in_diff && scope ==# 'file'
    let place[0] = substitute(place[0], ':\d\+-\d\+$', '', '')
  endif
  " Asking first refuses a bad place before anything is typed, and pins a good one while the file is edited.
  let nearest = a:request.bang && !empty(place) ? ['--nearest'] : []
  let answer = threedot#cli#json(a:request, ['comment', '--dry-run'] + place + nearest)
  let [arguments, title] = [['comment'], 'comment']
  if has_key(answer, 'path')
    let span = has_key(answer, 'line') ? ':' . answer.startLine . '-' . answer.line : ''
    let side = get(answer, 'side', '') ==# 'LEFT' ? 'old' : 'new'
    let arguments += ['./' . answer.path . span, '--side', side, '--commit', answer.commit]
    let title .= '-on-' . substitute(fnamemodify(answer.path, ':t'), '[^[:alnum:]._-]', '_', 'g') . span
  endif
  call s:open(threedot#origin(answer, a:request), arguments, title, [])
endfunction

function! threedot#message#reply(request) abort
  let target = threedot#threads#meant(a:request)
  if target.id !~# '^\d\+$'
    throw 'threedot: ' . target.id . ' is not a comment''s number. See them with :Threedot comments.'
  endif
  call s:open(target.origin, ['reply', target.id], 'reply-to-' . target.id, [])
endfunction

function! threedot#message#edit(request) abort
  let target = threedot#threads#own_comment(a:request)
  let id = string(target.comment.id)
  call s:open(target.origin, ['edit', id], 'edit-' . id, split(target.comment.body, '\r\=\n', 1))
endfunction
