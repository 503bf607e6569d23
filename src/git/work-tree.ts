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

  const listing = await git.text(["diff-files", "-z", "--name-status", "--ignore-submodules"]);
  const changes = [...listing.matchAll(/(\w)\0([^\0]+)\0/g)];
  const missing = changes.filter(([, status]) => status === "D").map((change) => change[2]!);
  const edited = changes.filter(([, status]) => status !== "D").map((change) => change[2]!);
  const update = async (flags: string[], paths: string[]): Promise<void> => {
    if (paths.length === 0) return;
    const lineEnds = ["-c", "core.autocrlf=input", "-c", "core.safecrlf=false"];
    const input = paths.map((path) => `${path}\0`).join("");
    await git.bytes([...lineEnds, "update-index", ...flags, "-z", "--stdin"], { input });
  };
  await update(["--force-remove"], missing);
  const moved = missing.length > 0 ? await smallUntracked(repository, workTree) : [];
  await update(["--add", "--remove", "--replace"], [...edited, ...moved]);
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
