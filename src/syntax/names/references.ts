import { groupBy } from "../../group-by.js";
import { memoize } from "../../memoize.js";
import { importAt, importsNamed, isName, moduleOf, resolve } from "./bindings.js";
import { type Declaration, declarationAt, declarationsOf, isCallable, isLocal } from "../outline.js";
import type { Node } from "../node.js";
import { perSource, type Source } from "../source.js";

/** Types can name each other in a ring. */
const MOST_STEPS = 8;

/** Where a declaration can be reached from any file: "src/store/Store/open". A local one has no address. */
export const addressOf = memoize((declaration: Declaration): string | undefined => {
  const { source, name, nameNode } = declaration;
  if (isLocal(declaration) || !nameNode) return undefined;
  const called = source.language.names?.nameInModule?.(declaration) ?? name;
  return isPrivateToFile(declaration)
    ? `${source.path}/${called.replaceAll(".", "/")}`
    : inModule(source, called);
});

export const isPrivateToFile = ({ source, node }: Declaration): boolean =>
  source.language.names?.isPrivateToFile?.(node, source.path) ?? false;

export const inModule = (source: Source, name: string): string =>
  `${moduleOf(source)}/${name.replaceAll(".", "/")}`;

export const isConstructor = ({ source, shortName, parent, kind }: Declaration): boolean =>
  kind === "method" &&
  parent !== undefined &&
  (shortName === source.language.names?.constructorName || shortName === parent.shortName);

/** Its text from its decorators to its body: `@Test public void opens()`. */
export const headOf = ({ source, extent, node, body }: Declaration): string =>
  source.text.slice((extent.find((part) => !part.isComment) ?? node).start, body?.start ?? node.end);

const byName = perSource((source) => groupBy(declarationsOf(source), ({ name }) => name));

/** By their whole name, as "Store.open". */
export const declarationsNamed = (source: Source, name: string): Declaration[] =>
  byName(source).get(name) ?? [];

/** What a member belongs to, also if it is assigned to that from outside. */
export const holderOf = ({ parent, owner, source }: Declaration): Declaration | undefined =>
  parent ?? (owner && source.language.uses?.assignsMembers ? declarationsNamed(source, owner)[0] : undefined);

export const declarationByName = perSource(
  (source) => new Map(declarationsOf(source).map((declaration) => [declaration.nameNode, declaration])),
);

/** `a`, if the node is `b` in `a.b`. */
export function receiverOf({ language }: Source, node: Node): Node | undefined {
  const [receiver, member] = language.names?.accesses[node.parent?.type ?? ""] ?? [];
  return member === node.field
    ? node.parent!.get(receiver!)
    : language.names?.surroundingsOf?.(node).receiver;
}

/** The argument list, if the name is being called. */
export function argumentsOf(source: Source, node: Node): Node | undefined {
  const { calls = {} } = source.language.names ?? {};
  const isCallee = (callee: Node): boolean => calls[callee.parent?.type ?? ""] === callee.field;
  const callee = isCallee(node) ? node : receiverOf(source, node) && node.parent!;
  return callee && isCallee(callee)
    ? callee.parent!.get("arguments")
    : source.language.names?.surroundingsOf?.(node).arguments;
}

/**
 * The addresses that a name may stand for. There are several where wildcard imports could supply it, and
 * none for a local variable or a member of something whose type is not written down.
 */
export function targetsOf(source: Source, node: Node, steps = 0): string[] {
  const { names } = source.language;
  if (!names || steps > MOST_STEPS) return [];
  const keyword = names.keyword?.(node, moduleOf(source));
  if (keyword !== undefined) return [keyword];
  const member = names.accesses[node.type]?.[1];
  if (member) return node.get(member) ? targetsOf(source, node.get(member)!, steps) : [];

  const declaration = declarationByName(source).get(node);
  if (declaration) return [addressOf(declaration) ?? []].flat();
  const imported = importAt(source, node);
  if (imported) return [imported.target];
  const receiver = receiverOf(source, node);
  if (receiver) return typesOf(source, receiver, steps + 1).map((type) => `${type}/${node.text}`);
  if (names.isVariable(node)) return variableTargets(source, node);
  // A method that is called with no receiver: `close()`.
  return isName(node) && argumentsOf(source, node) ? methodTargets(source, node) : [];
}

/** What the name would stand for with no receiver. */
export function variableTargets(source: Source, node: Node): string[] {
  const binding = resolve(source, node);
  if (!binding) return outsideTargets(source, node.text);
  if (binding.imported) return [binding.imported.target];
  const declaration = declarationByName(source).get(binding.node);
  if (declaration) return [addressOf(declaration) ?? []].flat();
  return binding.scope === source.root ? [inModule(source, node.text)] : [];
}

function outsideTargets(source: Source, name: string): string[] {
  const { sharesModule, builtIns } = source.language.names!;
  if (builtIns?.has(name)) return [`:${name}`];
  return [
    sharesModule ? inModule(source, name) : `:${name}`,
    ...importsNamed(source, "*").map(({ target }) => `${target}/${name}`),
  ];
}

const methodsOf = memoize(({ children }: Declaration) =>
  groupBy(children.filter(isCallable), ({ shortName }) => shortName),
);

function methodTargets(source: Source, node: Node): string[] {
  for (let around = declarationAt(source, node.start); around; around = around.parent) {
    const method = methodsOf(around).get(node.text)?.[0];
    if (method) return [addressOf(method) ?? []].flat();
  }
  const imported = importsNamed(source, node.text).map(({ target }) => target);
  const owner = declarationAt(source, node.start)?.owner;
  return imported.length > 0 || !owner || node.role !== source.language.names!.callOnSelf
    ? imported
    : [inModule(source, `${owner}.${node.text}`)];
}

/** The address of the type whose method holds the node. */
export function ownTypeAt(source: Source, node: Node): string[] {
  let method = declarationAt(source, node.start);
  while (method && method.kind !== "method" && method.kind !== "test") method = method.parent;
  return method?.owner && !isLocal(method) ? [inModule(source, method.owner)] : [];
}

/** The addresses under which the members of a receiver are found. */
function typesOf(source: Source, receiver: Node, steps: number): string[] {
  const names = source.language.names!;
  if (names.standInFor) {
    const standIn = steps > MOST_STEPS ? undefined : names.standInFor(source, receiver);
    if (typeof standIn === "string") return [standIn];
    return standIn ? typesOf(source, standIn, steps + 1) : targetsOf(source, receiver, steps);
  }
  if (names.isSelf?.(receiver)) return ownTypeAt(source, receiver);
  const binding = isName(receiver) && names.isVariable(receiver) ? resolve(source, receiver) : undefined;
  const type = names.typeOf?.(binding && !binding.imported ? binding.node : receiver);
  return targetsOf(source, type ?? receiver, steps);
}
