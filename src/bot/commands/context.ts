import { usageError } from "../../errors.js";
import type { LineRange } from "../../git/patch.js";
import { type GitObject, resolveObjects } from "../../git/revisions.js";
import type { Scene } from "../scene.js";

/** What a command may look at. In the sandbox, `HEAD` is the pull request's head. */
export interface CommandContext extends Scene {
  /** Who gave the command. */
  author: string;
  /** The most that the answer may take. */
  bytes: number;
}

/** Resolves revisions as a clone would, except those that only a clone has. */
export async function resolveHere(
  { sandbox, services }: Scene,
  names: string[],
  peel = true,
): Promise<GitObject[]> {
  for (const name of names) {
    if (/^[^:]*@\{/.test(name)) {
      throw usageError(
        `'${name}' asks a reflog or an upstream setting, and those exist only in your own clone. Name a branch, tag or commit.`,
      );
    }
    if (/^:(?!\/)/.test(name))
      throw usageError(
        `'${name}' names the index, and there is none here because nothing is checked out. Write HEAD:PATH.`,
      );
    // A commit that was force-pushed away can still be fetched by its full id.
    const [oid] = /^[0-9a-f]{40}\b/.exec(name) ?? [];
    if (oid) await services.obtain(oid);
  }
  return resolveObjects(sandbox.git, names, peel);
}

/** Splits `#L1-L9` or `#L1` from the end of a word. */
export function splitLines(word: string): [rest: string, lines: LineRange | undefined] {
  const [, rest = word, first, last = first] = /^(.*)#L(\d{1,9})(?:-L?(\d{1,9}))?$/s.exec(word) ?? [];
  if (first === undefined) return [rest, undefined];
  if (Number(first) < 1 || Number(last) < Number(first))
    throw usageError(`'${word}' has no lines. Write them from low to high, as in #L1-L9.`);
  return [rest, { first: Number(first), last: Number(last) }];
}
