import { diffMany, narrowTo } from "../../git/diff.js";
import { type Commit, isMerge } from "../../git/history.js";
import { type FilePatch, pathsOf } from "../../git/patch.js";
import { LIMITS } from "../../limits.js";
import { number } from "../../phrase.js";
import { shared } from "../comparison.js";
import { baseChanges } from "./base-side.js";

export interface CommitPatch {
  commit: Commit;
  files: FilePatch[];
}

/** The head's oldest commits, parents first. A merge's patch is all that the branch had changed by then. */
export const headPatches = shared(async ({ sandbox, history, from, partial }): Promise<CommitPatch[]> => {
  const { headOnly } = await history;
  const commits = headOnly.slice(-LIMITS.headPatches).reverse();
  const hasMergeBase = new Set([from]);
  const requests = commits.flatMap(({ oid, parents }) => {
    if (parents.some((parent) => hasMergeBase.has(parent))) hasMergeBase.add(oid);
    return parents.length < 2 ? [oid] : hasMergeBase.has(oid) ? [`${oid} ${from}`] : [];
  });
  const { diffs, complete } = await diffMany(sandbox.git, requests);
  if (!complete || commits.length < headOnly.length) {
    partial.add(
      `Only the oldest of the branch's commits, ${LIMITS.headPatches} at most, were looked for on the base.`,
    );
  }
  const read = complete ? commits : commits.slice(0, commits.findLastIndex(({ oid }) => diffs.has(oid)) + 1);
  return read.map((commit) => ({ commit, files: diffs.get(commit.oid) ?? [] }));
});

/** The base's commits that touch files of the head's commits, newest first, cut down to those files. */
export const basePatches = shared(async (comparison): Promise<CommitPatch[]> => {
  const [changes, patches, { baseOnly }] = await Promise.all([
    baseChanges(comparison),
    headPatches(comparison),
    comparison.history,
  ]);
  const headPaths = patches.flatMap(({ files }) => pathsOf(files));
  const contested = headPaths.flatMap((path) => changes.get(path) ?? []);
  if (contested.length === 0) return [];

  const wide = narrowTo([...headPaths, ...pathsOf(contested)]);
  const pathspecs = wide.length > 0 ? wide : narrowTo(pathsOf(contested));
  // Work lands soon after it is branched, so the oldest commits are the ones to keep.
  const candidates = baseOnly.filter((commit) => !isMerge(commit)).reverse();
  const commits = candidates.slice(0, LIMITS.basePatches);
  const { diffs, complete } = await diffMany(
    comparison.sandbox.git,
    commits.map(({ oid }) => oid),
    { pathspecs },
  );
  if (!complete || commits.length < candidates.length) {
    const most = number(LIMITS.basePatches);
    comparison.partial.add(
      `Only the oldest of the base's new commits, ${most} at most, were compared with the branch.`,
    );
  }
  return commits
    .reverse()
    .flatMap((commit) => (diffs.has(commit.oid) ? [{ commit, files: diffs.get(commit.oid)! }] : []));
});
