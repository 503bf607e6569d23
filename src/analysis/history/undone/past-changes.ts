import { blameWithSources, rangesOf } from "../../../git/blame.js";
import { narrowTo } from "../../../git/diff.js";
import { pastDiffs, recentCommits, withoutFetching } from "../../../git/past-diffs.js";
import { type FilePatch, isRegularFile, originalPath } from "../../../git/patch.js";
import { GitError } from "../../../git/run.js";
import { number } from "../../../phrase.js";
import { type ChangedFile, MARK } from "../../../report/model.js";
import { readingOrder } from "../../../report/ranking.js";
import { type Comparison, shared } from "../../comparison.js";
import { type NetBlock, netBlocks } from "./net-lines.js";

/** What an earlier commit did to a file that is being changed. */
export interface PastChange {
  oid: string;
  file: ChangedFile;
  /** The file's name in that commit. */
  path: string;
  blocks: NetBlock[];
}

export const LOOK_BACK = {
  recentCommits: 300,
  files: 100,
  /** A larger change is not compared with history at all. */
  changedLines: 20_000,
  patchBytes: 2 * 2 ** 20,
  blamedFiles: 8,
  blamedBlocksPerFile: 10,
  blamedCommits: 100,
};

export const INCOMPLETE =
  "Only some earlier commits were checked for being undone: their patches are too large or not in this clone.";
const PROSE =
  /\.(md|mdx|markdown|rst|adoc|po)$|(?<!CMakeLists)\.txt$|(^|\/)(README|CHANGE(S|LOG)|NEWS|AUTHORS)$/i;

const isEdited = (file: ChangedFile): boolean =>
  /[MR]/.test(file.status) && isRegularFile(file) && !file.generated && !PROSE.test(file.path);

/** The edited files that could undo something, with their blocks. */
export const suspects = shared(async (comparison): Promise<Map<ChangedFile, NetBlock[]>> => {
  const files = comparison.direct ? [] : (await comparison.files).filter(({ generated }) => !generated);
  if (!files.some(isEdited)) return new Map();
  const size = files.reduce((sum, { additions, deletions }) => sum + (additions ?? 0) + (deletions ?? 0), 0);
  if (size <= LOOK_BACK.changedLines) return netBlocks(files);
  comparison.partial.add(
    `Undone commits are not looked for past ${number(LOOK_BACK.changedLines)} changed lines.`,
  );
  return new Map();
});

const watchedFiles = shared(async (comparison): Promise<ChangedFile[]> => {
  const blocks = await suspects(comparison);
  const saysSomething = ({ removed, added }: NetBlock): boolean => removed.length + added.length > 0;
  const files = [...blocks.keys()].filter((file) => isEdited(file) && blocks.get(file)!.some(saysSomething));
  if (files.length > LOOK_BACK.files)
    comparison.partial.add(`Undone commits were looked for in only ${LOOK_BACK.files} files.`);
  return readingOrder(files).slice(0, LOOK_BACK.files);
});

/** `names` gives the changed file that each path of those commits has become. */
async function readChanges(
  { sandbox, partial }: Comparison,
  oids: string[],
  names: Map<string, ChangedFile>,
): Promise<PastChange[]> {
  const options = { mostBytes: LOOK_BACK.patchBytes, pathspecs: narrowTo(names.keys()) };
  const { diffs, complete } = await pastDiffs(withoutFetching(sandbox), oids, options);
  if (!complete) partial.add(INCOMPLETE);
  const isEdit = ({ status, path }: FilePatch): boolean => /[MR]/.test(status) && names.has(path);
  return [...diffs].flatMap(([oid, patches]) =>
    [...netBlocks(patches)]
      .filter(([patch]) => isEdit(patch))
      .map(([{ path }, blocks]) => ({ oid, file: names.get(path)!, path, blocks })),
  );
}

/** The newest first. It takes two git processes. */
export const recentChanges = shared(async (comparison): Promise<PastChange[]> => {
  const files = await watchedFiles(comparison);
  if (files.length === 0) return [];
  const oids = await recentCommits(comparison.sandbox.git, comparison.from, LOOK_BACK.recentCommits);
  return readChanges(comparison, oids, new Map(files.map((file) => [originalPath(file), file])));
});

/** The commits, however old, that wrote lines which are removed and still to be read. */
export async function blamedChanges(comparison: Comparison): Promise<PastChange[]> {
  const { sandbox, from, partial } = comparison;
  const [blocks, recent] = await Promise.all([suspects(comparison), recentChanges(comparison)]);
  const wanted = (await watchedFiles(comparison))
    .map((file) => ({ file, lines: linesToBlame(file, blocks.get(file)!) }))
    .filter(({ lines }) => lines.length > 0);
  const oids = new Set<string>();
  const names = new Map<string, ChangedFile>();
  for (const { file, lines } of wanted.slice(0, LOOK_BACK.blamedFiles)) {
    const request = { commit: from, path: originalPath(file), ranges: rangesOf(lines) };
    const blamed = await blameWithSources(withoutFetching(sandbox), request).catch((error: unknown) => {
      if (!(error instanceof GitError)) throw error;
      partial.add(INCOMPLETE);
      return [];
    });
    const known = new Set(recent.filter((change) => change.file === file).map(({ oid }) => oid));
    for (const { commit, source, previous } of blamed) {
      if (!previous || known.has(commit.oid)) continue;
      oids.add(commit.oid);
      names.set(source.path, file);
    }
  }
  return readChanges(comparison, [...oids].slice(0, LOOK_BACK.blamedCommits), names);
}

/** Blocks that only delete come first, as a lost guard matters most. */
function linesToBlame(file: ChangedFile, blocks: NetBlock[]): number[] {
  return blocks
    .filter((block) => block.removed.some(({ index }) => isToRead(file, block, index)))
    .sort((one, other) => one.added.length - other.added.length)
    .slice(0, LOOK_BACK.blamedBlocksPerFile)
    .flatMap(({ removed }) => removed.map(({ line }) => line));
}

export const isToRead = (file: ChangedFile, { hunk }: NetBlock, index: number): boolean =>
  file.hunks.find((one) => one === hunk)!.marks[index] === MARK.toRead;
