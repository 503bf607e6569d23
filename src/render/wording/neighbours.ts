import { count, joined, type Phrase, say } from "../../phrase.js";
import type { ToldNeighbours } from "../../report/model.js";

const MOST_LISTED = 3;

/** What follows "Beside it:". Broken calls come first, and past `most` the neighbours are counted. */
export function describeNeighbours(
  { neighbours, partial }: ToldNeighbours,
  most = MOST_LISTED,
): Phrase | undefined {
  const breaks = neighbours.filter(({ kind }) => kind === "semantic-conflict");
  const ordered = [...breaks, ...neighbours.filter(({ kind }) => kind === "conflict")];
  const told = ordered.slice(0, most).map(({ text }) => text);
  const rest = ordered.length - told.length;
  if (rest > 0) told.push(say`${count(rest, "other conflicts", "others conflict")} with this`);
  const sentences = [
    ...(told.length > 0 ? [say`${joined(told, "; ")}. Whichever lands second must change.`] : []),
    ...partial.map((limit) => [limit]),
  ];
  return sentences.length > 0 ? joined(sentences, " ") : undefined;
}
