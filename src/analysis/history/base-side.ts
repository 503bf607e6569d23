import { firstIndex } from "../../first-index.js";
import { type Diff, diffTrees, narrowTo } from "../../git/diff.js";
import { type TrialMerge, trialMerges } from "../../git/merge.js";
import {
  type Block,
  blocksOf,
  type FilePatch,
  originalPath,
  type PatchHunk,
  pathsOf,
} from "../../git/patch.js";
import type { ChangedFile } from "../../report/model.js";
import { kinsOf } from "../../syntax/languages/index.js";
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

/** The endings of the files, on either side, that may use a name that the other side changes. */
function sharedEndings(onBase: FilePatch[], onHead: FilePatch[]): string[] {
  const baseKins = new Set(pathsOf(onBase).flatMap(kinsOf));
  const kins = new Set(
    pathsOf(onHead)
      .flatMap(kinsOf)
      .filter((kin) => baseKins.has(kin)),
  );
  const extensions = new Set([...kins].flatMap(({ users }) => [...users, "gitignore"]));
  return [...extensions].map((extension) => `.${extension}`);
}

/** One read of the base's hunks: in the files that the head changes too, and in the code of the head's languages. */
const baseHunks = shared(async (comparison): Promise<{ overlapping: FilePatch[]; code: FilePatch[] }> => {
  const { sandbox, from, base, partial } = comparison;
  const [files, changes] = await Promise.all([comparison.files, baseChanges(comparison)]);
  const paths = pathsOf(files.flatMap((file) => changes.get(originalPath(file)) ?? []));
  const sources = files.filter(({ generated }) => !generated);
  const endings = sharedEndings([...changes.values()], sources);
  if (paths.length + endings.length === 0) return { overlapping: [], code: [] };

  const read = (pathspecs: string[]): Promise<Diff> =>
    diffTrees(sandbox.git, from, base.oid, { detail: "hunks", pathspecs });
  const isCode = (path: string): boolean => endings.some((ending) => path.endsWith(ending));
  const others = paths.filter((path) => !isCode(path));
  const [named, globs] = [narrowTo(others), endings.map((ending) => `*${ending}`)];
  const all = await read(named.length === 0 && others.length > 0 ? [] : [...named, ...globs]);
  let overlapping = all;
  if (all.stoppedAt && endings.length > 0) {
    partial.add("The base's own changes are too large to check every name against.");
    // The files that both sides changed matter most, and may fit by themselves.
    if (paths.length > 0) overlapping = await read(narrowTo(paths));
  }
  if (overlapping.stoppedAt && paths.length > 0)
    partial.add("The base's own changes are too large to compare with every hunk.");
  return { overlapping: overlapping.files, code: all.files.filter((file) => pathsOf([file]).some(isCode)) };
});

/** The base's changes to code in the languages that the head changes. */
export const basePatch = async (comparison: Comparison): Promise<FilePatch[]> =>
  (await baseHunks(comparison)).code;

export const findOverlaps = shared(async (comparison): Promise<Overlap[]> => {
  const [files, changes, { overlapping }] = await Promise.all([
    comparison.files,
    baseChanges(comparison),
    baseHunks(comparison),
  ]);
  const patches = new Map(overlapping.map((file) => [originalPath(file), file]));
  return files.flatMap((file) => {
    const named = changes.get(originalPath(file));
    if (!named) return [];
    const onBase = patches.get(originalPath(file)) ?? named;
    const baseBlocks = onBase.hunks.flatMap((hunk) => blocksOf(hunk).map((block) => ({ hunk, block })));
    return { file, onBase, baseBlocks };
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
  return baseBlocks.slice(
    firstIndex(baseBlocks, ({ block }) => block.oldLine + block.removed + gap >= oldLine),
    firstIndex(baseBlocks, ({ block }) => block.oldLine > oldLine + removed + gap),
  );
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
