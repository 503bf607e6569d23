import { groupBy } from "../../group-by.js";
import { declarationAt } from "../../syntax/outline.js";
import type { Node } from "../../syntax/node.js";
import { isCode, tokensOf } from "../../syntax/tokens/tokens.js";
import type { Pairs } from "./pairs.js";
import { type Version } from "../change/versions.js";
import { type Move, placeOf } from "../marks/moved/fold.js";
import { ownerOf } from "../marks/moved/order.js";

/** Between two functions, less than this could be chance. */
const LEAST_LINES = 3;
const LEAST_LETTERS = 30;
/** Removed statements tried for each added one, which keeps code that is all alike linear. */
const MOST_CANDIDATES = 12;

/** A statement or a list's item that is on changed lines. */
export interface Item {
  version: Version;
  node: Node;
  /** Equal for equal items, and cheaper than their tokens. */
  sketch: string;
}

/** Matches added items with equal removed ones, each at most once. */
export class Finder {
  private readonly removed: Map<string, Item[]>;
  private readonly added: Map<string, Item[]>;
  private readonly free: Set<Node>;
  private readonly taken = new Set<Node>();
  private readonly keys = new Map<Node, string>();

  constructor(
    private readonly pairs: Pairs,
    old: Item[],
    current: Item[],
  ) {
    this.removed = groupBy(old, ({ sketch }) => sketch);
    this.added = groupBy(current, ({ sketch }) => sketch);
    this.free = new Set([...old, ...current].map(({ node }) => node));
  }

  /** The longest run of removed items that comes back from this one on, unless that could be chance. */
  moveFrom(item: Item): Move | undefined {
    if (!this.isFree(item.node)) return undefined;
    const rivals = this.removed.get(item.sketch) ?? [];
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
    // Code that stood in several functions is boilerplate, and so is a test's set-up.
    if (!best || (local.length === 0 && (moves.length > 1 || isInTest(best.old)))) return undefined;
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
    const twins = this.added.get(item.sketch)!;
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

function isInTest(end: Move["old"]): boolean {
  const owner = ownerOf(end);
  return owner?.kind === "test" || owner?.kind === "suite";
}

export function toItem(version: Version, node: Node): Item {
  const { text, language } = version.source;
  const start = text.slice(node.start, Math.min(node.end, node.start + 200));
  return {
    version,
    node,
    sketch: `${language.family} ${node.type} ${start.replace(/\W+/g, "").slice(0, 40)}`,
  };
}
