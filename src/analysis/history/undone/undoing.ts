import { acrossPatch } from "../../../git/line-trace.js";
import type { Block, FilePatch } from "../../../git/patch.js";
import { keysOf, type NetBlock, type NetLine, weightOf } from "./net-lines.js";

/** How one hunk takes back one commit. */
export interface Undoing {
  /** The hunk's blocks that do it. */
  blocks: NetBlock[];
  /** The hunk's lines that the commit had added, and those that it had removed. */
  gone: NetLine[];
  back: NetLine[];
  /** The commit's blocks that are taken back. */
  undone: NetBlock[];
}

const MOST_OF_IT = 0.8;
/** Below this share of its blocks, the lines go as part of some other rewrite. */
const LEAST_OWN_SHARE = 0.5;
/** Fewer characters than these can come back by chance. */
const LEAST_RESTORED = 5;

const isMostOf = (part: NetLine[], whole: NetLine[]): boolean =>
  weightOf(part) >= MOST_OF_IT * weightOf(whole);
const linesOf = (blocks: NetBlock[], side: "removed" | "added"): NetLine[] =>
  blocks.flatMap((block) => block[side]);
const among = (lines: NetLine[], keys: Set<string>): NetLine[] => lines.filter(({ key }) => keys.has(key));

/** Makes a test that compares text alone, to spare most commits the tracing of their lines. */
export function mayUndo(blocks: NetBlock[]): (past: NetBlock) => boolean {
  const [removedNow, addedNow] = [keysOf(blocks, "removed"), keysOf(blocks, "added")];
  return ({ added, removed }) =>
    added.length + removed.length > 0 &&
    isMostOf(among(added, removedNow), added) &&
    isMostOf(among(removed, addedNow), removed);
}

/** Where a line is after a patch, unless the patch changes it. */
export function lineTracer(patch: FilePatch | undefined): (line: number) => number | undefined {
  return (line) => {
    const there = patch ? acrossPatch(patch, line) : { line };
    return there.changedIn ? undefined : there.line;
  };
}

/** `then` gives the number that a line of the hunk's old side had right after the commit. */
export function findUndoing(
  hunk: NetBlock[],
  past: NetBlock[],
  then: (line: number) => number | undefined,
): Undoing | undefined {
  const meets = (now: NetBlock, { block, added, removed }: NetBlock): boolean =>
    added.length > 0
      ? now.removed.some(({ line }) => holds(block, then(line)))
      : among(removed, keysOf([now], "added")).length > 0 && isBeside(now.block, block, then);
  const undone = past.filter((earlier) => hunk.some((now) => meets(now, earlier)));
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
export function shareUndone(past: NetBlock[], found: Undoing[]): number {
  const size = (blocks: NetBlock[]): number =>
    weightOf(linesOf(blocks, "added")) + weightOf(linesOf(blocks, "removed"));
  return size([...new Set(found.flatMap(({ undone }) => undone))]) / size(past);
}

/** Some of a commit's change to a file stays, even if lines count as taken back wherever they stand. */
export function leavesPartOf(past: NetBlock[], now: NetBlock[]): boolean {
  const [added, removed] = [linesOf(past, "added"), linesOf(past, "removed")];
  const takenBack = [...among(added, keysOf(now, "removed")), ...among(removed, keysOf(now, "added"))];
  return !isMostOf(takenBack, [...added, ...removed]);
}

const holds = ({ newLine, added }: Block, line = 0): boolean => line >= newLine && line < newLine + added;

/** Git may slide either block over a blank line or a brace. */
function isBeside(now: Block, earlier: Block, then: (line: number) => number | undefined): boolean {
  return [now.oldLine - 1, now.oldLine + now.removed]
    .map(then)
    .some(
      (line) =>
        line !== undefined && line >= earlier.newLine - 3 && line <= earlier.newLine + earlier.added + 2,
    );
}

const namesIn = (text: string): Set<string> => new Set(text.toLowerCase().match(/[a-z\d]{3,}/g));
const textOf = ({ hunk }: NetBlock, { index }: NetLine): string => hunk.lines[index]!;

/** Some block of the change adds most of the deleted lines' words, so they may live on in another form. */
export function isRewritten({ blocks, gone }: Undoing, change: NetBlock[]): boolean {
  const deleted = blocks.flatMap((block) =>
    block.removed.filter((line) => gone.includes(line)).map((line) => textOf(block, line)),
  );
  const names = [...namesIn(deleted.join(" "))];
  return change.some((block) => {
    const added = namesIn(block.added.map((line) => textOf(block, line)).join(" "));
    return added.size > 0 && names.filter((name) => added.has(name)).length >= 0.6 * names.length;
  });
}
