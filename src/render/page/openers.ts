import type { HLJSApi } from "highlight.js";

/** The quote of a string that may run over several lines. */
const LONG_QUOTES: Record<string, string> = {
  go: "`",
  java: '"""',
  javascript: "`",
  kotlin: '"""',
  python: '"""',
  rust: '"',
  scala: '"""',
  swift: '"""',
  typescript: "`",
};

function startsInComment(lines: string[]): boolean {
  const text = lines.join("\n");
  if (/^\s*\*(\s|\/|$)/.test(text) && lines.every((line) => /^\s*(\*|$)/.test(line))) return true;
  const close = text.search(/(^|\s)\*\/\s*$/m);
  return close >= 0 && !text.slice(0, close + 1).includes("/*");
}

/** The first quote without a partner on its line closes a string, if no value can start there. */
function startsInString(lines: string[], quote: string): boolean {
  const parts = lines.map((line) => line.replace(/\\./g, "__").split(quote));
  const at = parts.findIndex(({ length }) => length % 2 === 0);
  const [before = "", after, ...more] = parts[at] ?? [];
  if (after === undefined || more.length > 0 || /^\s*(\/\/|#)/.test(before)) return false;
  if (/^[),;]+\s*$/.test(after)) return true;
  if (after.trim() !== "") return false;
  // A name right before a backtick is a template's tag.
  if (quote === "`" && /[\w>)]$/.test(before)) return false;
  const lead = [...lines.slice(0, at), before].findLast((line) => line.trim())?.trim();
  return lead ? !/([:=(,[+]|=>|\breturn)\s*[rbfu]{0,2}#*$/i.test(lead) : !lines[at + 1]?.trim();
}

/** A hunk may start inside a comment or a string. If its lines show that, this is what opened it. */
export function openerOf(lines: string[], language: string, highlighter: HLJSApi): string {
  const hasBlockComments = (): boolean =>
    highlighter.highlight("/* */", { language }).value.startsWith('<span class="hljs-comment');
  if (startsInComment(lines) && hasBlockComments()) return "/* ";
  const quote = LONG_QUOTES[language];
  return quote && startsInString(lines, quote) ? `${quote} ` : "";
}
