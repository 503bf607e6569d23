import { type Content, type Html, markup } from "./html.js";

/** A key presses the button that has it, so all that a key does can be done by touch too. */
const ACTIONS = [
  ["j", "next-hunk", "Next hunk"],
  ["k", "previous-hunk", "Previous hunk"],
  ["n", "next-finding", "Next finding or warning"],
  ["p", "previous-finding", "Previous finding or warning"],
  ["t", "next-thread", "Next thread"],
  ["T", "previous-thread", "Previous thread"],
  ["]", "next-file", "Next file"],
  ["[", "previous-file", "Previous file"],
  ["m", "other-end", "Go to the other end of a move"],
  ["x", "mark-read", "Mark this file as read, and go on"],
  ["u", "more-above", "Show more lines above"],
  ["d", "more-below", "Show more lines below"],
  ["f", "whole-function", "Show the whole function"],
  ["w", "whole-file", "Show the whole file"],
  ["e", "folds", "Open or close all folds"],
  ["s", "split", "Side by side, or unified"],
  ["o", "outline", "Show or hide the outline"],
];
/** Those that only the App's copy has. */
const HOSTED_ACTIONS = [
  ["c", "comment", "Comment on lines (or press a line's number)"],
  ["C", "comment-file", "Comment on the whole file"],
  ["r", "review", "Submit your review"],
];

export function controlsHtml(title: string, more: Content, isHosted: boolean): Html {
  const keys = [...ACTIONS, ...(isHosted ? HOSTED_ACTIONS : [])].map(
    ([key, action, label]) =>
      markup`<li><button data-action="${action}" aria-keyshortcuts="${key}"><kbd>${key}</kbd> ${label}</button></li>`,
  );
  return markup`
    <header id="bar">
      <a id="skip" href="#overview">Skip to the review</a>
      <button data-action="outline" aria-controls="outline" aria-expanded="true">Files</button>
      <span id="title">${title}</span>
      <span id="status" role="status"></span>
      <span id="progress"></span>
      <button data-action="split" aria-pressed="false">Side by side</button>
      <button data-action="help" aria-keyshortcuts="?" aria-haspopup="dialog">Keys</button>
      ${more}
    </header>
    <dialog id="help" aria-labelledby="help-title">
      <h2 id="help-title">Keys</h2>
      <ul>${keys}</ul>
      <form method="dialog">
        <label><input type="checkbox" id="keys-on" checked> Use these keys</label>
        <button>Close</button>
      </form>
    </dialog>`;
}
