import { attributesSet } from "../../git/attributes.js";
import { LIMITS } from "../../limits.js";
import { number, type Place } from "../../phrase.js";
import { findTexts } from "../change/search.js";
import type { Comparison } from "../comparison.js";
import { settingsTest } from "../files/generated.js";

/** Records of the past, translations, copies of others' code, and what a tool writes. */
const KEEPS_OLD_TEXT =
  /(^|\/)(\.?change(log|s|sets?)[^/]*|(history|news|rel(ease)?[-_]?notes|releases?|whats[-_]?new|upgrad|migrat)[^/]*|adr|rfcs?|blog|locales?|i18n|l10n|translations?|localization|values-[\w-]+|vendor(ed)?|third[-_]party|node_modules|dist|generated|legacy|deprecated|__snapshots__)(\/|$)|\.(snap|lock|pot?|xlf|xliff|map|svg|patch|diff|api)$|[-.](lock|min|generated|pb)\.\w+$/i;
const SAYS_GENERATED = /DO NOT EDIT|@generated|auto-?generated|automatically generated/i;
/** In characters. A licence may come first. */
const HEADER = 1500;
/** In characters. A larger file is a tool's output, whether or not it says so. */
const LARGEST_WRITTEN = 500_000;

export const keepsOldText = (path: string): boolean => KEEPS_OLD_TEXT.test(path);

/** The lines of the head's files that hold one of the texts, leaving out files that nobody edits with the code. */
export async function findSurvivors(
  comparison: Comparison,
  texts: string[],
  within: (path: string) => boolean,
): Promise<Map<string, string[]>> {
  const words = [...new Set(texts)];
  if (words.length > LIMITS.searchedNames)
    comparison.partial.add(`Only ${number(LIMITS.searchedNames)} replaced texts were looked for elsewhere.`);
  const found = await findTexts(comparison, {
    tree: comparison.head.oid,
    words: words.slice(0, LIMITS.searchedNames),
    within: (path) => within(path) && !keepsOldText(path),
  });
  const paths = [...found.keys()];
  const [inSettings, attributes] = await Promise.all([
    settingsTest(comparison.settings.generated),
    attributesSet(comparison.sandbox.git, ["linguist-generated", "linguist-vendored"], paths),
  ]);
  const isGenerated = (path: string, text: string): boolean =>
    inSettings(path) ??
    (attributes.some((set) => set.get(path)) ||
      text.length > LARGEST_WRITTEN ||
      SAYS_GENERATED.test(text.slice(0, HEADER)));
  return new Map(
    [...found].flatMap(([path, text]) => (isGenerated(path, text) ? [] : [[path, text.split("\n")]])),
  );
}

export function placesWhere(
  files: Map<string, string[]>,
  isHit: (line: string, path: string, index: number) => boolean,
): Place[] {
  const places: Place[] = [];
  for (const [path, lines] of files)
    for (const [index, line] of lines.entries())
      if (isHit(line, path, index)) places.push({ path, side: "new", line: index + 1 });
  return places;
}
