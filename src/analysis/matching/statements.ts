import { groupBy } from "../../group-by.js";
import { memoize } from "../../memoize.js";
import type { Node } from "../../syntax/node.js";
import { declarationAt } from "../../syntax/outline.js";
import { areSameTokens } from "../../syntax/tokens/tokens.js";
import type { Version } from "../change/versions.js";
import { type End, type Move, ownerOf, placeOf, staysInOwner } from "./move.js";
import type { Pairs } from "./pairs.js";
import { codeOf } from "./same-code.js";

/** Between two functions, less than this could be chance. */
const LEAST_LINES = 3;
const LEAST_LETTERS = 30;
/** Removed statements tried for each added one, which keeps code that is all alike linear. */
const MOST_CANDIDATES = 12;
/** A statement that is added more often than this is boilerplate. */
const MOST_ADDED_ALIKE = 48;
/** A statement's first letters, out of its first characters, are enough to tell most apart. */
const KEY = { letters: 40, characters: 200 };
const PLAIN_EXIT = /^(return|break|continue|pass)\b\W*\w*\W*$/;

/** A statement or a list's item that is on changed lines. */
interface Item {
  version: Version;
  node: Node;
  /** Equal for equal items, and cheaper than their tokens. */
  key: string;
}

const tokensOf = memoize(({ version, node }: Item) => codeOf(version.source, [node]));
const areSame = (one: Item, other: Item): boolean => areSameTokens(tokensOf(one), tokensOf(other));

/** Matches runs of unmarked added statements with equal removed ones. A move counts if `describe` gives something. */
export function matchStatements<Description>(
  pairs: Pairs,
  describe: (move: Move) => Description | undefined,
): [Move, Description][] {
  const old = itemsOn(pairs, "old");
  const current = old.length > 0 ? itemsOn(pairs, "new") : [];
  const [removed, added] = [groupBy(old, ({ key }) => key), groupBy(current, ({ key }) => key)];
  const removedInFile = memoize((items: Item[]) => groupBy(items, ({ version }) => version.other));
  const free = new Map([...old, ...current].map((item) => [item.node, item]));

  const found: [Move, Description][] = [];
  for (const item of current) {
    const all = removed.get(item.key);
    if (!all || !free.has(item.node)) continue;
    const rivals = all.length > MOST_CANDIDATES ? (removedInFile(all).get(item.version) ?? []) : all;
    const moves = firstFree(rivals, free).flatMap((rival) => grow(rival, item, free) ?? []);
    const move = choose(pairs, moves, () => isOnlyOneAdded(item, added.get(item.key)!));
    const description = move && describe(move);
    if (!move || !description) continue;
    found.push([move, description]);
    for (const node of [...move.old.nodes, ...move.new.nodes]) {
      for (let around = node.parent; around; around = around.parent) free.delete(around);
      for (const inner of node.tree.find(() => true, node)) free.delete(inner);
    }
  }
  return found;
}

/** Drops the taken ones that it passes, so that none is passed twice. */
function firstFree(items: Item[], free: Map<Node, Item>): Item[] {
  const found: Item[] = [];
  let at = 0;
  for (; at < items.length && found.length < MOST_CANDIDATES; at++)
    if (free.has(items[at]!.node)) found.push(items[at]!);
  if (found.length < at) items.splice(0, at, ...found);
  return found;
}

/** The longest run that comes back from two items on. */
function grow(old: Item, current: Item, free: Map<Node, Item>): Move | undefined {
  const next = ({ node }: Item): Item | undefined => {
    const after = node.neighbour(1);
    const named = after && !after.named ? after.neighbour(1) : after;
    return named && free.get(named);
  };
  let last: [Item, Item] | undefined;
  let [one, other]: (Item | undefined)[] = [old, current];
  for (; one && other && areSame(one, other); [one, other] = [next(one), next(other)]) last = [one, other];
  const upTo = ({ version, node }: Item, end: Item): End => {
    const nodes = [node];
    while (nodes.at(-1) !== end.node) nodes.push(nodes.at(-1)!.sibling(1)!);
    return { version, nodes };
  };
  return last && { old: upTo(old, last[0]), new: upTo(current, last[1]) };
}

