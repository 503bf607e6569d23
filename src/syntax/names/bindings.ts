import { groupBy } from "../../group-by.js";
import { SLOT } from "../parser/flat-tree.js";
import type { Import, Names, Reach } from "../language.js";
import type { Node } from "../node.js";
import { perSource, type Source } from "../source.js";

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

export const moduleOf = perSource(({ language, path, root }) => language.names?.moduleOf(path, root) ?? path);

export const importsOf = perSource(
  (source): Import[] => source.language.names?.importsIn(source.root, source.path, moduleOf(source)) ?? [],
);

const knownBindings = perSource(() => new Map<string, Binding[]>());

const namesIn = perSource(({ tree }) =>
  groupBy(
    tree.indexesOf((type) => isName({ type })),
    (index) => tree.textAt(index),
  ),
);

/** The nodes of code that are exactly this name, in any role. */
export function nodesNamed(source: Source, name: string): Node[] {
  return (
    namesIn(source)
      .get(name)
      ?.map((index) => source.tree.node(index)) ?? []
  );
}

/** The names that start on these lines. */
export function namesOn(source: Source, isWanted: (line: number) => boolean): Node[] {
  const { tree } = source;
  return tree
    .indexesOf((type) => isName({ type }))
    .flatMap((index) => (isWanted(source.lineOf(tree.cell(index, SLOT.start))) ? tree.node(index) : []));
}

export const isName = ({ type }: Pick<Node, "type">): boolean => /identifier(_pattern)?$/.test(type);

export function bindingsNamed(source: Source, name: string): Binding[] {
  const bindings = knownBindings(source);
  const { names } = source.language;
  if (names && !bindings.has(name)) {
    const imported = importsOf(source)
      .filter((one) => one.name === name)
      .map((one) => ({ scope: scopeAround(names.scopes, one.path), node: one.path, from: 0, imported: one }));
    const declared = nodesNamed(source, name).flatMap((node) => bindingAt(names, node) ?? []);
    bindings.set(name, [...imported, ...declared]);
  }
  return bindings.get(name) ?? [];
}

function scopeAround(scopes: Set<string>, node: Node): Node {
  return node.around(({ type }) => scopes.has(type)) ?? node.tree.node(0);
}

/** The binding that this name makes, if it is being declared. */
export function bindingAt(names: Names, node: Node): Binding | undefined {
  for (let part = node; part.parent; part = part.parent) {
    const holder = part.parent;
    const reach: Reach | undefined = names.binders[part.role] ?? names.binders[holder.type];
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
    if (!names.patterns.has(part.role) && !names.patterns.has(holder.type)) break;
  }
  return undefined;
}

/** The binding that a variable refers to. There is none for a name from outside the file. */
export function resolve(source: Source, node: Node): Binding | undefined {
  const names = source.language.names!;
  const bindings = bindingsNamed(source, node.text);
  const own = bindings.find((binding) => binding.node === node);
  let [skips, inFunction] = [false, false];
  for (let part = node; bindings.length > 0 && part.parent; part = part.parent) {
    const scope = part.parent;
    skips ||= names.skipsScope?.(part) ?? false;
    if (scope.parent && !names.scopes.has(scope.type)) continue;
    const hidden = skips || (inFunction && names.closedScopes?.has(scope.type));
    const here = bindings.filter((binding) => binding.scope === scope);
    if ((!hidden || own?.scope === scope) && !here.some(({ escapes }) => escapes)) {
      const visible = here.filter((binding) => binding === own || binding.from <= node.start);
      // Of several, the last `let` shadows the others; otherwise they are one variable.
      const found = visible.findLast(({ from }) => from > 0) ?? visible[0];
      if (found) return found;
    }
    inFunction ||= !skips && names.functions.has(scope.type);
    skips = false;
  }
  return undefined;
}
