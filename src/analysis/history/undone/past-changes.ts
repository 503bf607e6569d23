import { rangesOf, tryBlame } from "../../../git/blame.js";
import { diffMany, type ManyDiffs, narrowTo, sizeOf } from "../../../git/diff.js";
import { recentCommits } from "../../../git/history.js";
import { withoutFetching } from "../../../git/partial-clone.js";
import { type FilePatch, isRegularFile, originalPath } from "../../../git/patch.js";
import { number } from "../../../phrase.js";
import { type ChangedFile, type Hunk, MARK } from "../../../report/model.js";
import { readingOrder } from "../../../report/ranking.js";
import { roleOf } from "../../../report/roles.js";
import { type Comparison, shared } from "../../comparison.js";
import { type CodeBlock, codeBlocks } from "./code-lines.js";

/** What an earlier commit did to a file that is being changed. */
export interface PastChange {
  oid: string;
  file: ChangedFile;
  /** The file's name in that commit. */
  path: string;
  blocks: CodeBlock[];
}

/** These keep the look at history to a small share of a review's time. */
export const LOOK_BACK = {
  recentCommits: 300,
  files: 100,
  /** A larger change is not compared with history at all. */
  changedLines: 20_000,
  patchBytes: 2 * 2 ** 20,
  /** For what has become of the files since, which spans many commits. */
  sinceBytes: 8 * 2 ** 20,
  tracedCommits: 30,
  blamedFiles: 8,
  blamedBlocksPerFile: 10,
  blamedCommits: 100,
};

export const INCOMPLETE =
  "Only some earlier commits were checked for being undone: their patches are too large or not in this clone.";
const PROSE =
  /\.(md|mdx|markdown|rst|adoc|po)$|(?<!CMakeLists)\.txt$|(^|\/)(README|CHANGE(S|LOG)|NEWS|AUTHORS)$/i;

/** Recorded results go back and forth with the code that they record. */
const RECORDED = /snapshots?_*\/|\.(snap|golden|lock|sum|svg|csv)$|baseline|(^|\/)(locales?|i18n)\//i;

const isEdited = (file: ChangedFile): boolean =>
  /[MR]/.test(file.status) &&
  isRegularFile(file) &&
  !file.generated &&
  roleOf(file.path) !== "tests" &&
  !PROSE.test(file.path) &&
  !RECORDED.test(file.path);

/** The edited files that could undo something, with their blocks. */
export const currentBlocks = shared(async (comparison): Promise<Map<ChangedFile, CodeBlock<Hunk>[]>> => {
  const files = comparison.direct ? [] : (await comparison.files).filter(({ generated }) => !generated);
  if (!files.some(isEdited)) return new Map();
  const { additions, deletions } = sizeOf(files);
  if (additions + deletions <= LOOK_BACK.changedLines) return codeBlocks(files);
  comparison.partial.add(
    `Undone commits are not looked for past ${number(LOOK_BACK.changedLines)} changed lines.`,
  );
  return new Map();
});

const watchedFiles = shared(async (comparison): Promise<ChangedFile[]> => {
  const blocks = await currentBlocks(comparison);
  const saysSomething = ({ removed, added }: CodeBlock): boolean => removed.length + added.length > 0;
  const files = [...blocks.keys()].filter((file) => isEdited(file) && blocks.get(file)!.some(saysSomething));
  if (files.length > LOOK_BACK.files)
    comparison.partial.add(`Undone commits were looked for in only ${LOOK_BACK.files} files.`);
  return readingOrder(files).slice(0, LOOK_BACK.files);
});

/** Patches with no context, for as many of the requests as fit and as the clone has the objects for. */
export async function readPast(
  { sandbox, partial }: Comparison,
  requests: string[],
  paths: Iterable<string>,
  mostBytes = LOOK_BACK.patchBytes,
): Promise<ManyDiffs> {
  const options = { mostBytes, pathspecs: narrowTo(paths), context: 0, bestEffort: true };
  const read = await diffMany(withoutFetching(sandbox), requests, options);
  if (!read.complete) partial.add(INCOMPLETE);
  return read;
}

/** `names` gives the changed file that each path of those commits has become. */
export async function readChanges(
  comparison: Comparison,
  oids: string[],
  names: Map<string, ChangedFile>,
): Promise<PastChange[]> {
  const { diffs } = await readPast(comparison, oids, names.keys());
  const isEdit = ({ status, path }: FilePatch): boolean => /[MR]/.test(status) && names.has(path);
  return [...diffs].flatMap(([oid, patches]) =>
    [...codeBlocks(patches)]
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
  const [blocks, recent] = await Promise.all([currentBlocks(comparison), recentChanges(comparison)]);
  const wanted = (await watchedFiles(comparison))
    .map((file) => ({ file, lines: linesToBlame(blocks.get(file)!) }))
    .filter(({ lines }) => lines.length > 0);
  const oids = new Set<string>();
  const names = new Map<string, ChangedFile>();
  for (const { file, lines } of wanted.slice(0, LOOK_BACK.blamedFiles)) {
    const request = { commit: from, path: originalPath(file), ranges: rangesOf(lines) };
    const blamed = await tryBlame(withoutFetching(sandbox), request);
    if (!blamed) partial.add(INCOMPLETE);
    const known = new Set(recent.filter((change) => change.file === file).map(({ oid }) => oid));
    for (const { commit, source, previous } of blamed ?? []) {
      if (!previous || known.has(commit.oid)) continue;
      oids.add(commit.oid);
      names.set(source.path, file);
    }
  }
  return readChanges(comparison, [...oids].slice(0, LOOK_BACK.blamedCommits), names);
}

/** Blocks that only delete come first, as a lost guard matters most. */
function linesToBlame(blocks: CodeBlock<Hunk>[]): number[] {
  return blocks
    .filter(({ hunk, removed }) => removed.some(({ index }) => hunk.marks[index] === MARK.toRead))
    .sort((one, other) => one.added.length - other.added.length)
    .slice(0, LOOK_BACK.blamedBlocksPerFile)
    .flatMap(({ removed }) => removed.map(({ line }) => line));
}
