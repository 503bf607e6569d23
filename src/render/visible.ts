import { type Phrase, plainText } from "../phrase.js";

// Control characters can drive a terminal, and direction marks can reorder what a reader sees.
const HIDDEN = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069\ufeff]/gu;
const NAMES: Record<string, string> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

function spelled(char: string): string {
  const point = char.charCodeAt(0);
  return (
    NAMES[char] ?? (point < 256 ? `\\x${point.toString(16).padStart(2, "0")}` : `\\u${point.toString(16)}`)
  );
}

/** Someone else's text, on one line, with nothing in it that acts. */
export function visibleLine(text: string): string {
  return text.replace(HIDDEN, spelled);
}

/** The same, keeping tabs and line breaks. */
export function visibleText(text: string): string {
  return text
    .replaceAll("\r\n", "\n")
    .replace(HIDDEN, (char) => (char === "\n" || char === "\t" ? char : spelled(char)));
}

export const lineOf = (phrase: Phrase): string => visibleLine(plainText(phrase));
