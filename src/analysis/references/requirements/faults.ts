import type { Member, Provider, TypeName } from "../../../syntax/requirements.js";
import type { Source } from "../../../syntax/source.js";
import type { Placed } from "./known-types.js";

export type Find = (from: Source, type: TypeName) => Placed[];

/** Whether a parent that cannot be seen may have a member. */
export type MayHave = (from: Source, parent: TypeName, member: Member) => boolean;

type Unseen = [from: Source, type: TypeName];

export interface Faults {
  /** The provider's types, with their ancestors. */
  lineage: Placed[];
  /** What they require, and it does not give. */
  missing: Member[];
  /** What it gives as theirs, and they do not have. */
  extra: Member[];
}

function lineageOf(find: Find, from: Source, types: TypeName[]): { seen: Placed[]; unseen: Unseen[] } {
  const [seen, unseen]: [Placed[], Unseen[]] = [[], []];
  const visit = (source: Source, type: TypeName): void => {
    const found = find(source, type);
    if (found.length === 0) unseen.push([source, type]);
    for (const one of found.filter(({ shape }) => !seen.some((other) => other.shape === shape))) {
      seen.push(one);
      for (const parent of one.shape.parents ?? []) visit(one.source, parent);
    }
  };
  for (const type of types) visit(from, type);
  return { seen, unseen };
}

export const meets = (given: Member, wanted: Member): boolean =>
  given.name === wanted.name &&
  (given.arity === undefined ||
    wanted.arity === undefined ||
    (wanted.allowsFewer ? given.arity <= wanted.arity : given.arity === wanted.arity));

/** Undefined where something unseen decides. */
export function faultsOf(
  find: Find,
  source: Source,
  provider: Provider,
  mayHave: MayHave = () => true,
): Faults | undefined {
  const { kind, implementer, positional = 0 } = provider;
  const { seen, unseen } = (provider.through ?? []).reduce(
    (outer, field) => {
      const [first, ...others] = outer.seen.flatMap(({ source, shape }) =>
        shape.members.flatMap(({ name, type }) => (name === field ? { source, type } : [])),
      );
      return first?.type && others.length === 0
        ? lineageOf(find, first.source, [first.type])
        : { seen: [], unseen: [] };
    },
    lineageOf(find, source, provider.types),
  );
  const own = lineageOf(find, source, implementer ? [implementer] : []);
  const all = [...seen, ...own.seen];
  if (seen.length === 0 || (implementer && own.seen.length === 0) || all.some(({ shape }) => shape.isOpen))
    return undefined;

  // Only what a type declares itself is a variant of it, or a parameter of its constructor.
  const membersOf = (types: Placed[]): Member[] =>
    types.flatMap(({ shape }) =>
      shape.members.filter(
        (one) =>
          one.kind === kind && (kind === "member" || one.isInherited || shape.name === seen[0]!.shape.name),
      ),
    );
  const declared = membersOf(seen);
  if (
    kind === "argument" &&
    declared.some(({ isInherited, position }) => isInherited && position !== undefined)
  ) {
    const isModel = seen.some(({ shape }) => shape.isModel);
    if (seen.some(({ shape }) => shape.hasOwnConstructor || (shape.needsModel && !isModel))) return undefined;
    if (unseen.length > 0 || (positional > 0 && seen.length > 1)) return undefined;
  }
  const isSupplied = (wanted: Member): boolean =>
    kind === "member" &&
    [...unseen, ...own.unseen].some(([from, type]) => type.maySupply && mayHave(from, type, wanted));
  // Two methods of one type differ in the types of their parameters, if not in the count.
  const areOverloads = (one: Member, other: Member): boolean =>
    one.arity !== undefined &&
    !one.allowsFewer &&
    seen.some(({ shape: { members } }) => members.includes(one) && members.includes(other));
  // A type that is used as an interface has the methods of the interfaces that it embeds.
  const embedded = own.seen.filter(
    ({ shape }) => !seen.some((one) => one.shape === shape) || provider.members.length === 0,
  );
  const given = [
    ...provider.members.filter((one) => one.kind === kind),
    ...membersOf(embedded),
    ...declared.filter((one) => !one.isRequired),
  ];
  const isMet = (wanted: Member): boolean =>
    (wanted.position ?? Infinity) < positional ||
    isSupplied(wanted) ||
    given.some((one) => meets(one, wanted) && (one === wanted || !areOverloads(one, wanted))) ||
    // Of overloads that may be implemented as one, any will do.
    (wanted.allowsFewer === true &&
      declared.some((one) => one !== wanted && one.name === wanted.name) &&
      given.some(({ name }) => name === wanted.name));
  const isClosed = (kind !== "member" || unseen.length === 0) && !seen.some(({ shape }) => shape.acceptsMore);
  return {
    lineage: seen,
    missing: provider.isOpen ? [] : declared.filter((one) => one.isRequired && !isMet(one)),
    extra: provider.members.filter(
      (one) =>
        one.kind === kind &&
        isClosed &&
        one.mustExist &&
        !declared.some((other) => (other.allowsFewer ? other.name === one.name : meets(one, other))),
    ),
  };
}
