/** The colours, the bar, the outline, the overview and the help. */
export const FRAME_STYLE = `
:root {
  color-scheme: light dark;
  --paper: #fff; --wash: #f5f6f7; --rule: #e1e4e8; --ink: #20252b; --quiet: #565f6a; --link: #1558b8;
  --added: #ecf8ef; --added-word: #bfeac9; --plus: #17692f;
  --removed: #fdf0ef; --removed-word: #f9cfcb; --minus: #ad2620;
  --warning: #7a4d00; --warning-wash: #fff5d9; --warning-edge: #e0a316; --notice-wash: #edf4fd;
  --keyword: #8130a6; --string: #0d5c63; --value: #8a4100; --name: #1b4fa8;
  --mono: ui-monospace, "SF Mono", "Cascadia Mono", Menlo, Consolas, "DejaVu Sans Mono", monospace;
  --bar: 2.75rem; --row: 1.3rem;
  scroll-padding-top: 6.5rem;
}
@media (prefers-color-scheme: dark) {
  :root {
    --paper: #15181c; --wash: #1d2127; --rule: #2f353d; --ink: #dde2e8; --quiet: #a6b0bb; --link: #85b8ff;
    --added: #16271d; --added-word: #1c472a; --plus: #7bd694;
    --removed: #2d1b1d; --removed-word: #62282b; --minus: #ff9c95;
    --warning: #f2c661; --warning-wash: #322911; --warning-edge: #c9961f; --notice-wash: #182537;
    --keyword: #d7aefb; --string: #8ad4cf; --value: #f3b781; --name: #9cc4ff;
  }
}
* { box-sizing: border-box }
[hidden]:not([hidden="until-found"]) { display: none !important }
body { margin: 0; background: var(--paper); color: var(--ink); overflow-wrap: anywhere;
  font: 0.9rem/1.5 system-ui, -apple-system, "Segoe UI", "Liberation Sans", sans-serif }
h1, h2, h3, p, ul, dl, dd, pre { margin: 0; padding: 0 }
h2 { font-size: 1em }
ul { list-style: none }
a { color: var(--link); text-underline-offset: 0.15em }
code, pre, kbd { font: 0.9em var(--mono) }
small, .quiet { color: var(--quiet) }
button { font: inherit; color: inherit; background: none; border: 0; border-radius: 5px; padding: 0.25rem 0.6rem; text-align: left }
button, summary, label { cursor: pointer }
button:hover, #outline a:hover, [aria-current] { background: var(--wash) }
input { accent-color: var(--plus); margin: 0 }
label { display: flex; gap: 0.4rem; align-items: center; white-space: nowrap; min-height: 1.5rem }
:focus-visible { outline: 2px solid var(--link); outline-offset: -2px }
#overview:focus-visible { outline: none }

#bar { position: sticky; top: 0; z-index: 4; height: var(--bar); display: flex; gap: 0.5rem; align-items: center;
  padding: 0 0.6rem; background: var(--paper); border-bottom: 1px solid var(--rule); white-space: nowrap }
#bar [aria-pressed="true"] { background: var(--notice-wash); color: var(--link) }
#title { flex: 1; overflow: hidden; text-overflow: ellipsis }
#title, #progress { color: var(--quiet) }
#status:not(:empty) { position: fixed; bottom: 1rem; right: 1rem; margin-left: 1rem; padding: 0.4rem 0.8rem; border-radius: 6px;
  background: var(--ink); color: var(--paper); white-space: normal; pointer-events: none }
#skip { position: absolute; top: -5rem; padding: 0.4rem; background: var(--paper) }
#skip:focus { top: 0.3rem }

#outline { --row: 1.75rem; position: fixed; z-index: 3; top: var(--bar); bottom: 0; width: 18rem; padding: 1.25rem 0.6rem;
  overflow-y: auto; background: var(--paper); font-size: 0.85rem; scrollbar-width: thin; contain: strict }
#outline a { display: flex; gap: 0.4rem; align-items: center; min-height: 1.5rem; padding: 0 0.6rem;
  border-radius: 5px; text-decoration: none; white-space: nowrap }
#outline a:not(.quiet) { color: var(--ink) }
#outline a > :first-child { flex: 1; overflow: hidden; text-overflow: ellipsis }
#outline .entry { min-height: 1.75rem }
#outline .read > :first-child { color: var(--quiet) }
#outline .read::before { content: "✓"; content: "✓" / ""; color: var(--plus) }
#outline .deleted > :first-child { text-decoration: line-through }
#outline ul ul { margin: 0 0 0.4rem 0.8rem; border-left: 1px solid var(--rule) }
#outline ul ul code { color: var(--quiet) }
#outline li > small { padding: 0 0.6rem }
#outline.long .entry:not([aria-current]) + ul { display: none }
.flag { flex: none; width: 0.5rem; height: 0.5rem; border-radius: 50%; background: var(--warning-edge) }

main { margin-left: 18rem; padding: 1.5rem 1.5rem 50vh 1rem; max-width: 76rem }
.split main { max-width: none }
#outline[hidden] + main { margin-inline: auto }
#overview { max-width: 56rem; margin-bottom: 2rem }
h1 { font-size: 1.45rem; line-height: 1.25; font-weight: 600 }
h1 a { color: inherit; text-decoration-color: var(--rule) }
.headline { font-size: 1.05rem; margin: 0.3rem 0 }
dl { display: grid; grid-template-columns: max-content 1fr; gap: 0.25rem 1rem; margin-top: 1rem; align-items: baseline }
dt { color: var(--quiet) }
.alert { margin: 0.75rem 0; padding: 0.55rem 0.85rem; border-left: 3px solid var(--link); background: var(--notice-wash) }
.alert b, .finding b { margin-right: 0.4rem; font-weight: 600 }
.alert b { display: inline-block }
.alert b::first-letter { text-transform: uppercase }
.alert pre { margin-top: 0.4rem; padding: 0.4rem 0.6rem; background: var(--paper); white-space: pre-wrap; user-select: all }
.warning { background: var(--warning-wash); border-color: var(--warning-edge) }
.warning b, .finding b { color: var(--warning) }
.error { background: var(--removed); border-color: var(--minus) }
.error b { color: var(--minus) }

dialog { width: 23rem; padding: 1rem; border: 1px solid var(--rule); border-radius: 8px; background: var(--paper); color: inherit }
dialog::backdrop { background: #0007 }
dialog h2, dialog form { padding: 0.4rem 0.6rem }
dialog li button { width: 100% }
dialog form { display: flex; justify-content: space-between }
kbd { display: inline-block; width: 1.5rem; margin-right: 0.5rem; padding: 0.1rem; text-align: center;
  border: 1px solid var(--rule); border-radius: 4px }

@media (max-width: 60rem) {
  main { margin: 0; padding: 1rem 0 50vh }
  #overview, main > article:not(.group) { padding: 0 0.75rem }
  #outline { width: min(22rem, 100%); border-right: 1px solid var(--rule) }
  body:not(.ready) #outline { display: none }
  #outline a, #outline .entry { min-height: 2.25rem }
}
@media not (min-width: 44rem) {
  #bar [data-action="split"] { display: none }
}
@media (max-width: 40rem) {
  #title { visibility: hidden }
  #outline { width: 100% }
  dl { display: block }
  dd { margin-bottom: 0.4rem }
}
`;
