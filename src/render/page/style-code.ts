import { DEEPEST_INDENT } from "./browser/indent.js";

const INDENTS = Array.from({ length: DEEPEST_INDENT }, (_, at) => `.i${at + 1} { --in: ${at + 1}ch }`).join(
  " ",
);

/** Files and their lines, in both views. */
export const CODE_STYLE = `
[data-rows] { content-visibility: auto; contain-intrinsic-height: auto calc(var(--rows, 40) * var(--row)) }
.body[hidden] { content-visibility: hidden; contain-intrinsic-height: 0 }
article { --gutter: 3.25rem; --indent: 4.6rem; margin-bottom: 1.5rem }
.file > header { position: sticky; top: var(--bar); z-index: 2; display: flex; gap: 0 0.9rem; align-items: baseline;
  padding: 0.4rem 0.5rem; background: var(--paper); border-bottom: 2px solid var(--rule) }
.file { scroll-margin-top: calc(var(--bar) - 6.5rem) }
.file:focus-visible { outline: none }
.file:focus-visible > header { outline: 2px solid var(--link); outline-offset: -2px }
.file h2 { font-size: 0.95rem; font-weight: 600; padding-left: 1.1rem }
.file h2 .quiet { font-weight: 400 }
.file > header p { flex: 1 1 8rem; color: var(--quiet); font-size: 0.8rem }
.file > header label { color: var(--quiet); font-size: 0.8rem; align-self: center }
.toggle { position: relative; padding: 0 0.2rem 0 1.1rem; margin-left: -1.1rem; min-height: 1.5rem }
.toggle::before, .fold summary::before { content: ""; position: absolute; left: 0.2rem; top: 0.55rem; width: 0.38rem; height: 0.38rem;
  border: solid var(--quiet); border-width: 0 1.5px 1.5px 0; rotate: -45deg }
.toggle[aria-expanded="true"]::before, .fold [open] > summary::before { rotate: 45deg }
.plus + :not(.minus), .minus + span { margin-left: 0.6rem }
.plus { color: var(--plus) }
.minus { color: var(--minus) }

.hunk { padding: 0.7rem 0.5rem 0.2rem var(--indent); font-size: 0.8rem; font-weight: 400; color: var(--quiet) }
h3.hunk code { font-size: 1em; font-weight: 600 }
.run + h3.hunk { padding-top: 0.2rem }
.hunk > span { white-space: nowrap }
.hunk code ~ span { margin-left: 0.5rem }
.hunk:focus-visible { outline-color: transparent; box-shadow: inset 3px 0 var(--link); color: var(--link) }
.line, .group li { font: 0.8rem/var(--row) var(--mono); tab-size: 4; font-variant-ligatures: none }
.line { display: flex; min-width: 0 }
.line::before { content: attr(data-number); flex: none; width: var(--gutter); padding-right: 0.4rem; box-sizing: border-box;
  text-align: right; white-space: nowrap; color: var(--quiet); font-size: 0.9em }
.line > *, .group ins { flex: 1; min-width: 0; font: inherit; white-space: pre-wrap; text-decoration: none }
/* Deep indentation gives way to the text, but a deeper line always starts further in. */
.line > * { --hang: 4ch; position: relative; text-indent: calc(-1 * var(--hang)); padding: 0 0.5rem 0
  calc(var(--indent) - var(--gutter) + var(--hang) + min(var(--in, 0ch), max(100% - 64ch, 15%) + var(--in, 0ch) / 5)) }
${INDENTS}
.line > ::before { position: absolute; left: 0.2rem; text-indent: 0 }
.lead { white-space: pre; font-size: 0; line-height: 0 }
.apart { unicode-bidi: isolate }
.removed::before { color: var(--minus) }
.line ins::before { content: "+"; content: "+" / "added"; color: var(--plus) }
.line del::before { content: "−"; content: "−" / "removed"; color: var(--minus) }
.line small { margin-left: 1rem; font-style: italic; user-select: none }
.added, .group ins { background: var(--added); --word: var(--added-word) }
.context { background: var(--paper) }
.removed { background: var(--removed); --word: var(--removed-word) }
.line:target, .line:focus-visible { outline-color: transparent; box-shadow: inset 3px 0 var(--link) }
mark { background: var(--word); color: inherit; border-radius: 2px }
.keyword { color: var(--keyword) }
.string { color: var(--string) }
.value { color: var(--value) }
.name { color: var(--name) }
.comment { color: var(--quiet) }

.gap { display: flex; flex-wrap: wrap; align-items: center; min-height: 1.6rem; margin: 0.2rem 0;
  padding-left: calc(var(--indent) - 0.45rem); font-size: 0.75rem; color: var(--quiet) }
.gap > * { padding: 0 0.45rem }
.gap button { min-height: 1.5rem; color: var(--link) }
.gap > span { flex: 1; display: flex; gap: 0.6rem; align-items: center; overflow-wrap: normal; min-width: fit-content }
.gap > span::after { content: ""; flex: 1; border-top: 1px dashed var(--rule) }
.gap + h3.hunk { padding-top: 0 }
[aria-busy="true"] .gap button { cursor: progress }

.fold { position: relative; margin: 0.25rem 0; font-size: 0.8rem; background: var(--wash) }
.fold summary { position: relative; display: block; padding: 0.2rem 0.5rem 0.2rem var(--indent); color: var(--quiet) }
.fold summary::-webkit-details-marker { display: none }
.fold summary::before { left: calc(var(--gutter) - 0.9rem) }
.fold summary:hover { color: var(--ink) }
.fold:has(.jump) summary { margin-right: 9.5rem }
.jump { position: absolute; top: 0; right: 0; width: 9.5rem; padding: 0.2rem 0.6rem; text-align: right }
.note, .thread { max-width: 54rem; margin: 0.35rem 0.5rem 0.35rem var(--indent); padding: 0.15rem 0.75rem; font-size: 0.85rem;
  border-left: 3px solid var(--rule) }
.note { color: var(--quiet) }
.finding { padding-block: 0.5rem; color: var(--ink); background: var(--warning-wash); border-color: var(--warning-edge) }
.thread { padding-block: 0.3rem; background: var(--notice-wash); border-color: var(--link) }
.thread summary { color: var(--quiet); min-height: 1.5rem }
#threads:not(:has(.thread)) { display: none }

.group .hunk { padding: 0.4rem 0.5rem; font-size: 0.95rem; font-weight: 600; color: inherit; border-bottom: 2px solid var(--rule) }
.group li { display: grid; grid-template-columns: minmax(0, 1fr) minmax(0, 2fr); --row: 1.5rem }
.group li > * { padding: 0 0.5rem }
.group li a { color: var(--quiet); text-decoration-color: var(--rule) }

.twin { display: none }
.split .paired { display: grid; grid-template-columns: repeat(2, minmax(0, 1fr)); column-gap: 2px; background: var(--wash) }
.split .paired > * { grid-row: var(--at); grid-column: 1 / -1 }
.split .paired > .line { grid-column: 2 }
.split .paired > :is(.removed, .twin) { display: flex; grid-column: 1 }
.split [data-selecting="old"] .paired > .line:not(.removed, .twin),
.split [data-selecting="new"] .paired > :is(.removed, .twin) { -webkit-user-select: none; user-select: none }

@media (max-width: 40rem) {
  article { --gutter: 2.2rem; --indent: 3.2rem }
  .line, .group li { font-size: 0.72rem; tab-size: 2 }
  .line > * { --hang: 2ch }
  .gap { padding-left: 0.2rem }
  .gap button { min-height: 2rem }
  .file > header { display: grid; grid-template-columns: 1fr auto }
  .file h2 { font-size: 0.85rem; line-height: 1.25 }
  .file > header p { grid-row: 2; padding-left: 1.1rem }
  .note, .thread { margin-left: 0.5rem }
  .fold:has(.jump) summary { margin-right: 0 }
  .jump { position: static; display: block; width: auto; padding-left: var(--indent); text-align: left }
  .group li { grid-template-columns: minmax(0, 1fr) }
  :root { --row: 1.15rem }
}
@media print {
  #bar, #outline, .gap button { display: none }
  main { margin: 0; padding: 0 }
  .file > header { position: static }
}
`;