/** The longest, within one function if there is any, unless that could be chance. */
function choose(pairs: Pairs, moves: Move[], isOnlyOneAdded: () => boolean): Move | undefined {
  const local = moves.filter((move) => staysInOwner(pairs, move));
  const [best] = (local.length > 0 ? local : moves).sort(
    (one, other) => other.new.nodes.length - one.new.nodes.length,
  );
  if (!best) return undefined;
  // Code that stood in several functions is boilerplate, and so is a test's set-up.
  if (local.length === 0 && (moves.length > 1 || /^(test|suite)$/.test(ownerOf(best.old)?.kind ?? "")))
    return undefined;
  const { nodes } = best.new;
  const { line, lastLine } = placeOf(best.new);
  const letters = nodes.reduce((sum, { text }) => sum + text.replace(/\W+/g, "").length, 0);
  if (lastLine - line + 1 >= LEAST_LINES && letters >= LEAST_LETTERS) return best;
  return local.length === 1 && letters > 0 && !PLAIN_EXIT.test(nodes[0]!.text) && isOnlyOneAdded()
    ? best
    : undefined;
}

function isOnlyOneAdded(item: Item, alike: Item[]): boolean {
  const ownerAt = ({ version, node }: Item): unknown =>
    declarationAt(version.source, node.parent!.start) ?? version;
  return (
    alike.length <= MOST_ADDED_ALIKE &&
    !alike.some((other) => other !== item && ownerAt(other) === ownerAt(item) && areSame(other, item))
  );
}

/** Outer ones first. A declaration that is on both sides has been judged as one, but for its decorators. */
function itemsOn(pairs: Pairs, side: "old" | "new"): Item[] {
  const paired = pairs.touchedOn(side).filter((one) => pairs.has(one));
  const judged = new Set(paired.flatMap(({ node, extent }) => [node, ...extent]));
  const items: Item[] = [];
  const collect = (version: Version, parent: Node): void => {
    const { source } = version;
    const { blocks, lists, imports, family } = source.language;
    const holdsItems = blocks.has(parent.type) || lists.has(parent.type);
    let unchangedUpTo = 0;
    for (const node of parent.children) {
      if (node.end <= unchangedUpTo || !node.named || node.isComment || imports?.has(node.type)) continue;
      const line = source.lineOf(node.start);
      unchangedUpTo = source.offsetOf(version.firstChanged(line, Infinity) ?? Infinity);
      if (node.end <= unchangedUpTo) continue;
      const lastLine = source.lastLineOf(node);
      const isItem = holdsItems && (!judged.has(node) || node.type.includes("decorator"));
      if (isItem && hasOpenLinesOfItsOwn(version, node, line, lastLine) && !source.isBroken(node)) {
        const letters = node.text.slice(0, KEY.characters).replace(/\W+/g, "").slice(0, KEY.letters);
        items.push({ version, node, key: `${family} ${node.type} ${letters}` });
      }
      if (lastLine > line) collect(version, node);
    }
  };
  for (const version of pairs.change.versions.values())
    if (version.side === side) collect(version, version.source.root);
  return items;
}

/** It starts a line, and all its lines are still to be read. Git may keep any brace or blank line. */
function hasOpenLinesOfItsOwn(version: Version, node: Node, line: number, lastLine: number): boolean {
  const { source } = version;
  if (!version.isOpen(line) || source.text.slice(source.offsetOf(line), node.start).trim()) return false;
  for (let at = line + 1; at <= lastLine; at++)
    if (!version.isOpen(at) && /\w/.test(source.line(at))) return false;
  return true;
}
