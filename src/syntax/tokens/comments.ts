import type { Piece } from "../language.js";
import type { Node } from "../node.js";
import { perSource } from "../source.js";

const OPENER = /^(\/\/[/!]?|\/\*[*!]?(?!\/)|\/\*|#+|=begin)/;
const HOLDS_CODE = /```|<pre>|>>>/;

/** Comments that tools obey. Each applies to its own line or the next, or must stand exactly where it does. */
const DIRECTIVE =
  /^#!|^import "C"|(\/\/|\/\*|#)[ \t*/]{0,40}(eslint|[a-z]+lint\b|[\w-]+[- ]ignore|@ts-|@jsx|@flow|<reference|go:|\+build|line |export |noqa|nosec|no(lint|sonar|inspection)|lint:|type:|pragma:|pyright:|mypy:|fmt:|isort:|ruff:|rubocop:|phpcs:|clang-format|[#@]__|# source|-\*-|(en)?coding[:=]|frozen_string|vim:)/gim;

/** Each word has the comment's opener before it, as `///` and `//` mean different things. */
export function commentPieces(node: Node, exact: boolean): Piece[] {
  const { text } = node;
  // A carriage return here breaks the script.
  if (node.start === 0 && text.startsWith("#!"))
    return [{ text: /^[^\n]*/.exec(node.tree.text)![0], start: 0, end: node.end }];
  const opener = OPENER.exec(text)?.[0] ?? "";
  // Go obeys `//go:embed`, and takes `// go:embed` for prose.
  if (/^\/\/(go:|line |export |extern |nolint)/.test(text))
    return [{ text: text.trimEnd(), start: node.start, end: node.end }];
  const isBlock = opener.startsWith("/*");
  const inside = text.slice(opener.length, isBlock ? -2 : undefined);
  // Blanking the stars down the margin keeps the offsets.
  const prose = isBlock ? inside.replace(/(?<=\n[ \t]*)\*(?=\s|$)/g, " ") : inside;
  const byLine = exact || HOLDS_CODE.test(text);
  const unit = byLine ? /(?<=^|\n)(?<margin>[ \t]*\*)?[^\r\n]*/g : /[^ \t\r\n]+/g;
  return [...(byLine ? inside : prose).matchAll(unit)].map(({ 0: words, index, groups }) => {
    const start = node.start + opener.length + index;
    const kept = words.slice(groups?.margin?.length ?? 0).trimEnd();
    return { text: `${opener} ${kept}`, start: words ? start : start - 1, end: start + words.length };
  });
}

/** The offsets of the line ends that count, as they are around a directive such as `eslint-disable-line`. */
export const pinnedLineEnds = perSource((source): number[] => {
  const lines = new Set<number>();
  for (const { index } of source.text.matchAll(DIRECTIVE)) {
    const line = source.lineOf(index);
    for (const near of [line - 1, line, line + 1]) if (near > 0) lines.add(near);
  }
  return [...new Set([...lines].map((line) => source.offsetOf(line + 1) - 1))].sort(
    (one, other) => one - other,
  );
});
