import { groupBy } from "../../group-by.js";
import { declarationAt } from "../../syntax/declarations.js";
import type { Node } from "../../syntax/node.js";
import { isCode, tokensOf } from "../../syntax/tokens.js";
import { pairDeclarations } from "../code/pairing.js";
import type { Pairs } from "../code/pairs.js";
import { parseChange, type Version } from "../code/versions.js";
import type { Comparison } from "../comparison.js";
import { compareEnds, fold, type Move, placeOf } from "./fold.js";
import { doubtsAbout, newAddresses } from "./meaning.js";
import { describeReordering, ownerOf } from "./order.js";
import type { Told } from "./wording.js";

/** Between two functions, less than this could be chance. */
const LEAST_LINES = 3;
const LEAST_LETTERS = 30;
/** Removed statements tried for each added one, which keeps code that is all alike linear. */
const MOST_CANDIDATES = 12;

/** A statement or a list's item that is on changed lines. */
interface Item {
  version: Version;
  node: Node;
}

/** Finds statements and items that run or stand elsewhere. The first line at the new place is to be read. */
export async function foldMovedStatements(comparison: Comparison): Promise<Told[]> {
  const [change, pairs] = await Promise.all([parseChange(comparison), pairDeclarations(comparison)]);
  const { pace } = comparison;
  const items = { old: [] as Item[], new: [] as Item[] };
  for (const side of ["old", "new"] as const) {
    for (const version of change.versions.values()) {
      if (pace.due) await pace.rest();
      if (version.side === side && (side === "old" || items.old.length > 0))
        collectItems(version, version.source.root, items[side]);
    }
  }
  // A declaration that is on both sides has been judged as one.
  const judged = new Set([...pairs.newOf].flat().flatMap(({ node, extent }) => [node, ...extent]));
  for (const side of ["old", "new"] as const)
    items[side] = items[side].filter(({ node }) => !judged.has(node) || node.type.includes("decorator"));
  const finder = new Finder(pairs, items.old, items.new);
  const told: Told[] = [];
  const movers = new Set<Node>();
  let addresses: Map<string, string> | undefined;
  for (const item of items.new) {
    if (pace.due) await pace.rest();
    const move = finder.moveFrom(item);
    const reordering = move && describeReordering(move, pairs);
    if (!move || !reordering) continue;
    finder.take(move);
    const segments = compareEnds(move);
    const inOneFile = move.old.version.other === move.new.version;
    const doubts = inOneFile ? [] : doubtsAbout(move, segments, (addresses ??= newAddresses(pairs)));
    const saves = fold(move, segments, new Set([placeOf(move.new).line, ...doubts.map(({ line }) => line)]));
    // Two that have changed places are one finding.
    const isTold = reordering.passed.length > 0 && reordering.passed.every((node) => movers.has(node));
    for (const node of move.new.nodes) movers.add(node);
    const isFinding =
      reordering.isHidden &&
      !isTold &&
      !move.new.nodes.every((node) => !node.named || node.isComment || isKeyed(node));
    told.push({ move, kind: "reordered", isFinding, saves, edited: 0, remark: reordering.text });
  }
  return told;
}

/** `key: value`, whose place seldom matters. */
const isKeyed = (node: Node): boolean => /pair|key|field|property|shorthand/.test(node.type);

/** Outer ones first. */
function collectItems(version: Version, parent: Node, items: Item[]): void {
  const { source } = version;
  const { blocks, lists, imports } = source.language;
  const holdsItems = blocks.has(parent.type) || lists.has(parent.type);
  for (const node of parent.children) {
    if (!node.named || node.isComment || imports?.has(node.type)) continue;
    const [line, lastLine] = [source.lineOf(node.start), source.lastLineOf(node)];
    if (version.firstChanged(line, lastLine) === undefined) continue;
    if (
      holdsItems &&
      startsLine(version, node) &&
      isAllOpen(version, line, lastLine) &&
      !source.isBroken(node)
    )
      items.push({ version, node });
    if (lastLine > line) collectItems(version, node, items);
  }
}

function startsLine({ source }: Version, { start }: Node): boolean {
  return source.text.slice(source.offsetOf(source.lineOf(start)), start).trim() === "";
}

/** Git may keep any brace or blank line. */
function isAllOpen(version: Version, line: number, lastLine: number): boolean {
  for (let at = line; at <= lastLine; at++)
    if (!version.isOpen(at) && (at === line || /\w/.test(version.source.line(at)))) return false;
  return true;
}

