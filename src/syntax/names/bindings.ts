import { firstIndex } from "../../first-index.js";
import { groupBy } from "../../group-by.js";
import { memoize } from "../../memoize.js";
import { SLOT } from "../parser/flat-tree.js";
import type { Import, Names, Reach } from "../language.js";
import type { Node } from "../node.js";
import { perSource, type Source } from "../source.js";

/** A name where it stands in a file. */
export interface Use {
  source: Source;
  node: Node;
}

/** A name that is declared or imported in a scope. */
export interface Binding {
  scope: Node;
  /** The declared name, or the import's path. */
  node: Node;
  /** It holds from this offset on. */
  from: number;
  escapes?: boolean;
  imported?: Import;
}

/** Makes a fact about a name in a file that is worked out once, as a name may be used thousands of times. */
export function perName<Fact>(
  compute: (source: Source, name: string) => Fact,
): (source: Source, name: string) => Fact {
  const knownIn = perSource(() => new Map<string, Fact>());
  return (source, name) => {
    const known = knownIn(source);
    if (!known.has(name)) known.set(name, compute(source, name));
    return known.get(name)!;
  };
}

export const moduleOf = perSource(({ language, path, root }) => language.names?.moduleOf(path, root) ?? path);

export const importsOf = perSource(
  (source): Import[] => source.language.names?.importsIn(source.root, source.path, moduleOf(source)) ?? [],
);

const importsByName = perSource((source) => groupBy(importsOf(source), ({ name }) => name));
const importsByOriginal = perSource((source) => groupBy(importsOf(source), ({ original }) => original));

/** The imports that bring in a name, or with "*" all names. */
export const importsNamed = (source: Source, name: string): Import[] => importsByName(source).get(name) ?? [];

/** The import, if the node is `a` in `import { a as b }`. */
export const importAt = (source: Source, node: Node): Import | undefined =>
  importsByOriginal(source).get(node)?.[0];

export const isName = ({ type }: Pick<Node, "type">): boolean => /identifier(_pattern)?$/.test(type);

/** A part is a file without its skipped bodies, or one of those. */
const nameIndexes = memoize((part: Node) => part.tree.indexesOf((type) => isName({ type }), part));
const namesIn = memoize((part: Node) => groupBy(nameIndexes(part), (index) => part.tree.textAt(index)));

const namedIn = (part: Node, name: string): Node[] =>
  namesIn(part)
    .get(name)
    ?.map((index) => part.tree.node(index)) ?? [];

const allNamed = perName((source, name) =>
  [source.root, ...source.bodiesWith(name)]
    .flatMap((part) => namedIn(part, name))
    .sort((one, other) => one.start - other.start),
);

/** The nodes of code that are exactly this name, in any role. With a range, those that start in it, in no order. */
export function nodesNamed(source: Source, name: string, range?: { start: number; end: number }): Node[] {
  if (!range) return allNamed(source, name);
  const bodies = source.tree.skippedWithin(range).filter(({ text }) => text.includes(name));
  return [namedOutside(source, name), ...bodies.map((body) => namedIn(body, name))].flatMap((all) => {
    const from = (offset: number): number => firstIndex(all, ({ start }) => start >= offset);
    return all.slice(from(range.start), from(range.end));
  });
}

/** Those outside the skipped bodies, which is all that are on changed lines. */
export const namedOutside = perName(({ root }, name) => namedIn(root, name));

/** The names that start on these lines, which must be changed ones. */
export function namesOn(source: Source, isWanted: (line: number) => boolean): Node[] {
  const { tree } = source;
  return nameIndexes(source.root)
    .filter((index) => isWanted(source.lineOf(tree.cell(index, SLOT.start))))
    .map((index) => tree.node(index));
}

/** A name's bindings in one scope. */
interface Bindings {
  all: Binding[];
  escapes: boolean;
  /** The first of those that hold throughout. They are one variable. */
  first: Binding | undefined;
  /** Those that hold only after their statements, in order. Each shadows those before it. */
  later: Binding[];
}

function byScope(all: Binding[]): { scopes: Map<Node, Bindings>; byNode: Map<Node, Binding[]> } {
  const scopes = new Map<Node, Bindings>();
  for (const [scope, here] of groupBy(all, ({ scope }) => scope))
    scopes.set(scope, {
      all: here,
      escapes: here.some(({ escapes }) => escapes),
      first: here.find(({ from }) => from === 0),
      later: here.filter(({ from }) => from > 0),
    });
  return { scopes, byNode: groupBy(all, ({ node }) => node) };
}

