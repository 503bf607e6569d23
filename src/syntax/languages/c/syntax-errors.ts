import type { Node } from "../../node.js";
import { ascending, marginOf } from "../shared/lines.js";

const DIRECTIVES = /^preproc_(?!arg|params|defined|directive)/;
const BARE_LINE_BREAK = /(?<!\\\r?)\n/;
const ONLY_A_COMMENT = /[ \t]*(\r?\n|\/[/*]|$)/y;

/** The last node that the grammar takes to be on the line of a word such as `#if`. */
function lastOnLine(word: Node): Node {
  const directive = word.parent!;
  if (word.type === "#else" || word.type === "#endif") return word;
  if (/^#(el)?if/.test(word.type)) return directive.get("condition") ?? directive.get("name") ?? word;
  return directive.parts.at(-1) ?? word;
}

function hasOwnLine(word: Node): boolean {
  const { text } = word.tree;
  const last = lastOnLine(word);
  const line = text.slice(word.start, last.end).replace(/\/\*[^]*?(\*\/|$)/g, " ");
  ONLY_A_COMMENT.lastIndex = last.end;
  return marginOf(word).trim() === "" && !BARE_LINE_BREAK.test(line) && ONLY_A_COMMENT.test(text);
}

/** A directive is exactly one line. The grammar lets it start late, end early and run on. */
export function directiveErrors(root: Node): number[] {
  const words = root.tree
    .find((type) => DIRECTIVES.test(type))
    .flatMap(({ children }) =>
      children.filter(({ type }) => type.startsWith("#") || type === "preproc_directive"),
    );
  return ascending(words.filter((word) => !hasOwnLine(word)).map(({ start }) => start));
}
