// The program that client.ts starts. It answers each request in turn.
import { readFileSync } from "node:fs";
import { setFlagsFromString } from "node:v8";
import { type MessagePort, workerData } from "node:worker_threads";
import { Language, Parser } from "web-tree-sitter";
import { type ParseAnswer, type ParseRequest, SLOT } from "./flat-tree.js";
import { flatten, startRuntime } from "./flatten.js";
import { grammarFile } from "./grammar-file.js";

/** Tree-sitter reports progress once in so many steps. */
const STEPS_IN_REPORT = 100;
/**
 * V8's optimiser makes tree-sitter itself a third faster, but spends seconds and gigabytes on a large grammar. A
 * module keeps the flags that it was compiled under, so the process has these, its defaults, off only meanwhile.
 */
const OPTIMISING = ["wasm-tier-up", "wasm-dynamic-tiering", "wasm-lazy-compilation"];

const { port, answered } = workerData as { port: MessagePort; answered: Int32Array };
const parsers = new Map<string, Parser>();
const introduced = new Set<string>();

function parserFor(grammar: string): Parser {
  if (!parsers.has(grammar)) {
    const bytes = readFileSync(grammarFile(grammar));
    for (const flag of OPTIMISING) setFlagsFromString(`--no-${flag}`);
    try {
      parsers.set(grammar, new Parser().setLanguage(Language.loadSync(new WebAssembly.Module(bytes))));
    } finally {
      for (const flag of OPTIMISING) setFlagsFromString(`--${flag}`);
    }
  }
  return parsers.get(grammar)!;
}

function parse({ grammar, text, cuts, most }: ParseRequest): ParseAnswer {
  const parser = parserFor(grammar);
  const deadline = performance.now() + most.ms;
  let steps = 0;
  const tree = parser.parse(text, null, {
    progressCallback: () => (steps += STEPS_IN_REPORT) > most.steps || performance.now() > deadline,
  });
  if (!tree) {
    parser.reset();
    return steps > most.steps ? "too-hard" : "too-slow";
  }
  const { types, fields } = tree.language;
  const cells = flatten(tree, types.length, most.depth);
  tree.delete();
  if (!cells) return "too-deep";
  if (cuts.length > 0) restoreOffsets(cells, cuts);
  if (introduced.has(grammar)) return { cells };
  introduced.add(grammar);
  const named = (names: (string | null)[]): string[] => Array.from(names, (name) => name ?? "");
  return { cells, types: [...named(types), "ERROR"], fields: named(fields) };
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

await startRuntime();
port.on("message", (request: ParseRequest) => {
  let answer: ParseAnswer;
  try {
    answer = parse(request);
  } catch {
    answer = "failed";
  }
  port.postMessage(answer, typeof answer === "string" ? [] : [answer.cells.buffer as ArrayBuffer]);
  Atomics.add(answered, 0, 1);
  Atomics.notify(answered, 0);
});
