import type { Body } from "../../language.js";

/** Comments, strings and braces. A quote that stands alone starts something that this does not understand. */
const PIECE =
  /[{}]|\/\/.*|\/\*[^]*?(?:\*\/|$)|"""[^]*?"""|"[^"\\\n]*(?:\\[^][^"\\\n]*)*"|'[^'\\\n]*(?:\\.[^'\\\n]*)*'|`[^`\\]*(?:\\[^][^`\\]*)*`|["`]/g;
const CONTROL =
  /^\s*(\}\s*)?(if|else|for|foreach|while|do|switch|match|try|catch|finally|with|using|lock|fixed|synchronized)\b/;
/** The indent of the first line of code after a brace that ends its line. */
const FIRST_INDENT = /[ \t]*\r?\n(?:(?:#.*|[ \t]*)\r?\n)*([ \t]*)/y;
const LINE_START = /([ \t]*)(.?)/y;
/** Longer heads are rare, and their functions are simply parsed. */
const MOST_HEAD_LINES = 20;
const LONGEST_HEAD = 2000;

const matchAt = (pattern: RegExp, text: string, offset: number): RegExpExecArray | null => {
  pattern.lastIndex = offset;
  return pattern.exec(text);
};

/**
 * Finds bodies where counting braces and the indentation agree. `head` tests the text from the start of a
 * declaration up to its brace. Nothing is found inside a brace that follows a match of `opaque`.
 */
export function bodiesInBraces(head: RegExp, opaque?: RegExp): (text: string) => Body[] {
  return (text) => {
    const bodies: Body[] = [];
    const open: number[] = [];
    let doubtfulUpTo = -1;
    for (const { 0: piece, index } of text.matchAll(PIECE)) {
      if (piece === "{") open.push(index);
      else if (piece === '"' || piece === "`") doubtfulUpTo = index;
      else if (piece === "}" && open.length > 0) {
        const start = open.pop()!;
        if (opaque?.test(text.slice(Math.max(start - 2, 0), start)))
          while ((bodies.at(-1)?.start ?? 0) > start) bodies.pop();
        const from = start > doubtfulUpTo ? headOf(text, start, index) : undefined;
        const written = from === undefined ? "" : text.slice(from, start);
        if (written && head.test(written) && !CONTROL.test(written))
          bodies.push({ head: from!, start, end: index + 1 });
      }
    }
    return bodies;
  };
}

/** The start of the line that the closing brace lines up with, if the braces are laid out as a body's are. */
function headOf(text: string, opening: number, closing: number): number | undefined {
  const inside = matchAt(FIRST_INDENT, text, opening + 1)?.[1];
  if (!inside) return undefined;
  const lineStart = (offset: number): number => text.lastIndexOf("\n", offset - 1) + 1;
  const indent = closing - lineStart(closing);
  if (indent >= inside.length || text.slice(closing - indent, closing).trim()) return undefined;
  for (
    let [at, lines] = [lineStart(opening), 0];
    lines < MOST_HEAD_LINES && opening - at < LONGEST_HEAD;
    lines++
  ) {
    const [, margin, first] = matchAt(LINE_START, text, at)!;
    if (margin!.length <= indent && !/^[)>{}]?$/.test(first!) && !text.startsWith("where", at + indent))
      return at;
    if (at <= 1) break;
    at = lineStart(at - 1);
  }
  return undefined;
}
