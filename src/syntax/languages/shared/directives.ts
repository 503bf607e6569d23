import type { Node } from "../../node.js";

const isDirective = (node: Node): boolean =>
  node.type === "preproc_directive" || (!node.named && node.type.startsWith("#"));

/** A directive's keyword stands for its whole line, as the grammars do not always see where that ends. */
export function spellDirective(node: Node): string | undefined {
  if (node.type === "preproc_arg") return node.text.trim();
  if (!isDirective(node)) return undefined;
  const rest = /(?:\\\r?\n|[^\n])*/y;
  rest.lastIndex = node.start;
  const line = rest.exec(node.tree.text)![0].trim().replace(/^#\s+/, "#");
  return /["'<]/.test(line) ? line : line.replace(/[ \t]+/g, " ");
}

/** The offsets of the directives that do not start their lines. */
export const misplacedDirectives = ({ tree }: Node): number[] =>
  tree
    .find((type) => type.startsWith("preproc_"))
    .flatMap(({ children }) => children.filter(isDirective))
    .map(({ start }) => start)
    .filter((start) => /\S/.test(tree.text.slice(tree.text.lastIndexOf("\n", start) + 1, start)))
    .sort((one, other) => one - other);

/** Macros are written in capitals. Those that assert put their arguments only into a message. */
export const isMacroArguments = (node: Node): boolean =>
  node.type === "argument_list" &&
  /^(?!\w*(ASSERT|EXPECT|CHECK|REQUIRE))_*([A-Z][A-Z\d_]*|x?str(ingify)?)$/.test(
    node.parent!.get("function")?.text ?? "",
  );

/** A `#pragma` changes the declarations after it. */
export const PRAGMAS = /^#\s*pragma (?!once).*/gm;
