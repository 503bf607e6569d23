// Code is the same if its tokens are: `areSameTokens`. This says which tokens to compare.
import { countUnmatched } from "../../align.js";
import type { Node } from "../../syntax/node.js";
import type { Declaration } from "../../syntax/outline.js";
import type { Source } from "../../syntax/source.js";
import { areSameTokens, isCode, type Token, tokensOf } from "../../syntax/tokens/tokens.js";
import type { Version } from "../change/versions.js";

/** The tokens of some neighbouring nodes, without comments. */
export const codeOf = (source: Source, nodes: Node[]): Token[] => tokensOf(source, nodes).filter(isCode);

/** Text without what a formatter chooses. It serves to know a piece of a line again, and proves nothing. */
export const looseText = (text: string): string => text.replace(/[\s,;'"(){}]/g, "");

/** With their comments, and with the declarations inside them. */
export function areSameThroughout(one: Declaration, other: Declaration): boolean {
  const textOf = ({ source, start, end }: Declaration): string => source.text.slice(start, end);
  return (
    textOf(one) === textOf(other) ||
    areSameTokens(tokensOf(one.source, one.extent), tokensOf(other.source, other.extent))
  );
}

/** Its code differs, other than in formatting. The declarations inside it answer for themselves. */
export function isEdited(from: Version, old: Declaration, current: Declaration): boolean {
  if (ownText(old) === ownText(current)) return false;
  // A long function with a small edit is the usual case, and its changed lines are enough to tell.
  if (
    liesInPlace(from, old, current) &&
    countUnmatched(changedWords(from, old), changedWords(from.other!, current))
  )
    return true;
  const hasSameBody = old.body !== undefined && old.body.text === current.body?.text;
  return !areSameTokens(ownTokens(old, hasSameBody), ownTokens(current, hasSameBody));
}

function ownText(declaration: Declaration): string {
  const { source, extent, end, children } = declaration;
  const start = Math.max(declaration.start, extent.find(({ isComment }) => !isComment)!.start);
  const cuts = [start, ...children.flatMap((child) => [child.start, child.end]), end];
  return cuts
    .flatMap((at, index) => (index % 2 === 0 && source.text.slice(at, cuts[index + 1]).trim()) || [])
    .join("\n");
}

/** Git keeps its first and last lines, so that the unchanged lines of the one are those of the other. */
function liesInPlace(from: Version, old: Declaration, current: Declaration): boolean {
  return (
    from.other?.source === current.source &&
    old.owner === current.owner &&
    old.children.length + current.children.length === 0 &&
    linesOf(old).every((line, at) => !from.blockAt(line) && from.across(line) === linesOf(current)[at])
  );
}

export const linesOf = (declaration: Declaration): [line: number, lastLine: number] => [
  declaration.source.lineOf(declaration.start),
  declaration.source.lastLineOf(declaration),
];

/** Words only: whether a bracket or a comma counts can depend on other lines. */
function changedWords(version: Version, declaration: Declaration): string[] {
  const words: string[] = [];
  for (const { block } of version.blocksWithin(...linesOf(declaration)))
    for (const token of version.tokensOf(block))
      if (isCode(token) && token.line === token.lastLine && /\w/.test(token.text)) words.push(token.text);
  return words;
}

function ownTokens(declaration: Declaration, withoutBody: boolean): Token[] {
  const { source, extent, start, end, children, owner, body } = declaration;
  const leftOut = new Set(withoutBody ? [body!] : children.map(({ node }) => node));
  let next = 0;
  const own = tokensOf(source, extent, leftOut).filter((token) => {
    while (next < children.length && children[next]!.end <= token.start) next++;
    if (!isCode(token) || (children.length > 0 && token.text === ",")) return false;
    return token.start >= start && token.end <= end && token.start < (children[next]?.start ?? Infinity);
  });
  // A constructor or a receiver only follows its class's name.
  const ownClass = owner?.split(".").at(-1);
  return own.map((token) => (token.text === ownClass ? { ...token, text: "", shape: 0 } : token));
}
