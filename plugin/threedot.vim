" Pull request reviews in Vim and Neovim. See :help threedot.

if exists('g:loaded_threedot') || &compatible
  finish
endif
let g:loaded_threedot = 1

command! -bang -range -nargs=* -complete=custom,threedot#complete Threedot
      \ call threedot#command(<bang>0, <range> ? [<line1>, <line2>] : [], [<f-args>])

augroup threedot
  autocmd!
  autocmd BufReadCmd threedot://* call threedot#guarded('threedot#diff#read', [])
  autocmd BufReadCmd threedot-review://* call threedot#guarded('threedot#review#read', [])
  autocmd FileType qf call threedot#threads#protect()
augroup END