class Finder {
  private readonly removed: Map<string, Item[]>;
  private readonly added: Map<string, Item[]>;
  private readonly free: Set<Node>;
  private readonly keys = new Map<Node, string>();

  constructor(
    private readonly pairs: Pairs,
    old: Item[],
    current: Item[],
  ) {
    this.removed = groupBy(old, sketchOf);
    this.added = groupBy(current, sketchOf);
    this.free = new Set([...old, ...current].map(({ node }) => node));
  }

  /** The longest run of removed items that comes back from this one on, unless that could be chance. */
  moveFrom(item: Item): Move | undefined {
    if (!this.isFree(item.node)) return undefined;
    const rivals = this.removed.get(sketchOf(item)) ?? [];
    const nearby =
      rivals.length > MOST_CANDIDATES
        ? rivals.filter(({ version }) => version.other === item.version)
        : rivals;
    const moves = nearby
      .filter((old) => this.isFree(old.node))
      .slice(0, MOST_CANDIDATES)
      .flatMap((old) => this.grow(old, item) ?? []);
    const local = moves.filter((move) => this.isLocal(move));
    const [best] = (local.length > 0 ? local : moves).sort(
      (one, other) => other.new.nodes.length - one.new.nodes.length,
    );
    if (!best) return undefined;
    const { line, lastLine } = placeOf(best.new);
    const letters = best.new.nodes.reduce((sum, { text }) => sum + text.replace(/\W/g, "").length, 0);
    if (lastLine - line + 1 >= LEAST_LINES && letters >= LEAST_LETTERS) return best;
    return local.length === 1 &&
      letters > 0 &&
      this.isOnlyOneAdded(item) &&
      !/^(return|break|continue|pass)\b\W*\w*\W*$/.test(item.node.text)
      ? best
      : undefined;
  }

  take(move: Move): void {
    for (const node of [...move.old.nodes, ...move.new.nodes]) {
      this.taken.add(node);
      for (let around = node.parent; around; around = around.parent) this.free.delete(around);
    }
  }

  private readonly taken = new Set<Node>();

  private isFree(node: Node): boolean {
    return this.free.has(node) && !this.taken.has(node) && !node.around((around) => this.taken.has(around));
  }

  private isLocal(move: Move): boolean {
    const [from, to] = [ownerOf(move.old), ownerOf(move.new)];
    return from
      ? to !== undefined && this.pairs.newOf.get(from) === to
      : !to && move.old.version.other === move.new.version;
  }

  private isOnlyOneAdded(item: Item): boolean {
    const ownerAt = ({ version, node }: Item): unknown => declarationAt(version.source, node.parent!.start);
    const twins = this.added.get(sketchOf(item))!;
    return (
      twins.length <= MOST_CANDIDATES * 4 &&
      !twins.some(
        (other) =>
          other !== item &&
          other.version === item.version &&
          ownerAt(other) === ownerAt(item) &&
          this.keyOf(other) === this.keyOf(item),
      )
    );
  }

  private grow(old: Item, current: Item): Move | undefined {
    const next = (node: Node | undefined): Node | undefined => {
      const after = node?.neighbour(1);
      return after && !after.named ? after.neighbour(1) : after;
    };
    let last: [Node, Node] | undefined;
    for (
      let [one, other]: (Node | undefined)[] = [old.node, current.node];
      one && other;
      [one, other] = [next(one), next(other)]
    ) {
      if (
        !this.isFree(one) ||
        !this.isFree(other) ||
        this.keyOf({ ...old, node: one }) !== this.keyOf({ ...current, node: other })
      )
        break;
      last = [one, other];
    }
    const upTo = ({ version, node }: Item, end: Node): Move["old"] => {
      const nodes = [node];
      while (nodes.at(-1) !== end) nodes.push(nodes.at(-1)!.sibling(1)!);
      return { version, nodes };
    };
    return last && { old: upTo(old, last[0]), new: upTo(current, last[1]) };
  }

  private keyOf({ version, node }: Item): string {
    if (!this.keys.has(node))
      this.keys.set(
        node,
        tokensOf(version.source, [node])
          .filter(isCode)
          .map(({ text, shape }) => `${shape} ${text}`)
          .join("\n"),
      );
    return this.keys.get(node)!;
  }
}

/** Equal for equal items, and cheaper than their tokens. */
function sketchOf({ version: { source }, node }: Item): string {
  const start = source.text.slice(node.start, Math.min(node.end, node.start + 200));
  return `${source.language.family} ${node.type} ${start.replace(/\W+/g, "").slice(0, 40)}`;
}
