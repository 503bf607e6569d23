" Runs the CLI. Arguments go as a list and text on standard input, so no shell sees either.

let s:bundled = expand('<sfile>:p:h:h:h') . '/dist/cli/main.js'

function! s:program() abort
  if exists('g:threedot_command')
    return g:threedot_command
  endif
  return filereadable(s:bundled) ? ['node', s:bundled] : ['threedot']
endfunction

function! s:run_in_neovim(argv, input) abort
  let result = {'stdout': [], 'stderr': []}
  let job = jobstart(a:argv, {
        \ 'stdout_buffered': 1,
        \ 'stderr_buffered': 1,
        \ 'on_stdout': {_, lines, __ -> extend(result.stdout, lines)},
        \ 'on_stderr': {_, lines, __ -> extend(result.stderr, lines)},
        \ })
  call chansend(job, a:input)
  call chanclose(job, 'stdin')
  let result.status = jobwait([job])[0]
  return result
endfunction

" Vim's system() takes only a shell command.
function! s:run_in_vim(argv, input) abort
  let [stdin, stdout, stderr] = [tempname(), tempname(), tempname()]
  call writefile(a:input, stdin)
  let job = job_start(a:argv, {
        \ 'in_io': 'file', 'in_name': stdin,
        \ 'out_io': 'file', 'out_name': stdout,
        \ 'err_io': 'file', 'err_name': stderr,
        \ })
  try
    while job_status(job) ==# 'run'
      sleep 10m
    endwhile
    return {'status': job_info(job).exitval, 'stdout': readfile(stdout), 'stderr': readfile(stderr)}
  finally
    if job_status(job) ==# 'run'
      call job_stop(job)
    endif
    call map([stdin, stdout, stderr], 'delete(v:val)')
  endtry
endfunction

" Gives what the CLI printed and what it told. `origin` has `dir` and `flags`; the optional argument is lines of input.
function! s:run(origin, arguments, ...) abort
  let argv = s:program() + ['-C', a:origin.dir] + a:arguments + a:origin.flags
  if !executable(argv[0])
    throw 'threedot: ' . argv[0] . ' was not found. Put it on PATH, or set g:threedot_command.'
  endif
  let input = a:0 ? a:1 : []
  let result = has('nvim') ? s:run_in_neovim(argv, input) : s:run_in_vim(argv, input)
  let said = trim(join(result.stderr))
  if result.status != 0
    throw 'threedot: ' . (empty(said) ? 'The command was stopped.' : substitute(said, '^threedot: ', '', ''))
  endif
  return [join(result.stdout, "\n"), said]
endfunction

function! threedot#cli#run(origin, arguments) abort
  let [printed, told] = s:run(a:origin, a:arguments)
  if !empty(told)
    echomsg told
  endif
  return printed
endfunction

function! threedot#cli#json(origin, arguments) abort
  return json_decode(threedot#cli#run(a:origin, a:arguments))
endfunction

" Runs a command that changes something, and shows one line: where a comment landed tells more than its address.
function! threedot#cli#say(...) abort
  let [printed, told] = map(call('s:run', a:000), 'trim(v:val)')
  redraw
  echomsg empty(told) ? printed : substitute(printed, ': \S*$', '.', '') . substitute(told, '^threedot:', '', '')
  return printed
endfunction
