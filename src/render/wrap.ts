import { stripVTControlCharacters } from "node:util";
import { eastAsianWidth } from "get-east-asian-width";

/** Below this many columns of text, lines that overflow are easier to read than wrapped ones. */
const NARROWEST = 20;

/** How many columns of a terminal the text takes. Colours take none. */
export function columnsOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  let columns = 0;
  for (const char of stripVTControlCharacters(text).replace(/[\p{Mn}\p{Me}\p{Cf}]/gu, ""))
    columns += char === "\t" ? 8 : eastAsianWidth(char.codePointAt(0)!);
  return columns;
}

/**
 * Breaks one line at spaces, and starts each further line with `hanging`: by default, enough to line up
 * with its own text. A word that is too long, such as an address, stays whole so that it can be copied.
 */
export function wrap(line: string, width: number, hanging = hangingOf(line)): string[] {
  if (columnsOf(line) <= width) return [line];
  const indent = columnsOf(hanging);
  const limit = Math.max(width, indent + NARROWEST);
  const lines: string[] = [];
  let [current, used] = ["", 0];
  // Chinese and Japanese have no spaces, and may break before any of their letters.
  for (const piece of line.match(/ *[^ ][^ \p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]*| +$/gu) ?? []) {
    const word = piece.replace(/^ +/, "");
    if (word === "") break;
    if (used > indent && used + columnsOf(piece) > limit) {
      lines.push(current);
      [current, used] = [hanging + word, indent + columnsOf(word)];
    } else [current, used] = [current + piece, used + columnsOf(piece)];
  }
  return [...lines, current];
}

/** Spaces in place of a list's marker. A quotation's marks are repeated. */
function hangingOf(line: string): string {
  return /^[ \t>]*(?:(?:[-*+]|\d+[.)]) +)?/.exec(line)![0].replace(/[^\t>]/g, " ");
}

/** Wraps a comment's lines, except those of fenced code and of tables. */
export function wrapProse(text: string, width: number): string[] {
  let fence: string | undefined;
  return text.split("\n").flatMap((line) => {
    const [, marks = "", after] = /^[\s>]*(`{3,}|~{3,})([^`]*)$/.exec(line) ?? [];
    if (fence === undefined && marks) fence = marks;
    else if (fence && marks.startsWith(fence) && after?.trim() === "") fence = undefined;
    return fence !== undefined || line.startsWith("|") ? [line] : wrap(line, width);
  });
}
