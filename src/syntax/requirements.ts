import { bindingOf, isName } from "./names/bindings.js";
import type { Node } from "./node.js";
import { perSource, type Source } from "./source.js";

/** A member is implemented, an argument is given to build a value, and a variant is matched. */
export type MemberKind = "member" | "argument" | "variant";

export interface Member {
  name: string;
  node: Node;
  kind: MemberKind;
  isRequired?: boolean;
  /** The count of a method's parameters, where that must agree. */
  arity?: number | undefined;
  /** An implementation may leave out the last parameters. */
  allowsFewer?: boolean;
  /** Of an argument that may be given without its name. */
  position?: number | undefined;
  /** An argument of the subtypes too. */
  isInherited?: boolean;
  /** It is an error unless the type has such a member, as an `override` is. */
  mustExist?: boolean;
  /** Of a field: the type of its value, or of each of its values. */
  type?: TypeName | undefined;
}

export interface TypeName {
  /** As written: `["io", "Writer"]`. */
  path: string[];
  node?: Node | undefined;
  /** Tells apart what one name stands for: a function's parameters, or an enum's variants that have fields. */
  slot?: string | undefined;
  /** As a parent, it may implement what another parent requires. */
  maySupply?: boolean;
}

/** A type, as far as it asks something of other code. */
export interface Shape {
  /** Empty for an anonymous class. */
  name: string;
  slot?: string | undefined;
  node: Node;
  members: Member[];
  parents?: TypeName[];
  /** It must implement all that its parents require. */
  isConcrete?: boolean;
  /** Even if abstract, it must have each member of its interfaces. */
  restatesInterfaces?: boolean;
  /** It may have members that are not written in it. */
  isOpen?: boolean;
  /** It takes names that it does not declare. */
  acceptsMore?: boolean;
  /** It adds to the type of this name in its folder. */
  isPart?: boolean;
  /** The fields of its subtypes are arguments, as those of a pydantic model are. */
  isModel?: boolean;
  /** Its fields are arguments only if it descends from a model. */
  needsModel?: boolean;
  /** It takes other arguments than its fields. */
  hasOwnConstructor?: boolean;
}

/** Code that must give all that a type requires of one kind: a class, a literal, a call or a match. */
export interface Provider {
  kind: MemberKind;
  /** It is new if the line on which this starts is. */
  node: Node;
  /** None for a match whose cases do not say it. */
  types: TypeName[];
  members: Member[];
  /** The count of arguments without a name. */
  positional?: number;
  /** It may leave members out, as it has a spread. */
  isOpen?: boolean;
  /** The type whose methods it gives, where they are declared apart from it. */
  implementer?: TypeName;
  /** Of a literal inside another: the fields that lead from `types` to its own type. */
  through?: string[];
}

type Readers<Found> = Record<string, (node: Node) => Found | Found[] | false | undefined>;

export interface RequirementRules {
  /** Captures the name wherever a text may declare a shape. It chooses the files to parse. */
  declares: RegExp;
  /** By node type. A concrete shape with parents is a provider too. */
  shapes: Readers<Shape>;
  providers: Readers<Provider>;
  /** Those of another language, whose types this one can implement, build and match. */
  alsoSees?: RequirementRules;
  /** First words of paths that lead out of any repository. */
  foreign?: Set<string>;
  /** The code is meant to fail. */
  isExcused?(node: Node, source: Source): boolean;
}

function read<Found>(readers: Readers<Found>, part: Node): Found[] {
  return part.tree
    .find((type) => Object.hasOwn(readers, type), part)
    .flatMap((node) => (!node.hasError && readers[node.type]!(node)) || []);
}

export const shapesOf = perSource(({ language, root }) => read(language.requirements?.shapes ?? {}, root));

function asProvider(shape: Shape): Provider | [] {
  const { isConcrete, restatesInterfaces, isOpen, isPart, name, slot, node, members, parents = [] } = shape;
  const types = isConcrete ? parents : parents.filter(({ maySupply }) => restatesInterfaces && !maySupply);
  if (isOpen || types.length === 0) return [];
  return {
    kind: "member",
    node,
    types,
    // What it overrides may be from a parent that is left out.
    members: isConcrete ? members : members.map((one) => ({ ...one, mustExist: false })),
    ...((isPart === true || !isConcrete) && { implementer: { path: [name], slot } }),
  };
}

/** Those that start on one of the lines. */
export function providersOn(source: Source, lines: number[]): Provider[] {
  const rules = source.language.requirements!;
  const bodies = new Set(
    lines.flatMap((line) =>
      source.tree.skippedWithin({ start: source.offsetOf(line), end: source.offsetOf(line + 1) }),
    ),
  );
  const shapes = [...shapesOf(source), ...[...bodies].flatMap((body) => read(rules.shapes, body))];
  const classes = shapes.flatMap(asProvider);
  const wanted = new Set(lines);
  // A parameter or a local may have the name of a function or a class.
  const isLocal = ({ node }: TypeName): boolean => {
    const binding = node && source.language.names && isName(node) ? bindingOf({ source, node }) : undefined;
    return binding?.scope.parent !== undefined && !binding.imported;
  };
  return [...classes, ...[source.root, ...bodies].flatMap((part) => read(rules.providers, part))].filter(
    ({ node, members, types }) =>
      [node, ...members.flatMap((one) => (one.mustExist ? one.node : []))].some(({ start }) =>
        wanted.has(source.lineOf(start)),
      ) &&
      !types.some(isLocal) &&
      !rules.isExcused?.(node, source),
  );
}
