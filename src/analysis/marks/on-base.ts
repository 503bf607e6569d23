import { alignFromEnds } from "../../align.js";
import { addedLines } from "../../git/patch.js";
import { code, say } from "../../phrase.js";
import { type Hunk, MARK } from "../../report/model.js";
import { hunkToRead } from "../../report/tally.js";
import type { Comparison } from "../comparison.js";
import { type BaseBlock, baseBlocksNear, findOverlaps, isSameEdit } from "../history/base-side.js";

/** Aligning costs the square of this, whatever the number of lines. */
const MOST_EDITS = 100;
/** Two authors may well write fewer equal lines by chance. */
const LEAST_SHARED_LINES = 3;

/** Compares with the base's tip, not its commits, so a change that was reverted there does not count. */
export async function noteWhatIsOnBase(comparison: Comparison): Promise<void> {
  for (const overlap of await findOverlaps(comparison)) {
    const { file, onBase } = overlap;
    if (file.generated || file.status === "T" || onBase.status === "T") continue;
    for (const hunk of file.hunks) {
      for (const block of hunk.blocks) {
        const theirs = baseBlocksNear(overlap, block, 0).find(
          (near) => near.block.oldLine === block.oldLine && near.block.removed === block.removed,
        );
        if (theirs) markShared({ hunk, block }, theirs);
      }
      const changed = hunk.additions + hunk.deletions;
      const left = hunkToRead(hunk);
      if (left === changed) continue;
      const what = left === 0 ? say`this change` : say`${changed - left} of these ${changed} lines`;
      hunk.notes.push({
        kind: "on-base",
        weight: "shortcut",
        text: say`${code(comparison.base.name)} already has ${what}.`,
      });
    }
  }
}

/** Both sides replace the same old lines. Often one has gone on to edit what both added. */
function markShared(ours: BaseBlock & { hunk: Hunk }, theirs: BaseBlock): void {
  const { index, removed, added } = ours.block;
  if (isSameEdit(ours, theirs)) {
    ours.hunk.marks.fill(MARK.onBase, index, index + removed + added);
    return;
  }
  const [ourLines, theirLines] = [addedLines(ours.hunk, ours.block), addedLines(theirs.hunk, theirs.block)];
  const { pairs } = alignFromEnds(ourLines, theirLines, MOST_EDITS);
  const withWords = pairs.filter(([at]) => /\w/.test(ourLines[at]!)).length;
  if (withWords < LEAST_SHARED_LINES || pairs.length * 2 < Math.min(ourLines.length, theirLines.length))
    return;

  ours.hunk.marks.fill(MARK.onBase, index, index + removed);
  pairs.forEach(([at, theirAt], position) => {
    // A line that only the base has is not in this diff, so its neighbours are read in its place.
    const skips = ([otherAt, theirOtherAt]: [number, number]): boolean =>
      Math.abs(otherAt - at) === 1 && Math.abs(theirOtherAt - theirAt) > 1;
    if (
      skips(pairs[position - 1] ?? [-1, -1]) ||
      skips(pairs[position + 1] ?? [ourLines.length, theirLines.length])
    )
      return;
    ours.hunk.marks[index + removed + at] = MARK.onBase;
  });
}
