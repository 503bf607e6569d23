import { groupBy } from "../../group-by.js";
import { type Declaration, isGroup } from "../../syntax/outline.js";
import { likeness } from "./likeness.js";

/** An old and a new declaration that may be one. */
export interface Match {
  one: Declaration;
  other: Declaration;
  score: number;
}

/** Which declaration of the old side became which of the new. Those in neither map are removed or added. */
export class Pairs {
  readonly newOf = new Map<Declaration, Declaration>();
  readonly oldOf = new Map<Declaration, Declaration>();
  /** Further origins of a new declaration. One end of each is in neither map, so no proof rests on them. */
  readonly copiedFrom = new Map<Declaration, Declaration[]>();
  private readonly copies = new Set<Declaration>();

  addCopy(old: Declaration, current: Declaration): void {
    this.copiedFrom.set(current, [...(this.copiedFrom.get(current) ?? []), old]);
    this.copies.add(this.has(old) ? current : old);
  }

  isCopy(declaration: Declaration): boolean {
    return this.copies.has(declaration);
  }

  add(old: Declaration, current: Declaration): void {
    this.newOf.set(old, current);
    this.oldOf.set(current, old);
  }

  /** Takes back an old declaration's pair, and those of its members that went along. */
  withdraw(old: Declaration): void {
    const current = this.newOf.get(old)!;
    this.newOf.delete(old);
    this.oldOf.delete(current);
    for (const child of old.children) if (this.newOf.get(child)?.parent === current) this.withdraw(child);
  }

  has(declaration: Declaration): boolean {
    return this.newOf.has(declaration) || this.oldOf.has(declaration);
  }

  /** Pairs those of one name. Overloads go by their parameters, and then by their likeness. */
  addByName(old: Declaration[], current: Declaration[], nameOf: (declaration: Declaration) => string): void {
    const keys = [
      (one: Declaration): string => `${one.kind} ${Boolean(one.body)} ${headOf(one)}`,
      (one: Declaration): string => `${one.kind} ${Boolean(one.body)}`,
      (one: Declaration): string => `${isGroup(one)}`,
    ];
    for (const key of keys) {
      [old, current] = [old.filter((one) => !this.has(one)), current.filter((one) => !this.has(one))];
      if (old.length === 0 || current.length === 0) return;
      const keyOf = (one: Declaration): string => `${nameOf(one)}\0${key(one)}`;
      const rivals = groupBy(current, keyOf);
      for (const [name, group] of groupBy(old, keyOf)) this.addBest(group, rivals.get(name) ?? []);
    }
  }

  private addBest(old: Declaration[], current: Declaration[]): void {
    if (old.length * current.length <= 1 || old.length * current.length > MOST_RIVALS) {
      old.slice(0, current.length).forEach((one, at) => this.add(one, current[at]!));
      return;
    }
    const all = old.flatMap((one) => current.map((other) => ({ one, other, score: likeness(one, other) })));
    for (const { one, other } of all.sort((first, second) => second.score - first.score))
      if (!this.has(one) && !this.has(other)) this.add(one, other);
  }
}

const MOST_RIVALS = 400;

const headOf = ({ node, body, parameters, source }: Declaration): string =>
  (parameters?.text ?? source.text.slice(node.start, body?.start ?? node.end)).replace(/\s+/g, "");
