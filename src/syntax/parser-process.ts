// The program that parser.ts starts. It answers each request in turn.
import { createRequire } from "node:module";
import { Language, Parser, type Tree } from "web-tree-sitter";
import { FLAG, type FlatTree, type ParseRequest, type ParseResult, SLOT } from "./flat-tree.js";

/** The parent ends an idle parser sooner. This is for a parent that cannot. */
const ORPHAN_MS = 20_000;

const parsers = new Map<string, Parser>();

async function parserFor(grammar: string): Promise<Parser> {
  if (!parsers.has(grammar)) {
    const file = `@repomix/tree-sitter-wasms/out/tree-sitter-${grammar}.wasm`;
    const language = await Language.load(createRequire(import.meta.url).resolve(file));
    parsers.set(grammar, new Parser().setLanguage(language));
  }
  return parsers.get(grammar)!;
}

async function parse({ grammar, text, cuts, mostDepth, mostMs }: ParseRequest): Promise<ParseResult> {
  const parser = await parserFor(grammar);
  const deadline = performance.now() + mostMs;
  const tree = parser.parse(text, null, { progressCallback: () => performance.now() > deadline });
  if (!tree) {
    parser.reset();
    return "too-slow";
  }
  try {
    const flat = flatten(tree, mostDepth);
    if (flat && cuts.length > 0) restoreOffsets(flat.cells, cuts);
    return flat ?? "too-deep";
  } finally {
    tree.delete();
  }
}

function flatten(tree: Tree, mostDepth: number): FlatTree | undefined {
  const cells = new Uint32Array(tree.rootNode.descendantCount * SLOT.count);
  const types: string[] = [];
  const typeNumbers = new Map<number, number>();
  const cursor = tree.walk();
  const open: number[] = [];
  let size = 0;
  try {
    for (;;) {
      const at = size * SLOT.count;
      const parent = open.at(-1);
      const id = cursor.nodeTypeId;
      if (!typeNumbers.has(id))
        typeNumbers.set(id, (types.push(cursor.nodeType) - 1) | (cursor.nodeIsNamed ? FLAG.named : 0));
      // Asking is slow, and only a node with an error can hold another.
      const mayHaveError = parent === undefined || cells[parent * SLOT.count]! & FLAG.hasError;
      const error = mayHaveError && (cursor.nodeType === "ERROR" || cursor.currentNode.hasError);
      cells[at] = typeNumbers.get(id)! | (cursor.currentFieldId << 16) | (error ? FLAG.hasError : 0);
      cells[at + SLOT.start] = cursor.startIndex;
      cells[at + SLOT.end] = cursor.endIndex;
      cells[at + SLOT.parent] = parent ?? 0;
      if (open.push(size++) > mostDepth) return undefined;
      if (cursor.gotoFirstChild()) continue;
      for (;;) {
        cells[open.pop()! * SLOT.count + SLOT.after] = size;
        if (open.length === 0)
          return { cells, types, fields: Array.from(tree.language.fields, (name) => name ?? "") };
        if (cursor.gotoNextSibling()) break;
        cursor.gotoParent();
      }
    }
  } finally {
    cursor.delete();
  }
}

function restoreOffsets(cells: Uint32Array, cuts: ParseRequest["cuts"]): void {
  for (let at = 0, passed = 0; at < cells.length; at += SLOT.count) {
    while (passed < cuts.length && cuts[passed]![0] <= cells[at + SLOT.start]!) passed++;
    let within = passed;
    while (within < cuts.length && cuts[within]![0] < cells[at + SLOT.end]!) within++;
    cells[at + SLOT.start]! += cuts[passed - 1]?.[1] ?? 0;
    cells[at + SLOT.end]! += cuts[within - 1]?.[1] ?? 0;
  }
}

const orphaned = setTimeout(() => process.exit(), ORPHAN_MS);
let turn: Promise<unknown> = Parser.init();
process.on("disconnect", () => process.exit());
process.on("message", (request: ParseRequest) => {
  turn = turn.then(async () => {
    process.send!(await parse(request));
    orphaned.refresh();
  });
});
