import type { Node } from "./node.js";
import { firstIndex } from "../first-index.js";
import { perSource, type Source } from "./source.js";

export interface Declaration {
  source: Source;
  /** With its class or type: "Server.close". A test's is its title. */
  name: string;
  shortName: string;
  /** The class or type in `name`, if any. */
  owner: string | undefined;
  /** The names after the first in `var a, b`, each with its owner. */
  otherNames: string[];
  kind: string;
  node: Node;
  nameNode: Node | undefined;
  body: Node | undefined;
  parameters: Node | undefined;
  /** The neighbouring nodes that make it up: the comments right above, its decorators, and itself. */
  extent: Node[];
  start: number;
  end: number;
  parent: Declaration | undefined;
  children: Declaration[];
}

const CALLABLE = new Set(["function", "method", "test"]);
const VALUES = new Set(["constant", "variable", "field"]);

export const isCallable = ({ kind }: Pick<Declaration, "kind">): boolean => CALLABLE.has(kind);
export const isValue = ({ kind }: Pick<Declaration, "kind">): boolean => VALUES.has(kind);
/** It only groups others, and comes and goes with them: a `describe`, a Rust `impl`. */
export const isGroup = ({ kind }: Pick<Declaration, "kind">): boolean => kind === "suite" || kind === "impl";

/** It is inside a function or a test, so that no other file can use it. */
export function isLocal({ parent }: Declaration): boolean {
  return parent !== undefined && (isCallable(parent) || parent.kind === "suite" || isLocal(parent));
}

/** In document order, each before those inside it. */
export const declarationsOf = perSource((source): Declaration[] => {
  const { language, tree } = source;
  const all: Declaration[] = [];
  let parent: Declaration | undefined;
  for (const node of tree.find((type) => Object.hasOwn(language.declarations, type))) {
    while (parent && !(parent.node.holds(node) && node.start < parent.end)) parent = parent.parent;
    const declared = language.declarations[node.type]!(node);
    const nameNode = typeof declared?.name === "string" ? undefined : declared?.name;
    const shortName = nameNode?.text ?? (declared?.name as string | undefined);
    if (!declared || !shortName || nameNode?.hasError) continue;
    const inFunction = parent && (isCallable(parent) || parent.kind === "suite");
    if (isValue(declared) && inFunction) continue;
    if (!parent && nameNode && isStranded(source, node)) continue;

    const titled = !nameNode && (declared.kind === "test" || declared.kind === "suite");
    const named = parent?.nameNode || (parent && parent.kind !== "test" && parent.kind !== "suite");
    // An empty owner is that of a name that its surroundings do not qualify, as a macro's.
    const owner =
      titled || declared.owner === ""
        ? undefined
        : [named && parent!.name, declared.owner].filter(Boolean).join(".") || undefined;
    const isMember = declared.owner || (parent && !inFunction && parent.kind !== "module");
    const extent = extentOf(source, node);
    const declaration: Declaration = {
      source,
      name: owner ? `${owner}.${shortName}` : shortName,
      shortName,
      owner,
      otherNames: namesAfter(source, node, nameNode).map(({ text }) => (owner ? `${owner}.${text}` : text)),
      kind: declared.kind === "function" && isMember ? "method" : declared.kind,
      node,
      nameNode,
      body: declared.body ?? node.get("body"),
      parameters: declared.parameters ?? node.get("parameters"),
      extent,
      ...boundsOf(source, extent, node, nameNode),
      parent,
      children: [],
    };
    parent?.children.push(declaration);
    all.push((parent = declaration));
  }
  return all;
});

/** It is indented, but a mistake has cut it off from the class or function around it, whose name it needs. */
function isStranded(source: Source, node: Node): boolean {
  const { root } = source;
  if (!root.hasError || !/^( {2}|\t)/.test(source.line(source.lineOf(node.start)))) return false;
  const top = node.around(({ parent }) => parent === root);
  const isLoose = /^[ \t]/.test(source.line(source.lineOf((top ?? node).start)));
  return isLoose || node.around(({ type }) => type === "ERROR") !== undefined;
}

/** The grammar gives each name of a list the same field. */
function namesAfter({ language }: Source, node: Node, name: Node | undefined): Node[] {
  const first = name && node.children.find((child) => child.holds(name));
  if (first?.neighbour(1)?.type !== ",") return [];
  return node.parts
    .filter(({ field, start }) => field === first.field && start > first.start)
    .map((part) => language.nameIn?.(part) ?? part);
}

function extentOf(source: Source, node: Node): Node[] {
  const { wrappers, decorators } = source.language;
  let whole = node;
  const isInList = (child: Node): boolean =>
    child.neighbour(1)?.type === "," ||
    child.neighbour(-1)?.type === "," ||
    child.parent!.children[1]?.type === "(";
  while (wrappers?.has(whole.parent?.type ?? "") && !isInList(whole)) whole = whole.parent!;
  const extent = whole.sibling(1)?.type === ";" ? [whole, whole.sibling(1)!] : [whole];
  for (let before = whole.sibling(-1); before; before = before.sibling(-1)) {
    const startsLine = !source.text.slice(source.offsetOf(source.lineOf(before.start)), before.start).trim();
    const isAttached = startsLine && source.lastLineOf(before) >= source.lineOf(extent[0]!.start) - 1;
    const decorated = decorators?.has((before.isComment ? before.neighbour(-1) : before)?.type ?? "");
    if (!decorated && !(before.isComment && isAttached)) break;
    extent.unshift(before);
  }
  return extent;
}

/** Past a mistake, the parser may take in the code before and after. Blank lines and indentation tell then. */
function boundsOf(source: Source, extent: Node[], node: Node, name = node): { start: number; end: number } {
  const [start, end] = [extent[0]!.start, extent.at(-1)!.end];
  if (!node.hasError) return { start, end };
  const gap = [...source.text.slice(node.start, name.start).matchAll(/\n[ \t\r]*\n/g)].at(-1);
  const indent = /^[ \t]*/.exec(source.line(source.lineOf(name.start)))![0];
  const hasBraces = node.get("body")?.text.startsWith("{") ?? true;
  const closer = new RegExp(`\\n${indent}\\}[;,)]*(?=[ \\t\\r]*\\n)`).exec(
    source.text.slice(name.start, end),
  );
  return {
    start: gap ? node.start + gap.index + gap[0].length : start,
    end: closer && hasBraces ? name.start + closer.index + closer[0].length : end,
  };
}

/** The innermost declaration that holds the character at `offset`. */
export function declarationAt(source: Source, offset: number): Declaration | undefined {
  const all = declarationsOf(source);
  let found = all[firstIndex(all, ({ start }) => start > offset) - 1];
  while (found && found.end <= offset) found = found.parent;
  return found;
}

/** It is declared like a method, and used like a field. */
const isAccessor = ({ node, extent }: Declaration): boolean =>
  node.children.some(({ type }) => type === "get" || type === "set") ||
  extent.some((part) => /^@((\w+\.)?(cached_)?property|\w+\.setter)\b/.test(part.text));

/** As a person would write it: `Server.close()`. */
export function labelOf(declaration: Declaration, name = declaration.name): string {
  if (declaration.kind === "method" && declaration.shortName === declaration.parent?.shortName)
    return `${declaration.shortName}()`;
  return isCallable(declaration) &&
    !isAccessor(declaration) &&
    (declaration.nameNode || declaration.kind !== "test")
    ? `${name}()`
    : name;
}

export const lineOfName = ({ source, nameNode, node }: Declaration): number =>
  source.lineOf((nameNode ?? node).start);
