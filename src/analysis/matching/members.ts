// What a class's pair says of its members, and theirs of the class.
import { groupBy } from "../../group-by.js";
import { memoize } from "../../memoize.js";
import { type Declaration, declarationsOf, isCallable, isGroup, isValue } from "../../syntax/outline.js";
import type { Source } from "../../syntax/source.js";
import { isConstructor } from "./evidence.js";
import { countTokens, haveAlikeNames, likeness } from "./likeness.js";
import type { Pairs } from "./pairs.js";

/** Enough likeness for two declarations that other pairs already speak for. */
const HALF_ALIKE = 0.5;
/** One method is chance. A class is known by several, if they are this share of its smaller and its larger version. */
const LEAST_TAKEN = { methods: 2, ofSmaller: 1 / 2, ofLarger: 1 / 4 };
/** Between a removed class and an unrelated added one, a shorter or less alike method is boilerplate. */
const LEAST_LONE_METHOD = { tokens: 50, likeness: 0.98 };

const byOwner = memoize((source: Source) =>
  groupBy(declarationsOf(source), ({ parent, owner }) => (parent ? undefined : owner)),
);

/** Its members that are written outside it, as Go's methods are. */
const outlyingMembers = (type: Declaration): Declaration[] =>
  isValue(type) ? [] : (byOwner(type.source).get(type.name) ?? []);

/** Pairs two declarations, and their members by name. */
export function pairWithMembers(pairs: Pairs, old: Declaration, current: Declaration): void {
  pairs.add(old, current);
  pairs.addByName(old.children, current.children, (one) => (isConstructor(one) ? "" : one.shortName));
  pairs.addByName(outlyingMembers(old), outlyingMembers(current), ({ shortName }) => shortName);
  for (const child of old.children) {
    const successor = pairs.newOf.get(child);
    if (successor?.parent === current) pairWithMembers(pairs, child, successor);
  }
}

const isType = (one: Declaration): boolean =>
  !isCallable(one) && !isGroup(one) && !isValue(one) && one.kind !== "module";

/**
 * A method that went from a removed class to an added one may only have followed its class to a new name. Pairs the
 * classes if enough speaks for that. If not, only a long method that is nearly the same has moved.
 */
export function pairClassesByMethods(pairs: Pairs, methods: Declaration[]): void {
  const newParentOf = (one: Declaration): Declaration | undefined => pairs.newOf.get(one)?.parent;
  const movedByClass = (): Map<Declaration, Declaration[]> =>
    groupBy(
      methods.filter((one) => one.parent && pairs.newOf.has(one)),
      ({ parent }) => parent!,
    );
  for (const [old, moved] of movedByClass()) {
    const byHeir = [...groupBy(moved, newParentOf)].sort(([, one], [, other]) => other.length - one.length);
    for (const [heir, taken] of byHeir)
      if (heir?.kind === old.kind && !pairs.has(old) && !pairs.has(heir) && tookOver(pairs, old, heir, taken))
        pairWithMembers(pairs, old, heir);
  }

  const isLone = (one: Declaration): boolean =>
    [one.parent, newParentOf(one)].every((type) => type && isType(type) && !pairs.has(type));
  const left = movedByClass();
  for (const [old, moved] of left) {
    const [heir, ...others] = new Set(moved.map(newParentOf));
    if (heir?.kind !== old.kind || others.length > 0 || !isLone(moved[0]!)) continue;
    if (haveAlikeNames(old, heir) && likeness(old, heir) >= HALF_ALIKE) pairWithMembers(pairs, old, heir);
  }
  const { tokens, likeness: least } = LEAST_LONE_METHOD;
  for (const one of [...left.values()].flat())
    if (isLone(one) && (countTokens(one) < tokens || likeness(one, pairs.newOf.get(one)!) < least))
      pairs.withdraw(one);
}

/** The added class took many of the methods, or has the name or the renamed file, however much else has changed. */
function tookOver(pairs: Pairs, old: Declaration, heir: Declaration, taken: Declaration[]): boolean {
  if (isCallable(old)) return false;
  const isInRenamedFile = pairs.inOneFile(old, heir) && old.source.path !== heir.source.path;
  if (old.shortName === heir.shortName || isInRenamedFile) return true;
  const sizes = [old, heir].map(({ children }) => children.filter(isCallable).length);
  const { methods, ofSmaller, ofLarger } = LEAST_TAKEN;
  return taken.length >= Math.max(methods, ofSmaller * Math.min(...sizes), ofLarger * Math.max(...sizes));
}

/** A method that is surely renamed vouches for the same two names in other classes, as in its overriders. */
export function followRenames(pairs: Pairs, methods: Declaration[]): void {
  const isFree = (one: Declaration): boolean => !pairs.has(one) && !pairs.isCopy(one);
  for (const [oldName, namesakes] of groupBy(methods, ({ shortName }) => shortName)) {
    const [name, ...others] = new Set(namesakes.flatMap((one) => pairs.newOf.get(one)?.shortName ?? []));
    if (!name || name === oldName || others.length > 0) continue;
    for (const one of namesakes.filter(isFree)) {
      const members = (one.parent && pairs.newOf.get(one.parent)?.children) ?? [];
      const [heir, rival] = members.filter((other) => other.shortName === name && isFree(other));
      if (heir?.kind === one.kind && !rival && likeness(one, heir) >= HALF_ALIKE) pairs.add(one, heir);
    }
  }
}