const bindingsIn = ({ language }: Source, nodes: Node[]): Binding[] =>
  nodes.flatMap((node) => bindingAt(language.names!, node) ?? []);

const outerBindings = perName((source, name) => {
  const imports = importsNamed(source, name).map((imported) => {
    const { path } = imported;
    return { scope: scopeAround(source.language.names!.scopes, path), node: path, from: 0, imported };
  });
  return byScope([...imports, ...bindingsIn(source, namedOutside(source, name))]);
});

const knownInBody = memoize<Node, Map<string, ReturnType<typeof byScope>>>(() => new Map());

/** What a skipped body declares holds only in its function, so no other body has to be parsed. */
function innerBindings(source: Source, { start, text }: Node): ReturnType<typeof byScope> | undefined {
  const body = source.tree.skippedAt(start);
  if (!body) return undefined;
  const known = knownInBody(body);
  const parameters = outerBindings(source, text).scopes.get(body.parent!)?.all ?? [];
  if (!known.has(text)) known.set(text, byScope([...parameters, ...bindingsIn(source, namedIn(body, text))]));
  return known.get(text);
}

/** The bindings of a name at the top of the file. */
export const bindingsAtTop = (source: Source, name: string): Binding[] =>
  outerBindings(source, name).scopes.get(source.root)?.all ?? [];

function scopeAround(scopes: Set<string>, node: Node): Node {
  return node.around(({ type }) => scopes.has(type)) ?? node.tree.node(0);
}

/** The binding that this name makes, if it is being declared. */
export function bindingAt(names: Names, node: Node): Binding | undefined {
  for (let part = node; part.parent; part = part.parent) {
    const { parent: holder, role } = part;
    const reach: Reach | undefined = names.binders[role] ?? names.binders[holder.type];
    if (reach) {
      if (!names.isVariable(node) || names.neverBinds?.(node)) return undefined;
      const scopes = reach === "function" ? names.functions : names.scopes;
      const scope = scopeAround(scopes, reach === "outside" ? holder : part);
      return {
        scope,
        node,
        from: reach === "after" && scope.parent ? holder.end : 0,
        escapes: reach === "escape",
      };
    }
    if (!names.patterns.has(role) && !names.patterns.has(holder.type)) break;
  }
  return undefined;
}

function visibleAt({ first, later }: Bindings, node: Node): Binding | undefined {
  for (let at = firstIndex(later, (binding) => binding.node.start > node.start) - 1; at >= 0; at--)
    if (later[at]!.node === node || later[at]!.from <= node.start) return later[at];
  return first;
}

/** The binding that a variable refers to. There is none for a name from outside the file. */
export function resolve(source: Source, node: Node): Binding | undefined {
  const names = source.language.names!;
  const [outer, inner] = [outerBindings(source, node.text), innerBindings(source, node)];
  const ownScope = (inner ?? outer).byNode.get(node)?.[0]!.scope;
  let [skips, inFunction] = [false, false];
  for (let part = node; (inner ?? outer.scopes.size > 0) && part.parent; part = part.parent) {
    const scope = part.parent;
    skips ||= names.skipsScope?.(part) ?? false;
    if (scope.parent && !names.scopes.has(scope.type)) continue;
    const hidden = skips || (inFunction && names.closedScopes?.has(scope.type));
    const here = inner?.scopes.get(scope) ?? outer.scopes.get(scope);
    const found = here && !here.escapes && (!hidden || ownScope === scope) && visibleAt(here, node);
    if (found) return found;
    inFunction ||= !skips && names.functions.has(scope.type);
    skips = false;
  }
  return undefined;
}

/** The same, for a name that may be no variable. */
export const bindingOf = ({ source, node }: Use): Binding | undefined =>
  source.language.names!.isVariable(node) ? resolve(source, node) : undefined;

const looseBinders = perName((source, name) => {
  const { names, uses } = source.language;
  const isLimit = ({ type }: Node): boolean =>
    names!.functions.has(type) || (uses!.bindsWithin?.has(type) ?? false);
  return groupBy(
    nodesNamed(source, name).filter((node) => uses!.mayBind({ source, node })),
    (node) => node.around(isLimit) ?? source.root,
  );
});

/** What may declare a variable that `resolve` finds nothing for, or something further out. */
export function looseBindersOf({ source, node }: Use): Node[] {
  const byReach = looseBinders(source, node.text);
  const found: Node[][] = [];
  if (byReach.size > 0 && source.language.names!.isVariable(node))
    for (let around = node.parent; around; around = around.parent) found.push(byReach.get(around) ?? []);
  return found.flat();
}
