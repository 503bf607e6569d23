import type { Piece } from "../language.js";
import type { Node } from "../node.js";
import { perSource, type Source } from "../source.js";

const OPENER = /^(\/\/[/!]?|\/\*[*!]?(?!\/)|\/\*|#+|=begin)/;
/** In characters. Looking further back for the start of a line would be slow in a long comment. */
const WIDEST_MARGIN = 80;
const NO_CODE = /^\s*(\/[/*]|\*[\s/]|#\s)|^\s+$/;
const HOLDS_CODE = /```|<pre>|>>>/;

/** Comments that tools obey. Each applies to its own line or the next, or must stand exactly where it does. */
const DIRECTIVE =
  /^#!|^import "C"|(\/\/|\/\*|#)[ \t*/]{0,40}(eslint|[a-z]+lint\b|[\w-]+[- ]ignore|@ts-|@jsx|@flow|<reference|go:|\+build|line |export |noqa|nosec|no(lint|sonar|inspection)|lint:|type:|pragma:|pyright:|mypy:|fmt:|isort:|ruff:|rubocop:|phpcs:|clang-format|[#@]__|# source|-\*-|(en)?coding[:=]|frozen_string|vim:)/gim;

/** A label or a tag that is meant for people. */
const FOR_PEOPLE =
  /^((TODO|FIXME|XXX|HACK|NOTE|NB|SAFETY|WARNING|BUG)\b|https?:|[A-Z][a-z]+:$|@(param|returns?|throws|exception|see|since|author|example|brief)$)/;
/** A word, perhaps in brackets or quotes, a name from the code, a number, or punctuation alone. */
const PLAIN_WORD =
  /^([("'`*_]*[\p{L}\d][^\s:=[@$]*:?|[^\p{L}\d]+|\[?`.*|\[.*\]:|\{@(link|code).*|<\/?(p|li|ul|ol|b|i|em|br|code|pre|c|summary|remarks|returns|value|example|exception|inheritdoc|(type)?param\w*|para|see\w*)\b.*)$/u;
/** The first words of a directive that is spelt like prose: `c8 ignore next`, `NOSONAR`, `coverage: off`. */
const COMMAND =
  /^([a-z][\w.-]*:(\s|$)|(NO|no)(?!(t|te|ne|w|de|des|thing|rmal\w*)?\b)\w+(\s*$|[:([])|skipcq|[A-Z]+_[A-Z_]+\s*$|(\S+[ _-])?(ignore|disable|suppress|skip)([_-]\w|\s*$| (next|line|once|if|else|start)\b))/;

/** Whether a comment's line, without its opener, is plainly for people. Any other may be for a tool. */
function isProseLine(line: string): boolean {
  const words = line.trim();
  const first = /^\S*/.exec(words)![0];
  return first === "" || FOR_PEOPLE.test(first) || (PLAIN_WORD.test(first) && !COMMAND.test(words));
}

const linesOf = (text: string): string[] =>
  text
    .replace(OPENER, "")
    .replace(/\*\/$/, "")
    .split("\n")
    .map((line) => line.replace(/^\s*\*+/, ""));

/** No tool is likely to read it, and it holds no code. */
export const isProse = ({ text }: Node): boolean =>
  !HOLDS_CODE.test(text) && text.search(DIRECTIVE) < 0 && linesOf(text).every(isProseLine);

/** Each word has the comment's opener before it, as `///` and `//` mean different things. */
export function commentPieces(node: Node, exact: boolean): Piece[] {
  const { text } = node;
  // A carriage return here breaks the script.
  if (node.start === 0 && text.startsWith("#!"))
    return [{ text: /^[^\n]*/.exec(node.tree.text)![0], start: 0, end: node.end }];
  const opener = OPENER.exec(text)?.[0] ?? "";
  const isBlock = opener.startsWith("/*");
  // Go obeys `//go:generate` only with no space in it or before it, and flake8 `# noqa` only with one.
  if (
    !isBlock &&
    !text.trimEnd().includes("\n") &&
    (/^\/\/(line|export|extern) /.test(text) || !isProseLine(text.slice(opener.length)))
  ) {
    const needsMargin = /^\/\/(go:generate|line )/.test(text);
    const margin = needsMargin && node.start > 0 && node.tree.text[node.start - 1] !== "\n" ? " " : "";
    return [{ text: margin + text.trimEnd(), start: node.start, end: node.end }];
  }
  const inside = text.slice(opener.length, isBlock ? -2 : undefined);
  // Blanking the stars down the margin keeps the offsets.
  const prose = isBlock ? inside.replace(/(?<=\n[ \t]*)\*(?=\s|$)/g, " ") : inside;
  const byLine = exact || HOLDS_CODE.test(text);
  const unit = byLine ? /(?<=^|\n)(?<margin>[ \t]*\*)?[^\r\n]*/g : /[^ \t\r\n]+/g;
  return [...(byLine ? inside : prose).matchAll(unit)].map(({ 0: words, index, groups }) => {
    const start = node.start + opener.length + index;
    const kept = words.slice(groups?.margin?.length ?? 0).trimEnd();
    // A tag or a label counts only at the start of a line.
    const leads =
      !byLine &&
      /^[@+$]\w|^Deprecated:/.test(kept) &&
      /(^|\n)[ \t]*$/.test(prose.slice(Math.max(index - WIDEST_MARGIN, 0), index));
    return {
      text: `${opener}${leads ? "\n" : " "}${kept}`,
      start: words ? start : start - 1,
      end: start + words.length,
    };
  });
}

/** The offsets of the comments that do not start as prose. A skipped body has no changed line. */
function toolComments({ text, tree }: Source): number[] {
  return [...text.matchAll(/(?:\/\/[/!]?|\/\*+|#+)(?=(.{0,80}))/g)].flatMap(({ 1: words, index }) => {
    if (isProseLine(words!.replace(/\*\/.*/, "")) || tree.skippedAt(index)) return [];
    const node = tree.nodeAt(index);
    const comment = node.isComment ? node : node.parent;
    return comment?.isComment && comment.start === index ? index : [];
  });
}

/**
 * The offsets of the line ends that count, as they are around a directive such as `eslint-disable-line`, or between
 * it and the end of the next line of code.
 */
export const pinnedLineEnds = perSource((source): number[] => {
  const lines = new Set<number>();
  const directives = [...source.text.matchAll(DIRECTIVE)].map(({ index }) => index);
  let covered = 0;
  for (const index of [...directives, ...toolComments(source)].sort((one, other) => one - other)) {
    const line = source.lineOf(index);
    if (line > 1) lines.add(line - 1);
    lines.add(line);
    if (line < covered) continue;
    for (covered = line + 1; NO_CODE.test(source.line(covered)); covered++) lines.add(covered);
    lines.add(covered);
  }
  return [...new Set([...lines].map((line) => source.offsetOf(line + 1) - 1))].sort(
    (one, other) => one - other,
  );
});
