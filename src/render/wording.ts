import type { Analysis, ChangedFile, Hunk } from "../analysis/model.js";
import {
  code,
  commit,
  count,
  joined,
  list,
  number,
  type Phrase,
  type Place,
  plusMinus,
  say,
  short,
  size,
} from "../analysis/phrase.js";
import { isPartlyMechanical, rangesToRead, type Tally } from "../analysis/tally.js";
import { describeSmallEdits } from "../analysis/words.js";
import { addedLines, MODES, NO_NEWLINE, removedLines } from "../git/patch.js";
import { formatRange } from "../git/range.js";

// What the Markdown and terminal renderers both say.

export function headline({ from }: Analysis, totals: Tally): string {
  return from ? `${size(totals)} · ${count(totals.toRead, "line")} to read` : "No diff";
}

export function describeRange({ base, head, direct, from }: Analysis): Phrase {
  const range = code(formatRange({ base: base.name, head: head.name, direct }));
  return direct
    ? say`${range}, compared directly`
    : from
      ? say`${range} from merge base ${commit(from)}`
      : [range];
}

/** Accounts for every changed line that is not to be read. */
export function describeMechanical({ repeatedEdits }: Analysis, totals: Tally): Phrase | undefined {
  const edits =
    repeatedEdits.length === 1 ? "one repeated edit" : count(repeatedEdits.length, "repeated edit");
  const kinds: [number, Phrase][] = [
    [totals.moved, ["moved"]],
    [
      totals.repeated,
      say`in ${edits} (${joined([...repeatedEdits.slice(0, 3), ...(repeatedEdits.length > 3 ? [["…"]] : [])], "; ")})`,
    ],
    [totals.whitespace, ["white space only"]],
    [totals.onBase, ["already on the base"]],
    [totals.generated, ["generated"]],
  ];
  const parts = kinds.filter(([lines]) => lines > 0).map(([lines, what]) => say`${lines} ${what}`);
  const lines = totals.additions + totals.deletions - totals.toRead;
  return lines === 0 ? undefined : say`${count(lines, "mechanical line")}: ${list(parts)}.`;
}

const LARGE_BINARY = 2 ** 20;

function bytes(value: number): string {
  if (value < 1024) return `${value} B`;
  return value < 2 ** 20 ? `${(value / 1024).toFixed(1)} KiB` : `${(value / 2 ** 20).toFixed(1)} MiB`;
}

function beforeAndAfter(file: ChangedFile, before: string, after: string): string {
  return file.status === "A" ? after : file.status === "D" ? before : `${before} → ${after}`;
}

function kindOf(mode: string): string {
  return mode === MODES.symlink ? "symlink" : mode === MODES.submodule ? "submodule" : "file";
}

/** What happened to a file that deserves a look although its lines do not show it. */
export function hiddenChange(file: ChangedFile): Phrase | undefined {
  const { status, oldMode, newMode, oldOid, newOid } = file;
  const kind = kindOf(status === "D" ? oldMode : newMode);
  const target = file.hunks
    .flatMap(({ lines }) => (kind === "symlink" ? lines : []))
    .find((line) => line[0] === "+");
  const to = target
    ? say` to ${code(Buffer.from(target.slice(1).replace(NO_NEWLINE, ""), "latin1").toString())}`
    : [];
  if (status === "T") return say`${kindOf(oldMode)} became a ${kind}${to}`;
  if (kind === "symlink") return say`symlink${to}`;
  if (kind === "submodule") return say`submodule ${code(beforeAndAfter(file, short(oldOid), short(newOid)))}`;

  const facts: string[] = [];
  if (newMode === MODES.executable && oldMode !== newMode)
    facts.push(status === "A" ? "executable" : "made executable");
  if (oldMode === MODES.executable && oldMode !== newMode && status !== "D")
    facts.push("no longer executable");
  if (file.bytes && oldOid !== newOid && Math.max(file.bytes.before, file.bytes.after) >= LARGE_BINARY) {
    facts.push(`large binary, ${beforeAndAfter(file, bytes(file.bytes.before), bytes(file.bytes.after))}`);
  }
  return facts.length > 0 ? [facts.join(", ")] : undefined;
}

const TROUBLES: Record<string, string> = {
  conflict: "conflicts",
  "conflict-marker": "conflict marker",
  "merge-edit": "edited in a merge",
  "base-changed": "also changed on the base",
  repeated: "odd one out",
};

/** A few words on a file, for its row in a table. */
export function remarksOn(file: ChangedFile, toRead: number): Phrase {
  const changed = (file.additions ?? 0) + (file.deletions ?? 0);
  const hidden = hiddenChange(file);
  const troubles = file.hunks.flatMap(({ notes }) => notes.filter(({ weight }) => weight === "trouble"));
  const remarks = [
    ...new Set(troubles.map(({ kind }) => TROUBLES[kind])),
    hidden,
    file.bytes &&
      !hidden &&
      `binary, ${beforeAndAfter(file, bytes(file.bytes.before), bytes(file.bytes.after))}`,
    file.additions === 0 && changed === 0 && (file.status === "A" || file.status === "D") && "empty",
    file.similarity !== undefined &&
      (file.oldOid === file.newOid ? "only renamed" : `${file.similarity}% similar`),
    file.generated
      ? "generated"
      : toRead < changed && (toRead === 0 ? "nothing to read" : `${number(toRead)} to read`),
  ];
  return remarks.flatMap((remark) => (remark ? [" · ", remark].flat() : [])).slice(1);
}

/** A hunk's first and last changed line: of the added ones, or of the removed ones if it adds none. */
export function changedSpan({ blocks, additions }: Hunk): Required<Omit<Place, "path">> {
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
function describeLinesToRead(hunk: Hunk): Phrase {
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

const MOST_LINES_SHOWN_BY_WORD = 4;

/** The enclosing function, the counts and, if it is small and no note tells it, the edit word by word. */
export function describeHunk(hunk: Hunk): Phrase {
  const where = hunk.scopes?.length ? say`${list(hunk.scopes.map(code), 2)} ` : [];
  const told = hunk.notes.some(
    ({ kind }) => kind === "repeated" || kind === "moved" || kind === "whitespace",
  );
  const small =
    !told &&
    hunk.additions <= MOST_LINES_SHOWN_BY_WORD &&
    hunk.blocks.every(({ removed, added }) => removed === added);
  const pairs = (small ? hunk.blocks : []).flatMap((block) =>
    removedLines(hunk, block).map((line, at): [string, string] => [line, addedLines(hunk, block)[at]!]),
  );
  const [only] = pairs.length === 1 ? pairs : [];
  const newline =
    only &&
    (only[0] === only[1] + NO_NEWLINE ? "adds" : only[1] === only[0] + NO_NEWLINE ? "removes" : undefined);
  const edit = newline ? say`${newline} the final newline` : describeSmallEdits(pairs);
  const remarks = [edit ?? [], isPartlyMechanical(hunk) ? describeLinesToRead(hunk) : []];
  return joined([say`${where}${plusMinus(hunk)}`, ...remarks.filter((remark) => remark.length > 0)], " · ");
}
