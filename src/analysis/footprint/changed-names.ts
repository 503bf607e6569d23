import { originalPath } from "../../git/patch.js";
import { type Declaration, declarationsOf, isCallable } from "../../syntax/outline.js";
import type { Source } from "../../syntax/source.js";
import type { Comparison } from "../comparison.js";
import { breakingChangesBy } from "../references/broken-uses.js";
import { modulesOf } from "../references/gone/modules.js";
import { firstWordOf, lostWords } from "../references/gone/patch-words.js";
import { declarationsRemoved } from "../references/gone/removals.js";
import { editedWithRules, shapesChangedIn, signsOf } from "../references/requirements/changed-shapes.js";
import { type Side, versionAt } from "../references/side.js";
import type { Threat } from "./footprint.js";

/** There is a list for each finder in `semantic-conflicts.ts` that looks beyond the files that both sides change. */
export async function threatsBy(comparison: Comparison, side: Side, emptied: Set<string>): Promise<Threat[]> {
  const resolved = (await breakingChangesBy(comparison, side)).map(({ kind, word, label, at }): Threat => {
    const threat = { words: [word], path: at.path };
    if (kind === "local") return { ...threat, reach: reachOf(versionAt(side, at)!.source, at.line) };
    const [, owner] = (kind === "declaration" && /([\w$]+)\W+[\w$]+\W*$/.exec(label)) || [];
    return { ...threat, ...(owner && { owner }) };
  });
  const modules = side.files
    .flatMap(modulesOf)
    .flatMap(({ file, path, name }) =>
      emptied.has(path) || path === originalPath(file) ? { words: [name], path } : [],
    );
  const gone = [...side.change.files].flatMap(([file, { old }]) =>
    (old ? lostWords(file, () => true) : [])
      .flatMap((word) => declarationsRemoved(old!, side.pairs, word))
      .map(({ word, owner }) => ({ words: [word], path: originalPath(file), ...(owner && { owner }) })),
  );
  const required = (await shapesChangedIn(comparison, side, editedWithRules(side))).flatMap((shape) =>
    signsOf(shape).map((words) => ({
      words,
      path: originalPath(shape.file),
      ...(words[0] !== shape.old.name && { owner: shape.old.name }),
    })),
  );
  const all = [...resolved, ...modules, ...gone, ...required].map((one) => ({
    ...one,
    words: one.words.map(firstWordOf),
  }));
  return [...new Map(all.map((one) => [JSON.stringify(one), one])).values()];
}

function reachOf(source: Source, line: number): number {
  const lastLineOf = ({ end }: Declaration): number => source.lineOf(end);
  const around = declarationsOf(source).find(
    (one) => isCallable(one) && source.lineOf(one.start) <= line && line <= lastLineOf(one),
  );
  return around ? lastLineOf(around) - source.lineOf(around.start) : source.lineOf(source.text.length);
}

/**
 * The other side must add one of these words to be broken in another file. All the words of a threat are needed, so any
 * one can stand for it, and the longest is likely to be the rarest.
 */
export const changedNames = (threats: Threat[]): string[] =>
  threats.flatMap(({ words, reach }) =>
    reach === undefined ? words.reduce((one, other) => (other.length > one.length ? other : one)) : [],
  );
