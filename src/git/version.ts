import { tmpdir } from "node:os";
import { ThreedotError } from "../errors.js";
import { isolatedEnvironment } from "./environment.js";
import { Git } from "./run.js";

let checkedPath: string | undefined;

/** 2.39 is the first git with `merge-tree --stdin`. */
export async function requireGit(): Promise<void> {
  const path = process.env.PATH ?? "";
  if (checkedPath === path) return;
  const said = await new Git({ cwd: tmpdir(), env: isolatedEnvironment() }).text(["--version"]);
  const [version = said.trim(), major, minor] = /(\d+)\.(\d+)\S*/.exec(said) ?? [];
  if (!(Number(major) > 2 || (Number(major) === 2 && Number(minor) >= 39))) {
    throw new ThreedotError("git-too-old", `git ${version} is too old. Install git 2.39 or newer.`);
  }
  checkedPath = path;
}
