import { diffTrees, narrowTo } from "../../git/diff.js";
import { type TrialMerge, trialMerges } from "../../git/merge.js";
import { type Block, blocksOf, type FilePatch, originalPath, type PatchHunk } from "../../git/patch.js";
import type { ChangedFile } from "../../report/model.js";
import { type Comparison, shared } from "../comparison.js";

export interface BaseBlock {
  hunk: PatchHunk;
  block: Block;
}

/** A file that both sides changed. Old line numbers on both sides are the merge base's. */
export interface Overlap {
  file: ChangedFile;
  onBase: FilePatch;
  baseBlocks: BaseBlock[];
}

/** As far as a hunk's context reaches. */
export const NEARBY_LINES = 3;

export function baseHasMoved({ direct, mergeBases, from, base }: Comparison): boolean {
  return !direct && mergeBases.length > 0 && from !== base.oid;
}

/** The files of `B...A`, without hunks, by their names at the merge base. */
export const baseChanges = shared(async (comparison) => {
  const { sandbox, from, base } = comparison;
  const files = baseHasMoved(comparison)
    ? (await diffTrees(sandbox.git, from, base.oid, { detail: "names" })).files
    : [];
  return new Map(files.map((file) => [originalPath(file), file]));
});

export const findOverlaps = shared(async (comparison): Promise<Overlap[]> => {
  const [files, changes] = await Promise.all([comparison.files, baseChanges(comparison)]);
  const both = files.filter((file) => changes.has(originalPath(file)));
  if (both.length === 0) return [];

  const pathspecs = narrowTo(
    both.flatMap((file) => [originalPath(file), changes.get(originalPath(file))!.path]),
  );
  const diff = await diffTrees(comparison.sandbox.git, comparison.from, comparison.base.oid, {
    detail: "hunks",
    pathspecs,
  });
  if (diff.stoppedAt)
    comparison.partial.add("The base's own changes are too large to compare with every hunk.");
  const patches = new Map(diff.files.map((file) => [originalPath(file), file]));
  return both.map((file) => {
    const onBase = patches.get(originalPath(file)) ?? changes.get(originalPath(file))!;
    return {
      file,
      onBase,
      baseBlocks: onBase.hunks.flatMap((hunk) => blocksOf(hunk).map((block) => ({ hunk, block }))),
    };
  });
});

/** The merge of the head into the base. There is nothing to try when the base has not moved. */
export const tryMerging = shared(async (comparison): Promise<TrialMerge | undefined> => {
  const { sandbox, base, head } = comparison;
  return baseHasMoved(comparison) ? (await trialMerges(sandbox, [[base.oid, head.oid]]))[0] : undefined;
});

/** The base's blocks with at most `gap` unchanged lines between them and the given old lines. */
export function baseBlocksNear(
  { baseBlocks }: Overlap,
  { oldLine, removed }: Pick<Block, "oldLine" | "removed">,
  gap: number,
): BaseBlock[] {
  let low = 0;
  for (let high = baseBlocks.length; low < high;) {
    const middle = (low + high) >> 1;
    const { block } = baseBlocks[middle]!;
    if (block.oldLine + block.removed + gap < oldLine) low = middle + 1;
    else high = middle;
  }
  let end = low;
  while (end < baseBlocks.length && baseBlocks[end]!.block.oldLine <= oldLine + removed + gap) end++;
  return baseBlocks.slice(low, end);
}

export function blockLines({ hunk, block }: BaseBlock): string[] {
  return hunk.lines.slice(block.index, block.index + block.removed + block.added);
}

export function isSameEdit(one: BaseBlock, other: BaseBlock): boolean {
  const { oldLine, removed, added } = one.block;
  if (oldLine !== other.block.oldLine || removed !== other.block.removed || added !== other.block.added)
    return false;
  const otherLines = blockLines(other);
  return blockLines(one).every((line, index) => line === otherLines[index]);
}

export function touchesBase(overlap: Overlap): boolean {
  return overlap.file.hunks.some(({ blocks }) =>
    blocks.some((block) => baseBlocksNear(overlap, block, 0).length > 0),
  );
}
