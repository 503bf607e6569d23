import { count } from "../../phrase.js";
import type { Fold, Item, Line, Reading } from "../../report/reading.js";
import { describeScopes, spanLabel } from "../wording/hunk.js";
import { indentClass, indentOf } from "./browser/indent.js";
import { colouredText, type Colours } from "./colours.js";
import { type Contents, lineId, type PageFile } from "./contents.js";
import { functionsOf, type Gap, rangesText } from "./gaps.js";
import { type Content, type Html, markup } from "./html.js";
import { phraseHtml, wrappingPath } from "./phrases.js";

type Part = Item | Gap;

const TAGS = { context: "code", added: "ins", removed: "del" };
/** The browser lays out only the runs that are in view, so a long file is cut into many. */
const RUN_LINES = { usual: 50, most: 2_000 };

const standsAlone = ({ kind }: Part): boolean => kind === "hunk" || kind === "fold" || kind === "gap";

/** Cuts items into runs of lines with their notes. Removed lines stay with those that replace them. */
function runsOf(items: Part[]): Part[][] {
  const runs: Part[][] = [];
  let isReplacing = false;
  for (const item of items) {
    const run = runs.at(-1);
    if (item.kind === "context") isReplacing = false;
    const isFull = run && run.length >= (isReplacing ? RUN_LINES.most : RUN_LINES.usual);
    const isApart = [item, run?.[0]].some((one) => one && standsAlone(one));
    if (!run || isApart || isFull) {
      runs.push([item]);
      isReplacing = false;
    } else run.push(item);
    if (item.kind === "removed") isReplacing = true;
  }
  return runs;
}

/** Takes out of `waiting`, by their last lines, the gaps that come before these items. One goes above a hunk's heading. */
function withGaps(items: Item[], waiting: Map<number, Gap>): Part[] {
  const parts: Part[] = [];
  for (const item of items) {
    const line = item.kind === "fold" ? item.lines[0] : "text" in item ? item : undefined;
    const gap = line?.new !== undefined && waiting.get(line.new - 1);
    if (gap) {
      const heading = parts.findLastIndex(({ kind }) => kind !== "note");
      parts.splice(parts[heading]?.kind === "hunk" ? heading : parts.length, 0, gap);
      waiting.delete(gap.last);
    }
    parts.push(item);
  }
  return parts;
}

/** A file's hunks, lines, folds and notes. The script gives each gap its buttons. */
export function itemsHtml(shown: PageFile, gaps: Gap[], colours: Colours, contents: Contents): Content {
  const { path, hunks } = shown.file;
  const waiting = new Map(gaps.map((gap) => [gap.last, gap]));

  const lineHtml = (line: Line): Html => {
    const indent = indentOf(line.text);
    return markup`
      <div class="line ${line.kind}${indentClass(indent)}" id="${lineId(shown, line)}" data-number="${line.new ?? line.old}"
        ${line.kind === "context" && markup` data-old="${line.old}"`}>
        <${TAGS[line.kind]}>
          ${indent && markup`<span class="lead">${indent}</span>`}
          ${colouredText(line, colours, indent.length)}
          ${line.unended && line.kind !== "context" && markup`<small>No newline at end of file</small>`}
        </${TAGS[line.kind]}>
      </div>`;
  };
  const foldHtml = ({ reason, lines, otherEnd }: Fold): Html => {
    const target = otherEnd && contents.idOf(otherEnd);
    const [first, last] = [lines[0]!.near, lines.at(-1)!.near];
    const own = hunks.filter(({ newStart, newLines }) => newStart <= last && first <= newStart + newLines);
    return markup`
      <div class="fold" data-functions="${rangesText(own.flatMap(functionsOf))}">
        <details><summary>${phraseHtml(reason, undefined, path)}</summary>${partsHtml(lines)}</details>
        ${target && markup`<a class="jump" href="#${target}">Go to the ${otherEnd.side} place</a>`}
      </div>`;
  };
  const partHtml = (part: Part): Html => {
    if (part.kind === "fold") return foldHtml(part);
    if (part.kind === "gap")
      return markup`<div class="gap" data-first="${part.first}" data-last="${part.last}" data-shift="${part.shift}"></div>`;
    if (part.kind === "hunk")
      return markup`
        <h3 class="hunk" data-functions="${rangesText(functionsOf(part.hunk))}">
          ${phraseHtml(describeScopes(part.hunk))} <span>${spanLabel(part.hunk)}</span>
        </h3>`;
    if (part.kind !== "note") return lineHtml(part);
    const text = phraseHtml(part.note.text, contents, path);
    return part.note.weight === "finding"
      ? markup`<p class="note finding" role="note"><b>Finding</b> ${text}</p>`
      : markup`<p class="note" role="note">${text}</p>`;
  };
  const partsHtml = (items: Item[]): Content =>
    runsOf(withGaps(items, waiting)).map((run) =>
      standsAlone(run[0]!)
        ? partHtml(run[0]!)
        : markup`<div class="run" data-rows="${run.length}">${run.map(partHtml)}</div>`,
    );

  const drawn = partsHtml(shown.items);
  // What is still waiting comes after the last line.
  return [drawn, [...waiting.values()].map(partHtml)];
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
        <a href="#${lineId(file, line)}">${wrappingPath(line.path)}:${line.new}</a>
        <ins>${colouredText(line, colours.get(file)!, line.text.search(/\S/))}</ins>
      </li>`;
  });
  return markup`
    <article class="group">
      <h2 class="hunk">One edit on ${count(lines.length, "line")}: ${phraseHtml(edit)}</h2>
      <ul data-rows="${lines.length}">${rows}</ul>
    </article>`;
}
