import { isUtf8 } from "node:buffer";
import { firstIndex } from "../first-index.js";
import { parseComponent } from "./components.js";
import type { Skipping, Body, Language } from "./language.js";
import { type Node, Tree } from "./node.js";
import { parse, parseNow, type Parsing } from "./parser/client.js";
import { type FlatTree, type ParseFailure, SLOT } from "./parser/flat-tree.js";
import { Source } from "./source.js";

export type Unparsed = ParseFailure | "not-utf-8";
export type Lines = [line: number, endLine: number][];

/** A shorter body is parsed in less time than it takes to ask for it later. */
const SHORTEST_SKIPPED = 60;

const warmed = new Set<string>();

/** Loads a grammar while git is still reading the files that need it. */
export function warmUp({ grammar }: Language): void {
  if (!warmed.has(grammar)) void parse({ grammar, text: "", cuts: [] });
  warmed.add(grammar);
}

export interface Prepared {
  /** Of the text that goes to the parser. */
  length: number;
  run(): Promise<Source | Unparsed>;
}

/** With `wanted`, which is in order, the bodies of functions that are on none of those lines are skipped. */
export function prepareParsing(path: string, language: Language, content: Buffer, wanted?: Lines): Prepared {
  // Decoding would make different bytes equal.
  if (!isUtf8(content)) return { length: 0, run: () => Promise.resolve("not-utf-8") };
  const text = content.toString();
  const { component } = language;
  if (component) return { length: text.length, run: () => parseComponent(path, component, text) };
  const skipped = wanted && language.skipping ? bodiesOutside(wanted, text, language.skipping) : [];
  const length = skipped.reduce((left, { start, end }) => left - (end - start), text.length);
  return { length, run: () => parseWithout(skipped, path, language, text) };
}

export const parseSource = (path: string, language: Language, content: Buffer): Promise<Source | Unparsed> =>
  prepareParsing(path, language, content).run();

function bodiesOutside(wanted: Lines, text: string, { find, needed }: Skipping): Body[] {
  let [line, offset] = [1, 0];
  const offsetOf = (later: number): number => {
    for (; line < later && offset < text.length; line++)
      offset = text.indexOf("\n", offset) + 1 || text.length;
    return offset;
  };
  const spans = wanted.map((lines) => lines.map(offsetOf) as Lines[number]);
  if (spans[0]?.[0] === 0 && spans[0][1] === text.length) return [];
  const matches = needed ? Array.from(text.matchAll(new RegExp(needed, "gm")), ({ index }) => index) : [];
  const outside: Body[] = [];
  for (const body of find(text).reverse()) {
    const { head, start, end } = body;
    const isTouched = (spans[firstIndex(spans, ([, to]) => to > head)]?.[0] ?? Infinity) <= end;
    const isNeeded = (matches[firstIndex(matches, (at) => at >= start)] ?? Infinity) < end;
    const isInner = end > (outside.at(-1)?.start ?? Infinity);
    if (!isTouched && !isNeeded && !isInner && end - start >= SHORTEST_SKIPPED) outside.push(body);
  }
  return outside.reverse();
}

async function parseWithout(
  skipped: Body[],
  path: string,
  language: Language,
  text: string,
  isRetry = false,
): Promise<Source | Unparsed> {
  const cuts: Parsing["cuts"] = [];
  let [kept, offset] = ["", 0];
  for (const { start, end } of skipped) {
    kept += text.slice(offset, start) + language.skipping!.empty;
    cuts.push([kept.length - 1, (offset = end) - kept.length]);
  }
  const flat = await parse({ grammar: language.grammar, text: kept + text.slice(offset), cuts });
  if (typeof flat === "string") return flat;

  const plain = new Tree(flat, text);
  const nodes = skipped.map((body) => nodeOf(plain, body, language.skipping!));
  if (nodes.includes(undefined))
    return parseWithout(isRetry ? [] : skipped.filter((_, at) => nodes[at]), path, language, text, true);
  if (skipped.length === 0)
    return new Source(path, language, plain, () => language.syntaxErrors?.(plain.node(0)) ?? []);
  const indexes = nodes.map((node) => node!.index);
  const tree = new Tree(flat, text, { indexes, parse: (bodies) => parseBodies(bodies, path, language) });
  return new Source(path, language, tree, () => errorsOutside(skipped, flat, language, text));
}

/** The node that is exactly this body, if it is a function's. */
function nodeOf(
  tree: Tree,
  { start, end }: Pick<Body, "start" | "end">,
  { roles }: Skipping,
): Node | undefined {
  const node = tree.nodeAt(start).around((one) => one.start < start || roles.has(one.role));
  return node?.start === start && node.end === end ? node : undefined;
}

/** Syntax errors decide whether changed lines are trusted, and a skipped body has none of those. */
function errorsOutside(
  skipped: Body[],
  flat: FlatTree,
  { syntaxErrors, skipping }: Language,
  text: string,
): number[] {
  if (!syntaxErrors) return [];
  let [blanked, offset] = ["", 0];
  for (const { start, end } of skipped) {
    blanked += text.slice(offset, start) + [...skipping!.empty].join(" ".repeat(end - start - 2));
    offset = end;
  }
  return syntaxErrors(new Tree(flat, blanked + text.slice(offset)).node(0));
}

function parseBodies(bodies: Node[], path: string, language: Language): Uint32Array[] {
  const [before, after] = language.skipping!.around;
  const texts = bodies.map(({ tree: { text }, start, end }) => {
    const margin = text.slice(text.lastIndexOf("\n", start) + 1, start);
    return before + (margin.trim() ? "" : margin) + text.slice(start, end);
  });
  const trees = parseNow(texts.map((text) => ({ grammar: language.grammar, text: text + after, cuts: [] })));
  return trees.map((flat, at) => {
    // A rule must not take a body that it cannot see for an empty one.
    if (typeof flat === "string") throw new Error(`A function in ${path} could not be parsed: ${flat}.`);
    const body = bodies[at]!;
    const shift = body.end - texts[at]!.length;
    return cellsOf(flat, body, shift);
  });
}

/** Those of the body, numbered from 0 and moved by `shift`. After a syntax error, whatever lies in its place. */
function cellsOf({ cells }: FlatTree, body: Node, shift: number): Uint32Array {
  const cell = (index: number, slot: number): number => cells[index * SLOT.count + slot]!;
  const [start, end, count] = [body.start - shift, body.end - shift, cells.length / SLOT.count];
  let first = 1;
  while (first < count && cell(first, SLOT.start) < start) first++;
  // The body's own node is at hand already. Without one, the node before the first child stands for it.
  const top = first < count && cell(first, SLOT.end) === end ? first : first - 1;
  let after = top + 1;
  while (after < count && cell(after, SLOT.start) < end) after++;
  const own = cells.slice(top * SLOT.count, after * SLOT.count);
  for (let at = 0; at < own.length; at += SLOT.count) {
    own[at + SLOT.start]! += shift;
    own[at + SLOT.end] = Math.min(own[at + SLOT.end]!, end) + shift;
    own[at + SLOT.parent] = Math.max(own[at + SLOT.parent]! - top, 0);
    own[at + SLOT.after] = (at === 0 ? after : Math.min(own[at + SLOT.after]!, after)) - top;
  }
  return own;
}
