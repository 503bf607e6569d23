import { cpSync, existsSync, lstatSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { narrowTo } from "./diff.js";
import { gitPath, type Repository } from "./repository.js";
import type { Git } from "./run.js";
import type { Sandbox } from "./sandbox.js";

/** Bounds on the untracked files among which a file that was moved without `git mv` is looked for. */
const UNTRACKED = { files: 200, bytes: 2 ** 20 };

/**
 * The work tree as a tree in the sandbox. A copy of the index spares reading unchanged files, and
 * without the user's config no filter runs.
 */
export class Snapshot {
  tree = "";
  private copies = 0;

  private constructor(
    readonly workTree: string,
    private readonly git: Git,
    private readonly index: string,
    /** The clone's own attributes, which may give a file's encoding. */
    private readonly attributes: string,
  ) {}

  /** `untracked` are added. By default those are only the files that may be moved ones. */
  static async take(
    repository: Repository,
    workTree: string,
    sandbox: Sandbox,
    untracked?: string[],
  ): Promise<Snapshot> {
    const index = join(sandbox.gitDir, "snapshot");
    await copyIndex(repository, sandbox, index);
    const git = sandbox.git.with({ cwd: workTree, env: { GIT_WORK_TREE: workTree, GIT_INDEX_FILE: index } });
    const snapshot = new Snapshot(workTree, git, index, join(repository.commonDir, "info/attributes"));

    const listing = await git.text(["diff-files", "-z", "--name-status", "--ignore-submodules"]);
    const changes = [...listing.matchAll(/(\w)\0([^\0]+)\0/g)];
    const missing = changes.filter(([, status]) => status === "D").map((change) => change[2]!);
    const edited = changes.filter(([, status]) => status !== "D").map((change) => change[2]!);
    await snapshot.update(git, ["--force-remove", "--stdin"], missing);
    const moved = untracked ?? (missing.length > 0 ? await smallUntracked(repository, workTree) : []);
    await snapshot.update(git, ["--add", "--remove", "--replace", "--stdin"], [...edited, ...moved]);
    snapshot.tree = await writeTree(git);
    return snapshot;
  }

  /** Another tree, in which those of `paths` are read from disk that are `filtered` or that git was told to skip. */
  async reread(paths: string[], filtered: Set<string>): Promise<string> {
    if (paths.length === 0) return this.tree;
    const wanted = new Set(paths);
    const listing = await this.git.text(["ls-files", "-z", "--stage", "-v", "--", ...narrowTo(paths)]);
    const stale = [...listing.matchAll(/(\S) (100\d+ \w+ 0\t([^\0]+))\0/g)]
      .map(([, tag, entry = "", path = ""]) => ({ skipped: tag !== "H", entry, path }))
      .filter(({ skipped, path }) => wanted.has(path) && (skipped || filtered.has(path)));
    if (stale.length === 0) return this.tree;

    const copy = `${this.index}-${++this.copies}`;
    cpSync(this.index, copy, { preserveTimestamps: true });
    const git = this.git.with({ env: { GIT_INDEX_FILE: copy } });
    // An entry that is written anew has no times or flags by which git could spare itself the reading.
    const [entries, names] = [stale.map(({ entry }) => entry), stale.map(({ path }) => path)];
    await this.update(git, ["--index-info"], entries);
    await this.update(git, ["--remove", "--stdin"], names);
    return writeTree(git);
  }

  private async update(git: Git, flags: string[], records: string[]): Promise<void> {
    if (records.length === 0) return;
    const config = ["core.autocrlf=input", "core.safecrlf=false", `core.attributesFile=${this.attributes}`];
    const input = records.map((record) => `${record}\0`).join("");
    await git.bytes([...config.flatMap((entry) => ["-c", entry]), "update-index", "-z", ...flags], { input });
  }
}

async function writeTree(git: Git): Promise<string> {
  return (await git.text(["write-tree", "--missing-ok"])).trim();
}

async function copyIndex({ git }: Repository, sandbox: Sandbox, copy: string): Promise<void> {
  const [index, answer] = await Promise.all([
    gitPath(git, "index"),
    git.text(["rev-parse", "--absolute-git-dir"]),
  ]);
  // Git compares the index's own time with each file's to know which entries it may trust.
  if (existsSync(index)) cpSync(index, copy, { preserveTimestamps: true });
  const ownDir = answer.slice(0, -1);
  for (const name of readdirSync(ownDir).filter((one) => /^sharedindex\.\w+$/.test(one)))
    cpSync(join(ownDir, name), join(sandbox.gitDir, name), { preserveTimestamps: true });
}

export async function untrackedFiles({ git }: Repository, flags: string[] = []): Promise<string[]> {
  const args = ["ls-files", "-z", "--others", "--exclude-standard", "--full-name", ...flags, "--", ":/"];
  return (await git.text(["-c", "core.fsmonitor=false", ...args])).split("\0").slice(0, -1);
}

async function smallUntracked(repository: Repository, workTree: string): Promise<string[]> {
  const paths = await untrackedFiles(repository);
  return paths.slice(0, UNTRACKED.files).filter((path) => {
    const stats = lstatSync(join(workTree, path), { throwIfNoEntry: false });
    return stats?.isFile() && stats.size <= UNTRACKED.bytes;
  });
}
