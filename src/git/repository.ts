import { existsSync, realpathSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { ThreedotError } from "../errors.js";
import { userEnvironment } from "./environment.js";
import { Git, GitError } from "./run.js";
import { requireGit } from "./version.js";

export interface Repository {
  /** Runs in the repository itself. It is for names and refs; contents are read in a sandbox. */
  git: Git;
  /** The git directory that all work trees share. */
  commonDir: string;
  objectFormat: string;
  /** The top of the work tree; absent in a bare repository. */
  workTree?: string;
  /** The way from the top to the directory that was opened, such as `src/`. */
  prefix: string;
}

export async function openRepository(path: string, signal?: AbortSignal): Promise<Repository> {
  if (!existsSync(path) || !statSync(path).isDirectory()) {
    throw new ThreedotError(
      "no-repository",
      `${path} is not a directory. Give the path of a git repository.`,
    );
  }
  const cwd = realpathSync(path);
  const git = new Git({ cwd, env: userEnvironment(), signal });
  const query = ["--is-inside-work-tree", "--show-object-format", "--git-common-dir", "--show-prefix"];
  const [version, answer] = await Promise.allSettled([requireGit(), git.text(["rev-parse", ...query])]);
  if (version.status === "rejected") throw version.reason;
  if (answer.status === "rejected") throw explain(answer.reason, cwd);

  const [inWorkTree, objectFormat = "", commonDir = "", prefix = ""] = answer.value.split("\n");
  const repository = { git, commonDir: resolve(cwd, commonDir), objectFormat, prefix };
  if (inWorkTree !== "true") return repository;
  return { ...repository, workTree: resolve(join(cwd, prefix.replace(/[^/]+/g, ".."))) };
}

function explain(error: unknown, path: string): unknown {
  if (!(error instanceof GitError)) return error;
  if (error.stderr.includes("dubious ownership")) {
    return new ThreedotError(
      "no-repository",
      `The repository at ${path} belongs to another user. If you trust it, add it to git's safe.directory setting.`,
    );
  }
  if (!error.stderr.includes("not a git repository")) return error;
  return new ThreedotError(
    "no-repository",
    `${path} is not in a git repository. Run threedot inside one, or name one with -C DIR.`,
  );
}
