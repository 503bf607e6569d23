import { pathsOf } from "../../git/patch.js";
import { code, commit, list, say } from "../../phrase.js";
import type { Hunk } from "../../report/model.js";
import type { Comparison } from "../comparison.js";
import { commitsByLine, likeliestCommits } from "../history/base-authors.js";
import {
  type BaseBlock,
  baseBlocksNear,
  blockLines,
  findOverlaps,
  isSameEdit,
  type Overlap,
  tryMerging,
} from "../history/base-side.js";

const BY_LINE = new Set(["content", "add/add"]);

export async function noteConflicts(comparison: Comparison): Promise<void> {
  const [merge, overlaps] = await Promise.all([tryMerging(comparison), findOverlaps(comparison)]);
  const kinds = new Map(
    merge?.conflicts.flatMap(({ kind, paths }) => paths.map((path) => [path, kind] as const)),
  );
  const base = code(comparison.base.name);
  for (const overlap of overlaps) {
    const { file, onBase } = overlap;
    const kind = pathsOf([file, onBase])
      .map((path) => kinds.get(path))
      .find(Boolean);
    if (!kind || file.generated) continue;
    const madeBy = await commitsByLine(comparison, overlap);
    for (const [hunk, theirs] of BY_LINE.has(kind)
      ? clashingHunks(overlap)
      : file.hunks.map((hunk): Clash => [hunk, []])) {
      const oids = likeliestCommits(theirs.flatMap(blockLines), madeBy);
      const cause = oids.length > 0 ? say` Its side is from ${list(oids.map(commit), 2)}.` : [];
      const text = BY_LINE.has(kind)
        ? say`Conflicts with ${base}.${cause}`
        : say`This file conflicts with ${base} (${kind}).`;
      hunk.notes.push({ kind: "conflict", weight: "finding", text });
    }
  }
}

type Clash = [hunk: Hunk, theirs: BaseBlock[]];

/** Git's merge aligns lines a little differently from its diff, so when nothing touches, the nearest will do. */
function clashingHunks(overlap: Overlap): Clash[] {
  for (const gap of [0, 3, 12]) {
    const clashes = overlap.file.hunks
      .map((hunk): Clash => [
        hunk,
        hunk.blocks.flatMap((block) =>
          baseBlocksNear(overlap, block, gap).filter((theirs) => !isSameEdit({ hunk, block }, theirs)),
        ),
      ])
      .filter(([, theirs]) => theirs.length > 0);
    if (clashes.length > 0) return clashes;
  }
  return [];
}
