// How much evidence it takes to say "renamed" or "moved". With less, a report says "removed" and "added".
import { type Declaration, isCallable, isValue } from "../../syntax/outline.js";
import type { Evidence } from "./evidence.js";

/** Below this, no other evidence makes two declarations one. */
export const LEAST_LIKENESS = 0.35;

/** In fewer tokens, most of what two declarations share is the language's own. */
const SHORT = 16;
/** From this many tokens, two declarations are seldom alike by chance. */
const LONG = 30;

export const isConstructor = ({ shortName, parent }: Declaration): boolean => shortName === parent?.shortName;

export function isMove(
  { likeness, tokens }: Evidence,
  old: Declaration,
  current: Declaration,
  isRelated: boolean,
): boolean {
  if (!isCallable(old)) return likeness >= (isValue(old) ? 0.5 : LEAST_LIKENESS);
  if (Boolean(old.body) !== Boolean(current.body)) return false;
  if (!old.owner && !current.owner) return likeness >= 0.6;
  // Each class that implements an interface has its heads, so it takes a body to show where a method went.
  if (!old.body) return false;
  if (isEmpty(old) || isEmpty(current)) return likeness >= 0.99;
  if (isRelated) return likeness >= 0.55;
  // Short methods of one name are alike in any two classes: `toString`, `close`, a getter.
  return likeness >= (tokens >= LONG ? 0.7 : 0.9);
}

const isEmpty = ({ body }: Declaration): boolean => /^(\{\s*\}|pass|\.\.\.)$/.test(body!.text);

export function isRename(
  { likeness, nameLikeness, tokens, inPlace, followed }: Evidence,
  old: Declaration,
): boolean {
  const soundsAlike = nameLikeness >= 0.5;
  // One getter in the place of another is half the same, and its callers follow too.
  if (tokens < SHORT) return likeness >= (followed ? 0.7 : !inPlace ? Infinity : soundsAlike ? 0.8 : 0.95);
  if (soundsAlike) return likeness >= (inPlace ? 0.5 : followed ? 0.6 : 0.7);
  if (inPlace && followed && tokens >= LONG && !isCallable(old)) return likeness >= 0.5;
  // A part that was extracted from a function is much like it, and often in its place.
  return likeness >= (followed ? 0.7 : inPlace ? 0.8 : 0.85);
}

export function isRenameAndMove({ likeness, nameLikeness, tokens, followed }: Evidence): boolean {
  return tokens >= LONG && likeness >= (followed ? 0.65 : nameLikeness >= 0.5 ? 0.75 : 0.95);
}

/** `MAX = 1` and `MIN = 1` have nothing but a name to tell them apart. */
export function isRenamedValue({ likeness, tokens, inPlace }: Evidence, isHome: boolean): boolean {
  return likeness >= 0.99 && (isHome ? inPlace || tokens >= SHORT : tokens >= LONG);
}
