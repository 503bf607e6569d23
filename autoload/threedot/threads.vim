" Threads in the quickfix list, and which thread the cursor means.

" The origin of the current quickfix list, if threedot made it.
function! threedot#threads#origin() abort
  let context = getqflist({'context': 1}).context
  return type(context) == v:t_dict ? get(context, 'threedot', {}) : {}
endfunction

" A comment's words must not be read as settings.
function! threedot#threads#protect() abort
  if !empty(threedot#threads#origin())
    setlocal nomodeline
  endif
endfunction

function! threedot#threads#in_list() abort
  let window = getwininfo(win_getid())[0]
  return window.quickfix && !window.loclist && !empty(threedot#threads#origin())
endfunction

function! threedot#threads#load(request) abort
  let reloading = !empty(threedot#threads#origin())
  let answer = threedot#cli#json(a:request, ['comments', '--format', 'json'] + a:request.filters)
  let origin = threedot#origin(answer, a:request)
  let items = map(copy(answer.threads), {_, thread -> {
        \ 'bufnr': bufadd(origin.dir . '/' . thread.path),
        \ 'lnum': type(thread.line) == v:t_number ? thread.line : 1,
        \ 'col': 1,
        \ 'text': thread.summary,
        \ }})
  let title = printf('threedot %s#%d', answer.pull.repository, answer.pull.number)
  call setqflist([], reloading ? 'r' : ' ', {'items': items, 'title': title, 'context': {'threedot': origin}})
  if empty(items)
    echomsg answer.pull.url . ' has no threads to show.'
  elseif !a:request.bang
    botright copen
    call threedot#threads#protect()
  endif
endfunction

" Gives { id, exact, origin }. `exact` says that `id` is one comment, not just its thread.
function! threedot#threads#meant(request) abort
  if !empty(a:request.words)
    return {'id': a:request.words[0], 'exact': 1, 'origin': a:request}
  endif
  if exists('b:threedot.rows')
    return extend(threedot#diff#thread_at_cursor(), {'origin': b:threedot})
  endif
  let entries = empty(threedot#threads#origin()) ? [] : getqflist()
  " Of several threads on one line, the one that was jumped to comes first.
  let current = getqflist({'idx': 0}).idx - 1
  let On_this_line = {_, entry -> entry.bufnr == bufnr('%') && entry.lnum == line('.')}
  let here = threedot#threads#in_list() ? entries[line('.') - 1 : line('.') - 1]
        \ : filter(entries[current : current] + entries, On_this_line)
  if empty(here)
    throw 'threedot: There is no thread on this line. Load them with :Threedot comments, or give a comment''s number.'
  endif
  return {'id': matchstr(here[0].text, '^\d\+'), 'exact': 0, 'origin': threedot#threads#origin()}
endfunction

" Adds what GitHub says now: `comments`, which are those of the thread, and `viewer`.
function! s:fetched(request) abort
  let target = threedot#threads#meant(a:request)
  let answer = threedot#cli#json(target.origin, ['comments', '--conversation', '--format', 'json'])
  for comments in map(answer.threads, 'v:val.comments') + map(answer.conversation, '[v:val]')
    if !empty(filter(copy(comments), {_, comment -> string(comment.id) ==# target.id}))
      return extend(target, {'comments': comments, 'viewer': answer.viewer})
    endif
  endfor
  throw 'threedot: ' . answer.pull.url . ' has no comment ' . target.id . '. Reload with :Threedot comments.'
endfunction

" Adds `comment`: the one that was pointed at, or else the user's last in the thread.
function! threedot#threads#own_comment(request) abort
  let target = s:fetched(a:request)
  let Wanted = {_, comment -> target.exact ? string(comment.id) ==# target.id : comment.author is# target.viewer}
  let candidates = filter(copy(target.comments), Wanted)
  if empty(candidates)
    throw 'threedot: You have no comment in this thread. To change another, give its number.'
  endif
  return extend(target, {'comment': candidates[-1]})
endfunction

function! threedot#threads#show(request) abort
  for comment in s:fetched(a:request).comments
    echohl Title
    echo comment.id comment.author
    echohl None
    for line in split(comment.text, '\r\=\n')
      echo '  ' . strtrans(line)
    endfor
  endfor
endfunction
