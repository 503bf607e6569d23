import { ThreedotError } from "../errors.js";
import { diffTrees, narrowTo } from "../git/diff.js";
import { findMergeBases, readCommits } from "../git/history.js";
import { replay } from "../git/merge.js";
import { diffContents } from "../git/no-index.js";
import { changedLines, type FilePatch, MODES, NO_NEWLINE, originalPath } from "../git/patch.js";
import { type CommitPair, pairCommits } from "../git/range-diff.js";
import type { Revision } from "../git/revisions.js";
import type { Git } from "../git/run.js";
import type { Sandbox } from "../git/sandbox.js";
import { LIMITS } from "../limits.js";
import type { BaseRules } from "./analyze.js";
import { omissionsOf, toChangedFiles } from "./changed-files.js";
import { pathsOf } from "./commit-patches.js";
import { generatedTest } from "./generated.js";
import type { ChangedFile } from "./model.js";
import { Pace } from "./pace.js";

export interface InterdiffRequest {
  old: Revision;
  new: Revision;
  base: Revision;
  /** Where the old version left the base, if that is on record. The base may have been rewritten since. */
  oldForkPoint?: string | undefined;
  rules: BaseRules;
}

/** What the author changed between two versions of a branch, with the base's changes left out. */
export interface Interdiff extends Pick<InterdiffRequest, "old" | "new" | "base"> {
  /** The two versions have different merge bases. */
  baseMoved: boolean;
  files: ChangedFile[];
  /** Files in which the old version conflicts with the new base. Their hunks compare the two patches. */
  conflicted: string[];
  commits: CommitPair[];
  partial: string[];
}

const MOST_COMPARED_PATCHES = 100;

export async function interdiff(sandbox: Sandbox, request: InterdiffRequest): Promise<Interdiff> {
  const { git } = sandbox;
  const { old, new: current, base, rules } = request;
  const [oldBase, newBase] = await Promise.all([
    mergeBaseOf(git, base, old),
    mergeBaseOf(git, base, current),
  ]);
  const oldFrom = (await abandonedForkPoint(git, request)) ?? oldBase;
  const partial: string[] = [];

  const [newBaseCommit] = oldFrom === newBase ? [] : await readCommits(git, [newBase]);
  const [replayed] = await replay(
    sandbox,
    newBaseCommit ? [{ from: oldFrom, to: old.oid, ontoTree: newBaseCommit.tree }] : [],
  );
  const conflicted = new Set(replayed?.conflicts.flatMap(({ paths }) => paths));
  const [diff, compared, commits] = await Promise.all([
    diffTrees(git, replayed?.tree ?? old.oid, current.oid),
    comparePatches(git, [...conflicted], [oldFrom, old.oid], [newBase, current.oid], partial),
    pairCommits(git, `${oldFrom}..${old.oid}`, `${newBase}..${current.oid}`, LIMITS.headPatches),
  ]);
  if (!commits) partial.push(`Commits are not paired when a version has more than ${LIMITS.headPatches}.`);
  const patches = [
    ...diff.files.filter((file) => !pathsOf([file]).some((path) => conflicted.has(path))),
    ...compared,
  ];
  const isGenerated = await generatedTest(git, patches, { globs: rules.settings.generated, ...rules });
  return {
    ...{ old, new: current, base },
    commits: commits ?? [],
    baseMoved: replayed !== undefined,
    files: await toChangedFiles(patches, isGenerated, new Pace(git.setup.signal)),
    conflicted: [...conflicted],
    partial: [...omissionsOf(diff), ...partial.sort()],
  };
}

/** The recorded fork point, if both the base and the new version have been rewritten to leave it behind. */
async function abandonedForkPoint(
  git: Git,
  { oldForkPoint, base, new: current }: InterdiffRequest,
): Promise<string | undefined> {
  if (!oldForkPoint) return undefined;
  const shared = await Promise.all([base, current].map(({ oid }) => findMergeBases(git, oldForkPoint, oid)));
  return shared.flat().includes(oldForkPoint) ? undefined : oldForkPoint;
}

async function mergeBaseOf(git: Git, base: Revision, version: Revision): Promise<string> {
  const [mergeBase] = await findMergeBases(git, base.oid, version.oid);
  if (mergeBase) return mergeBase;
  throw new ThreedotError(
    "no-merge-base",
    `${version.name} has no merge base with ${base.name}. Give the branch that both versions are based on; in a shallow clone, run git fetch --unshallow first.`,
  );
}

type Span = [from: string, to: string];

/** For each path, the diff between the changed lines of the old patch and those of the new one. */
async function comparePatches(
  git: Git,
  paths: string[],
  oldSpan: Span,
  newSpan: Span,
  partial: string[],
): Promise<FilePatch[]> {
  if (paths.length === 0) return [];
  const read = async (span: Span): Promise<FilePatch[]> =>
    (await diffTrees(git, ...span, { pathspecs: narrowTo(paths) })).files.filter((file) =>
      pathsOf([file]).some((path) => paths.includes(path)),
    );
  const [oldFiles, newFiles] = await Promise.all([read(oldSpan), read(newSpan)]);
  const names = [...new Set([...newFiles, ...oldFiles].map(({ path }) => path))];
  if (names.length > MOST_COMPARED_PATCHES)
    partial.push(`Patches were compared in only ${MOST_COMPARED_PATCHES} of the conflicting files.`);

  const compared: FilePatch[] = [];
  for (const path of names.slice(0, MOST_COMPARED_PATCHES)) {
    const [before, after] = [oldFiles, newFiles].map((files) => files.find((file) => file.path === path));
    const { files } = await diffContents(patchText(before), patchText(after), git.setup.signal);
    for (const { additions, deletions, hunks } of files) {
      compared.push({ ...(after ?? before)!, status: "M", oldPath: undefined, additions, deletions, hunks });
    }
  }
  return compared;
}

/** Line numbers and context are left out, because the base changed those. */
function patchText(file: FilePatch | undefined): Buffer {
  if (!file) return Buffer.alloc(0);
  const facts = [
    ...(file.oldPath ? [`renamed from ${Buffer.from(originalPath(file)).toString("latin1")}`] : []),
    ...(file.oldMode !== file.newMode
      ? [file.newMode === MODES.absent ? "deleted" : `mode ${file.newMode}`]
      : []),
    ...(file.additions === null ? [`binary ${file.newOid}`] : []),
  ];
  const lines = [...facts, ...file.hunks.flatMap(changedLines)];
  return Buffer.from(
    lines.map((line) => (line.endsWith(NO_NEWLINE) ? `${line}\\\n` : `${line}\n`)).join(""),
    "latin1",
  );
}
