import { existsSync, realpathSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { ThreedotError } from "../errors.js";
import { type Environment, userEnvironment } from "./environment.js";
import { Git, GitError } from "./run.js";
import { requireGit } from "./version.js";

export interface Repository {
  /** Runs in the repository itself. It is for names and refs; contents are read in a sandbox. */
  git: Git;
  /** The git directory that all work trees share. */
  commonDir: string;
  /** Where the objects are, if the environment names other places than `objects` in `commonDir`. */
  objectDirs?: string[] | undefined;
  objectFormat: string;
  /** The top of the work tree; absent in a bare repository. */
  workTree?: string;
  /** The directory that was opened is not in the work tree. Git then reads paths from the top. */
  outside?: boolean;
  /** The way from the top to the directory that was opened, such as `src/`. */
  prefix: string;
}

/** There is a repository, or a variable names one, but git will not open it. */
export class RefusedRepository extends ThreedotError {
  constructor(message: string) {
    super("no-repository", message);
  }
}

const PLACES = /^GIT_(DIR|WORK_TREE|COMMON_DIR|INDEX_FILE|OBJECT_DIRECTORY|ALTERNATE_OBJECT_DIRECTORIES)$/;
/** Git hands its own `--bare` and `-c` on to a hook or an alias in these. */
const SWITCHES = /^GIT_(IMPLICIT_WORK_TREE|CONFIG_PARAMETERS|DISCOVERY_ACROSS_FILESYSTEM)$/;

/** Opens what git would if it were started in `path` with `env`. Without `env`, only `path` decides. */
export async function openRepository(
  path: string,
  signal?: AbortSignal,
  env: NodeJS.ProcessEnv = {},
): Promise<Repository> {
  if (!existsSync(path) || !statSync(path).isDirectory()) {
    throw new ThreedotError(
      "no-repository",
      `${path} is not a directory. Give the path of a git repository.`,
    );
  }
  const cwd = realpathSync(path);
  const given = Object.entries(env).filter(([name]) => PLACES.test(name) || SWITCHES.test(name));
  const variables = Object.fromEntries(given) as Environment;
  const git = new Git({ cwd, env: { ...userEnvironment(), ...variables }, signal });
  const query = [
    "--is-inside-work-tree",
    "--is-bare-repository",
    "--show-object-format",
    "--git-common-dir",
    "--show-prefix",
  ];
  const [version, answer] = await Promise.allSettled([requireGit(), git.text(["rev-parse", ...query])]);
  if (version.status === "rejected") throw version.reason;
  if (answer.status === "rejected") throw explain(answer.reason, cwd, variables);

  const [inWorkTree, bare, objectFormat = "", commonDir = "", prefix = ""] = answer.value.split("\n");
  const objectDirs = await movedObjects(git, variables);
  const repository = { git, commonDir: resolve(cwd, commonDir), objectDirs, objectFormat, prefix };
  if (bare === "true") return repository;
  if (inWorkTree === "true")
    return { ...repository, workTree: resolve(join(cwd, prefix.replace(/[^/]+/g, ".."))) };
  const workTree = (await git.text(["rev-parse", "--show-toplevel"], { exits: [0, 128] })).slice(0, -1);
  return existsSync(workTree) ? { ...repository, workTree, outside: true } : repository;
}

/** Where git keeps a file such as `index`, which depends on the work tree and the environment. */
export async function gitPath(git: Git, name: string): Promise<string> {
  return (await git.text(["rev-parse", "--path-format=absolute", "--git-path", name])).slice(0, -1);
}

/** In a pre-receive hook, for one, the pushed commits are in a folder of their own. */
async function movedObjects(git: Git, variables: Environment): Promise<string[] | undefined> {
  if (!variables.GIT_OBJECT_DIRECTORY && !variables.GIT_ALTERNATE_OBJECT_DIRECTORIES) return undefined;
  const [own, counts] = await Promise.all([
    gitPath(git, "objects"),
    git.text(["-c", "core.quotePath=false", "count-objects", "--verbose"]),
  ]);
  const borrowed = [...counts.matchAll(/^alternate: (.*)$/gm)].map(([, path = ""]) =>
    path.startsWith('"') ? (JSON.parse(path) as string) : path,
  );
  return [own, ...borrowed];
}

function explain(error: unknown, path: string, variables: Environment): unknown {
  if (!(error instanceof GitError)) return error;
  if (error.stderr.includes("dubious ownership")) {
    return new RefusedRepository(
      `The repository at ${path} belongs to another user, so git finds dubious ownership. If you trust it, add it to git's safe.directory setting.`,
    );
  }
  const set = Object.keys(variables).filter((name) => PLACES.test(name));
  if (set.length === 0 && error.stderr.includes("not a git repository (or any")) {
    return new ThreedotError(
      "no-repository",
      `${path} is not in a git repository. Run threedot inside one, or name one with -C DIR.`,
    );
  }
  const said = error.stderr.replace(/^(fatal|error): /gm, "").replace(/\s+/g, " ");
  const remedy = set.length > 0 ? `Correct or unset ${set.join(", ")}` : "Mend that, or use -C DIR";
  return new RefusedRepository(
    `git will not open a repository in ${path}: ${said.trim().replace(/\.$/, "")}. ${remedy}.`,
  );
}
