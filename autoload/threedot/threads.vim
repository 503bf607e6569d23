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

" Fills the list, or with 'r', replaces it. Its context has each entry's thread, so that the entry is free to lead with the text.
function! s:fill(request, action) abort
  let answer = threedot#cli#json(a:request, ['comments', '--format', 'json'] + a:request.filters)
  let origin = extend(threedot#origin(answer, a:request), {'ids': map(copy(answer.threads), 'string(v:val.id)')})
  let items = map(copy(answer.threads), {_, thread -> {
        \ 'bufnr': bufadd(origin.dir . '/' . thread.path),
        \ 'lnum': type(thread.line) == v:t_number ? thread.line : 1,
        \ 'text': thread.headline,
        \ }})
  let title = printf('threedot %s#%d', answer.pull.repository, answer.pull.number)
  call setqflist([], a:action, {'items': items, 'title': title, 'context': {'threedot': origin}})
  return answer
endfunction

function! threedot#threads#load(request) abort
  if index(a:request.filters, '--conversation') >= 0
    return s:conversation(a:request)
  endif
  let answer = s:fill(a:request, empty(threedot#threads#origin()) ? ' ' : 'r')
  if empty(answer.threads)
    echomsg answer.pull.url . ' has no threads to show.'
  elseif !a:request.bang
    botright copen
    call threedot#threads#protect()
  endif
endfunction

" After a change to a pull request, brings its list up to date and keeps the user's place in it.
function! threedot#threads#refresh(changed) abort
  let listed = threedot#threads#origin()
  if empty(listed) || !(empty(a:changed.flags) || a:changed.flags ==# listed.flags)
    return
  endif
  let list = getqflist({'idx': 0, 'winid': 0})
  let cursor = list.winid ? line('.', list.winid) : 0
  try
    call s:fill(listed, 'r')
  catch /^threedot: /
    echomsg 'That is done, but the list could not be reloaded. ' . v:exception
    return
  endtry
  let ids = threedot#threads#origin().ids
  if !empty(ids)
    call setqflist([], 'a', {'idx': s:same_entry(listed.ids, ids, list.idx)})
    call win_execute(list.winid, 'call cursor(' . s:same_entry(listed.ids, ids, cursor) . ', 1)')
  endif
endfunction

" The new number of an entry, or if its thread is gone, of the one in its place.
function! s:same_entry(before, after, number) abort
  let kept = index(a:after, get(a:before, a:number - 1, '')) + 1
  return kept > 0 ? kept : max([min([a:number, len(a:after)]), 1])
endfunction

" Gives { id, exact, origin }. `exact` says that `id` is one comment, not just its thread.
function! threedot#threads#meant(request) abort
  if !empty(a:request.words)
    return {'id': a:request.words[0], 'exact': 1, 'origin': a:request}
  endif
  if exists('b:threedot.rows')
    return extend(threedot#diff#thread_at_cursor(), {'origin': b:threedot})
  endif
  let ids = get(threedot#threads#origin(), 'ids', [])
  " If something else has changed the list, its entries are no longer those threads.
  let entries = len(ids) == len(getqflist()) ? map(getqflist(), {at, entry -> extend(entry, {'id': ids[at]})}) : []
  " Of several threads on one line, the one that was jumped to comes first.
  let current = getqflist({'idx': 0}).idx - 1
  let On_this_line = {_, entry -> entry.bufnr == bufnr('%') && entry.lnum == line('.')}
  let here = threedot#threads#in_list() ? entries[line('.') - 1 : line('.') - 1]
        \ : filter(entries[current : current] + entries, On_this_line)
  if empty(here)
    throw 'threedot: There is no thread on this line. Load them with :Threedot comments, or give a comment''s number.'
  endif
  " So that :cnext and :copen go on from the thread that was acted on.
  if threedot#threads#in_list()
    call setqflist([], 'a', {'idx': line('.')})
  endif
  return {'id': here[0].id, 'exact': 0, 'origin': threedot#threads#origin()}
endfunction

" Adds what GitHub says now: `comments`, which are those of the thread, `viewer`, and the exact `origin`.
function! threedot#threads#fetched(request) abort
  let target = threedot#threads#meant(a:request)
  let answer = threedot#cli#json(target.origin, ['comments', '--conversation', '--format', 'json'])
  for comments in map(answer.threads, 'v:val.comments') + map(answer.conversation, '[v:val]')
    if !empty(filter(copy(comments), {_, comment -> string(comment.id) ==# target.id}))
      return extend(target, {'comments': comments, 'viewer': answer.viewer, 'origin': threedot#origin(answer, a:request)})
    endif
  endfor
  throw 'threedot: ' . answer.pull.url . ' has no comment ' . target.id . '. Reload with :Threedot comments.'
endfunction

" Adds `comment`: the one that was pointed at, or else the user's last in the thread.
function! threedot#threads#own_comment(request) abort
  let target = threedot#threads#fetched(a:request)
  let Wanted = {_, comment -> target.exact ? string(comment.id) ==# target.id : comment.author is# target.viewer}
  let candidates = filter(copy(target.comments), Wanted)
  if empty(candidates)
    throw 'threedot: You have no comment in this thread. To change another, give its number.'
  endif
  return extend(target, {'comment': candidates[-1]})
endfunction

function! threedot#threads#show(request) abort
  call s:print(threedot#threads#fetched(a:request).comments)
endfunction

function! s:print(comments) abort
  for comment in a:comments
    let mark = get(comment, 'verdict', comment.pending ? 'pending' : '')
    echohl Title
    echo (has_key(comment, 'verdict') ? '' : comment.id . ' ') . comment.author . (empty(mark) ? '' : ' [' . mark . ']')
    echohl None
    for line in split(comment.plain, "\n")
      echo '  ' . strtrans(line)
    endfor
  endfor
endfunction

" Prints each reviewer's verdict and text, and the comments that are in no thread.
function! s:conversation(request) abort
  let said = threedot#cli#json(a:request, ['comments', '--format', 'json'] + a:request.filters)
  call s:print(said.reviews + said.conversation)
  if empty(said.reviews + said.conversation)
    echomsg said.pull.url . ' has no reviews or plain comments.'
  endif
endfunction
