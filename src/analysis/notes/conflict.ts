import type { Conflict } from "../../git/merge.js";
import { pathsOf } from "../../git/patch.js";
import { code, say } from "../../phrase.js";
import type { Hunk } from "../../report/model.js";
import type { Comparison } from "../comparison.js";
import { baseAuthors, baseDeleter } from "../history/base-authors.js";
import {
  type BaseBlock,
  baseBlocksNear,
  findOverlaps,
  isSameEdit,
  type Overlap,
  tryMerging,
} from "../history/base-side.js";
import { trunkConflicts, withTrunk } from "../trunk.js";

const BY_LINE = new Set(["content", "add/add"]);

export async function noteConflicts(comparison: Comparison): Promise<void> {
  await noteOnHunks(comparison, (await tryMerging(comparison))?.conflicts ?? []);
  const layer = await withTrunk(comparison);
  if (layer) await noteOnHunks(layer.comparison, await trunkConflicts(comparison));
}

async function noteOnHunks(comparison: Comparison, conflicts: Conflict[]): Promise<void> {
  if (conflicts.length === 0) return;
  const overlaps = await findOverlaps(comparison);
  const kinds = new Map(conflicts.flatMap(({ kind, paths }) => paths.map((path) => [path, kind] as const)));
  const base = code(comparison.base.name);
  for (const overlap of overlaps) {
    const { file, onBase } = overlap;
    const kind = pathsOf([file, onBase])
      .map((path) => kinds.get(path))
      .find(Boolean);
    if (!kind || file.generated) continue;
    if (!BY_LINE.has(kind)) {
      const deleter = await baseDeleter(comparison, overlap);
      const cause = deleter ? say` ${base} deleted it in ${deleter}.` : [];
      const text = say`This file conflicts with ${base} (${kind}).${cause}`;
      for (const { notes } of file.hunks) notes.push({ kind: "conflict", weight: "finding", text });
      continue;
    }
    const authorsOf = await baseAuthors(comparison, overlap);
    for (const { hunk, theirs, touches } of conflictingHunks(overlap)) {
      const makers = authorsOf(theirs);
      const text = touches
        ? say`Conflicts with ${base}${makers ? say`, which changed these lines in ${makers}` : []}.`
        : say`This file conflicts with ${base}, which changed nearby lines${makers ? say` in ${makers}` : []}.`;
      hunk.notes.push({ kind: "conflict", weight: touches ? "finding" : "context", text });
    }
  }
}

/** Git's merge aligns lines a little differently from its diff, so when nothing touches, the nearest will do. */
const WIDENING_GAPS = [0, 3, 12];

function conflictingHunks(overlap: Overlap): { hunk: Hunk; theirs: BaseBlock[]; touches: boolean }[] {
  for (const gap of WIDENING_GAPS) {
    const found = overlap.file.hunks.flatMap((hunk) => {
      const theirs = hunk.blocks.flatMap((block) =>
        baseBlocksNear(overlap, block, gap).filter((one) => !isSameEdit({ hunk, block }, one)),
      );
      return theirs.length > 0 ? { hunk, theirs, touches: gap === 0 } : [];
    });
    if (found.length > 0) return found;
  }
  return [];
}
