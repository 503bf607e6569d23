import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { isAbsolute, join, relative, sep } from "node:path";
import { type ConfigEntry, isolatedEnvironment, signInEnvironment } from "./environment.js";
import { parseConfig } from "./config.js";
import type { Repository } from "./repository.js";
import { asInput, Git } from "./run.js";
import { withScratch } from "./scratch.js";

/**
 * An empty temporary repository that borrows another's objects. No config, attributes, index or work
 * tree of the user's can change a result here, and whatever git writes is thrown away.
 */
export interface Sandbox {
  git: Git;
  gitDir: string;
  emptyTree: string;
  /** Commits whose parents a shallow clone lacks. */
  shallow: Set<string>;
  /** Git fetches each blob that it lacks, one at a time. */
  isPartial: boolean;
  /** Puts the user's pathspecs, written in the directory that was opened, in a form for `git`. */
  pathspecs(paths: string[]): string[];
}

const EMPTY_TREES: Record<string, string> = {
  sha1: "4b825dc642cb6eb9a060e54bf8d69288fbee4904",
  sha256: "6ef19b41225c5369f1c104d45d8d85efa9b057b53b14b4b9b939dd74decc5321",
};

export function withSandbox<T>(repository: Repository, work: (sandbox: Sandbox) => Promise<T>): Promise<T> {
  const { commonDir, objectFormat, objectDirs = [join(commonDir, "objects")] } = repository;
  return withScratch(repository.git.setup.signal, async (dir, signal) => {
    const gitDir = join(dir, "git");
    const cwd = join(dir, "tree");
    const shallowFile = join(commonDir, "shallow");
    const shallow = existsSync(shallowFile)
      ? readFileSync(shallowFile, "utf8").split("\n").filter(Boolean)
      : [];

    for (const folder of [cwd, join(gitDir, "refs"), join(gitDir, "objects/info")]) {
      mkdirSync(folder, { recursive: true });
    }
    writeFileSync(join(gitDir, "HEAD"), "ref: refs/heads/unborn\n");
    writeFileSync(
      join(gitDir, "config"),
      `[core]\nrepositoryFormatVersion = 1\nlooseCompression = 0\n[extensions]\nobjectFormat = ${objectFormat}\n`,
    );
    writeFileSync(
      join(gitDir, "objects/info/alternates"),
      asInput(objectDirs.map((path) => JSON.stringify(path))),
    );
    if (shallow.length > 0) writeFileSync(join(gitDir, "shallow"), asInput(shallow));

    const promisor = await promisorConfig(repository.git, objectDirs);
    const env = {
      ...(promisor && signInEnvironment()),
      ...isolatedEnvironment(promisor),
      GIT_DIR: gitDir,
      GIT_WORK_TREE: cwd,
    };
    return work({
      git: new Git({ cwd, env, signal, memory: repository.git.setup.memory?.within(commonDir, ...shallow) }),
      gitDir,
      emptyTree: EMPTY_TREES[objectFormat]!,
      shallow: new Set(shallow),
      isPartial: promisor !== undefined,
      pathspecs: (paths) => paths.map((path) => fromTop(repository, path)),
    });
  });
}

/** Gives the sandbox a `HEAD` and refs, so that names can be resolved in it. */
export function nameCommits({ git, gitDir }: Sandbox, head: string, refs: Map<string, string>): void {
  // A name may mean another commit next time.
  git.setup.memory = undefined;
  writeFileSync(join(gitDir, "HEAD"), `${head}\n`);
  writeFileSync(join(gitDir, "packed-refs"), asInput([...refs].map(([ref, oid]) => `${oid} ${ref}`)));
}

function fromTop({ workTree, prefix }: Repository, pathspec: string): string {
  const [, magic = "", path = ""] = /^(:\([^)]*\)|:[/!^]*:?)?(.*)$/s.exec(pathspec) ?? [];
  if (/\/|\btop\b/.test(magic)) return pathspec;
  if (workTree && isAbsolute(path)) return magic + (relative(workTree, path).replaceAll(sep, "/") || ".");
  return magic + (magic.includes("literal") ? prefix : prefix.replace(/[*?[\\]/g, "\\$&")) + path;
}

/** A partial clone fetches blobs on demand, so it alone keeps the settings that reach its remote. */
async function promisorConfig(git: Git, objectDirs: string[]): Promise<ConfigEntry[] | undefined> {
  const packs = objectDirs.map((dir) => join(dir, "pack")).filter((dir) => existsSync(dir));
  if (!packs.some((dir) => readdirSync(dir).some((name) => name.endsWith(".promisor")))) return undefined;
  const keys = "^((remote|credential|url|http|protocol|ssh)\\.|core\\.(sshcommand|askpass|gitproxy)$)";
  return parseConfig(await git.text(["config", "-z", "--get-regexp", keys], { exits: [0, 1] }));
}
