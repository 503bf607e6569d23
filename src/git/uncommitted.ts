import { lstatSync } from "node:fs";
import { join } from "node:path";
import { ThreedotError, usageError } from "../errors.js";
import { LIMITS } from "../limits.js";
import { throwawayCommits } from "./merge.js";
import type { Repository } from "./repository.js";
import type { Sandbox } from "./sandbox.js";
import { Snapshot, untrackedFiles } from "./work-tree.js";

/** A commit on `head`, in the sandbox alone, that holds the work tree with its untracked files. */
export async function commitWorkTree(
  repository: Repository,
  sandbox: Sandbox,
  head: string,
): Promise<string> {
  const { workTree, git } = repository;
  if (!workTree) throw usageError("--worktree needs a work tree, and this repository is bare. Leave it out.");
  if ((await git.text(["rev-parse", "HEAD"])).trim() !== head)
    throw usageError(
      "--worktree adds to the commit that is checked out. End the range in HEAD, or leave it out.",
    );
  // A repository inside the work tree is listed as a folder.
  const untracked = (await untrackedFiles(repository)).filter((path) => !path.endsWith("/"));
  const bytes = (): number =>
    untracked.reduce(
      (sum, path) => sum + (lstatSync(join(workTree, path), { throwIfNoEntry: false })?.size ?? 0),
      0,
    );
  if (untracked.length > LIMITS.untrackedFiles || bytes() > LIMITS.patchBytes) {
    throw new ThreedotError(
      "too-large",
      `The untracked files are past the limit of ${LIMITS.untrackedFiles} files or ${LIMITS.patchBytes / 2 ** 20} MiB. Add what is not your work to .gitignore.`,
    );
  }
  const { tree } = await Snapshot.take(repository, workTree, sandbox, untracked);
  if (tree === (await sandbox.git.text(["rev-parse", `${head}^{tree}`])).trim()) return head;
  return (await throwawayCommits(sandbox, [{ parent: head, tree }]))[0]!;
}

/** Whether `head` is checked out, with work beside it that it lacks. */
export async function hasUncommittedWork(
  repository: Repository,
  sandbox: Sandbox,
  head: string,
): Promise<boolean> {
  const { workTree, git } = repository;
  const [checkedOut, tree] = workTree
    ? await git.lines(["rev-parse", "HEAD", "HEAD^{tree}"], { exits: [0, 128] })
    : [];
  if (checkedOut !== head) return false;
  const [touched, untracked] = await Promise.all([
    git.text([
      "-c",
      "core.fsmonitor=false",
      "diff-index",
      "--name-only",
      "--ignore-submodules",
      "HEAD",
      "--",
    ]),
    untrackedFiles(repository, ["--directory", "--no-empty-directory"]),
  ]);
  // A file that was only touched is listed too.
  return (
    untracked.length > 0 ||
    (touched !== "" && (await Snapshot.take(repository, workTree!, sandbox, [])).tree !== tree)
  );
}
