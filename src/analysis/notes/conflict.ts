import { pathsOf } from "../../git/patch.js";
import { code, say } from "../../phrase.js";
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
import { nameBaseCommits } from "../history/titles.js";
import { basePatches } from "../history/commit-patches.js";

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
    if (!BY_LINE.has(kind)) {
      const deleter = await nameBaseCommits(comparison, await deletingCommits(comparison, overlap));
      const cause = deleter ? say` ${base} deleted it in ${deleter}.` : [];
      const text = say`This file conflicts with ${base} (${kind}).${cause}`;
      for (const { notes } of file.hunks) notes.push({ kind: "conflict", weight: "finding", text });
      continue;
    }
    const madeBy = await commitsByLine(comparison, overlap);
    for (const [hunk, theirs] of clashingHunks(overlap)) {
      const makers = await nameBaseCommits(comparison, likeliestCommits(theirs.flatMap(blockLines), madeBy));
      const text = say`Conflicts with ${base}${makers ? say`, which changed these lines in ${makers}` : []}.`;
      hunk.notes.push({ kind: "conflict", weight: "finding", text });
    }
  }
}

async function deletingCommits(comparison: Comparison, { onBase }: Overlap): Promise<string[]> {
  if (onBase.status !== "D") return [];
  const newest = (await basePatches(comparison)).find(({ files }) =>
    files.some(({ path, status }) => path === onBase.path && status === "D"),
  );
  return newest ? [newest.commit.oid] : [];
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
