// Runs in the parser's thread only. The library's cursor took a third as long as parsing, so this reads tree-sitter's
// structures where they lie. That is why package.json pins the library's version, and a test compares the two.
import { Parser, type Tree } from "web-tree-sitter";
import { FLAG, SLOT } from "./flat-tree.js";

/** Offsets in bytes, from tree-sitter's subtree.h and parser.h. A small leaf has no node, and lies in its slot. */
const SLOT_BYTES = 8;
const LEAF = { flags: 0, symbol: 1, padding: 6, size: 7 };
const NODE = { padding: 4, size: 16, errorCost: 32, children: 36, symbol: 40, flags: 44, production: 66 };
const GRAMMAR = { fieldCount: 32, aliasRow: 36, slices: 64, entries: 68, kinds: 72, public: 76, aliases: 84 };
const IS = { visible: 1, named: 2, extra: 4, missingNode: 1 << 9, missingLeaf: 1 << 4 };
const ERROR_SYMBOL = 0xffff;

const runtime = {} as { HEAP32: Int32Array };

/** Emscripten makes the object of options into the module, which is how its memory is reached. */
export const startRuntime = (): Promise<void> => Parser.init(runtime as Parameters<typeof Parser.init>[0]);

/** The cells of a tree's visible nodes. `errorType` is the number for an error, which no grammar lists. */
export function flatten(tree: Tree, errorType: number, mostDepth: number): Uint32Array | undefined {
  const { buffer } = runtime.HEAP32;
  const [bytes, halves, words] = [new Uint8Array(buffer), new Uint16Array(buffer), new Uint32Array(buffer)];
  const root = (tree as unknown as [number])[0];
  const grammar = words[(root + SLOT_BYTES) >> 2]!;
  const at = (member: number): number => words[(grammar + member) >> 2]!;
  const [slices, entries, kinds] = [at(GRAMMAR.slices) >> 1, at(GRAMMAR.entries), at(GRAMMAR.kinds)];
  const [publicSymbols, aliases] = [at(GRAMMAR.public) >> 1, at(GRAMMAR.aliases) >> 1];
  const [aliasRow, hasFields] = [halves[(grammar + GRAMMAR.aliasRow) >> 1]!, at(GRAMMAR.fieldCount) > 0];

  const fieldOf = (production: number, position: number): number => {
    const first = entries + 4 * halves[slices + 2 * production]!;
    for (let entry = first, end = first + 4 * halves[slices + 2 * production + 1]!; entry < end; entry += 4)
      if (bytes[entry + 2] === position && bytes[entry + 3] === 0) return halves[entry >> 1]!;
    return 0;
  };

  const cells = new Uint32Array(tree.rootNode.descendantCount * SLOT.count);
  // The open nodes, hidden ones too, with what to go on with after each. A long list is a deep tree of hidden nodes.
  const open: number[] = [];
  let [slot, endSlot, production, position, inherited] = [root, root + SLOT_BYTES, 0, 0, 0];
  let [offset, size, parent, depth] = [0, 0, 0, 0];
  for (;;) {
    while (slot === endSlot) {
      if (open.length === 0) return cells;
      if (open.pop()) {
        cells[parent * SLOT.count + SLOT.after] = size;
        parent = cells[parent * SLOT.count + SLOT.parent]!;
        depth--;
      }
      inherited = open.pop()!;
      position = open.pop()!;
      production = open.pop()!;
      endSlot = open.pop()!;
      slot = open.pop()!;
    }
    const node = bytes[slot + LEAF.flags]! & 1 ? 0 : words[slot >> 2]!;
    const flags = node ? halves[(node + NODE.flags) >> 1]! : bytes[slot + LEAF.flags]! >> 1;
    const start = offset + (node ? words[(node + NODE.padding) >> 2]! : bytes[slot + LEAF.padding]!);
    const end = start + (node ? words[(node + NODE.size) >> 2]! : bytes[slot + LEAF.size]!);
    const children = node && words[(node + NODE.children) >> 2]!;
    const isExtra = flags & IS.extra;
    const alias = isExtra || production === 0 ? 0 : halves[aliases + production * aliasRow + position]!;
    const field = isExtra ? 0 : (hasFields && production && fieldOf(production, position)) || inherited;
    const isVisible = alias !== 0 || (flags & IS.visible) !== 0 || size === 0;
    if (isVisible) {
      if (depth >= mostDepth) return undefined;
      const symbol = alias || (node ? halves[(node + NODE.symbol) >> 1]! : bytes[slot + LEAF.symbol]!);
      const isNamed = alias ? bytes[kinds + 3 * alias + 1] : flags & IS.named;
      const hasError = node
        ? words[(node + NODE.errorCost) >> 2] || flags & IS.missingNode || symbol === ERROR_SYMBOL
        : flags & IS.missingLeaf;
      const type = symbol === ERROR_SYMBOL ? errorType : halves[publicSymbols + symbol]!;
      const cell = size++ * SLOT.count;
      cells[cell] = type | (field << 16) | (isNamed ? FLAG.named : 0) | (hasError ? FLAG.hasError : 0);
      cells[cell + SLOT.start] = start >> 1;
      cells[cell + SLOT.end] = end >> 1;
      cells[cell + SLOT.parent] = parent;
      cells[cell + SLOT.after] = size;
    }
    slot += SLOT_BYTES;
    if (!isExtra) position++;
    if (children === 0) {
      offset = end;
      continue;
    }
    open.push(slot, endSlot, production, position, inherited, Number(isVisible));
    slot = node - children * SLOT_BYTES;
    endSlot = node;
    production = halves[(node + NODE.production) >> 1]!;
    position = 0;
    inherited = isVisible ? 0 : field;
    if (isVisible) {
      parent = size - 1;
      depth++;
    }
  }
}
