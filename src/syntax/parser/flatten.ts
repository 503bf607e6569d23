// Runs in the parser's process only.
import { Parser, type Tree } from "web-tree-sitter";
import { FLAG, type FlatTree, SLOT } from "./flat-tree.js";

type CursorCall =
  | `${"new" | "delete" | "current_node" | "current_field_id" | "start_index" | "end_index"}`
  | `current_node_${"type_id" | "is_named"}`
  | `goto_${"first_child" | "next_sibling" | "parent"}`;

/** The WebAssembly module behind web-tree-sitter. Its functions take a cursor or a node from one shared buffer. */
type Runtime = Record<
  `_ts_${`tree_cursor_${CursorCall}` | "tree_root_node" | "node_has_error"}_wasm`,
  (tree: number) => number
> & { _ts_init(): number; HEAP32: Int32Array };

const CURSOR_WORDS = 4;

const runtime = {} as Runtime;
let bufferIndex = 0;

export async function startRuntime(): Promise<void> {
  // Emscripten makes the object of options into the module.
  await Parser.init(runtime as Parameters<typeof Parser.init>[0]);
  bufferIndex = runtime._ts_init() / Int32Array.BYTES_PER_ELEMENT;
}

/**
 * The library's `TreeCursor` copies itself into the buffer for every question, which took as long as parsing.
 * Here it stays in the buffer. That is why package.json pins the library's version, and a test compares the two.
 */
export function flatten(tree: Tree, mostDepth: number): FlatTree | undefined {
  const {
    _ts_tree_cursor_current_node_type_id_wasm: typeId,
    _ts_tree_cursor_current_node_is_named_wasm: isNamed,
    _ts_tree_cursor_current_field_id_wasm: fieldId,
    _ts_tree_cursor_start_index_wasm: startOf,
    _ts_tree_cursor_end_index_wasm: endOf,
    _ts_tree_cursor_goto_first_child_wasm: toFirstChild,
    _ts_tree_cursor_goto_next_sibling_wasm: toNextSibling,
    _ts_tree_cursor_goto_parent_wasm: toParent,
  } = runtime;
  const address = (tree as unknown as [number])[0];
  const cells = new Uint32Array(tree.rootNode.descendantCount * SLOT.count);
  const types: string[] = [];
  const kinds = new Map<number, number>();
  runtime._ts_tree_root_node_wasm(address);
  runtime._ts_tree_cursor_new_wasm(address);
  try {
    for (let size = 0, parent = 0, depth = 1; depth <= mostDepth;) {
      const at = size * SLOT.count;
      const id = typeId(address);
      let kind = kinds.get(id);
      if (kind === undefined) {
        kind = (types.push(tree.language.types[id] || "ERROR") - 1) | (isNamed(address) ? FLAG.named : 0);
        kinds.set(id, kind);
      }
      // Asking is slow, and only a node with an error can hold another.
      const mayHaveError = size === 0 || cells[parent * SLOT.count]! & FLAG.hasError;
      const error = mayHaveError && (types[kind & 0xffff] === "ERROR" || hasError(address));
      cells[at] = kind | (fieldId(address) << 16) | (error ? FLAG.hasError : 0);
      cells[at + SLOT.start] = startOf(address);
      cells[at + SLOT.end] = endOf(address);
      cells[at + SLOT.parent] = parent;
      if (toFirstChild(address)) {
        parent = size++;
        depth++;
        continue;
      }
      cells[at + SLOT.after] = ++size;
      while (depth > 1 && !toNextSibling(address)) {
        toParent(address);
        depth--;
        cells[parent * SLOT.count + SLOT.after] = size;
        parent = cells[parent * SLOT.count + SLOT.parent]!;
      }
      if (depth === 1)
        return { cells, types, fields: Array.from(tree.language.fields, (name) => name ?? "") };
    }
    return undefined;
  } finally {
    runtime._ts_tree_cursor_delete_wasm(address);
  }
}

const savedCursor = new Int32Array(CURSOR_WORDS);

/** The node takes the cursor's place in the buffer for a moment. */
function hasError(tree: number): boolean {
  for (let word = 0; word < CURSOR_WORDS; word++) savedCursor[word] = runtime.HEAP32[bufferIndex + word]!;
  runtime._ts_tree_cursor_current_node_wasm(tree);
  const found = runtime._ts_node_has_error_wasm(tree) === 1;
  runtime.HEAP32.set(savedCursor, bufferIndex);
  return found;
}
