// How much evidence it takes to say "renamed" or "moved". With less, a report says "removed" and "added".
import { memoize } from "../../memoize.js";
import { type Declaration, isCallable, isValue, lineOfName } from "../../syntax/outline.js";
import { countTokens, haveAlikeNames, likeness, nameLikeness } from "./likeness.js";
import type { Pairs } from "./pairs.js";

/** Below this likeness, no other evidence makes two declarations one. */
const LEAST_LIKENESS = 0.35;
/** The same but for the name. */
const SAME = 0.99;
/** One that is so many times as long as another cannot be like it, and need not be tokenized. */
const MOST_GROWTH = 5;
/** In fewer tokens, most of what two declarations share is the language's own. */
const SHORT = 16;
/** From this many tokens, two declarations are seldom alike by chance. */
const LONG = 30;

/** The likeness that each claim needs, by what else speaks for it. */
const NEEDED = {
  // Short methods of one name are alike in any two classes: `toString`, `close`, a getter.
  move: { value: 0.5, function: 0.6, relatedMethod: 0.55, longMethod: 0.7, shortMethod: 0.9 },
  // One getter in the place of another is half the same, and its callers follow too.
  shortRename: { followed: 0.7, alikeNamesInPlace: 0.8, inPlace: 0.95 },
  renameToAlikeName: { inPlace: 0.5, followed: 0.6, alone: 0.7 },
  // A part that was extracted from a function is much like it, and often in its place.
  rename: { followedTypeInPlace: 0.5, followed: 0.7, inPlace: 0.8, alone: 0.85 },
  renameAndMove: { followed: 0.65, alikeNames: 0.75, alone: 0.95 },
};

/** Added to the likeness to rank rivals. A kept name outweighs most differences of code, and a hint breaks ties. */
const BONUS = { sameName: 0.6, alikeName: 0.3, hint: 0.1 };
/** So many characters before a use tell `store.open` from `file.open`. */
const USE_CONTEXT = 8;
const WORD = /[\p{L}_$][\p{L}\p{N}_$]*/gu;

interface Hints {
  isHome: boolean;
  /** Git shows the one replaced by the other. */
  inPlace: boolean;
  /** Somewhere a use of the old name gave way to one of the new. */
  followed: boolean;
  /** One's class extends the other's. */
  isRelated: boolean;
}

export const isConstructor = ({ shortName, parent }: Declaration): boolean => shortName === parent?.shortName;

/** How much speaks for a removed declaration having become an added one, or 0 if too little does. */
export function scoreOf(pairs: Pairs, old: Declaration, current: Declaration): number {
  const growth = (current.node.end - current.node.start) / (old.node.end - old.node.start);
  if (growth > MOST_GROWTH || growth < 1 / MOST_GROWTH) return 0;
  const keepsName = old.shortName === current.shortName;
  // Constructors go with their classes, and those of two classes are alike for their fields alone.
  if (!keepsName && isConstructor(old) && isConstructor(current)) return 0;
  const alike = likeness(old, current);
  if (alike < LEAST_LIKENESS) return 0;

  const [from, to] = [old, current].map((one) => pairs.versionOf(one).blockAt(lineOfName(one))?.block);
  const hints: Hints = {
    isHome: pairs.haveOneHome(old, current),
    inPlace: from !== undefined && from === to,
    followed: !keepsName && isFollowed(pairs, old.shortName, current.shortName),
    isRelated: keepsName && areRelated(pairs, old, current),
  };
  if (alike < (keepsName ? neededToMove : neededToRename)(old, current, hints)) return 0;
  const forName = keepsName ? BONUS.sameName : BONUS.alikeName * nameLikeness(old, current);
  return alike + forName + BONUS.hint * Object.values(hints).filter(Boolean).length;
}

