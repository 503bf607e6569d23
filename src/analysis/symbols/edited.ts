import type { Declaration } from "../../syntax/outline.js";
import { countUnmatched } from "../../align.js";
import { isCode, type Token, tokensOf } from "../../syntax/tokens/tokens.js";
import type { ParsedChange, Version } from "../change/versions.js";

/** Its code differs, other than in formatting. The declarations inside it answer for themselves. */
export function isEdited({ versions }: ParsedChange, old: Declaration, current: Declaration): boolean {
  if (ownText(old) === ownText(current)) return false;
  const [from, to] = [versions.get(old.source)!, versions.get(current.source)!];
  // A long function with a small edit is the usual case, and its changed lines are enough to tell.
  if (
    liesInPlace(from, old, current) &&
    countUnmatched(changedTexts(from, old), changedTexts(to, current)) > 0
  )
    return true;
  return ownTokens(old) !== ownTokens(current);
}

function ownText(declaration: Declaration): string {
  const { source, extent, end, children } = declaration;
  const start = Math.max(declaration.start, extent.find(({ isComment }) => !isComment)!.start);
  if (children.length === 0) return source.text.slice(start, end).trim();
  const cuts = [start, ...children.flatMap((child) => [child.start, child.end]), end];
  return cuts
    .flatMap((at, index) => (index % 2 === 0 && source.text.slice(at, cuts[index + 1]).trim()) || [])
    .join("\n");
}

/** Git keeps its first and last lines, so that the unchanged lines of the one are those of the other. */
function liesInPlace(from: Version, old: Declaration, current: Declaration): boolean {
  const [before, after] = [old, current].map(linesOf);
  return (
    from.other?.source === current.source &&
    old.owner === current.owner &&
    old.children.length + current.children.length === 0 &&
    before!.every((line, at) => !from.blockAt(line) && from.across(line) === after![at])
  );
}

const linesOf = (declaration: Declaration): [line: number, lastLine: number] => [
  declaration.source.lineOf(declaration.start),
  declaration.source.lastLineOf(declaration),
];

function changedTexts(version: Version, declaration: Declaration): string[] {
  const texts: string[] = [];
  for (const { block } of version.blocksWithin(...linesOf(declaration)))
    for (const token of version.tokensOf(block))
      if (isCode(token) && isWordOnOneLine(token)) texts.push(token.text);
  return texts;
}

/** Whether a bracket or a comma counts can depend on other lines. */
const isWordOnOneLine = ({ text, line, lastLine }: Token): boolean => line === lastLine && /\w/.test(text);

function ownTokens({ source, extent, start, end, children, owner }: Declaration): string {
  // A constructor or a receiver only follows its class's name.
  const ownClass = owner?.split(".").at(-1);
  let next = 0;
  const own = tokensOf(
    source,
    extent.filter(({ isComment }) => !isComment),
  ).filter((token) => {
    while (next < children.length && children[next]!.end <= token.start) next++;
    const isSeparator = children.length > 0 && token.text === ",";
    return (
      isCode(token) &&
      !isSeparator &&
      token.start >= start &&
      token.end <= end &&
      token.start < (children[next]?.start ?? Infinity)
    );
  });
  return own.map(({ text, shape }) => (text === ownClass ? "" : `${shape} ${text}`)).join("\n");
}
