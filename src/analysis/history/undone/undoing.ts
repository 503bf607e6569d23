import { firstIndex } from "../../../first-index.js";
import { acrossPatch } from "../../../git/line-trace.js";
import type { Block, FilePatch, PatchHunk } from "../../../git/patch.js";
import { groupBy } from "../../../group-by.js";
import { memoize } from "../../../memoize.js";
import type { Hunk } from "../../../report/model.js";
import { keysOf, type CodeBlock, type CodeLine, weightOf } from "./code-lines.js";

/** How one hunk takes back one commit. */
export interface Undoing {
  /** The hunk's blocks that do it. */
  blocks: CodeBlock<Hunk>[];
  /** The hunk's lines that the commit had added, and those that it had removed. */
  gone: CodeLine[];
  back: CodeLine[];
  /** The commit's blocks that are taken back. */
  undone: CodeBlock[];
}

/** By weight. A revert that was adapted to later work keeps this much. */
const MOST_OF_IT = 0.8;
/** Below this share of its blocks, the lines go as part of some other rewrite. */
const LEAST_OWN_SHARE = 0.5;
/** Fewer characters than these can come back by chance. */
const LEAST_RESTORED = 5;
/** Git may slide either of two blocks over a blank line or a brace. */
const MOST_SLID_LINES = 3;
/** A block that has this share of the words of deleted lines may be their new form. */
const REWRITTEN_SHARE = 0.6;

const isMostOf = (part: CodeLine[], whole: CodeLine[]): boolean =>
  weightOf(part) >= MOST_OF_IT * weightOf(whole);
const linesOf = (blocks: CodeBlock[], side: "removed" | "added"): CodeLine[] =>
  blocks.flatMap((block) => block[side]);
const among = (lines: CodeLine[], keys: Set<string>): CodeLine[] => lines.filter(({ key }) => keys.has(key));

/** Makes a test that compares text alone, to spare most commits the tracing of their lines. */
export function mayUndo(blocks: CodeBlock[]): (past: CodeBlock) => boolean {
  const [removedNow, addedNow] = [keysOf(blocks, "removed"), keysOf(blocks, "added")];
  return ({ added, removed }) =>
    added.length + removed.length > 0 &&
    isMostOf(among(added, removedNow), added) &&
    isMostOf(among(removed, addedNow), removed);
}

/** Where a line is after a patch, unless the patch changes it. */
export type Tracer = (line: number) => number | undefined;

export function lineTracer(patch: FilePatch | undefined): Tracer {
  return (line) => {
    const there = patch ? acrossPatch(patch, line) : { line };
    return there.changedIn ? undefined : there.line;
  };
}

/** `then` gives the number that a line of the hunk's old side had right after the commit. */
export function findUndoing(hunk: CodeBlock<Hunk>[], past: CodeBlock[], then: Tracer): Undoing | undefined {
  const meets = (now: CodeBlock, { block, added, removed }: CodeBlock): boolean =>
    added.length > 0
      ? now.removed.some(({ line }) => holds(block, then(line)))
      : among(removed, keysOf([now], "added")).length > 0 && isBeside(now.block, block, then);
  const undone = blocksAround(hunk[0]!.hunk, past, then).filter((earlier) =>
    hunk.some((now) => meets(now, earlier)),
  );
  const blocks = hunk.filter((now) => undone.some((earlier) => meets(now, earlier)));
  const [added, removed] = [linesOf(undone, "added"), linesOf(undone, "removed")];
  const addedAt = new Set(added.map(({ line }) => line));
  const gone = linesOf(blocks, "removed").filter(({ line }) => addedAt.has(then(line) ?? 0));
  const back = among(linesOf(hunk, "added"), keysOf(undone, "removed"));
  const own = weightOf(gone) + weightOf(back);
  const all = weightOf(linesOf(blocks, "removed")) + weightOf(linesOf(blocks, "added"));
  const isUndone =
    (gone.length > 0 || weightOf(back) >= LEAST_RESTORED) &&
    isMostOf(gone, added) &&
    isMostOf(among(removed, keysOf(hunk, "added")), removed) &&
    own >= LEAST_OWN_SHARE * all;
  return isUndone ? { blocks, gone, back, undone } : undefined;
}

