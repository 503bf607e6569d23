import { groupBy } from "../../group-by.js";
import { memoize } from "../../memoize.js";
import { type Declaration, declarationsOf, isGroup, lineOfName } from "../../syntax/outline.js";
import type { ParsedChange, Version } from "../change/versions.js";
import { likeness } from "./likeness.js";
import { areSameThroughout, linesOf } from "./same-code.js";

/** Old overloads times new ones that are compared with each other. More are paired in their order. */
const MOST_COMPARED_OVERLOADS = 400;

/** What tells declarations of one name apart, from the strictest test to the loosest. */
const OVERLOAD_KEYS = [
  (one: Declaration): string => `${one.kind} ${Boolean(one.body)} ${headOf(one)}`,
  (one: Declaration): string => `${one.kind} ${Boolean(one.body)}`,
  (one: Declaration): string => `${isGroup(one)}`,
];

const headOf = ({ node, body, parameters, source }: Declaration): string =>
  (parameters?.text ?? source.text.slice(node.start, body?.start ?? node.end)).replace(/\s+/g, "");

/** Which declaration of the old side became which of the new. Those in neither map are removed or added. */
export class Pairs {
  readonly newOf = new Map<Declaration, Declaration>();
  readonly oldOf = new Map<Declaration, Declaration>();
  /** Further origins of a new declaration. One end of each is in neither map, so no proof rests on them. */
  readonly copiedFrom = new Map<Declaration, Declaration[]>();
  private readonly copies = new Set<Declaration>();
  private readonly untouched = new Set<Declaration>();
  private readonly outOfOrder = new Map<Declaration[], Set<Declaration>>();

  /** A paired declaration is as it was, with its comments and members. Many moves may ask it of one large class. */
  readonly isUnchanged = memoize((one: Declaration) => areSameThroughout(one, this.counterpartOf(one)!));

  constructor(readonly change: ParsedChange) {}

  versionOf({ source }: Declaration): Version {
    return this.change.versions.get(source)!;
  }

  /** A file's declarations, without those that have the same lines and the same parent on both sides. */
  touchedIn({ source }: Version): Declaration[] {
    return declarationsOf(source).filter((one) => !this.untouched.has(one));
  }

  touchedOn(side: "old" | "new"): Declaration[] {
    return [...this.change.versions.values()].flatMap((one) =>
      one.side === side ? this.touchedIn(one) : [],
    );
  }

  /** In the order of the new side. The others have kept their name, their file and their text. */
  touchedPairs(): [old: Declaration, current: Declaration][] {
    return this.touchedOn("new").flatMap((one) => (this.oldOf.has(one) ? [[this.oldOf.get(one)!, one]] : []));
  }

  has(declaration: Declaration): boolean {
    return this.newOf.has(declaration) || this.oldOf.has(declaration);
  }

  counterpartOf(declaration: Declaration): Declaration | undefined {
    return this.newOf.get(declaration) ?? this.oldOf.get(declaration);
  }

  isCopy(declaration: Declaration): boolean {
    return this.copies.has(declaration);
  }

  inOneFile(old: Declaration, current: Declaration): boolean {
    return this.versionOf(old).other?.source === current.source;
  }

  /** The two stand in one file or class, whatever that is now called. */
  haveOneHome(old: Declaration, current: Declaration): boolean {
    if (old.parent && current.parent && this.newOf.get(old.parent) === current.parent) return true;
    return (
      this.inOneFile(old, current) && old.owner === current.owner && old.parent?.name === current.parent?.name
    );
  }

  /** Within one file: git shows it removed here and added there, past one of its neighbours. */
  hasChangedPlaces(old: Declaration, current: Declaration): boolean {
    const isOnChangedLine = (one: Declaration): unknown => this.versionOf(one).blockAt(lineOfName(one));
    if (!this.inOneFile(old, current) || ![old, current].every(isOnChangedLine)) return false;
    const neighbours = old.parent?.children ?? declarationsOf(old.source);
    if (!this.outOfOrder.has(neighbours)) {
      const parent = old.parent && this.newOf.get(old.parent);
      const staying = neighbours.filter((one) => {
        const now = one.parent === old.parent && this.newOf.get(one);
        return now && now.source === current.source && now.parent === parent;
      });
      this.outOfOrder.set(
        neighbours,
        outOfOrder(staying, (one) => this.newOf.get(one)!.start),
      );
    }
    return this.outOfOrder.get(neighbours)!.has(old);
  }

  add(old: Declaration, current: Declaration): void {
    this.newOf.set(old, current);
    this.oldOf.set(current, old);
  }

  /** For two whose names are on one unchanged line. */
  addInPlace(old: Declaration, current: Declaration): void {
    this.add(old, current);
    if (old.parent?.name === current.parent?.name && !this.meetsHunk(old) && !this.meetsHunk(current))
      this.untouched.add(old).add(current);
  }

  addCopy(old: Declaration, current: Declaration): void {
    this.copiedFrom.set(current, [...(this.copiedFrom.get(current) ?? []), old]);
    this.copies.add(this.has(old) ? current : old);
  }

  /** Pairs those of one name that are still unpaired. */
  addByName(old: Declaration[], current: Declaration[], nameOf: (declaration: Declaration) => string): void {
    for (const [group, rivals] of this.unpairedBy(old, current, nameOf))
      for (const keyOf of OVERLOAD_KEYS.slice(group.length * rivals.length === 1 ? -1 : 0))
        for (const overloads of this.unpairedBy(group, rivals, keyOf)) this.addMostAlike(...overloads);
  }

  /** Takes back an old declaration's pair, and those of its members that went along. */
  withdraw(old: Declaration): void {
    const current = this.newOf.get(old)!;
    this.newOf.delete(old);
    this.oldOf.delete(current);
    for (const child of old.children) if (this.newOf.get(child)?.parent === current) this.withdraw(child);
  }

  private meetsHunk(one: Declaration): boolean {
    return this.versionOf(one).blocksWithin(...linesOf(one)).length > 0;
  }

  private unpairedBy(
    old: Declaration[],
    current: Declaration[],
    keyOf: (declaration: Declaration) => string,
  ): [old: Declaration[], current: Declaration[]][] {
    const isUnpaired = (one: Declaration): boolean => !this.has(one);
    const rivals = groupBy(current.filter(isUnpaired), keyOf);
    return [...groupBy(old.filter(isUnpaired), keyOf)].flatMap(([key, group]) =>
      rivals.has(key) ? [[group, rivals.get(key)!]] : [],
    );
  }

  private addMostAlike(old: Declaration[], current: Declaration[]): void {
    const size = old.length * current.length;
    if (size === 1 || size > MOST_COMPARED_OVERLOADS) {
      old.slice(0, current.length).forEach((one, at) => this.add(one, current[at]!));
      return;
    }
    const all = old.flatMap((one) => current.map((other) => ({ one, other, score: likeness(one, other) })));
    for (const { one, other } of all.sort((first, second) => second.score - first.score))
      if (!this.has(one) && !this.has(other)) this.add(one, other);
  }
}

/** Those that stand on the other side of some neighbour at their new places. */
function outOfOrder<Item>(items: Item[], newPlaceOf: (item: Item) => number): Set<Item> {
  const found = new Set<Item>();
  for (const sign of [1, -1]) {
    let farthest = -Infinity;
    for (const item of sign > 0 ? items : items.toReversed()) {
      const place = sign * newPlaceOf(item);
      if (place < farthest) found.add(item);
      farthest = Math.max(farthest, place);
    }
  }
  return found;
}
