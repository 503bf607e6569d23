import { groupBy } from "../../group-by.js";
import { LIMITS } from "../../limits.js";
import { type Declaration, declarationsOf, isCallable, isGroup, isValue } from "../../syntax/outline.js";
import type { Comparison } from "../comparison.js";
import { areRelated, Witness } from "./evidence.js";
import { pairHolders, pairMembers } from "./members.js";
import { likeness } from "./likeness.js";
import type { Match, Pairs } from "./pairs.js";
import { followRenames, settleStrays } from "./second-look.js";
import {
  isConstructor,
  isMove,
  isRename,
  isRenameAndMove,
  isRenamedValue,
  LEAST_LIKENESS,
} from "./thresholds.js";
import type { ParsedChange } from "../change/versions.js";

/** A rename must beat each rival by this much. */
const MARGIN = 0.02;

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
  const [allRemoved, allAdded] = [unpaired("old"), unpaired("new")];
  if (allRemoved.length === 0 || allAdded.length === 0) return;
  const witness = await Witness.of(change, [...allRemoved, ...allAdded]);
  const added = groupBy(allAdded, classOf);
  // Classes go first, and take their members along.
  const removed = [...groupBy(allRemoved, classOf)].sort(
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
      const nearby = byFile.get(change.versions.get(one.source)!.other?.source as never) ?? [];
      const few = (some: Declaration[] = []): Declaration[] =>
        some.length * old.length > LIMITS.declarationPairs * 4 ? [] : some;
      for (const other of tooMany ? new Set([...few(byName.get(one.shortName)), ...few(nearby)]) : current) {
        const score = scoreOf(change, pairs, witness, one, other);
        if (score > 0) matches.push({ one, other, score });
      }
    }
    // An inner class follows its outer one, although a copy of it elsewhere is as much alike.
    const isInner = ({ parent }: Declaration): boolean => parent !== undefined && !pairs.has(parent);
    if (kind.endsWith("type"))
      takeBest(
        pairs,
        matches.filter(({ one, other }) => !isInner(one) && !isInner(other)),
      );
    takeBest(pairs, matches);
    if (kind.endsWith("callable")) {
      pairHolders(change, pairs, old);
      settleStrays(pairs, old);
      takeCopies(change, pairs, matches);
      followRenames(pairs, old);
    }
  }
}

function takeBest(pairs: Pairs, matches: Match[]): void {
  matches.sort((first, second) => second.score - first.score);
  const [byOld, byNew] = [groupBy(matches, ({ one }) => one), groupBy(matches, ({ other }) => other)];
  for (const match of matches) {
    const { one, other, score } = match;
    if (pairs.has(one) || pairs.has(other)) continue;
    const isTie = (rival: Match): boolean =>
      rival !== match && rival.score > score - MARGIN && !pairs.has(rival.one) && !pairs.has(rival.other);
    const keepsName = one.shortName === other.shortName;
    if (!keepsName && (byOld.get(one)!.some(isTie) || byNew.get(other)!.some(isTie))) continue;
    pairs.add(one, other);
    pairMembers(pairs, one, other);
  }
}

/** A method that is pulled up comes from several classes, and one that is pushed down goes to several. */
function takeCopies(change: ParsedChange, pairs: Pairs, matches: Match[]): void {
  for (const { one, other } of matches) {
    if (one.shortName !== other.shortName || pairs.has(one) === pairs.has(other)) continue;
    const counterpart = pairs.newOf.get(one) ?? pairs.oldOf.get(other)!;
    if (counterpart.shortName !== one.shortName || pairs.isCopy(pairs.has(one) ? other : one)) continue;
    // One that has only stayed with its class is where it was, whoever else has lost or gained its like.
    const [from, to] = pairs.has(one) ? [one, counterpart] : [counterpart, other];
    if (!one.body?.parts.length || haveOneHome(change, pairs, from, to)) continue;
    if (areRelated(pairs, one, other) || likeness(one, other) >= 0.9) pairs.addCopy(one, other);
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

function scoreOf(
  change: ParsedChange,
  pairs: Pairs,
  witness: Witness,
  old: Declaration,
  current: Declaration,
): number {
  const sizes = [old.node.end - old.node.start, current.node.end - current.node.start];
  if (Math.min(...sizes) * 5 < Math.max(...sizes) || likeness(old, current) < LEAST_LIKENESS) return 0;
  // Constructors go with their classes, and those of two classes are alike for their fields alone.
  if (isConstructor(old) && isConstructor(current) && old.shortName !== current.shortName) return 0;
  const evidence = witness.about(old, current);
  const isHome = haveOneHome(change, pairs, old, current);
  const keepsName = old.shortName === current.shortName;
  const isRelated = keepsName && areRelated(pairs, old, current);
  const isEnough = keepsName
    ? isMove(evidence, old, current, isRelated)
    : isValue(old)
      ? isRenamedValue(evidence, isHome)
      : isHome
        ? isRename(evidence, old)
        : isRenameAndMove(evidence);
  if (!isEnough) return 0;
  const hints = [isHome, isRelated, evidence.inPlace, evidence.followed].filter(Boolean).length;
  return evidence.likeness + (keepsName ? 0.6 : 0.3 * evidence.nameLikeness) + 0.1 * hints;
}