function neededToMove(old: Declaration, current: Declaration, { isRelated }: Hints): number {
  const { move } = NEEDED;
  if (!isCallable(old)) return isValue(old) ? move.value : LEAST_LIKENESS;
  if (Boolean(old.body) !== Boolean(current.body)) return Infinity;
  if (!old.owner && !current.owner) return move.function;
  // Each class that implements an interface has its heads, so it takes a body to show where a method went.
  if (!old.body) return Infinity;
  if ([old, current].some(({ body }) => /^(\{\s*\}|pass|\.\.\.)$/.test(body!.text))) return SAME;
  if (isRelated) return move.relatedMethod;
  return Math.min(countTokens(old), countTokens(current)) >= LONG ? move.longMethod : move.shortMethod;
}

function neededToRename(
  old: Declaration,
  current: Declaration,
  { isHome, inPlace, followed }: Hints,
): number {
  const { shortRename, renameToAlikeName, rename, renameAndMove } = NEEDED;
  const tokens = Math.min(countTokens(old), countTokens(current));
  if (!isHome && tokens < LONG) return Infinity;
  // `MAX = 1` and `MIN = 1` have nothing but a name to tell them apart.
  if (isValue(old)) return inPlace || tokens >= SHORT ? SAME : Infinity;
  const alikeNames = haveAlikeNames(old, current);
  if (!isHome) return renameAndMove[followed ? "followed" : alikeNames ? "alikeNames" : "alone"];
  if (tokens < SHORT && !followed && !inPlace) return Infinity;
  if (tokens < SHORT)
    return shortRename[followed ? "followed" : alikeNames ? "alikeNamesInPlace" : "inPlace"];
  if (alikeNames) return renameToAlikeName[inPlace ? "inPlace" : followed ? "followed" : "alone"];
  if (inPlace && followed && tokens >= LONG && !isCallable(old)) return rename.followedTypeInPlace;
  return rename[followed ? "followed" : inPlace ? "inPlace" : "alone"];
}

function isFollowed(pairs: Pairs, oldName: string, newName: string): boolean {
  const uses = changedUses(pairs);
  const gained = uses.new.get(newName);
  for (const place of (gained && uses.old.get(oldName)) ?? [])
    if (gained!.has(place) && !uses.new.get(oldName)?.has(place)) return true;
  return false;
}

/** For each unpaired name, the blocks of changed lines that use it, each with what stands before it on its line. */
const changedUses = memoize((pairs: Pairs) => {
  const uses = { old: new Map<string, Set<string>>(), new: new Map<string, Set<string>>() };
  const unpaired = [...pairs.touchedOn("old"), ...pairs.touchedOn("new")].filter((one) => !pairs.has(one));
  const names = new Set(unpaired.map(({ shortName }) => shortName));
  for (const version of pairs.change.edited.flatMap(({ old, new: current }) => [old, current])) {
    const declared = new Set(pairs.touchedIn(version).map((one) => `${lineOfName(one)} ${one.shortName}`));
    const places = uses[version.side];
    for (const { block } of version.blocks) {
      if (block.removed === 0 || block.added === 0) continue;
      for (let [line, end] = version.span(block); line < end; line++) {
        const text = version.source.line(line);
        for (const { 0: word, index } of text.matchAll(WORD)) {
          if (!names.has(word) || declared.has(`${line} ${word}`)) continue;
          const before = text.slice(Math.max(index - USE_CONTEXT, 0), index).trim();
          places.set(
            word,
            (places.get(word) ?? new Set()).add(`${version.file.path}\0${block.oldLine} ${before}`),
          );
        }
      }
    }
  }
  return uses;
});

/** The class of the one names that of the other before its body, as a subclass does. */
export function areRelated(pairs: Pairs, old: Declaration, current: Declaration): boolean {
  if (!old.parent || !current.parent) return false;
  const bothSides = (one: Declaration): Declaration[] => [one, pairs.counterpartOf(one) ?? one];
  const names = ({ source, nameNode, body }: Declaration, { shortName }: Declaration): boolean =>
    Boolean(nameNode && body && source.text.slice(nameNode.end, body.start).match(WORD)?.includes(shortName));
  return bothSides(old.parent).some((one) =>
    bothSides(current.parent!).some((other) => names(one, other) || names(other, one)),
  );
}
