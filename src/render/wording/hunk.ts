import { describeEdits, smallEdits } from "../../report/words.js";
import type { Hunk } from "../../report/model.js";
import { code, joined, list, type Phrase, type Place, plusMinus, say } from "../../phrase.js";
import { isPartlyMechanical, rangesToRead } from "../../report/tally.js";
import { addedLines, decode, NO_NEWLINE, removedLines } from "../../git/patch.js";

/** A hunk's first and last changed line: of the added ones, or of the removed ones if it adds none. */
export function changedSpan({ blocks, additions }: Hunk): Required<Omit<Place, "path" | "commit">> {
  const spans = blocks
    .map(({ oldLine, newLine, removed, added }) =>
      additions > 0 ? { line: newLine, length: added } : { line: oldLine, length: removed },
    )
    .filter(({ length }) => length > 0);
  const last = spans.at(-1)!;
  return { side: additions > 0 ? "new" : "old", line: spans[0]!.line, lastLine: last.line + last.length - 1 };
}

export function spanLabel(hunk: Hunk): string {
  const { side, line, lastLine } = changedSpan(hunk);
  return `${side === "old" ? "old " : ""}${lastLine > line ? `lines ${line}–${lastLine}` : `line ${line}`}`;
}

const MOST_RANGES_NAMED = 8;

/** Which lines of a partly mechanical hunk to read. Removed ones are named where no added line replaces them. */
export function describeLinesToRead(hunk: Hunk): Phrase {
  const ranges = rangesToRead(hunk);
  const length = (side: "old" | "new"): number =>
    ranges[side].reduce((sum, [first, last]) => sum + last - first + 1, 0);
  const named = (side: "old" | "new"): Phrase => {
    const numbers = ranges[side].map(([first, last]) => (first === last ? `${first}` : `${first}–${last}`));
    return say`${side === "old" ? "old " : ""}${length(side) === 1 ? "line" : "lines"} ${list(numbers, MOST_RANGES_NAMED)}`;
  };
  const sides = [
    ...(length("new") > 0 ? [named("new")] : []),
    ...(length("old") > length("new") ? [named("old")] : []),
  ];
  return say`read ${joined(sides, "; ")}`;
}

export const describeScopes = ({ scopes = [] }: Hunk): Phrase =>
  list(
    scopes.map(({ label }) => code(label)),
    2,
  );

const MOST_LINES_SHOWN_BY_WORD = 4;

/** The enclosing function, the counts and, if it is small and no note tells it, the edit word by word. */
export function describeHunk(hunk: Hunk): Phrase {
  const where = hunk.scopes?.length ? say`${describeScopes(hunk)} ` : [];
  const told = hunk.notes.some(
    ({ kind }) => kind === "repeated" || kind === "moved" || kind === "reordered" || kind === "whitespace",
  );
  const small =
    !told &&
    hunk.additions <= MOST_LINES_SHOWN_BY_WORD &&
    hunk.blocks.every(({ removed, added }) => removed === added);
  const pairs = (small ? hunk.blocks : []).map((block): [string, string] => [
    decode(removedLines(hunk, block).join(" ")),
    decode(addedLines(hunk, block).join(" ")),
  ]);
  const [only] = pairs.length === 1 ? pairs : [];
  const newline =
    only &&
    (only[0] === only[1] + NO_NEWLINE ? "adds" : only[1] === only[0] + NO_NEWLINE ? "removes" : undefined);
  const edit = newline ? say`${newline} the final newline` : describeEdits(smallEdits(pairs) ?? []);
  const remarks = [edit, isPartlyMechanical(hunk) ? describeLinesToRead(hunk) : []];
  return joined([say`${where}${plusMinus(hunk)}`, ...remarks.filter((remark) => remark.length > 0)], " · ");
}
