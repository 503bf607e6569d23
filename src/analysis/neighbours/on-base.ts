import { diffMany } from "../../git/diff.js";
import { throwawayCommits, trialMerges } from "../../git/merge.js";
import type { FilePatch } from "../../git/patch.js";
import type { Sandbox } from "../../git/sandbox.js";
import type { Branch } from "../../report/model.js";

/** A branch as it would be if it landed now. Two of these have today's base as their only merge base. */
export interface OnBase {
  branch: Branch;
  /** A child of the base, which is gone with the sandbox. */
  commit: string;
  /** From the base to `commit`. */
  files: FilePatch[];
  /** The files in which it conflicts with the base. They have git's markers. */
  conflicted: Set<string>;
}

/** Leaves out the last branches, if the patches are past the limit of size. */
export async function putOnBase(sandbox: Sandbox, base: string, branches: Branch[]): Promise<OnBase[]> {
  const merges = await trialMerges(
    sandbox,
    branches.map(({ oid }) => [base, oid]),
  );
  const commits = await throwawayCommits(
    sandbox,
    merges.map(({ tree }) => ({ parent: base, tree })),
  );
  const { diffs, complete } = await diffMany(sandbox.git, commits);
  return branches.flatMap((branch, at) => {
    const commit = commits[at]!;
    const conflicted = new Set(merges[at]!.conflicts.flatMap(({ paths }) => paths));
    return complete || diffs.has(commit)
      ? { branch, commit, files: diffs.get(commit) ?? [], conflicted }
      : [];
  });
}
