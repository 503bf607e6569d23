import { createRequire } from "node:module";

/** Where a language's `grammar` is installed. */
export function grammarFile(grammar: string): string {
  const isPath = grammar.endsWith(".wasm");
  const file = isPath ? grammar : `@repomix/tree-sitter-wasms/out/tree-sitter-${grammar}.wasm`;
  return createRequire(import.meta.url).resolve(file);
}
