import { addedLines, decode, removedLines } from "../../../git/patch.js";
import { groupBy } from "../../../group-by.js";
import { LIMITS } from "../../../limits.js";
import { count, type Place, say } from "../../../phrase.js";
import type { Hunk } from "../../../report/model.js";
import { describeEdits, keyOfEdits, smallEdits } from "../../../report/words.js";
import type { Source } from "../../../syntax/source.js";
import type { Token } from "../../../syntax/tokens/tokens.js";
import { unparsedLines } from "../../change/versions.js";
import type { Comparison } from "../../comparison.js";
import { type Edit, placeOfEdit } from "./edits.js";

/** An edit that is made twice needs no name. */
const LEAST_LINES = 3;
/** Of its length, what a line keeps at its two ends through a small edit. */
const LEAST_KEPT_SHARE = 1 / 3;

interface Instance {
  hunk: Hunk;
  place: Place;
  /** The old line, if each side is one line. */
  oldLine: number | undefined;
  texts: [old: string, current: string];
}

/** Names once each edit that is made in several places with nothing to prove it safe. No line is marked. */
export async function noteAlikeEdits(comparison: Comparison, unproved: Edit[]): Promise<void> {
  const instances = [...unproved.flatMap(instanceOf), ...(await unparsedInstances(comparison))].filter(
    ({ texts }) => texts.every(({ length }) => length <= LIMITS.lineLength),
  );
  const described = repeatedBy(instances, ({ texts }) => keyOfEdits(...texts))
    .flat()
    .map((instance) => ({ ...instance, edits: smallEdits([instance.texts]) ?? [] }))
    .filter(({ edits }) => edits.length > 0);
  for (const group of repeatedBy(described, ({ edits }) => JSON.stringify(edits))) {
    const { hunk, place, edits } = group[0]!;
    const places = group.map((instance) => instance.place);
    const edit = describeEdits(edits);
    const pairs = group.flatMap(({ place: { path, line }, oldLine }) =>
      oldLine ? { path, old: oldLine, new: line } : [],
    );
    comparison.alikeEdits.push({ edit, pairs });
    const text = say`One edit (${edit}) is made on ${describeReach(places)}. Nothing proves it safe, so each is to be read.`;
    hunk.notes.push({ kind: "repeated", weight: "echo", text, at: place });
  }
}

const repeatedBy = <Item>(items: Item[], keyOf: (item: Item) => string): Item[][] =>
  [...groupBy(items, keyOf).values()].filter(({ length }) => length >= LEAST_LINES);

function instanceOf(edit: Edit): Instance | [] {
  const { old, new: current } = edit.versions;
  const hunk = current.blockAt(edit.block.newLine)?.hunk;
  const isOneLine = [edit.old, edit.new].every((tokens) => tokens[0]!.line === tokens.at(-1)!.lastLine);
  const texts: Instance["texts"] = [textOf(old.source, edit.old), textOf(current.source, edit.new)];
  return hunk
    ? { hunk, place: placeOfEdit(edit), oldLine: isOneLine ? edit.old[0]!.line : undefined, texts }
    : [];
}

/** With no syntax tree, lines are compared one to one where a block keeps its length. */
async function unparsedInstances(comparison: Comparison): Promise<Instance[]> {
  const { hunks, isUnparsed } = await unparsedLines(comparison);
  const instances: Instance[] = [];
  for (const { file, hunk } of hunks) {
    for (const block of hunk.blocks.filter(({ removed, added }) => removed === added)) {
      const added = addedLines(hunk, block);
      removedLines(hunk, block).forEach((line, at) => {
        if (!isUnparsed(file, "new", block.newLine + at)) return;
        // A gettext catalogue's references change whenever the code does.
        if (line.startsWith("#: ") || hunk.marks[block.index + at] || !shareTheirEnds(line, added[at]!))
          return;
        const place: Place = { path: file.path, side: "new", line: block.newLine + at };
        instances.push({
          hunk,
          place,
          oldLine: block.oldLine + at,
          texts: [decode(line), decode(added[at]!)],
        });
      });
    }
  }
  return instances;
}

/** Most lines that replace each other in a long block have nothing in common, and need no word diff to show it. */
function shareTheirEnds(one: string, other: string): boolean {
  const shortest = Math.min(one.length, other.length);
  let [start, end] = [0, 0];
  while (start < shortest && one[start] === other[start]) start++;
  while (start + end < shortest && one.at(-1 - end) === other.at(-1 - end)) end++;
  return start + end >= shortest * LEAST_KEPT_SHARE;
}

export function describeReach(places: Place[]): string {
  const files = new Set(places.map(({ path }) => path)).size;
  return `${count(places.length, "line")}${files > 1 ? ` in ${count(files, "file")}` : ""}`;
}

/** As written, but without what means nothing, such as the comma that wrapping adds. */
function textOf({ text }: Source, tokens: Token[]): string {
  return tokens
    .map(({ start, end }, at) => (tokens[at - 1]?.end === start ? "" : " ") + text.slice(start, end))
    .join("");
}
