import { groupBy } from "../../../group-by.js";
import { LIMITS } from "../../../limits.js";
import { clip, code, list, type Part, type Phrase, plainText, say } from "../../../phrase.js";
import { roleOf } from "../../../report/roles.js";
import { declarationAt, isCallable, labelOf } from "../../../syntax/outline.js";
import type { Node } from "../../../syntax/node.js";
import type { Source } from "../../../syntax/source.js";
import { type End, type Move, ownerOf, placeOf, staysInOwner } from "../../matching/move.js";
import type { Pairs } from "../../matching/pairs.js";
import { looseText } from "../../matching/same-code.js";
import { acts, callsOrLeaves, orderMatters } from "./effects.js";

/** How moved code stands to the code around it, compared with before. */
export interface Reordering {
  text: Phrase;
  /** In its own function, it has passed something that matters. Extracted or wrapped code has only moved. */
  matters: boolean;
  /** The neighbours that it has passed, at their new places. */
  passed: Node[];
}

export type DescribeReordering = (move: Move) => Reordering | undefined;

/** These two keep a note on one line. */
export const LONGEST_QUOTE = 50;
const MOST_QUOTED = 2;
/** Knowing a neighbour again takes about as long as comparing so many places. */
const COST_OF_PAIRING = 20;
/** A function with more changed lines than these, beside the moved ones, is being rewritten. */
const MOST_OTHER_LINES = 12;
/** So many statements on each side are compared for an order that matters. */
const MOST_COMPARED = 20;

/** These decide whether, how often or under what protection their blocks run. */
const CONTROL =
  /^[\s}]*(#\s*if\w*|if|else|elif|elsif|unless|for|foreach|while|until|loop|try|catch|except|rescue|finally|ensure|(async )?with|using|lock|synchronized|case|when|default)\b/;
/** A call that is given the block, as in `items.forEach((item) =>`. */
const CALLBACK = /^\s*(await )?[\w$.:]+\(.*(=>|\||\))\s*$/;
/** Lists in which an item's place has a meaning that a reader may miss. Swapped arguments are plain in the diff. */
const POSITIONAL = /enum|decorated/;
const BRANCH = /^[\s}]*(if|else|elif|elsif|unless|case|when|default)\b/;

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
    if (isInSyntaxError(move.old) || isInSyntaxError(move.new)) return undefined;
    if (!staysInOwner(pairs, move)) return describeNewOwner(move);
    const { left, entered } = changedHeaders(move);
    const found =
      left.length + entered.length > 0
        ? describeNewHeaders(move, left, entered)
        : describePassing(move, neighboursAround(move));
    // A test that runs its steps in a wrong order says so itself.
    return found && roleOf(move.new.version.source.path) === "tests" ? { ...found, matters: false } : found;
  };
}

/** The blocks around it are then the parser's guess. */
function isInSyntaxError(end: End): boolean {
  const owner = ownerOf(end);
  return (
    end.nodes[0]!.around(({ type }) => type === "ERROR") !== undefined ||
    (owner?.body !== undefined && isCallable(owner) && end.version.source.isBroken(owner.body))
  );
}

/** It is a statement, and no declaration or item of a list. */
function runs({ new: { version, nodes } }: Move): boolean {
  const { start, parent } = nodes[0]!;
  return (
    version.source.language.blocks.has(parent!.type) && declarationAt(version.source, start)?.start !== start
  );
}

function describeNewOwner(move: Move): Reordering {
  const [from, to] = [ownerOf(move.old), ownerOf(move.new)];
  const where = (end: End): Phrase => {
    const owner = ownerOf(end);
    return owner ? say`in ${code(labelOf(owner))}` : say`at the top of ${code(end.version.source.path)}`;
  };
  const text =
    from && to && labelOf(from) === labelOf(to)
      ? say`This code has moved`
      : say`Now ${runs(move) ? "runs" : "stands"} ${where(move.new)}, no longer ${where(move.old)}`;
  return { text, matters: false, passed: [] };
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
  const kept = (headers: Header[], { version }: End): Header[] =>
    headers.filter(({ line, lastLine }) => version.firstChanged(line, lastLine) === undefined);
  const crossed = [...kept(left, move.old), ...kept(entered, move.new)];
  // An argument of a call that was itself edited has gone nowhere.
  if (crossed.length === 0 && !runs(move)) return undefined;
  const isKnown = ({ text }: Header): boolean => CONTROL.test(text) || CALLBACK.test(text);
  const [inside, outside] = [entered.find(isKnown), left.findLast(isKnown)];
  const parts = [
    ...(inside ? [say`inside ${quote(inside.text)}`] : []),
    ...(outside ? [say`outside ${quote(outside.text)}`] : []),
  ];
  // Two branches may start alike, and the quotes would then say nothing.
  const areAlike = inside && outside && plainText([quote(inside.text)]) === plainText([quote(outside.text)]);
  if (!runs(move) || parts.length === 0 || areAlike)
    return { text: say`This code has moved`, matters: false, passed: [] };
  // With a header that is new or gone, the code was wrapped or unwrapped, which the diff shows.
  const matters =
    crossed.length === left.length + entered.length &&
    crossed.every(({ text }) => CONTROL.test(text)) &&
    // A reader sees the condition that code has come under, but not the one that it has left.
    (left.length > 0 || !entered.every(({ text }) => BRANCH.test(text))) &&
    move.new.nodes.some(crossed.every(({ text }) => BRANCH.test(text)) ? callsOrLeaves : acts) &&
    !isInRewrite(move);
  return { text: say`Now runs ${list(parts)}`, matters, passed: [] };
}

/** A function that is rewritten is read as a whole, and its old order is no guide. */
function isInRewrite(move: Move): boolean {
  const others = (end: End): number => {
    const { version } = end;
    const { source } = version;
    const around = ownerOf(end)?.node ?? source.root;
    const own = placeOf(end);
    let found = 0;
    const last = source.lastLineOf(around);
    let line = version.firstChanged(source.lineOf(around.start), last);
    for (; line !== undefined && found <= MOST_OTHER_LINES; line = version.firstChanged(line + 1, last))
      if ((line < own.line || line > own.lastLine) && /\w/.test(source.line(line))) found++;
    return found;
  };
  return others(move.old) + others(move.new) > MOST_OTHER_LINES;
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
  const all = passed.after.concat(passed.before);
  const clashes = (node: Node): boolean =>
    all.slice(0, MOST_COMPARED).some((other) => orderMatters(node, other));
  const matters = runs(move)
    ? move.new.nodes.slice(0, MOST_COMPARED).some(clashes) && !isInRewrite(move)
    : POSITIONAL.test(move.new.nodes[0]!.parent!.type);
  return { text, matters, passed: all };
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
