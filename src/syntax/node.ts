import { FLAG, type FlatTree, SLOT } from "./parser/flat-tree.js";

/** Makes nodes as they are asked for: a change touches few of a file's. */
export class Tree {
  private readonly nodes: (Node | undefined)[];

  constructor(
    readonly flat: FlatTree,
    readonly text: string,
  ) {
    this.nodes = new Array<Node | undefined>(flat.cells.length / SLOT.count);
  }

  cell(index: number, slot: number): number {
    return this.flat.cells[index * SLOT.count + slot]!;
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
    const wanted = this.flat.types.map(isWanted);
    const found: number[] = [];
    for (let index = within?.index ?? 0, after = this.cell(index, SLOT.after); index < after; index++) {
      const kind = this.cell(index, SLOT.kind);
      if (wanted[kind & 0xffff] && kind & FLAG.named) found.push(index);
    }
    return found;
  }

  fieldAt(index: number): string {
    return this.flat.fields[(this.cell(index, SLOT.kind) >> 16) & 0xfff] ?? "";
  }

  textAt(index: number): string {
    return this.text.slice(this.cell(index, SLOT.start), this.cell(index, SLOT.end));
  }

  /** The innermost node that holds the character at `offset`. */
  nodeAt(offset: number): Node {
    let low = 0;
    for (let high = this.cell(0, SLOT.after) - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (this.cell(middle, SLOT.start) <= offset) low = middle;
      else high = middle - 1;
    }
    while (low > 0 && this.cell(low, SLOT.end) <= offset) low = this.cell(low, SLOT.parent);
    return this.node(low);
  }
}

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
    this.type = tree.flat.types[kind & 0xffff]!;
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
    const after = tree.cell(this.index, SLOT.after);
    let count = 0;
    for (let index = this.index + 1; index < after; index = tree.cell(index, SLOT.after)) count++;
    // An array that grows keeps room for seventeen, and most nodes have under four.
    const children = count === 0 ? NO_CHILDREN : new Array<Node>(count);
    for (let index = this.index + 1, at = 0; at < count; index = tree.cell(index, SLOT.after), at++)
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
    const after = tree.cell(this.index, SLOT.after);
    for (let index = this.index + 1; index < after; index = tree.cell(index, SLOT.after))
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
    return other.index >= this.index && other.index < this.tree.cell(this.index, SLOT.after);
  }
}
