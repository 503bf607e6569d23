import { addedLines, decode, removedLines } from "../../../git/patch.js";
import { LIMITS } from "../../../limits.js";
import { count, type Place, say } from "../../../phrase.js";
import type { Hunk } from "../../../report/model.js";
import { describeEdits, sketchOfEdits, smallEdits, type WordEdit } from "../../../report/words.js";
import type { Source } from "../../../syntax/source.js";
import type { Token } from "../../../syntax/tokens/tokens.js";
import { parseChange, sourceHunks } from "../../change/versions.js";
import type { Comparison } from "../../comparison.js";
import { type Edit, placeOfEdit } from "./edits.js";

const LEAST_LINES = 3;

interface Instance {
  hunk: Hunk;
  place: Place;
  /** The old line, if each side is one line. */
  oldLine: number | undefined;
  texts: [old: string, current: string];
}

/** Names once each edit that is made in several places with nothing to prove it safe. No line is marked. */
export async function noteAlikeEdits(comparison: Comparison, unproved: Edit[]): Promise<void> {
  const bySketch = new Map<string, Instance[]>();
  const add = (
    hunk: Hunk | undefined,
    place: Place,
    oldLine: number | undefined,
    old: string,
    current: string,
  ): void => {
    if (!hunk || Math.max(old.length, current.length) > LIMITS.lineLength) return;
    const sketch = sketchOfEdits(old, current);
    const instance: Instance = { hunk, place, oldLine, texts: [old, current] };
    if (!bySketch.get(sketch)?.push(instance)) bySketch.set(sketch, [instance]);
  };
  for (const edit of unproved) {
    const { old, new: current } = edit.versions;
    add(
      current.blockAt(edit.block.newLine)?.hunk,
      placeOfEdit(edit),
      [edit.old, edit.new].every((tokens) => tokens[0]!.line === tokens.at(-1)!.lastLine)
        ? edit.old[0]!.line
        : undefined,
      textOf(old.source, edit.old),
      textOf(current.source, edit.new),
    );
  }
  const { files } = await parseChange(comparison);
  for (const { file, hunk } of await sourceHunks(comparison)) {
    for (const block of files.has(file)
      ? []
      : hunk.blocks.filter(({ removed, added }) => removed === added)) {
      const added = addedLines(hunk, block);
      for (const [at, line] of removedLines(hunk, block).entries()) {
        // A gettext catalogue's references change whenever the code does.
        if (line.startsWith("#: ") || hunk.marks[block.index + at] || !shareTheirEnds(line, added[at]!))
          continue;
        add(
          hunk,
          { path: file.path, side: "new", line: block.newLine + at },
          block.oldLine + at,
          decode(line),
          decode(added[at]!),
        );
      }
    }
  }

  for (const { edits, group } of await groupsOf(bySketch.values())) {
    const { hunk, place } = group[0]!;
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

async function groupsOf(
  candidates: Iterable<Instance[]>,
): Promise<{ edits: WordEdit[]; group: Instance[] }[]> {
  const groups = new Map<string, { edits: WordEdit[]; group: Instance[] }>();
  for (const instances of candidates) {
    for (const instance of instances.length >= LEAST_LINES ? instances : []) {
      const edits = smallEdits([instance.texts]);
      if (!edits?.length) continue;
      const key = edits.map(({ from, to }) => `${from}\0${to}`).join("\n");
      if (!groups.get(key)?.group.push(instance)) groups.set(key, { edits, group: [instance] });
    }
  }
  return [...groups.values()].filter(({ group }) => group.length >= LEAST_LINES);
}

/** Most lines that replace each other in a long block have nothing in common, and need no word diff to show it. */
function shareTheirEnds(one: string, other: string): boolean {
  const shortest = Math.min(one.length, other.length);
  let [start, end] = [0, 0];
  while (start < shortest && one[start] === other[start]) start++;
  while (start + end < shortest && one.at(-1 - end) === other.at(-1 - end)) end++;
  return (start + end) * 3 >= shortest;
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
