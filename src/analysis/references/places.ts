import { code, count, joined, list, type Phrase, type Place, say } from "../../phrase.js";
import type { Use } from "../../syntax/names/bindings.js";
import { argumentsOf } from "../../syntax/names/references.js";

/** More would bury the sentence, and the rest are counted. */
export const MOST_NAMED = 3;
/** A warning has a sentence for each of so many names, and stays a paragraph. */
export const MOST_TOLD = 5;
/** Of the other names, so many are listed. */
const MOST_LISTED = 30;

export const lineKeyOf = ({ source, node }: Use): string => `${source.path}:${source.lineOf(node.start)}`;

/** The lines of a use, with those of its arguments. */
export const linesOfUse = ({ source, node }: Use): [line: number, lastLine: number] => [
  source.lineOf(node.start),
  source.lastLineOf(argumentsOf(source, node) ?? node),
];

export const listOf = (places: Place[]): Phrase =>
  list(
    places.map((place) => ({ place })),
    MOST_NAMED,
  );

/** Of uses in the head. */
export const placesOf = (uses: Use[]): Phrase =>
  listOf(
    uses.map(({ source, node }) => ({ path: source.path, side: "new", line: source.lineOf(node.start) })),
  );

/** A sentence for each of the first names, and a count of the others. */
export function tellEach<Item>(
  items: Item[],
  describe: (item: Item) => Phrase,
  nameOf?: (item: Item) => string,
): Phrase {
  const others = items.slice(MOST_TOLD);
  const names = nameOf
    ? say`: ${list(
        [...new Set(others.map(nameOf))].map((name) => code(name)),
        MOST_LISTED,
      )}`
    : "";
  const rest = others.length > 0 ? say` And so for ${count(others.length, "more name")}${names}.` : "";
  return say`${joined(items.slice(0, MOST_TOLD).map(describe), " ")}${rest}`;
}
