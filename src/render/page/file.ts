import { createHash } from "node:crypto";
import { count, number } from "../../phrase.js";
import type { ChangedFile } from "../../report/model.js";
import type { Fold, Item, Line, Reading } from "../../report/reading.js";
import { fileToRead } from "../../report/tally.js";
import { visibleLine } from "../visible.js";
import { remarksOn } from "../wording/file.js";
import { describeScopes, spanLabel } from "../wording/hunk.js";
import { colouredText, type Colours } from "./colours.js";
import { type Contents, lineId, type PageFile } from "./contents.js";
import { type Content, exactly, type Html, markup } from "./html.js";
import { pathHtml, phraseHtml } from "./phrases.js";

const TAGS = { context: "code", added: "ins", removed: "del" };
/** The browser lays out only the runs that are in view, so a long file is cut into many. */
const RUN_LINES = { usual: 100, most: 2_000 };

/** A mark holds for one change to one file, so it lapses when either blob does. */
function readKey({ path, oldOid, newOid, newMode }: ChangedFile): string {
  return createHash("sha256").update([oldOid, newOid, newMode, path].join(" ")).digest("hex").slice(0, 32);
}

/** A line that wraps goes on one step further in than it began. Whole steps keep its tab stops in place. */
function hangOf({ text }: Line): string {
  const indent = /^[ \t]*/.exec(text)![0];
  const steps = Math.min(Math.floor(indent.replaceAll("\t", "    ").length / 4), 4);
  return `${steps > 0 ? ` in${steps}` : ""}${indent.includes("\t") ? " tabbed" : ""}`;
}

/** A long first word would wrap whole, and leave its indentation looking like an empty line. */
function textHtml(line: Line, colours: Colours): Content {
  const lead = /^[ \t]+(?=\S{20})/.exec(line.text)?.[0];
  return [lead && markup`<span class="lead">${lead}</span>`, colouredText(line, colours, lead?.length)];
}

/** Cuts items into runs of lines with their notes. Removed lines stay with those that replace them. */
function runsOf(items: Item[]): Item[][] {
  const runs: Item[][] = [];
  let isReplacing = false;
  for (const item of items) {
    const run = runs.at(-1);
    if (item.kind === "context") isReplacing = false;
    const isFull = run && run.length >= (isReplacing ? RUN_LINES.most : RUN_LINES.usual);
    const standsAlone = [item, run?.[0]].some((one) => one?.kind === "hunk" || one?.kind === "fold");
    if (!run || standsAlone || isFull) {
      runs.push([item]);
      isReplacing = false;
    } else run.push(item);
    if (item.kind === "removed") isReplacing = true;
  }
  return runs;
}

function placeAttributes({ file, commentable }: PageFile): Html {
  const ranges = (side: "old" | "new"): string =>
    commentable[side]
      .filter((hunk) => hunk[`${side}Lines`] > 0)
      .map((hunk) => `${hunk[`${side}Start`]}-${hunk[`${side}Start`] + hunk[`${side}Lines`] - 1}`)
      .join(" ");
  return markup` data-path="${exactly(file.path)}"
    ${file.oldPath !== undefined && markup` data-old-path="${exactly(file.oldPath)}"`}
    ${markup` data-comment-old="${ranges("old")}" data-comment-new="${ranges("new")}"`}`;
}

export function fileHtml(shown: PageFile, colours: Colours, contents: Contents): Html {
  const { id, file, items, isLeftOut } = shown;

  const lineHtml = (line: Line): Content =>
    markup`
      <div class="line ${line.kind}${hangOf(line)}" id="${lineId(shown, line)}" data-number="${line.new ?? line.old}"
        ${line.kind === "context" && markup` data-old="${line.old}"`}>
        <${TAGS[line.kind]}>
          ${textHtml(line, colours)}
          ${line.unended && line.kind !== "context" && markup`<small>No newline at end of file</small>`}
        </${TAGS[line.kind]}>
      </div>`;
  const foldHtml = ({ reason, lines, otherEnd }: Fold): Html => {
    const target = otherEnd && contents.idOf(otherEnd);
    return markup`
      <div class="fold">
        <details><summary>${phraseHtml(reason, undefined, file.path)}</summary>${itemsHtml(lines)}</details>
        ${target && markup`<a class="jump" href="#${target}">Go to the ${otherEnd.side} place</a>`}
      </div>`;
  };
  const itemHtml = (item: Item): Content => {
    if (item.kind === "fold") return foldHtml(item);
    if (item.kind === "hunk")
      return markup`<h3 class="hunk">${phraseHtml(describeScopes(item.hunk))} <span>${spanLabel(item.hunk)}</span></h3>`;
    if (item.kind !== "note") return lineHtml(item);
    const text = phraseHtml(item.note.text, contents, file.path);
    return item.note.weight === "finding"
      ? markup`<p class="note finding" role="note"><b>Finding</b> ${text}</p>`
      : markup`<p class="note" role="note">${text}</p>`;
  };
  const itemsHtml = (some: Item[]): Content =>
    runsOf(some).map((run) =>
      run[0]!.kind === "hunk" || run[0]!.kind === "fold"
        ? itemHtml(run[0]!)
        : markup`<div class="run" data-rows="${run.length}">${run.map(itemHtml)}</div>`,
    );

  const name = visibleLine(file.path);
  const status = { A: "added", D: "deleted", M: "", R: "", T: "" }[file.status];
  const remarks = remarksOn(file, fileToRead(file));
  const body = [
    isLeftOut &&
      markup`<p class="note" role="note"><b>Partial.</b> This file's lines are left out: the change is too large.</p>`,
    itemsHtml(items),
  ];
  const isEmpty = items.length === 0 && !isLeftOut;
  const title = [file.oldPath !== undefined && [pathHtml(file.oldPath), " → "], pathHtml(file.path)];
  return markup`
    <article class="file${(file.status === "A" || file.status === "D") && " one-sided"}" id="${id}"${placeAttributes(shown)}>
      <header>
        <h2>${isEmpty ? title : markup`<button class="toggle" aria-expanded="true">${title}</button>`}</h2>
        <p>
          ${Boolean(file.additions) && markup`<span class="plus">+${number(file.additions!)}</span> `}
          ${Boolean(file.deletions) && markup`<span class="minus">−${number(file.deletions!)}</span> `}
          <span>${status}${status !== "" && remarks.length > 0 && " · "}${phraseHtml(remarks)}</span>
        </p>
        <label><input type="checkbox" data-read="${readKey(file)}" aria-label="Read: ${name}"> Read</label>
      </header>
      <div class="body" data-rows="${items.length}">${body}</div>
    </article>`;
}

export function groupHtml(
  { edit, lines }: Reading["groups"][number],
  colours: Map<PageFile, Colours>,
  contents: Contents,
): Html {
  const rows = lines.map((line) => {
    const file = contents.fileAt({ path: line.path, side: "new" })!;
    return markup`
      <li>
        <a href="#${lineId(file, line)}">${visibleLine(line.path)}:${line.new}</a>
        <ins>${colouredText(line, colours.get(file)!, line.text.search(/\S/))}</ins>
      </li>`;
  });
  return markup`
    <article class="group">
      <h2 class="hunk">One edit on ${count(lines.length, "line")}: ${phraseHtml(edit)}</h2>
      <ul data-rows="${lines.length}">${rows}</ul>
    </article>`;
}
