import { type Body, type Skipping, setOf } from "../../language.js";

/** Strings, comments, brackets, and the line break and indent before a line of code. */
const PIECE =
  /[()[\]{}]|\n[ \t]*(?=[^\s#])|#.*|\\\r?\n|"""(?:\\[^]|[^\\])*?"""|'''(?:\\[^]|[^\\])*?'''|"[^"\\\n]*(?:\\[^][^"\\\n]*)*"|'[^'\\\n]*(?:\\[^][^'\\\n]*)*'/g;
const DEFINITION = /(async )?def /y;

function find(text: string): Body[] {
  const bodies: Body[] = [];
  const open: { indent: number; head: number; start?: number }[] = [];
  let [depth, lastComment] = [0, -1];
  const closeUpTo = (indent: number, offset: number): void => {
    let end = offset;
    while (open.length > 0 && /\s/.test(text.charAt(end - 1))) end--;
    while ((open.at(-1)?.indent ?? -1) >= indent) {
      const { head, start } = open.pop()!;
      // A comment at either end may or may not be in the body's node.
      if (start && lastComment < end) bodies.push({ head, start, end });
    }
  };
  for (const { 0: piece, index } of text.matchAll(PIECE)) {
    const end = index + piece.length;
    if (piece[0] === "#") lastComment = end;
    else if ("([{".includes(piece)) depth++;
    else if (")]}".includes(piece)) depth--;
    else if (piece[0] === "\n" && depth === 0) {
      const [indent, innermost] = [piece.length - 1, open.at(-1)];
      if (innermost && innermost.indent >= indent) closeUpTo(indent, index);
      else if (innermost)
        innermost.start ??= /:\r?$/.test(text.slice(index - 2, index)) && lastComment < index - 1 ? end : 0;
      DEFINITION.lastIndex = end;
      if (DEFINITION.test(text)) open.push({ indent, head: index + 1 });
    }
  }
  closeUpTo(0, text.length);
  return bodies;
}

export const skipping: Skipping = {
  find,
  roles: setOf("function_definition.body"),
  empty: "00",
  around: ["async def f():\n", "\n"],
  needed: /\bimport\b/,
};
