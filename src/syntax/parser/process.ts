// The program that parser.ts starts. It answers each request in turn.
import { setFlagsFromString } from "node:v8";
import { Language, Parser } from "web-tree-sitter";
import { type ParseRequest, type ParseResult, SLOT } from "./flat-tree.js";
import { flatten, startRuntime } from "./flatten.js";
import { grammarFile } from "./grammar-file.js";

/** The parent ends an idle parser sooner. This is for a parent that cannot. */
const ORPHAN_MS = 20_000;

const parsers = new Map<string, Parser>();

async function parserFor(grammar: string): Promise<Parser> {
  if (!parsers.has(grammar)) {
    const language = await Language.load(grammarFile(grammar));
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
// V8's optimiser makes tree-sitter itself a third faster, but spends seconds and gigabytes on a large grammar.
// A module keeps the flags that it was compiled under.
let turn: Promise<unknown> = startRuntime().then(() => {
  setFlagsFromString("--no-wasm-tier-up");
  setFlagsFromString("--no-wasm-dynamic-tiering");
});
process.on("disconnect", () => process.exit());
process.on("message", (request: ParseRequest) => {
  turn = turn.then(async () => {
    process.send!(await parse(request));
    orphaned.refresh();
  });
});
