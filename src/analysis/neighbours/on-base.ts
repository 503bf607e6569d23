import { diffMany } from "../../git/diff.js";
import { throwawayCommits, trialMerges } from "../../git/merge.js";
import type { FilePatch } from "../../git/patch.js";
import type { Revision } from "../../git/revisions.js";
import type { Sandbox } from "../../git/sandbox.js";

/** A branch as it would be if it landed now. Two of these have today's base as their only merge base. */
export interface OnBase {
  /** A child of the base, which is gone with the sandbox. */
  commit: string;
  /** From the base to `commit`. */
  files: FilePatch[];
  /** The files in which it conflicts with the base. They have git's markers. */
  conflicted: Set<string>;
}

/** Leaves out the last branches, if the patches are past the limit of size. */
export async function putOnBase<One extends { branch: Revision }>(
  sandbox: Sandbox,
  base: string,
  branches: One[],
): Promise<(One & OnBase)[]> {
  const merges = await trialMerges(
    sandbox,
    branches.map(({ branch }) => [base, branch.oid]),
  );
  const commits = await throwawayCommits(
    sandbox,
    merges.map(({ tree }) => ({ parent: base, tree })),
  );
  const { diffs, complete } = await diffMany(sandbox.git, commits);
  const read = complete ? commits : commits.slice(0, commits.findLastIndex((one) => diffs.has(one)) + 1);
  return read.map((commit, at) => ({
    ...branches[at]!,
    commit,
    files: diffs.get(commit) ?? [],
    conflicted: new Set(merges[at]!.conflicts.flatMap(({ paths }) => paths)),
  }));
}
