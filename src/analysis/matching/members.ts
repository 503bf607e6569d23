import { groupBy } from "../../group-by.js";
import { type Declaration, declarationsOf, isCallable, isValue } from "../../syntax/outline.js";
import { perSource } from "../../syntax/source.js";
import type { Pairs } from "./pairs.js";
import type { ParsedChange } from "../change/versions.js";

const byOwner = perSource((source) =>
  groupBy(
    declarationsOf(source).filter(({ parent }) => !parent),
    ({ owner }) => owner,
  ),
);

/** Its members that are written outside it, as Go's methods are. */
const outlyingMembers = (holder: Declaration): Declaration[] =>
  isValue(holder) ? [] : (byOwner(holder.source).get(holder.name) ?? []);

/** Pairs the members of two paired declarations by their names. */
export function pairMembers(pairs: Pairs, old: Declaration, current: Declaration): void {
  // A constructor has its class's name.
  pairs.addByName(old.children, current.children, ({ shortName, parent }) =>
    shortName === parent!.shortName ? "" : shortName,
  );
  pairs.addByName(outlyingMembers(old), outlyingMembers(current), ({ shortName }) => shortName);
  for (const child of old.children) {
    const successor = pairs.newOf.get(child);
    if (successor?.parent === current) pairMembers(pairs, child, successor);
  }
}

/** A removed class has become the added one that took many of its methods, however much else has changed. */
export function pairHolders(change: ParsedChange, pairs: Pairs, methods: Declaration[]): void {
  const moved = methods.filter((one) => one.parent && pairs.newOf.get(one)?.parent);
  for (const [old, members] of groupBy(moved, ({ parent }) => parent!)) {
    const heirs = [...groupBy(members, (one) => pairs.newOf.get(one)!.parent!)];
    for (const [current, taken] of heirs.sort((one, other) => other[1].length - one[1].length)) {
      if (pairs.has(old) || pairs.has(current) || old.kind !== current.kind || isCallable(old)) continue;
      const [had, has] = [old, current].map(({ children }) => children.filter(isCallable).length);
      const inOneFile = change.versions.get(old.source)!.other?.source === current.source;
      const isHinted =
        old.shortName === current.shortName || (inOneFile && old.source.path !== current.source.path);
      if (
        !isHinted &&
        (taken.length < 2 ||
          taken.length * 2 < Math.min(had!, has!) ||
          taken.length * 4 < Math.max(had!, has!))
      )
        continue;
      pairs.add(old, current);
      pairMembers(pairs, old, current);
    }
  }
}
