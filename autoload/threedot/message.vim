" Buffers in which a comment or a review is written. :w posts it, and a later :w edits a posted comment.
" b:threedot has `dir`, `flags`, the `arguments` that the next :w runs, and the `context` that is shown below the text.

let s:opened = 0
let s:scissors = '<!-- Write above this line. Nothing from here down is posted. -->'

function! s:open(origin, arguments, title, lines, context) abort
  let s:opened += 1
  let height = min([10 + len(a:context), max([10, &lines / 2])])
  execute height . 'new' fnameescape(printf('threedot-message://%d/%s', s:opened, a:title))
  setlocal buftype=acwrite nomodeline noswapfile noundofile linebreak
  let b:threedot = {'dir': a:origin.dir, 'flags': a:origin.flags, 'arguments': a:arguments, 'context': a:context}
  call setline(1, empty(a:context) ? a:lines : a:lines + ['', '', s:scissors] + a:context)
  setlocal nomodified filetype=markdown
  augroup threedot_message
    autocmd! * <buffer>
    autocmd BufWriteCmd <buffer> call threedot#guarded('threedot#message#write', [expand('<amatch>')])
  augroup END
endfunction

function! s:own_lines() abort
  let lines = getline(1, '$')
  let cut = empty(b:threedot.context) ? -1 : index(lines, s:scissors)
  if cut < 0
    return lines
  endif
  let typed = filter(lines[cut + 1 :], {_, line -> line =~# '\S' && index(b:threedot.context, line) < 0})
  if !empty(typed)
    throw 'threedot: You wrote below the line, where nothing is posted. Move this up or delete it: ' . typed[0]
  endif
  return cut == 0 ? [] : lines[: cut - 1]
endfunction

" A buffer whose text was not posted stays modified, so :wq does not close it.
function! threedot#message#write(destination) abort
  if a:destination !=# bufname('%')
    if filereadable(a:destination) && !v:cmdbang
      throw 'threedot: That file exists. Add ! to overwrite it.'
    endif
    call writefile(getline(1, '$'), a:destination)
    return
  endif
  let lines = s:own_lines()
  let command = get(b:threedot.arguments, 0, '')
  if empty(command) && &modified
    throw 'threedot: This review is submitted already. Add to it with :Threedot comment pull.'
  endif
  if join(lines) !~# '\S' && command !~# '^\%(submit\)\=$'
    throw 'threedot: The text is empty, so nothing was posted. Leave with :q! to give up.'
  endif
  if !&modified
    return
  endif
  " With no text on standard input, the CLI would look for an editor.
  let empty = join(lines) =~# '\S' ? [] : ['--message', '']
  let said = threedot#cli#say(b:threedot, b:threedot.arguments + empty, lines)
  let b:threedot.arguments = command ==# 'submit' ? [] : ['edit', matchstr(said, '\d\+')]
  setlocal nomodified
  call threedot#threads#refresh(b:threedot)
endfunction

function! s:place(request, scope, suggesting) abort
  let range = empty(a:request.range) ? [line('.'), line('.')] : a:request.range
  if a:scope ==# 'pull'
    return []
  elseif !exists('b:threedot.rows')
    return [threedot#place(a:scope ==# 'file' ? [] : range)]
  elseif a:suggesting
    throw 'threedot: A suggestion is your edit of the file. Go there with <CR>, change it and write it first.'
  endif
  return threedot#diff#place(range, a:scope ==# 'file')
endfunction

function! threedot#message#comment(request) abort
  call threedot#allow(a:request)
  let scope = get(a:request.words, 0, '')
  if scope !~# '^\%(file\|pull\)\=$'
    throw 'threedot: Write :Threedot comment for lines, or add "file" or "pull".'
  endif
  let place = s:place(a:request, scope, index(a:request.filters, '--suggest') >= 0)
  " Asking first refuses a bad place before anything is typed, and pins a good one while the file is edited.
  let nearest = a:request.bang && !empty(place) ? ['--nearest'] : []
  let answer = threedot#cli#json(a:request, ['comment', '--dry-run'] + place + nearest + a:request.filters)
  let [arguments, title] = [['comment'], 'comment']
  if has_key(answer, 'path')
    if exists('b:threedot.local') && b:threedot.local && answer.commit !=# answer.pull.head
      throw 'threedot: This range does not end at the pull request''s head. Push it, or read :Threedot review --pr.'
    endif
    " GitHub takes no comment outside a review that is open.
    if answer.reviewing || index(a:request.filters, '--pending') >= 0
      let [arguments, title] = [['comment', '--pending'], 'pending-comment']
    endif
    let span = has_key(answer, 'line') ? ':' . answer.startLine . '-' . answer.line : ''
    let side = get(answer, 'side', '') ==# 'LEFT' ? 'old' : 'new'
    let arguments += ['./' . answer.path . span, '--side', side, '--commit', answer.commit]
    let title .= '-on-' . substitute(fnamemodify(answer.path, ':t'), '[^[:alnum:]._-]', '_', 'g') . span
  endif
  let lines = has_key(answer, 'suggestion') ? ['', ''] + split(answer.suggestion, "\n") : []
  call s:open(threedot#origin(answer, a:request), arguments, title, lines, [])
  let &l:modified = !empty(lines)
endfunction

function! s:quoted(comments) abort
  let lines = []
  for comment in a:comments
    let lines += ['', comment.author . (comment.pending ? ' [pending]:' : ':')]
    let lines += map(split(comment.plain, "\n"), 'empty(v:val) ? ">" : "> " . v:val')
  endfor
  return lines
endfunction

function! threedot#message#reply(request) abort
  call threedot#allow(a:request)
  let target = threedot#threads#fetched(a:request)
  let arguments = ['reply', target.id] + a:request.filters
  call s:open(target.origin, arguments, 'reply-to-' . target.id, [], s:quoted(target.comments))
endfunction

function! threedot#message#edit(request) abort
  let target = threedot#threads#own_comment(a:request)
  let id = string(target.comment.id)
  call s:open(target.origin, ['edit', id], 'edit-' . id, split(target.comment.body, '\r\=\n', 1), [])
endfunction

function! threedot#message#submit(request) abort
  call threedot#allow(a:request)
  let discarding = index(a:request.filters, '--discard') >= 0
  " The verdict is on the head that was read.
  let shows_pull = exists('b:threedot.head') && !get(b:threedot, 'local', 0) && b:threedot.flags ==# a:request.flags
  let read = shows_pull && !discarding ? ['--commit', b:threedot.head] : []
  let answer = threedot#cli#json(a:request, ['submit', '--dry-run'] + a:request.filters + read)
  let origin = threedot#origin(answer, a:request)
  let pending = type(answer.pending) == v:t_dict ? answer.pending : {}
  let held = printf('%d pending comment%s', get(pending, 'comments'), get(pending, 'comments') == 1 ? '' : 's')
  if discarding
    if empty(pending) || a:request.bang || confirm('Discard your review, with ' . held . '?', "&Discard\n&Keep", 2) == 1
      call threedot#cli#say(origin, ['submit', '--discard'])
      call threedot#threads#refresh(origin)
    endif
    return
  endif
  let verdict = a:request.filters[0]
  let context = ['', printf(':w submits %s to %s, with %s.', verdict, answer.pull.url, held)]
  if !empty(get(pending, 'body'))
    let context += ['', 'Your text follows what you drafted on GitHub:'] + map(split(pending.body, '\r\=\n'), '"> " . v:val')
  endif
  let arguments = ['submit', verdict] + (empty(read) ? ['--commit', answer.pull.head] : read)
  call s:open(origin, arguments, 'review' . verdict[1:], [], context)
  " A verdict needs no text, and must not be left behind by :x or :q.
  setlocal modified
endfunction
