import { groupBy } from "../../group-by.js";
import { LIMITS } from "../../limits.js";
import {
  type Declaration,
  declarationsOf,
  isCallable,
  isGroup,
  isValue,
  lineOfName,
} from "../../syntax/declarations.js";
import type { Comparison } from "../comparison.js";
import { likeness, printOf } from "./likeness.js";
import type { Pairs } from "./pairs.js";
import type { ParsedChange } from "./versions.js";

/** How alike two declarations must be, and how many tokens long, to count as one. */
const NEEDED = {
  movedWithItsName: { score: 0.5, tokens: 0 },
  renamedInPlace: { score: 0.5, tokens: 0 },
  renamedNearby: { score: 0.75, tokens: 16 },
  renamedAndMoved: { score: 0.85, tokens: 30 },
};

const classOf = (one: Declaration): string =>
  `${one.source.language.family} ${isCallable(one) ? "callable" : isValue(one) ? "value" : isGroup(one) ? "group" : "type"}`;

/** Pairs removed declarations with the added ones that are the same but for their name or place. */
export async function findSuccessors(
  comparison: Comparison,
  change: ParsedChange,
  pairs: Pairs,
): Promise<void> {
  const unpaired = (side: "old" | "new"): Declaration[] =>
    [...change.versions.values()].flatMap((version) =>
      version.side === side ? declarationsOf(version.source).filter((one) => !pairs.has(one)) : [],
    );
  const added = groupBy(unpaired("new"), classOf);
  // Classes go first, and take their members along.
  const removed = [...groupBy(unpaired("old"), classOf)].sort(
    ([one], [other]) => Number(/callable|value/.test(one)) - Number(/callable|value/.test(other)),
  );
  for (const [kind, all] of removed) {
    const [old, current] = [all, added.get(kind) ?? []].map((some) =>
      some.filter((one) => !pairs.has(one)),
    ) as [Declaration[], Declaration[]];
    const tooMany = old.length * current.length > LIMITS.declarationPairs;
    if (tooMany)
      comparison.partial.add(
        "Too many declarations were removed and added to find those that were both renamed and moved.",
      );
    const [byName, byFile] = [
      groupBy(current, ({ shortName }) => shortName),
      groupBy(current, ({ source }) => source),
    ];
    const matches: Match[] = [];
    for (const one of old) {
      if (comparison.pace.due) await comparison.pace.rest();
      const nearby = byFile.get(change.versions.get(one.source)!.other?.source as never) ?? [];
      const few = (some: Declaration[] = []): Declaration[] =>
        some.length * old.length > LIMITS.declarationPairs * 4 ? [] : some;
      for (const other of tooMany ? new Set([...few(byName.get(one.shortName)), ...few(nearby)]) : current) {
        const score = scoreOf(change, pairs, one, other);
        if (score > 0) matches.push({ one, other, score });
      }
    }
    takeBest(pairs, matches);
  }
}

interface Match {
  one: Declaration;
  other: Declaration;
  score: number;
}

function takeBest(pairs: Pairs, matches: Match[]): void {
  matches.sort((first, second) => second.score - first.score);
  const [byOld, byNew] = [groupBy(matches, ({ one }) => one), groupBy(matches, ({ other }) => other)];
  for (const match of matches) {
    const { one, other, score } = match;
    if (pairs.has(one) || pairs.has(other)) continue;
    const isTie = (rival: Match): boolean =>
      rival !== match && rival.score === score && !pairs.has(rival.one) && !pairs.has(rival.other);
    const keepsName = one.shortName === other.shortName;
    if (!keepsName && (byOld.get(one)!.some(isTie) || byNew.get(other)!.some(isTie))) continue;
    pairs.add(one, other);
    pairMembers(pairs, one, other);
  }
}

function pairMembers(pairs: Pairs, old: Declaration, current: Declaration): void {
  // A constructor has its class's name.
  pairs.addByName(old.children, current.children, ({ shortName, parent }) =>
    shortName === parent!.shortName ? "" : shortName,
  );
  for (const child of old.children) {
    const successor = pairs.newOf.get(child);
    if (successor?.parent === current) pairMembers(pairs, child, successor);
  }
}

/** The two stand in one file or class, whatever that is now called. */
export function haveOneHome(
  change: ParsedChange,
  pairs: Pairs,
  old: Declaration,
  current: Declaration,
): boolean {
  const inOneFile = change.versions.get(old.source)!.other?.source === current.source;
  if (old.parent && current.parent && pairs.newOf.get(old.parent) === current.parent) return true;
  return inOneFile && old.owner === current.owner && old.parent?.name === current.parent?.name;
}

function scoreOf(change: ParsedChange, pairs: Pairs, old: Declaration, current: Declaration): number {
  const [before, after] = [change.versions.get(old.source)!, change.versions.get(current.source)!];
  const isHome = haveOneHome(change, pairs, old, current);
  const block = before.blockAt(lineOfName(old))?.block;
  const inPlace = block !== undefined && block === after.blockAt(lineOfName(current))?.block;
  const keepsName = old.shortName === current.shortName;
  const needed = keepsName
    ? NEEDED.movedWithItsName
    : !isHome
      ? NEEDED.renamedAndMoved
      : inPlace
        ? NEEDED.renamedInPlace
        : NEEDED.renamedNearby;
  const sizes = [old.end - old.start, current.end - current.start];
  if (Math.min(...sizes) * 5 < Math.max(...sizes)) return 0;
  const score = likeness(old, current);
  // `MAX = 1` and `MIN = 1` have nothing but a name to tell them apart.
  const least = isValue(old) && !keepsName ? 0.99 : needed.score;
  if (score < least || Math.min(printOf(old).length, printOf(current).length) < needed.tokens) return 0;
  return score + (keepsName ? 0.5 : 0) + (isHome ? 0.1 : 0) + (inPlace ? 0.1 : 0);
}
