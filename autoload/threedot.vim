" The :Threedot command: what each subcommand asks of the CLI.
"
" An origin is { dir, flags }: where the CLI runs, and the flags that name the pull request.
" A request is an origin with the rest of what was typed: name, bang, range, filters, words,
" and `rest`, which is those last two in their order.

let s:subcommands = {
      \ 'comments': 'threedot#threads#load',
      \ 'diff': 'threedot#diff#open',
      \ 'review': 'threedot#review#open',
      \ 'submit': 'threedot#message#submit',
      \ 'show': 'threedot#threads#show',
      \ 'comment': 'threedot#message#comment',
      \ 'reply': 'threedot#message#reply',
      \ 'edit': 'threedot#message#edit',
      \ 'delete': 'threedot#delete',
      \ 'resolve': 'threedot#resolve',
      \ 'unresolve': 'threedot#resolve',
      \ 'browse': 'threedot#browse',
      \ }

let s:options = {
      \ 'comments': ['--unresolved', '--no-bots', '--conversation'],
      \ 'diff': ['--unresolved', '--no-bots'],
      \ 'review': ['--worktree', '--origin', '--quickfix'],
      \ 'comment': ['--pending', '--suggest'],
      \ 'reply': ['--pending'],
      \ 'submit': ['--approve', '--request-changes', '--comment', '--discard'],
      \ }

function! threedot#complete(lead, line, position) abort
  let name = matchstr(strpart(a:line, 0, a:position), 'Threedot!\=\s\+\zs\S\+\ze\s')
  let options = get(s:options, name =~# '^-' ? 'comments' : name, []) + ['--pr', '--repo']
  return join(empty(name) ? sort(keys(s:subcommands)) : options, "\n")
endfunction

function! threedot#command(bang, range, typed) abort
  let request = {'bang': a:bang, 'range': a:range, 'dir': s:dir(), 'flags': [], 'rest': []}
  for word in a:typed
    let is_value = word !~# '^-' && get(request.flags, -1, '') =~# '^--\%(pr\|repo\)$'
    call add(word =~# '^--\%(pr\|repo\)\>' || is_value ? request.flags : request.rest, word)
  endfor
  let first = match(request.rest, '^[^-]')
  let request.name = first < 0 ? 'comments' : remove(request.rest, first)
  let request.filters = filter(copy(request.rest), 'v:val =~# "^-"')
  let request.words = filter(copy(request.rest), 'v:val !~# "^-"')
  let shown = threedot#threads#in_list() ? threedot#threads#origin() : get(b:, 'threedot', {})
  let has_range = request.name ==# 'review' && (get(request.rest, 0, '-') !~# '^-' || index(request.rest, '--worktree') >= 0)
  if !empty(shown) && empty(request.flags) && request.name !=# 'browse' && !has_range
    call extend(request, {'dir': shown.dir, 'flags': shown.flags})
    let request.filters = empty(a:typed) ? get(shown, 'filters', []) : request.filters
  endif
  call threedot#guarded(get(s:subcommands, request.name, 'threedot#unknown'), [request])
endfunction

" A mistyped --pending must not post a comment for all to see.
function! threedot#allow(request) abort
  for option in a:request.filters
    if index(s:options[a:request.name], option) < 0 && [a:request.name, option] !=# ['review', '--']
      throw printf('threedot: %s has no option %s. See :help :Threedot-%s.', a:request.name, option, a:request.name)
    endif
  endfor
endfunction

" Shows a failure as one plain message, not as a trace through the script.
function! threedot#guarded(name, arguments) abort
  try
    call call(a:name, a:arguments)
  catch /^threedot: /
    let v:errmsg = v:exception
    redraw
    echohl ErrorMsg
    echomsg v:exception
    echohl None
  endtry
endfunction

function! threedot#unknown(request) abort
  throw 'threedot: There is no subcommand ' . a:request.name . '. See :help :Threedot.'
endfunction

" The folder that the current buffer belongs to.
function! s:dir() abort
  if exists('b:threedot')
    return b:threedot.dir
  endif
  let folder = fnamemodify(bufname('%'), ':p:h')
  return empty(&buftype) && isdirectory(folder) ? folder : getcwd()
endfunction

" Where one of the CLI's answers came from, so that later calls reach the same pull request.
function! threedot#origin(answer, request) abort
  return {
        \ 'dir': type(a:answer.workTree) == v:t_string ? a:answer.workTree : a:request.dir,
        \ 'flags': ['--pr', a:answer.pull.url],
        \ 'filters': a:request.filters,
        \ }
endfunction

" The lines of the current file that a request is about, as the CLI takes them.
function! threedot#place(range) abort
  if !empty(&buftype) || !filereadable(bufname('%'))
    throw 'threedot: This buffer is not a file. Open one, or use :Threedot diff.'
  endif
  if &modified && !empty(a:range)
    throw 'threedot: Lines are counted in the saved file. Write this buffer first.'
  endif
  return './' . fnamemodify(bufname('%'), ':t') . (empty(a:range) ? '' : ':' . join(a:range, '-'))
endfunction

function! threedot#delete(request) abort
  let target = threedot#threads#own_comment(a:request)
  let question = printf('Delete comment %s by %s?', target.comment.id, target.comment.author)
  if a:request.bang || confirm(question, "&Delete\n&Keep", 2) == 1
    call threedot#cli#say(target.origin, ['delete', string(target.comment.id)])
    call threedot#threads#refresh(target.origin)
  endif
endfunction

function! threedot#resolve(request) abort
  let target = threedot#threads#meant(a:request)
  call threedot#cli#say(target.origin, [a:request.name, target.id])
  call threedot#threads#refresh(target.origin)
endfunction

function! threedot#browse(request) abort
  let target = empty(a:request.words) ? threedot#place(a:request.range) : join(a:request.words)
  " The CLI would count a typed path from the buffer's folder, and the user counts it from Vim's.
  let origin = empty(a:request.words) ? a:request : {'dir': getcwd(), 'flags': a:request.flags}
  let url = trim(threedot#cli#run(origin, ['browse', target] + (a:request.bang ? ['--print'] : [])))
  if a:request.bang
    call setreg(has('clipboard') ? '+' : '"', url)
    echomsg url
  endif
endfunction