/** From 0 to 1: how much of a commit's change to a file is taken back. */
export function shareUndone(past: CodeBlock[], found: Undoing[]): number {
  const size = (blocks: CodeBlock[]): number =>
    weightOf(linesOf(blocks, "added")) + weightOf(linesOf(blocks, "removed"));
  return size([...new Set(found.flatMap(({ undone }) => undone))]) / size(past);
}

/** Some of a commit's change to a file stays, even if lines count as taken back wherever they stand. */
export function leavesPartOf(past: CodeBlock[], now: CodeBlock[]): boolean {
  const [added, removed] = [linesOf(past, "added"), linesOf(past, "removed")];
  const takenBack = [...among(added, keysOf(now, "removed")), ...among(removed, keysOf(now, "added"))];
  return !isMostOf(takenBack, [...added, ...removed]);
}

/** The rest of a commit's lines go too, along with much that it never wrote. A plain revert takes only its own. */
export function goesInRework(rest: CodeBlock[], now: CodeBlock[]): boolean {
  const keys = keysOf(rest, "added");
  const removing = now.filter(({ removed }) => among(removed, keys).length > 0);
  const added = linesOf(rest, "added");
  return (
    removing.length > 0 &&
    isMostOf(among(added, keysOf(removing, "removed")), added) &&
    weightOf(linesOf(removing, "removed")) * LEAST_OWN_SHARE > weightOf(added)
  );
}

/** The commit's blocks where the hunk's lines then stood. Trying every block for every hunk would be quadratic. */
function blocksAround({ oldStart, oldLines }: Hunk, past: CodeBlock[], then: Tracer): CodeBlock[] {
  const lines = Array.from({ length: oldLines + 2 }, (_, offset) => then(oldStart - 1 + offset) ?? []).flat();
  if (lines.length === 0) return [];
  return past.slice(
    firstIndex(past, ({ block }) => block.newLine + block.added + MOST_SLID_LINES > lines[0]!),
    firstIndex(past, ({ block }) => block.newLine - MOST_SLID_LINES > lines.at(-1)!),
  );
}

const holds = ({ newLine, added }: Block, line = 0): boolean => line >= newLine && line < newLine + added;

function isBeside({ oldLine, removed }: Block, { newLine, added }: Block, then: Tracer): boolean {
  const [first, end] = [newLine - MOST_SLID_LINES, newLine + added + MOST_SLID_LINES];
  return [then(oldLine - 1), then(oldLine + removed)].some(
    (line) => line !== undefined && line >= first && line < end,
  );
}

export function wordsOn({ lines }: PatchHunk, some: CodeLine[]): Set<string> {
  const text = some.map(({ index }) => lines[index]).join(" ");
  return new Set(text.toLowerCase().match(/[a-z\d]{3,}/g));
}

const addersByWord = memoize((change: CodeBlock[]) => {
  const uses = change.flatMap((block) =>
    [...wordsOn(block.hunk, block.added)].map((word) => ({ word, block })),
  );
  return groupBy(uses, ({ word }) => word);
});

/** Some block of the change adds most of the deleted lines' words, so they may live on in another form. */
export function isRewritten({ blocks, gone }: Undoing, change: CodeBlock[]): boolean {
  const [words, adders] = [wordsOn(blocks[0]!.hunk, gone), addersByWord(change)];
  if (words.size === 0) return adders.size > 0;
  const uses = [...words].flatMap((word) => adders.get(word) ?? []);
  return [...groupBy(uses, ({ block }) => block).values()].some(
    ({ length }) => length >= REWRITTEN_SHARE * words.size,
  );
}
