import { firstIndex } from "../first-index.js";
import { FLAG, type FlatTree, SLOT } from "./parser/flat-tree.js";

/** The function bodies that were left out of a tree, and how to get the cells of some, each with the body first. */
export interface Skipped {
  indexes: number[];
  parse(bodies: Node[]): Uint32Array[];
}

/**
 * Makes nodes as they are asked for: a change touches few of a file's. A skipped body is parsed when something
 * looks into it. Only `find` passes over such bodies, so what is found in a whole file must never be in one.
 */
export class Tree {
  readonly types: string[];
  /** The skipped bodies, in order. */
  readonly skipped: Node[];
  private readonly fields: string[];
  private cells: Uint32Array;
  private readonly nodes: (Node | undefined)[];
  /** The nodes of parsed bodies are added after so many. */
  private readonly ownNodes: number;
  /** For each skipped body, once it is parsed, the index of a copy of it that has its children. */
  private readonly copies = new Map<number, number | undefined>();

  constructor(
    flat: FlatTree,
    readonly text: string,
    private readonly skipping?: Skipped,
  ) {
    ({ cells: this.cells, types: this.types, fields: this.fields } = flat);
    this.ownNodes = flat.cells.length / SLOT.count;
    this.nodes = new Array<Node | undefined>(this.ownNodes);
    this.skipped = skipping?.indexes.map((index) => this.node(index)) ?? [];
    for (const { index } of this.skipped) this.copies.set(index, undefined);
  }

  cell(index: number, slot: number): number {
    return this.cells[index * SLOT.count + slot]!;
  }

  node(index: number): Node {
    return (this.nodes[index] ??= new Node(this, index));
  }

  /** The named nodes of the wanted types, in document order. */
  find(isWanted: (type: string) => boolean, within?: Node): Node[] {
    return this.indexesOf(isWanted, within).map((index) => this.node(index));
  }

  /** The same, for a caller that will want few of them as nodes. */
  indexesOf(isWanted: (type: string) => boolean, within?: Node): number[] {
    const first = this.opened(within?.index ?? 0);
    const { cells, types } = this;
    const wanted = new Array<boolean | undefined>(types.length);
    const found: number[] = [];
    for (let index = first, after = this.cell(first, SLOT.after); index < after; index++) {
      const kind = cells[index * SLOT.count]!;
      if (kind & FLAG.named && (wanted[kind & 0xffff] ??= isWanted(types[kind & 0xffff]!)))
        found.push(index === first ? (within?.index ?? 0) : index);
    }
    return found;
  }

  fieldAt(index: number): string {
    return this.fields[(this.cell(index, SLOT.kind) >> 16) & 0xfff] ?? "";
  }

  textAt(index: number): string {
    return this.text.slice(this.cell(index, SLOT.start), this.cell(index, SLOT.end));
  }

  /** The innermost node that holds the character at `offset`. */
  nodeAt(offset: number): Node {
    const top = this.skippedAt(offset)?.index ?? 0;
    const first = this.opened(top);
    let low = first;
    for (let high = this.cell(first, SLOT.after) - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (this.cell(middle, SLOT.start) <= offset) low = middle;
      else high = middle - 1;
    }
    while (low > first && this.cell(low, SLOT.end) <= offset) low = this.cell(low, SLOT.parent);
    return this.node(low > first ? low : top);
  }

  skippedAt(offset: number): Node | undefined {
    const body = this.skipped[firstIndex(this.skipped, ({ end }) => end > offset)];
    return body && body.start <= offset ? body : undefined;
  }

  skippedWithin({ start, end }: { start: number; end: number }): Node[] {
    const { skipped } = this;
    return skipped.slice(
      firstIndex(skipped, (body) => body.end > start),
      firstIndex(skipped, (body) => body.start >= end),
    );
  }

  holds(outer: Node, inner: Node): boolean {
    const isAcross = inner.index >= this.ownNodes && outer.index < this.ownNodes;
    const { index } = isAcross ? this.skippedAt(inner.start)! : inner;
    return index >= outer.index && index < this.cell(outer.index, SLOT.after);
  }

  /** The index after which a node's children stand. */
  opened(index: number): number {
    if (!this.copies.has(index)) return index;
    this.parseSkipped([this.node(index)]);
    return this.copies.get(index)!;
  }

