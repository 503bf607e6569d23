import { memoize } from "../../memoize.js";
import type { Declaration } from "../../syntax/outline.js";
import { codeOf } from "./same-code.js";

/** The sorted hashes of each two tokens in a row, with its own name left out. */
const tokenPairsOf = memoize(({ source, node, shortName }: Declaration): Int32Array => {
  const quoted = `"${shortName}"`;
  const tokens = codeOf(source, [node]);
  const hashes = new Int32Array(tokens.length);
  let previous = 1;
  tokens.forEach(({ text }, at) => {
    const hash = text === shortName || text === quoted ? 0 : hashOf(text);
    hashes[at] = Math.imul(previous, 0x2c1b3c6d) + hash;
    previous = hash;
  });
  return hashes.sort();
});

export const countTokens = (declaration: Declaration): number => tokenPairsOf(declaration).length;

function hashOf(text: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash;
}

/** From 0 to 1: the share of their pairs of tokens that two declarations have in common. */
export function likeness(old: Declaration, current: Declaration): number {
  const one = tokenPairsOf(old);
  const other = tokenPairsOf(current);
  let common = 0;
  for (let at = 0, otherAt = 0; at < one.length && otherAt < other.length;) {
    const difference = one[at]! - other[otherAt]!;
    if (difference === 0) common++;
    if (difference <= 0) at++;
    if (difference >= 0) otherAt++;
  }
  return (2 * common) / Math.max(one.length + other.length, 1);
}

const COMMON_WORDS = new Set(["get", "set", "is", "test", "should"]);

const wordsOf = memoize(({ shortName }: Declaration): Set<string> => {
  const words = shortName.match(/\p{Lu}+(?!\p{Ll})|\p{L}\p{Ll}*|\d+/gu) ?? [];
  return new Set(words.map((word) => word.toLowerCase()).filter((word) => !COMMON_WORDS.has(word)));
});

/** The two names have at least half of their words in common. */
export const haveAlikeNames = (old: Declaration, current: Declaration): boolean =>
  nameLikeness(old, current) >= 1 / 2;

/** From 0 to 1: the share of their words that two names have in common. */
export function nameLikeness(old: Declaration, current: Declaration): number {
  const [one, other] = [wordsOf(old), wordsOf(current)];
  return (2 * [...one].filter((word) => other.has(word)).length) / Math.max(one.size + other.size, 1);
}
