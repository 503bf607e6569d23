import { pathsOf } from "../../git/patch.js";
import type { Comparison } from "../comparison.js";
import { baseBlocksNear, findOverlaps, isSameEdit, type Overlap, tryMerging } from "../history/base-side.js";
import type { Hunk } from "../../report/model.js";
import { code, say } from "../../phrase.js";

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
    const text = BY_LINE.has(kind)
      ? say`Conflicts with ${base}.`
      : say`This file conflicts with ${base} (${kind}).`;
    const hunks = BY_LINE.has(kind) ? clashingHunks(overlap) : file.hunks;
    for (const hunk of hunks) hunk.notes.push({ kind: "conflict", weight: "finding", text });
  }
}

/** Git's merge aligns lines a little differently from its diff, so when nothing touches, the nearest will do. */
function clashingHunks(overlap: Overlap): Hunk[] {
  for (const gap of [0, 3, 12]) {
    const hunks = overlap.file.hunks.filter((hunk) =>
      hunk.blocks.some((block) =>
        baseBlocksNear(overlap, block, gap).some((theirs) => !isSameEdit({ hunk, block }, theirs)),
      ),
    );
    if (hunks.length > 0) return hunks;
  }
  return [];
}
