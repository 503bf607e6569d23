import { count, number } from "../../phrase.js";
import type { ChangedSymbol } from "../../report/model.js";
import { sortedBy } from "../../report/ranking.js";
import { fileToRead } from "../../report/tally.js";
import { visibleLine } from "../visible.js";
import { type Contents, lineId, type PageFile } from "./contents.js";
import { inOrder } from "./direction.js";
import { type Html, markup } from "./html.js";

const MOST_SYMBOLS = 30;
/** The browser draws only the lists that are in view. */
const LIST_FILES = 50;
/** In a longer outline, only the file in view shows its symbols. */
const MOST_ROWS = 40;

function symbolHtml(shown: PageFile, { label, change, line }: ChangedSymbol): Html {
  // The name of a changed function is often above the lines that the diff has.
  const side = change === "removed" ? "old" : "new";
  const first = shown.lines.find(
    (one) => one.kind !== "context" && (side === "old" ? (one.old ?? 0) : one.near) >= line,
  );
  // A class that is named as its file would fill the row.
  const owner = /([^/.]+\.)[^/]*$/.exec(shown.file.path)?.[1];
  const name = owner && label.startsWith(owner) ? label.slice(owner.length) : label;
  return markup`
    <li><a href="#${first ? lineId(shown, first) : shown.id}" title="${visibleLine(label)}">
      <code>${inOrder(visibleLine(name))}</code> ${change !== "changed" && markup`<small>${change}</small>`}
    </a></li>`;
}

function entryHtml(shown: PageFile): Html {
  const { path, hunks, status } = shown.file;
  const symbols = sortedBy(shown.file.symbols, ({ line }) => [line]);
  const cut = path.lastIndexOf("/") + 1;
  const toRead = fileToRead(shown.file);
  const hasFinding = hunks.some(({ notes }) => notes.some(({ weight }) => weight === "finding"));
  const more = symbols.length - MOST_SYMBOLS;
  return markup`
    <li>
      <a class="entry${toRead === 0 && " quiet"}${status === "D" && " deleted"}" href="#${shown.id}"
        title="${visibleLine(path)}${status === "D" && " (deleted)"}">
        <span>${inOrder(visibleLine(path.slice(cut)))} <small>${inOrder(visibleLine(path.slice(0, cut)))}</small></span>
        ${hasFinding && markup`<span class="flag" role="img" aria-label="has a finding"></span>`}
        ${toRead > 0 && markup`<small role="img" aria-label="${count(toRead, "line")} to read">${number(toRead)}</small>`}
      </a>
      ${
        symbols.length > 0 &&
        markup`<ul>
          ${symbols.slice(0, MOST_SYMBOLS).map((symbol) => symbolHtml(shown, symbol))}
          ${more > 0 && markup`<li><small>and ${number(more)} more</small></li>`}
        </ul>`
      }
    </li>`;
}

export function outlineHtml({ files }: Contents): Html {
  const rows = files.reduce((sum, { file }) => sum + 1 + file.symbols.length, 0);
  const lists = Array.from({ length: Math.ceil(files.length / LIST_FILES) }, (_, at) =>
    files.slice(at * LIST_FILES, (at + 1) * LIST_FILES),
  );
  return markup`
    <nav id="outline" aria-label="Files and symbols" class="${rows > MOST_ROWS && "long"}">
      <ul><li><a class="entry" href="#overview"><span>Overview</span></a></li></ul>
      ${lists.map((list) => markup`<ul data-rows="${list.length}">${list.map(entryHtml)}</ul>`)}
    </nav>`;
}
