import { groupBy } from "../../../group-by.js";
import { LIMITS } from "../../../limits.js";
import { clip, code, list, type Part, type Phrase, say } from "../../../phrase.js";
import { declarationAt, isCallable, labelOf } from "../../../syntax/outline.js";
import type { Node } from "../../../syntax/node.js";
import type { Source } from "../../../syntax/source.js";
import { type End, type Move, ownerOf, staysInOwner } from "../../matching/move.js";
import type { Pairs } from "../../matching/pairs.js";
import { looseText } from "../../matching/same-code.js";

/** How moved code stands to the code around it, compared with before. */
export interface Reordering {
  text: Phrase;
  /** The diff does not show it at a glance, as it does a new `if` around some lines. */
  isHidden: boolean;
  /** The neighbours that it has passed, at their new places. */
  passed: Node[];
}

export type DescribeReordering = (move: Move) => Reordering | undefined;

/** These two keep a note on one line. */
export const LONGEST_QUOTE = 50;
const MOST_QUOTED = 2;
/** Knowing a neighbour again takes about as long as comparing so many places. */
const COST_OF_PAIRING = 20;

const quote = (text: string): Part =>
  code(
    clip(
      text
        .trim()
        .replace(/\s+/g, " ")
        .replace(/^\} ?| ?[{:;,]$/g, ""),
      LONGEST_QUOTE,
    ),
  );
const firstLine = ({ text }: Node): string => /^.*/.exec(text)![0];

interface Header {
  text: string;
  line: number;
  /** A chain of calls may run over many lines before its last arguments. */
  lastLine: number;
}

/** What opens each block between a node and its declaration, innermost first: `if (ready)`, `try`. */
export function headersAround(end: End): Header[] {
  const { source } = end.version;
  const { blocks, lists } = source.language;
  const owner = ownerOf(end);
  const headers: Header[] = [];
  // Some grammars keep a body's statements in a node of their own.
  const isBody = (node: Node): boolean =>
    node === owner?.body ||
    (node.parent === owner?.body &&
      isCallable(owner!) &&
      blocks.has(node.type) &&
      !blocks.has(node.parent!.type));
  for (
    let node = end.nodes[0]!.parent;
    node?.parent && !isBody(node) && !(owner && node.holds(owner.node));
    node = node.parent
  ) {
    if (blocks.has(node.type) || lists.has(node.type)) headers.push(headerOf(source, node));
  }
  return headers;
}

