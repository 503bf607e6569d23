import { groupBy } from "../../../group-by.js";
import { clip, code, list, type Part, type Phrase, say } from "../../../phrase.js";
import { type Declaration, declarationAt, labelOf } from "../../../syntax/outline.js";
import type { Node } from "../../../syntax/node.js";
import type { Source } from "../../../syntax/source.js";
import type { Pairs } from "../../matching/pairs.js";
import type { End, Move } from "./fold.js";

/** How moved code stands to the code around it, compared with before. */
export interface Reordering {
  text: Phrase;
  /** The diff does not show it at a glance, as it does a new `if` around some lines. */
  isHidden: boolean;
  /** The neighbours that it has passed, at their new places. */
  passed: Node[];
}

const LONGEST_QUOTE = 50;
const MOST_QUOTED = 2;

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
const essence = (text: string): string => text.replace(/[\s,;'"(){}]/g, "");

export function ownerOf({ version, nodes }: End): Declaration | undefined {
  let owner = declarationAt(version.source, nodes[0]!.start);
  while (owner && owner.start >= nodes[0]!.start) owner = owner.parent;
  return owner;
}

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
  // Go keeps a body's statements in a list of their own.
  const isBody = (node: Node): boolean =>
    node === owner?.body || (node.type === "statement_list" && node.parent === owner?.body);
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

export function describeReordering(move: Move, pairs: Pairs): Reordering | undefined {
  const { language } = move.new.version.source;
  const verb =
    language.blocks.has(move.new.nodes[0]!.parent!.type) && !declaresItself(move.new) ? "runs" : "comes";
  const [from, to] = [ownerOf(move.old), ownerOf(move.new)];
  const inOneFile = move.old.version.other === move.new.version;
  const name = (owner: Declaration | undefined, { version }: End): Phrase =>
    owner ? say`in ${code(labelOf(owner))}` : say`at the top of ${code(version.source.path)}`;
  if (from ? pairs.newOf.get(from) !== to || !to : to || !inOneFile) {
    const bothStay =
      [from, to].every((owner) => !owner || pairs.has(owner)) &&
      move.old.version.other &&
      move.new.version.other;
    return {
      text: say`Now ${verb === "runs" ? "runs" : "stands"} ${name(to, move.new)}, no longer ${name(from, move.old)}`,
      isHidden: Boolean(bothStay),
      passed: [],
    };
  }

  const [before, after] = [headersAround(move.old), headersAround(move.new)];
  const [gone, come] = [without(before, after), without(after, before)];
  // A header that was edited where it stands still holds the code, and is itself to be read.
  const isEdited = (old: Header, current: Header): boolean =>
    firstWord(old) === firstWord(current) &&
    move.old.version.firstChanged(old.line, old.lastLine) !== undefined &&
    move.new.version.firstChanged(current.line, current.lastLine) !== undefined;
  const left = gone.filter((old) => !come.some((current) => isEdited(old, current)));
  const entered = come.filter((current) => !gone.some((old) => isEdited(old, current)));
  if (left.length + entered.length > 0) {
    const parts = [
      entered[0] && say`inside ${quote(entered[0].text)}`,
      left[0] && say`outside ${quote(left.at(-1)!.text)}`,
    ].flatMap((part) => (part ? [part] : []));
    const isKept =
      ({ version }: End) =>
      ({ line }: Header): boolean =>
        !version.blockAt(line);
    const isHidden = left.some(isKept(move.old)) || entered.some(isKept(move.new));
    // An argument of a call that was itself edited has gone nowhere.
    if (!isHidden && verb !== "runs") return undefined;
    return { text: say`Now ${verb === "runs" ? "runs" : "stands"} ${list(parts)}`, isHidden, passed: [] };
  }

  const { nowAfter, nowBefore } = passedNeighbours(move);
  const phrases = [
    ["after", nowAfter],
    ["before", nowBefore],
  ] as const;
  const told = phrases.flatMap(([word, nodes]) =>
    nodes.length > 0
      ? [
          say`${word} ${list(
            nodes.map((node, at) =>
              at < MOST_QUOTED
                ? quote(/[([]$/.test(firstLine(node)) ? node.text.slice(0, 200) : firstLine(node))
                : "",
            ),
            MOST_QUOTED,
          )}`,
        ]
      : [],
  );
  return told.length === 0
    ? undefined
    : { text: say`Now ${verb} ${list(told)}`, isHidden: true, passed: [...nowAfter, ...nowBefore] };
}

function declaresItself({ version, nodes }: End): boolean {
  const declaration = declarationAt(version.source, nodes[0]!.start);
  return declaration?.start === nodes[0]!.start;
}

const firstWord = ({ text }: Header): string | undefined => /\w+/.exec(text)?.[0];

function without(headers: Header[], others: Header[]): Header[] {
  const left = others.map(({ text }) => essence(text));
  return headers.filter(({ text }) => {
    const at = left.indexOf(essence(text));
    return at < 0 || !left.splice(at, 1);
  });
}

export const haveSameHeaders = (move: Move): boolean =>
  [move.old, move.new]
    .map((end) =>
      headersAround(end)
        .map(({ text }) => essence(text))
        .join("\n"),
    )
    .every((text, _, [first]) => text === first);

function passedNeighbours(move: Move): Record<"nowAfter" | "nowBefore", Node[]> {
  const [from, to] = [move.old.nodes, move.new.nodes];
  const passed = { nowAfter: [] as Node[], nowBefore: [] as Node[] };
  for (const [was, node] of neighboursOf(move)) {
    const isEarlier = node.start < to[0]!.start;
    const isOwn =
      (!isEarlier && node.end <= to.at(-1)!.end) ||
      (was.start >= from[0]!.start && was.end <= from.at(-1)!.end);
    if (!isOwn && was.start < from[0]!.start !== isEarlier)
      passed[isEarlier ? "nowAfter" : "nowBefore"].push(node);
  }
  return passed;
}

const knownNeighbours = new WeakMap<Node, { oldParent: Node; pairs: [was: Node, is: Node][] }>();

/** A neighbour is known again by being on an unchanged line, or by a first line that no other has. */
function neighboursOf(move: Move): [was: Node, is: Node][] {
  const [oldParent, newParent] = [move.old.nodes[0]!.parent!, move.new.nodes[0]!.parent!];
  const known = knownNeighbours.get(newParent);
  if (known?.oldParent === oldParent) return known.pairs;
  const keyOf = (node: Node): string => essence(firstLine(node));
  const [oldByText, newByText] = [groupBy(oldParent.parts, keyOf), groupBy(newParent.parts, keyOf)];
  const oldByLine = groupBy(oldParent.parts, ({ start }) => move.old.version.source.lineOf(start));
  const { version } = move.new;
  const pairs = newParent.parts.flatMap((node): [Node, Node][] => {
    const [key, line] = [keyOf(node), version.source.lineOf(node.start)];
    const isUnique = oldByText.get(key)?.length === 1 && newByText.get(key)!.length === 1;
    const rivals = isUnique
      ? oldByText.get(key)
      : version.blockAt(line)
        ? []
        : oldByLine.get(version.across(line));
    const was = rivals?.find((one) => keyOf(one) === key);
    return was ? [[was, node]] : [];
  });
  knownNeighbours.set(newParent, { oldParent, pairs });
  return pairs;
}
