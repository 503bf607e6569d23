// What one pair of declarations cannot tell, but the other pairs of the change can.
import { groupBy } from "../../group-by.js";
import { type Declaration, isCallable, isGroup, isValue } from "../../syntax/outline.js";
import { pairMembers } from "./members.js";
import { likeness, nameLikeness, printOf } from "./likeness.js";
import type { Pairs } from "./pairs.js";

/** The likeness of two declarations that differ in little but their names. */
const NEARLY_SAME = 0.98;
const LEAST_STRAY_TOKENS = 50;

const isType = (one: Declaration): boolean =>
  !isCallable(one) && !isGroup(one) && !isValue(one) && one.kind !== "module";

/**
 * A method that went from a removed class to an added one may only have followed its class to a new name. Pairs the
 * classes if they are alike. If they are not, only a long method that is nearly the same has moved.
 */
export function settleStrays(pairs: Pairs, methods: Declaration[]): void {
  const isStray = (one: Declaration): boolean =>
    [one.parent, pairs.newOf.get(one)?.parent].every((type) => type && isType(type) && !pairs.has(type));
  const moved = methods.filter((one) => one.parent && pairs.newOf.has(one));
  for (const [old, members] of groupBy(moved, ({ parent }) => parent!)) {
    const [heir, ...others] = new Set(members.map((one) => pairs.newOf.get(one)!.parent));
    if (!heir || others.length > 0 || heir.kind !== old.kind || !isStray(members[0]!)) continue;
    if (nameLikeness(old, heir) < 0.5 || likeness(old, heir) < 0.5) continue;
    pairs.add(old, heir);
    pairMembers(pairs, old, heir);
  }
  for (const one of moved) {
    if (!isStray(one)) continue;
    if (printOf(one).length < LEAST_STRAY_TOKENS || likeness(one, pairs.newOf.get(one)!) < NEARLY_SAME)
      pairs.withdraw(one);
  }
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
      if (heir?.kind === one.kind && !rival && likeness(one, heir) >= 0.5) pairs.add(one, heir);
    }
  }
}
