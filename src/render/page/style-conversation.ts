/** People's words, and the forms in which to write. */
export const CONVERSATION_STYLE = `
#discussion, #no-threads, #unsent { max-width: 56rem; margin: -1rem 0 2rem }
#discussion:empty, #unsent:not(:has(.composer)), .file .thread .of { display: none }
#discussion > details { border-top: 1px solid var(--rule) }
#discussion > details > summary { padding: 0.4rem 0; color: var(--quiet) }
#threads .thread { margin-left: 0 }
.thread { min-width: 0 }
.thread.pending { border-color: var(--warning-edge) }
.remark { padding: 0.2rem 0 }
.remark + .remark { border-top: 1px solid var(--rule) }
.byline { display: flex; flex-wrap: wrap; gap: 0 0.5rem; align-items: center; min-height: 1.5rem }
.byline a { color: var(--quiet) }
.byline button:first-of-type { margin-left: auto }
.badge { padding: 0 0.45rem; border: 1px solid; border-radius: 1rem; font-size: 0.75rem; white-space: nowrap; color: var(--quiet) }
.tally { color: var(--link) }
.file .tally { margin-left: 0.6rem }
[data-badge="pending"], [data-badge="outdated"] { color: var(--warning) }
[data-badge="approved"] { color: var(--plus) }
[data-badge="changes requested"] { color: var(--minus) }

.said { margin-bottom: 0.4rem; overflow: hidden }
.said :is(p, ul, ol, pre, table, blockquote, details) { margin: 0.4rem 0 }
.said :is(ul, ol) { padding-inline-start: 1.5rem }
.said ul { list-style: disc }
.said li > :is(ul, ol) { margin: 0 }
.said li:has(> .task, > p > .task) { list-style: none }
.said .task { margin-inline-start: -1.1rem }
.said .heading { margin-top: 0.7rem; font-weight: 600; font-size: 1.05em }
.said .lines { white-space: pre-line }
.said blockquote { padding-inline-start: 0.75rem; border-inline-start: 3px solid var(--rule); color: var(--quiet) }
.said hr { border: 0; border-top: 1px solid var(--rule) }
.said code { padding: 0.1em 0.25em; border-radius: 4px; background: #8882 }
.said pre { padding: 0.4rem 0.6rem; border: 1px solid var(--rule); border-radius: 5px; background: var(--paper); white-space: pre-wrap; tab-size: 4 }
.said pre code { padding: 0; background: none; font-size: 1em }
.said pre.suggested { margin-top: 0; background: var(--added) }
.said p.suggestion { margin-bottom: 0.1rem; color: var(--quiet) }
.said table { display: block; overflow-x: auto; border-collapse: collapse; overflow-wrap: normal }
.said :is(th, td) { padding: 0.2rem 0.6rem; border: 1px solid var(--rule); text-align: start }
.said .center { text-align: center }
.said .right { text-align: right }
.said .target { unicode-bidi: isolate }

[data-write] { color: var(--link); font-size: 0.8rem; min-height: 1.5rem; padding-block: 0 }
.thread > [data-write] { margin-left: -0.6rem }
.thread:has(> .composer) > [data-write], .remark:has(> .composer) :is(.said, [data-write]) { display: none }
.writable .line::before { cursor: pointer; user-select: none }
.writable .line:hover::before { color: var(--link); text-decoration: underline }
.line:is(.chosen, .choosing) { box-shadow: inset 3px 0 var(--link) }
.writable .line:is(.chosen, .choosing)::before { background: var(--link); color: var(--paper) }
.composer { display: grid; gap: 0.4rem; grid-template-columns: minmax(0, 1fr); max-width: 54rem; margin: 0.35rem 0.5rem 0.5rem var(--indent, 0);
  padding: 0.6rem 0.75rem; border: 1px solid var(--link); border-radius: 6px; background: var(--paper); font-size: 0.85rem }
:is(.thread, #unsent) .composer { margin-inline: 0 }
.composer pre { padding: 0.2rem 0.5rem; background: var(--wash); white-space: pre-wrap }
.row { display: flex; flex-wrap: wrap; gap: 0.4rem 0.6rem; align-items: center }
:is(.composer, #verdict) :is(textarea, input[type="number"]) { padding: 0.3rem 0.5rem; border: 1px solid var(--quiet); border-radius: 5px;
  background: var(--paper); color: inherit; font: inherit }
:is(.composer, #verdict) textarea { width: 100%; min-height: 5.5rem; max-height: 50vh; field-sizing: content; resize: vertical }
.composer input[type="number"] { width: 5rem; padding-block: 0.1rem }
.row button { border: 1px solid var(--rule) }
button.primary, #review { background: var(--link); color: var(--paper); border-color: var(--link); font-weight: 600 }
button[aria-disabled="true"] { opacity: 0.6; cursor: default }
.trouble { color: var(--minus) }
.caution { color: var(--warning) }
:is(.trouble, .caution):empty { position: absolute }
.writable :is(.line, .composer) { scroll-margin-bottom: 4rem }
#news { position: fixed; z-index: 5; bottom: 0; inset-inline: 0 }
#news p { padding: 0.6rem 1rem; border-top: 2px solid var(--warning-edge); background: var(--warning-wash); text-align: center }
#news p.done { border-color: var(--plus); background: var(--added) }
#news button { color: var(--link); text-decoration: underline }
#verdict { width: 36rem }
#verdict form { display: grid; gap: 0.6rem; grid-template-columns: minmax(0, 1fr); padding: 0 }
#verdict h2 { padding: 0; font-size: 1.1rem }
#verdict fieldset { margin: 0; padding: 0; border: 0 }
#verdict label { min-height: 1.9rem }
#verdict label:has(:disabled) { color: var(--quiet); cursor: default }
#verdict ul { max-height: 9rem; overflow-y: auto }
#verdict li q { color: var(--quiet) }
#verdict li button { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; color: var(--link) }

@media (max-width: 60rem) {
  #discussion, #unsent { padding: 0 0.75rem }
}
@media (max-width: 40rem) {
  .writable .file > header { grid-template-columns: 1fr auto auto }
  /* The bar has one more button, which must stay in reach. */
  .writable #progress { overflow: hidden; text-overflow: ellipsis }
  .composer { margin-left: 0.5rem }
  /* A phone zooms in on a field whose text is smaller. */
  :is(.composer, #verdict) :is(textarea, input[type="number"]) { font-size: 1rem }
  .row button, .thread [data-write] { min-height: 2.25rem }
}
`;
