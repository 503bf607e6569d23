import { type FilePatch, linesOf, pathsOf } from "../../git/patch.js";
import type { Comparison } from "../comparison.js";
import {
  baseBlocksNear,
  baseChanges,
  blockLines,
  findOverlaps,
  NEARBY_LINES,
  type Overlap,
  touchesBase,
} from "./base-side.js";

/** Whether the base's tip keeps every part of some patches, as it was or edited since. */
export async function survivalTest(comparison: Comparison): Promise<(files: FilePatch[]) => boolean> {
  const [changes, overlaps, own] = await Promise.all([
    baseChanges(comparison),
    findOverlaps(comparison),
    comparison.files,
  ]);
  const [changedOnBase, changedOnHead] = [new Set(pathsOf([...changes.values()])), new Set(pathsOf(own))];
  const byPath = new Map(
    overlaps.flatMap((overlap) => pathsOf([overlap.onBase]).map((path) => [path, overlap] as const)),
  );
  const survives = (file: FilePatch): boolean => {
    const overlap = byPath.get(file.path);
    if (!overlap || file.hunks.length === 0)
      return changedOnBase.has(file.path) || !changedOnHead.has(file.path);
    const lines = linesOf([file]).filter((line) => /\w/.test(line));
    const [onBase, onHead] = [new Set(linesOf([overlap.onBase])), new Set(linesOf([overlap.file]))];
    if (isUndoneSomewhere(overlap, new Set(lines), onBase)) return false;
    if (lines.some((line) => onBase.has(line))) return true;
    const restored = lines.some((line) => line[0] === "-" && onHead.has(line));
    return !restored && touchesBase(overlap);
  };
  return (files) => files.every(survives);
}

/** The head has some of the landed lines in a place where the base shows no change at all. */
function isUndoneSomewhere(overlap: Overlap, landed: Set<string>, onBase: Set<string>): boolean {
  return overlap.file.hunks.some((hunk) =>
    hunk.blocks.some((block) => {
      const lines = blockLines({ hunk, block }).filter((line) => landed.has(line));
      const lacking = lines.length > 0 && !lines.some((line) => onBase.has(line));
      return lacking && baseBlocksNear(overlap, block, NEARBY_LINES).length === 0;
    }),
  );
}
