import { usageError } from "../../errors.js";
import { GitError } from "../../git/run.js";
import { nameCommits } from "../../git/sandbox.js";
import { BODY_BYTES } from "../../render/markdown.js";
import type { Fetched, Scene } from "../scene.js";
import { blameCommand } from "./blame.js";
import { diffCommand } from "./diff.js";
import type { Command } from "./parse.js";
import { showCommand } from "./show.js";
import { sinceCommand } from "./since.js";

export const COMMANDS = new Map([
  ["diff", diffCommand],
  ["since", sinceCommand],
  ["show", showCommand],
  ["blame", blameCommand],
]);

/** The answer to one of `COMMANDS`, in Markdown. */
export function runCommand(
  scene: Scene,
  { name, args, author }: Command & { author: string },
): Promise<string> {
  nameAsInClone(scene);
  return COMMANDS.get(name)!({ ...scene, author, bytes: BODY_BYTES }, args).catch((error: unknown) => {
    // What a person typed must not be taken for damage to the cache.
    throw error instanceof GitError ? usageError(error.message) : error;
  });
}

/** From here on, the sandbox resolves names as a clone would that had the pull request checked out. */
export function nameAsInClone(scene: Scene): void {
  nameCommits(scene.sandbox, scene.head.oid, namesIn(scene));
}

/** The repository's refs, also as a clone would name them, and a fork's branch under its own name. */
function namesIn({ refs, pull }: Fetched): Map<string, string> {
  const names = new Map([[`refs/heads/${pull.headBranch}`, pull.headOid]]);
  for (const [ref, oid] of refs) {
    // Which other pull requests the cache has seen is chance.
    if (ref.startsWith("refs/pull/") && !ref.startsWith(`refs/pull/${pull.number}/`)) continue;
    names.set(ref, oid).set(ref.replace(/^refs\/heads\//, "refs/remotes/origin/"), oid);
  }
  return names;
}
