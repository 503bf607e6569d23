// A component is a file with scripts in markup. Each script is parsed alone, and they become one tree in which each
// stretch of markup is a single leaf. So markup is compared character by character, and holds no names.
import type { Component, Span } from "./language.js";
import { type Node, Tree } from "./node.js";
import { parse } from "./parser/client.js";
import { FLAG, type FlatTree, type ParseFailure, SLOT } from "./parser/flat-tree.js";
import { perSource, Source } from "./source.js";

const MARKUP = "markup";

export const isMarkup = (node: Node | undefined): boolean => node?.type === MARKUP;

/** The stretches of a file that are outside its scripts. */
export const markupOf = perSource(({ language, root }): Node[] =>
  language.component ? root.children.filter(isMarkup) : [],
);

/** Some of the line is outside the scripts. */
export const hasMarkup = (source: Source, line: number): boolean =>
  markupOf(source).some(({ start, end }) => start < source.offsetOf(line + 1) && source.offsetOf(line) < end);

/** The lines between each stretch of markup and the next. */
export const linesOfScripts = (source: Source): [line: number, lastLine: number][] =>
  markupOf(source)
    .slice(1)
    .map(({ start }, at) => [source.lastLineOf(markupOf(source)[at]!) + 1, source.lineOf(start) - 1]);

/** Tells a file's scripts apart: the tag that opens the one at this offset. Empty if the file is no component. */
export function scriptAt(source: Source, offset: number): string {
  const before = markupOf(source).findLast(({ end }) => end <= offset)?.text ?? "";
  return before.slice(Math.max(before.lastIndexOf("<script"), 0));
}

export async function parseComponent(
  path: string,
  component: Component,
  text: string,
): Promise<Source | ParseFailure> {
  const { scripts, language } = component.split(text);
  const trees: FlatTree[] = [];
  for (const { start, end } of scripts.length > 0 ? scripts : [{ start: 0, end: 0 }]) {
    const flat = await parse({ grammar: language.grammar, text: text.slice(start, end), cuts: [] });
    if (typeof flat === "string") return flat;
    trees.push(flat);
  }
  const tree = new Tree(join(trees, scripts, text.length), text);
  return new Source(path, language, tree, () => language.syntaxErrors?.(tree.node(0)) ?? []);
}

function join(trees: FlatTree[], scripts: Span[], length: number): FlatTree {
  const { types, fields, cells: first } = trees[0]!;
  const cells = [first[SLOT.kind]!, 0, length, 0, 0];
  const count = (): number => cells.length / SLOT.count;
  const addMarkup = (start: number, end: number): void =>
    void (start < end && cells.push(types.length, start, end, 0, count() + 1));
  scripts.forEach(({ start }, at) => {
    addMarkup(scripts[at - 1]?.end ?? 0, start);
    const own = trees[at]!.cells;
    // A script that is one syntax error keeps its root, which says so.
    const skipped = types[own[SLOT.kind]! & 0xffff] === "ERROR" ? 0 : 1;
    const shift = count() - skipped;
    cells[SLOT.kind]! |= own[SLOT.kind]! & FLAG.hasError;
    for (let index = skipped; index < own.length / SLOT.count; index++) {
      const cell = (slot: number): number => own[index * SLOT.count + slot]!;
      const parent = index === 0 || cell(SLOT.parent) < skipped ? 0 : cell(SLOT.parent) + shift;
      cells.push(
        cell(SLOT.kind),
        cell(SLOT.start) + start,
        cell(SLOT.end) + start,
        parent,
        cell(SLOT.after) + shift,
      );
    }
  });
  addMarkup(scripts.at(-1)?.end ?? 0, length);
  cells[SLOT.after] = count();
  return { cells: Uint32Array.from(cells), types: [...types, MARKUP], fields };
}
