import type { Declaration } from "../../syntax/outline.js";
import { isCode, tokensOf } from "../../syntax/tokens/tokens.js";

const prints = new WeakMap<Declaration, Int32Array>();

/** The sorted hashes of each two tokens in a row, with its own name left out. */
export function printOf(declaration: Declaration): Int32Array {
  if (!prints.has(declaration)) {
    const { source, node, shortName } = declaration;
    const hashes = tokensOf(source, [node])
      .filter(isCode)
      .map(({ text }) => (text === shortName || text === `"${shortName}"` ? 0 : hashOf(text)));
    prints.set(
      declaration,
      Int32Array.from(hashes, (hash, at) => Math.imul(hashes[at - 1] ?? 1, 0x2c1b3c6d) + hash).sort(),
    );
  }
  return prints.get(declaration)!;
}

function hashOf(text: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash;
}

/** From 0 to 1: the share of their pairs of tokens that two declarations have in common. */
export function likeness(old: Declaration, current: Declaration): number {
  const [one, other] = [printOf(old), printOf(current)];
  let common = 0;
  for (let at = 0, otherAt = 0; at < one.length && otherAt < other.length;) {
    const [hash, otherHash] = [one[at]!, other[otherAt]!];
    if (hash === otherHash) common++;
    if (hash <= otherHash) at++;
    if (hash >= otherHash) otherAt++;
  }
  return (2 * common) / Math.max(one.length + other.length, 1);
}

const words = new WeakMap<Declaration, Set<string>>();

function wordsOf(declaration: Declaration): Set<string> {
  if (!words.has(declaration)) {
    const found = declaration.shortName.match(/\p{Lu}+(?!\p{Ll})|\p{L}\p{Ll}*|\d+/gu) ?? [];
    const telling = found.map((word) => word.toLowerCase()).filter((word) => !COMMON_WORDS.has(word));
    words.set(declaration, new Set(telling));
  }
  return words.get(declaration)!;
}

const COMMON_WORDS = new Set(["get", "set", "is", "test", "should"]);

/** From 0 to 1: the share of their words that two names have in common. */
export function nameLikeness(old: Declaration, current: Declaration): number {
  const [one, other] = [wordsOf(old), wordsOf(current)];
  return (2 * [...one].filter((word) => other.has(word)).length) / Math.max(one.size + other.size, 1);
}