function headerOf(source: Source, block: Node): Header {
  // `case 1:` and `#ifdef` hold their statements directly.
  if (/^(case|default|#)/.test(block.children[0]?.type ?? "")) {
    const line = source.lineOf(block.start);
    return { text: firstLine(block), line, lastLine: line };
  }
  const body = block.sibling(-1)?.type === "{" && !block.sibling(-2) ? block.parent! : block;
  const keyword = body.neighbour(-1);
  const start = keyword?.type === "else" ? keyword.start : body.parent!.start;
  const line = source.lineOf(start);
  const end = Math.max(body.start, start);
  const text = source.text.slice(source.offsetOf(line), end);
  return { text, line, lastLine: line + text.trimEnd().split("\n").length - 1 };
}

export function reorderingDescriber(pairs: Pairs, partial: Set<string>): DescribeReordering {
  const known = new Map<Node, { oldParent: Node; neighbours: Neighbour[] }>();
  let compared = 0;
  const neighboursAround = (move: Move): Neighbour[] => {
    const [oldParent, newParent] = [move.old.nodes[0]!.parent!, move.new.nodes[0]!.parent!];
    const isKnown = known.get(newParent)?.oldParent === oldParent;
    compared += isKnown
      ? newParent.children.length
      : (oldParent.children.length + newParent.children.length) * COST_OF_PAIRING;
    if (compared > LIMITS.passedNeighbours) {
      partial.add("Too much code changed its order to follow all of it, so the rest is to be read.");
      return [];
    }
    if (!isKnown) known.set(newParent, { oldParent, neighbours: pairNeighbours(move, oldParent, newParent) });
    return known.get(newParent)!.neighbours;
  };
  return (move) => {
    if (!staysInOwner(pairs, move)) return describeNewOwner(move, pairs);
    const { left, entered } = changedHeaders(move);
    return left.length + entered.length > 0
      ? describeNewHeaders(move, left, entered)
      : describePassing(move, neighboursAround(move));
  };
}

/** It is a statement, and no declaration or item of a list. */
function runs({ new: { version, nodes } }: Move): boolean {
  const { start, parent } = nodes[0]!;
  return (
    version.source.language.blocks.has(parent!.type) && declarationAt(version.source, start)?.start !== start
  );
}

function describeNewOwner(move: Move, pairs: Pairs): Reordering {
  const where = (end: End): Phrase => {
    const owner = ownerOf(end);
    return owner ? say`in ${code(labelOf(owner))}` : say`at the top of ${code(end.version.source.path)}`;
  };
  const stays = (end: End): boolean => {
    const owner = ownerOf(end);
    return end.version.other !== undefined && (!owner || pairs.has(owner));
  };
  const text = say`Now ${runs(move) ? "runs" : "stands"} ${where(move.new)}, no longer ${where(move.old)}`;
  return { text, isHidden: stays(move.old) && stays(move.new), passed: [] };
}

function changedHeaders(move: Move): Record<"left" | "entered", Header[]> {
  const [before, after] = [headersAround(move.old), headersAround(move.new)];
  const [gone, come] = [without(before, after), without(after, before)];
  // A header that was edited where it stands still holds the code, and is itself to be read.
  const isEdited = (old: Header, current: Header): boolean =>
    firstWord(old) === firstWord(current) &&
    move.old.version.firstChanged(old.line, old.lastLine) !== undefined &&
    move.new.version.firstChanged(current.line, current.lastLine) !== undefined;
  const left = gone.filter((old) => !come.some((current) => isEdited(old, current)));
  const entered = come.filter((current) => !gone.some((old) => isEdited(old, current)));
  return { left, entered };
}

function describeNewHeaders(move: Move, left: Header[], entered: Header[]): Reordering | undefined {
  const anyIsKept = (headers: Header[], { version }: End): boolean =>
    headers.some(({ line }) => !version.blockAt(line));
  const isHidden = anyIsKept(left, move.old) || anyIsKept(entered, move.new);
  // An argument of a call that was itself edited has gone nowhere.
  if (!isHidden && !runs(move)) return undefined;
  const parts = [
    ...entered.slice(0, 1).map(({ text }) => say`inside ${quote(text)}`),
    ...left.slice(-1).map(({ text }) => say`outside ${quote(text)}`),
  ];
  return { text: say`Now ${runs(move) ? "runs" : "stands"} ${list(parts)}`, isHidden, passed: [] };
}

const firstWord = ({ text }: Header): string | undefined => /\w+/.exec(text)?.[0];

function without(headers: Header[], others: Header[]): Header[] {
  const left = others.map(({ text }) => looseText(text));
  return headers.filter(({ text }) => {
    const at = left.indexOf(looseText(text));
    return at < 0 || !left.splice(at, 1);
  });
}

export function haveSameHeaders(move: Move): boolean {
  const [before, after] = [move.old, move.new].map((end) =>
    headersAround(end).map(({ text }) => looseText(text)),
  );
  return before!.join("\n") === after!.join("\n");
}

function describePassing(move: Move, neighbours: Neighbour[]): Reordering | undefined {
  const [from, to] = [move.old, move.new].map(({ nodes }) => ({
    start: nodes[0]!.start,
    end: nodes.at(-1)!.end,
  }));
  const passed = { after: [] as Node[], before: [] as Node[] };
  for (const { was, is } of neighbours) {
    if (was.end > from!.end && is.start < to!.start) passed.after.push(is);
    else if (was.start < from!.start && is.end > to!.end) passed.before.push(is);
  }
  // `run(` alone says little, so the quote goes on.
  const quoteAt = (node: Node, at: number): Part =>
    at >= MOST_QUOTED
      ? ""
      : quote(/[([]$/.test(firstLine(node)) ? node.text.slice(0, LONGEST_QUOTE * 4) : firstLine(node));
  const parts = Object.entries(passed)
    .filter(([, nodes]) => nodes.length > 0)
    .map(([word, nodes]) => say`${word} ${list(nodes.map(quoteAt), MOST_QUOTED)}`);
  if (parts.length === 0) return undefined;
  const text = say`Now ${runs(move) ? "runs" : "comes"} ${list(parts)}`;
  return { text, isHidden: true, passed: passed.after.concat(passed.before) };
}

type Neighbour = Record<"was" | "is", Node>;

/** A neighbour is known again by being on an unchanged line, or by a first line that no other has. */
function pairNeighbours(move: Move, oldParent: Node, newParent: Node): Neighbour[] {
  const keyOf = (node: Node): string => looseText(firstLine(node));
  const [oldByText, newByText] = [groupBy(oldParent.parts, keyOf), groupBy(newParent.parts, keyOf)];
  const oldByLine = groupBy(
    oldParent.parts,
    (node) => `${move.old.version.source.lineOf(node.start)} ${keyOf(node)}`,
  );
  const { version } = move.new;
  return newParent.parts.flatMap((is) => {
    const [key, line] = [keyOf(is), version.source.lineOf(is.start)];
    const isUnique = oldByText.get(key)?.length === 1 && newByText.get(key)!.length === 1;
    const was = isUnique
      ? oldByText.get(key)
      : !version.blockAt(line) && oldByLine.get(`${version.across(line)} ${key}`);
    return was ? { was: was[0]!, is } : [];
  });
}
