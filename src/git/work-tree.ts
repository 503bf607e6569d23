import { cpSync, lstatSync, readdirSync } from "node:fs";
import { join } from "node:path";
import type { Repository } from "./repository.js";
import type { Sandbox } from "./sandbox.js";

/** Bounds on the untracked files among which a file that was moved without `git mv` is looked for. */
const UNTRACKED = { files: 200, bytes: 2 ** 20 };

/**
 * The work tree as a tree in the sandbox. A copy of the index spares reading unchanged files, and
 * without the user's config no filter runs.
 */
export async function snapshotWorkTree(
  repository: Repository,
  workTree: string,
  sandbox: Sandbox,
): Promise<string> {
  const ownDir = (await repository.git.text(["rev-parse", "--absolute-git-dir"])).slice(0, -1);
  for (const name of readdirSync(ownDir).filter((one) => /^(index|sharedindex\.\w+)$/.test(one))) {
    // Git compares the index's own time with each file's to know which entries it may trust.
    const copy = join(sandbox.gitDir, name === "index" ? "snapshot" : name);
    cpSync(join(ownDir, name), copy, { preserveTimestamps: true });
  }
  const env = { GIT_WORK_TREE: workTree, GIT_INDEX_FILE: join(sandbox.gitDir, "snapshot") };
  const git = sandbox.git.with({ cwd: workTree, env });

  const fields = (await git.text(["diff-files", "-z", "--name-status", "--ignore-submodules"])).split("\0");
  const changed = fields.filter((_, index) => index % 2 === 1);
  const someMissing = fields.some((field, index) => index % 2 === 0 && field === "D");
  const paths = [...changed, ...(someMissing ? await smallUntracked(repository, workTree) : [])];
  const lineEnds = ["-c", "core.autocrlf=input", "-c", "core.safecrlf=false"];
  await git.bytes([...lineEnds, "update-index", "--add", "--remove", "--replace", "-z", "--stdin"], {
    input: paths.map((path) => `${path}\0`).join(""),
  });
  return (await git.text(["write-tree", "--missing-ok"])).trim();
}

async function smallUntracked({ git }: Repository, workTree: string): Promise<string[]> {
  const args = ["-c", "core.fsmonitor=false", "ls-files", "-z", "--others", "--exclude-standard"];
  const paths = (await git.with({ cwd: workTree }).text(args)).split("\0").slice(0, -1);
  return paths.slice(0, UNTRACKED.files).filter((path) => {
    const stats = lstatSync(join(workTree, path), { throwIfNoEntry: false });
    return stats?.isFile() && stats.size <= UNTRACKED.bytes;
  });
}
