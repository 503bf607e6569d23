import { CONTEXT_LINES, type FilePatch, lineSetOf, linesOf, pathsOf } from "../../../git/patch.js";
import type { Comparison } from "../../comparison.js";
import {
  baseBlocksNear,
  baseChanges,
  blockLines,
  findOverlaps,
  type Overlap,
  touchesBase,
} from "../base-side.js";

export interface Survival {
  /** The base's tip keeps something of the patch in each of its files, as it was or edited since. */
  stands: boolean;
  /** Files from which the base has since removed a whole part of it. */
  partlyUndone: string[];
}

export async function survivalTest(comparison: Comparison): Promise<(files: FilePatch[]) => Survival> {
  const [changes, overlaps, own] = await Promise.all([
    baseChanges(comparison),
    findOverlaps(comparison),
    comparison.files,
  ]);
  const [changedOnBase, changedOnHead] = [new Set(pathsOf([...changes.values()])), new Set(pathsOf(own))];
  // A file that was added and then renamed shows on the base only under its new name.
  const blobsOnBase = new Set(
    [...changes.values()].filter(({ status }) => status === "A").map(({ newOid }) => newOid),
  );
  const byPath = new Map(
    overlaps.flatMap((overlap) => pathsOf([overlap.onBase]).map((path) => [path, overlap] as const)),
  );
  const survives = (file: FilePatch): boolean => {
    const overlap = byPath.get(file.path);
    if (!overlap || file.hunks.length === 0)
      return changedOnBase.has(file.path) || blobsOnBase.has(file.newOid) || !changedOnHead.has(file.path);
    const lines = tellingLines(file);
    const [onBase, onHead] = [lineSetOf(overlap.onBase), lineSetOf(overlap.file)];
    if (lines.some((line) => onBase.has(line))) return true;
    const restored = lines.some((line) => line[0] === "-" && onHead.has(line));
    return !restored && touchesBase(overlap);
  };
  return (files) => ({
    stands: files.every(survives),
    partlyUndone: files
      .filter((file) => isUndoneSomewhere(file, byPath.get(file.path)))
      .map(({ path }) => path),
  });
}

/** The head has some of the landed lines in a place where the base shows no change at all. */
function isUndoneSomewhere(file: FilePatch, overlap: Overlap | undefined): boolean {
  if (!overlap) return false;
  const landed = new Set(tellingLines(file));
  const onBase = lineSetOf(overlap.onBase);
  return overlap.file.hunks.some((hunk) =>
    hunk.blocks.some((block) => {
      const lines = blockLines({ hunk, block }).filter((line) => landed.has(line));
      const lacking = lines.length > 0 && !lines.some((line) => onBase.has(line));
      return lacking && baseBlocksNear(overlap, block, CONTEXT_LINES).length === 0;
    }),
  );
}

function tellingLines(file: FilePatch): string[] {
  return linesOf([file]).filter((line) => /\w/.test(line));
}
