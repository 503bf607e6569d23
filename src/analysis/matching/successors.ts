import { groupBy } from "../../group-by.js";
import { LIMITS } from "../../limits.js";
import { type Declaration, isCallable, isGroup, isValue } from "../../syntax/outline.js";
import { areRelated, scoreOf } from "./evidence.js";
import { likeness } from "./likeness.js";
import { followRenames, pairClassesByMethods, pairWithMembers } from "./members.js";
import type { Pairs } from "./pairs.js";

/** A rename must beat each rival by this much. */
const MARGIN = 0.02;
/** Between unrelated classes, a method that is less alike is no copy. */
const LEAST_COPY_LIKENESS = 0.9;
/** Past the limit, one's namesakes or its own file are still searched while that stays within so many times the limit. */
const NARROW_SEARCH_FACTOR = 4;

interface Candidate {
  one: Declaration;
  other: Declaration;
  score: number;
}

const sortOf = (one: Declaration): string =>
  isCallable(one) ? "callable" : isValue(one) ? "value" : isGroup(one) ? "group" : "type";

/** Pairs removed declarations with the added ones that are the same but for their name or place. */
export function pairSuccessors(pairs: Pairs, partial: Set<string>): void {
  const isUnpaired = (one: Declaration): boolean => !pairs.has(one);
  const keyOf = (one: Declaration): string => `${one.source.language.family} ${sortOf(one)}`;
  const removed = groupBy(pairs.touchedOn("old").filter(isUnpaired), keyOf);
  const added = groupBy(pairs.touchedOn("new").filter(isUnpaired), keyOf);
  // Classes go first, and take their members along.
  const turnOf = ([one]: Declaration[]): number => Number(isCallable(one!) || isValue(one!));
  for (const all of [...removed.values()].sort((one, other) => turnOf(one) - turnOf(other))) {
    const [sort, old] = [sortOf(all[0]!), all.filter(isUnpaired)];
    const candidates = findCandidates(
      pairs,
      old,
      added.get(keyOf(all[0]!))?.filter(isUnpaired) ?? [],
      partial,
    );
    // An inner class follows its outer one, although a copy of it elsewhere is as much alike.
    const isOutermost = ({ one, other }: Candidate): boolean =>
      [one, other].every(({ parent }) => !parent || pairs.has(parent));
    if (sort === "type") takeBest(pairs, candidates.filter(isOutermost));
    takeBest(pairs, candidates);
    if (sort !== "callable") continue;
    pairClassesByMethods(pairs, old);
    takeCopies(pairs, candidates);
    followRenames(pairs, old);
  }
}

/** The best first. */
function findCandidates(
  pairs: Pairs,
  old: Declaration[],
  current: Declaration[],
  partial: Set<string>,
): Candidate[] {
  const tooMany = old.length * current.length > LIMITS.declarationPairs;
  if (tooMany)
    partial.add(
      "Too many declarations were removed and added to find those that were both renamed and moved.",
    );
  const byName = groupBy(current, ({ shortName }) => shortName);
  const byOldFile = groupBy(current, (one) => pairs.versionOf(one).other?.source);
  const ifFew = (some: Declaration[] = []): Declaration[] =>
    some.length * old.length > LIMITS.declarationPairs * NARROW_SEARCH_FACTOR ? [] : some;
  const candidates: Candidate[] = [];
  for (const one of old) {
    const rivals = tooMany
      ? new Set([byName.get(one.shortName), byOldFile.get(one.source)].flatMap(ifFew))
      : current;
    for (const other of rivals) {
      const score = scoreOf(pairs, one, other);
      if (score > 0) candidates.push({ one, other, score });
    }
  }
  return candidates.sort((first, second) => second.score - first.score);
}

function takeBest(pairs: Pairs, candidates: Candidate[]): void {
  const [byOld, byNew] = [groupBy(candidates, ({ one }) => one), groupBy(candidates, ({ other }) => other)];
  const isOpen = ({ one, other }: Candidate): boolean => !pairs.has(one) && !pairs.has(other);
  for (const candidate of candidates) {
    const { one, other, score } = candidate;
    if (!isOpen(candidate)) continue;
    const isTie = (rival: Candidate): boolean =>
      rival !== candidate && rival.score > score - MARGIN && isOpen(rival);
    if (one.shortName === other.shortName || !(byOld.get(one)!.some(isTie) || byNew.get(other)!.some(isTie)))
      pairWithMembers(pairs, one, other);
  }
}

/** A method that is pulled up comes from several classes, and one that is pushed down goes to several. */
function takeCopies(pairs: Pairs, candidates: Candidate[]): void {
  for (const { one, other } of candidates) {
    if (one.shortName !== other.shortName || pairs.has(one) === pairs.has(other)) continue;
    const counterpart = pairs.newOf.get(one) ?? pairs.oldOf.get(other)!;
    if (counterpart.shortName !== one.shortName || pairs.isCopy(pairs.has(one) ? other : one)) continue;
    // One that has only stayed with its class is where it was, whoever else has lost or gained its like.
    const [from, to] = pairs.has(one) ? [one, counterpart] : [counterpart, other];
    if (!one.body?.parts.length || pairs.haveOneHome(from, to)) continue;
    if (areRelated(pairs, one, other) || likeness(one, other) >= LEAST_COPY_LIKENESS)
      pairs.addCopy(one, other);
  }
}