  /** Several at once cost less than each in turn. */
  parseSkipped(bodies: Node[]): void {
    const waiting = bodies.filter(({ index }) => this.copies.get(index) === undefined);
    if (waiting.length > 0)
      this.skipping!.parse(waiting).forEach((cells, at) => this.graft(waiting[at]!, cells));
  }

  private graft(body: Node, added: Uint32Array): void {
    const copy = this.nodes.length;
    const length = copy * SLOT.count + added.length;
    if (length > this.cells.length) {
      const larger = new Uint32Array(Math.ceil(length * GROWTH));
      larger.set(this.cells);
      this.cells = larger;
    }
    for (let at = 0; at < added.length; at += SLOT.count) {
      const parent = added[at + SLOT.parent]!;
      added[at + SLOT.parent] = parent === 0 ? body.index : copy + parent;
      added[at + SLOT.after]! += copy;
      this.nodes.push(undefined);
    }
    this.cells.set(added, copy * SLOT.count);
    this.copies.set(body.index, copy);
  }
}

/** Room to spare, so that adding many bodies copies the cells only a few times. */
const GROWTH = 1.5;
const NO_CHILDREN: Node[] = [];

export class Node {
  readonly type: string;
  /** What its parent calls it, such as "name" or "body". Empty if nothing. */
  readonly field: string;
  /** False for keywords and punctuation. */
  readonly named: boolean;
  readonly hasError: boolean;
  readonly start: number;
  readonly end: number;
  private knownChildren: Node[] | undefined;
  private position = 0;

  constructor(
    readonly tree: Tree,
    readonly index: number,
  ) {
    const kind = tree.cell(index, SLOT.kind);
    this.type = tree.types[kind & 0xffff]!;
    this.field = tree.fieldAt(index);
    this.named = (kind & FLAG.named) !== 0;
    this.hasError = (kind & FLAG.hasError) !== 0;
    this.start = tree.cell(index, SLOT.start);
    this.end = tree.cell(index, SLOT.end);
  }

  get text(): string {
    return this.tree.text.slice(this.start, this.end);
  }

  get parent(): Node | undefined {
    return this.index === 0 ? undefined : this.tree.node(this.tree.cell(this.index, SLOT.parent));
  }

  /** Its parent's type and its field, as in "call.function". */
  get role(): string {
    return `${this.parent?.type}.${this.field}`;
  }

  get isComment(): boolean {
    return this.named && this.type.endsWith("comment");
  }

  get children(): Node[] {
    if (this.knownChildren) return this.knownChildren;
    const { tree } = this;
    const own = tree.opened(this.index);
    const after = tree.cell(own, SLOT.after);
    let count = 0;
    for (let index = own + 1; index < after; index = tree.cell(index, SLOT.after)) count++;
    // An array that grows keeps room for seventeen, and most nodes have under four.
    const children = count === 0 ? NO_CHILDREN : new Array<Node>(count);
    for (let index = own + 1, at = 0; at < count; index = tree.cell(index, SLOT.after), at++)
      (children[at] = tree.node(index)).position = at;
    return (this.knownChildren = children);
  }

  /** The children other than keywords, punctuation and comments. */
  get parts(): Node[] {
    return this.children.filter((child) => child.named && !child.isComment);
  }

  /** The child with this field name. */
  get(field: string): Node | undefined {
    const { tree } = this;
    const own = tree.opened(this.index);
    const after = tree.cell(own, SLOT.after);
    for (let index = own + 1; index < after; index = tree.cell(index, SLOT.after))
      if (tree.fieldAt(index) === field) return tree.node(index);
    return undefined;
  }

  /** The first child of this type. */
  child(type: string): Node | undefined {
    return this.children.find((child) => child.type === type);
  }

  sibling(distance: number): Node | undefined {
    // Listing the children is what gives each its position.
    const siblings = this.parent?.children;
    return siblings?.[this.position + distance];
  }

  /** The nearest sibling after it, or with -1 before it, that is no comment. */
  neighbour(step: 1 | -1): Node | undefined {
    let node = this.sibling(step);
    while (node?.isComment) node = node.sibling(step);
    return node;
  }

  /** The nearest node around it that passes the test. */
  around(test: (node: Node) => boolean): Node | undefined {
    let node = this.parent;
    while (node && !test(node)) node = node.parent;
    return node;
  }

  holds(other: Node): boolean {
    return this.tree.holds(this, other);
  }
}
