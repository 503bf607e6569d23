// A name is replaced in all the code of its language, and a template, a settings file or a doc still has it.
import { posix } from "node:path";
import { code, say } from "../../phrase.js";
import { roleOf } from "../../report/roles.js";
import { wordEdits } from "../../report/words.js";
import { languageOf } from "../../syntax/languages/index.js";
import { anyOf } from "../../syntax/source.js";
import type { Comparison } from "../comparison.js";
import { listOf } from "../references/places.js";
import { isComment, type Leftover, type Replacement } from "./replacements.js";
import { findSurvivors, placesWhere } from "./survivors.js";

/** Of several words, and so unlikely to mean something else in another file. */
const DISTINCTIVE = /^(?=\w{8})\w*([a-z][A-Z]|[a-zA-Z\d]_[a-zA-Z])\w*$/;
const KEYWORD = "(?:def\\w*|fn|fun|func|function|sub|class|const|let|va[lr])";
const MOST_FILES = 5;

const kindOf = (path: string): string => languageOf(path)?.family ?? posix.extname(path);

/** The line says what the name is. A mere use may be of a library's name, which others are free to keep. */
function declares({ file, old }: Replacement, from: string, to: string): boolean {
  const isVariableOfEnvironment =
    /^[A-Z\d_]+$/.test(from) && new RegExp(`["']${from}["']|env\\.${from}\\b`).test(old);
  if (isVariableOfEnvironment) return true;
  if (!languageOf(file.path)) return new RegExp(`^(\\w+ )*${KEYWORD} ${from}\\b`).test(old);
  const ends = (name: string | undefined, word: string): boolean => name?.split(".").at(-1) === word;
  return file.symbols.some(
    ({ name, oldName, change }) =>
      (change === "removed" && ends(name, from)) || (ends(oldName, from) && ends(name, to)),
  );
}

export async function findOldNames(comparison: Comparison, all: Replacement[]): Promise<Leftover[]> {
  const renames = new Map<string, { replacement: Replacement; to: string }>();
  for (const replacement of all) {
    const { block, line, old, current } = replacement;
    const edits = block.removed === current.length ? wordEdits(old, current[line - block.oldLine]!) : [];
    for (const { from, to } of edits ?? [])
      if (DISTINCTIVE.test(from) && /^\w+$/.test(to) && !renames.has(from) && declares(replacement, from, to))
        renames.set(from, { replacement, to });
  }
  const files = await findSurvivors(comparison, [...renames.keys()], () => true);

  return [...renames].flatMap(([from, { replacement, to }]) => {
    const [oldName, newName] = [anyOf([from]), anyOf([to])];
    const places = placesWhere(
      files,
      (line) => line.includes(from) && oldName.test(line) && !isComment(line),
    );
    const paths = [...new Set(places.map(({ path }) => path))];
    // Code that still has the name may declare it, and a file that has both names supports both.
    const isInUse = paths.some(
      (path) =>
        kindOf(path) === kindOf(replacement.file.path) ||
        files
          .get(path)!
          .some((line) => newName.test(line) || new RegExp(`\\b${KEYWORD} ${from}\\b`).test(line)),
    );
    const left = places.filter(({ path }) => roleOf(path) !== "tests");
    if (isInUse || left.length === 0 || paths.length > MOST_FILES) return [];
    return {
      replacement,
      text: say`${code(from)} becomes ${code(to)} here, but is still at ${listOf(left)}.`,
    };
  });
}
