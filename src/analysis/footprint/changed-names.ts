import { originalPath } from "../../git/patch.js";
import type { Comparison } from "../comparison.js";
import { breakingChangesBy } from "../references/broken-uses.js";
import { modulesOf } from "../references/gone/modules.js";
import { firstWordOf, lostWords } from "../references/gone/patch-words.js";
import { declarationsRemoved } from "../references/gone/removals.js";
import { editedWithRules, shapesChangedIn, signsOf } from "../references/requirements/changed-shapes.js";
import type { Side } from "../references/side.js";

/**
 * The other side must add one of these words for this one to break it in another file. There is a list for each
 * finder in `semantic-conflicts.ts` that looks beyond the files that both sides change.
 */
export async function changedNames(
  comparison: Comparison,
  side: Side,
  emptied: Set<string>,
): Promise<string[]> {
  const resolved = (await breakingChangesBy(comparison, side)).flatMap(({ kind, word }) =>
    kind === "local" ? [] : word,
  );
  const modules = side.files
    .flatMap(modulesOf)
    .flatMap(({ file, path, name }) => (emptied.has(path) || path === originalPath(file) ? name : []));
  const gone = [...side.change.files].flatMap(([file, { old }]) =>
    old
      ? lostWords(file, () => true).filter((word) => declarationsRemoved(old, side.pairs, word).length > 0)
      : [],
  );
  const shapes = await shapesChangedIn(comparison, side, editedWithRules(side));
  // All the words of a sign are needed, so any one can stand for it, and the longest is likely to be the rarest.
  const required = shapes
    .flatMap(signsOf)
    .map((words) => words.reduce((one, other) => (other.length > one.length ? other : one)));
  return [...resolved, ...modules, ...gone, ...required].map(firstWordOf);
}

/** The other side must add one of these words to the same file for this one to break it there. */
export async function namesLostInFile(comparison: Comparison, side: Side): Promise<string[]> {
  return (await breakingChangesBy(comparison, side)).flatMap(({ kind, word, at }) =>
    kind === "local" ? `${firstWordOf(word)} ${at.path}` : [],
  );
}
