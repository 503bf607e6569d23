import { createHash } from "node:crypto";
import { number } from "../../phrase.js";
import { fileToRead } from "../../report/tally.js";
import type { Span } from "../../report/words.js";
import { visibleLine } from "../visible.js";
import { remarksOn } from "../wording/file.js";
import type { Carried } from "./carried.js";
import type { Colours } from "./colours.js";
import type { Contents, PageFile } from "./contents.js";
import { functionsOf, gapsOf, rangesText } from "./gaps.js";
import { type Content, exactly, Html, markup } from "./html.js";
import { itemsHtml } from "./items.js";
import { pathHtml, phraseHtml } from "./phrases.js";

/** A mark lapses when either blob changes, and also when a change elsewhere unfolds a line or brings a finding. */
function readKey({ file, isLeftOut }: PageFile): string {
  const { path, oldOid, newOid, newMode, hunks } = file;
  const hash = createHash("sha256").update([oldOid, newOid, newMode, path].join(" "));
  if (isLeftOut) hash.update("\0left out");
  for (const { marks, notes, newStart } of hunks) {
    if (marks.some(Boolean)) hash.update(`\0${newStart} `).update(marks.map((mark) => Math.sign(mark)));
    for (const { weight, kind } of notes) if (weight === "finding") hash.update(`\0${newStart} ${kind}`);
  }
  return hash.digest("hex").slice(0, 32);
}

/** What the script needs to know of a file. */
function dataOf({ file, commentable, ends }: PageFile, contents: Contents, carried?: Carried): Content {
  const commentRanges = (side: "old" | "new"): string =>
    rangesText(
      commentable[side]
        .map((hunk): Span => [hunk[`${side}Start`], hunk[`${side}Start`] + hunk[`${side}Lines`] - 1])
        .filter(([first, last]) => first <= last),
    );
  const moves = ends.flatMap(({ here: { side, line, lastLine = line }, there }) => {
    const target = contents.idOf(there);
    return target ? [`${side}:${line}-${lastLine}:${target}`] : [];
  });
  const data = {
    path: exactly(file.path),
    "old-path": file.oldPath && exactly(file.oldPath),
    "comment-old": commentRanges("old"),
    "comment-new": commentRanges("new"),
    functions: rangesText(file.hunks.flatMap(functionsOf)),
    moves: moves.join(" "),
    carried: carried && rangesText(carried.ranges),
    total: carried?.total,
  };
  return Object.entries(data).map(([name, value]) => Boolean(value) && markup` data-${name}="${value}"`);
}

/** With no `<` in it, nothing can end the element. */
const carriedHtml = ({ lines }: Carried): Html =>
  new Html(`<script type="application/json">${JSON.stringify(lines).replaceAll("<", "\\u003c")}</script>`);

export function fileHtml(shown: PageFile, colours: Colours, contents: Contents, carried?: Carried): Html {
  const { id, file, items, lines, isLeftOut } = shown;
  const status = { A: "added", D: "deleted", M: "", R: "", T: "" }[file.status];
  const remarks = remarksOn(file, fileToRead(file));
  const gaps = lines.length > 0 ? gapsOf(file, carried?.total) : [];
  const body = [
    isLeftOut &&
      markup`<p class="note" role="note"><b>Partial.</b> This file's lines are left out: the change is too large.</p>`,
    itemsHtml(shown, gaps, colours, contents),
  ];
  const isEmpty = items.length === 0 && !isLeftOut;
  const isClosed = file.generated && !isEmpty;
  const title = [file.oldPath !== undefined && [pathHtml(file.oldPath), " → "], pathHtml(file.path)];
  const classes = [(file.status === "A" || file.status === "D") && " one-sided", isClosed && " generated"];
  return markup`
    <article class="file${classes}" id="${id}"${dataOf(shown, contents, carried)}>
      <header>
        <h2>${isEmpty ? title : markup`<button class="toggle" aria-expanded="${String(!isClosed)}">${title}</button>`}</h2>
        <p>
          ${Boolean(file.additions) && markup`<span class="plus">+${number(file.additions!)}</span> `}
          ${Boolean(file.deletions) && markup`<span class="minus">−${number(file.deletions!)}</span> `}
          <span>${status}${status !== "" && remarks.length > 0 && " · "}${phraseHtml(remarks)}</span>
        </p>
        <label><input type="checkbox" autocomplete="off" data-read="${readKey(shown)}" aria-label="Read: ${visibleLine(file.path)}"> Read</label>
      </header>
      <div class="body" data-rows="${items.length}"${isClosed && markup` hidden="until-found"`}>${body}</div>
      ${carried && carried.ranges.length > 0 && carriedHtml(carried)}
    </article>`;
}
