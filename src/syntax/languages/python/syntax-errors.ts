import type { Node } from "../../node.js";
import { ascending, crowdedStatements, marginOf } from "../shared/lines.js";

/** The indent of each line that has code and does not follow a backslash. */
const INDENTS = /(?<=^|(?<!\\\r?)\n)[ \t]*(?=[^\s#])/g;
const CLAUSE = /^(else|elif|except|finally)\w*_clause$/;

const holdsStatements = (type: string): boolean => type === "module" || type === "block";

/** Uneven indentation, and a line that goes on with no bracket or backslash. */
function badLineStarts(root: Node): number[] {
  const { tree } = root;
  const margins = new Map<Node, string>([[root, ""]]);
  const spans = new Map<Node, [start: number, end: number]>();
  const isOpenAt = (node: Node, offset: number): boolean => {
    if (!spans.has(node)) spans.set(node, bracketedSpan(node));
    const [start, end] = spans.get(node)!;
    return start < offset && offset < end;
  };
  const mayStartLine = (offset: number, indent: string): boolean => {
    let node = tree.nodeAt(offset);
    while (node.parent?.start === offset && !holdsStatements(node.parent.type)) node = node.parent;
    const holder = node.start < offset ? node : (node.parent ?? root);
    if (holder === root || holder.type === "block") {
      if (!margins.has(holder)) margins.set(holder, marginOf(holder.parts[0] ?? node));
      return (
        margins.get(holder) === indent && (holder === root || indent.length > marginOf(holder.parent!).length)
      );
    }
    if (CLAUSE.test(node.type) || holder.type === "decorated_definition") return marginOf(holder) === indent;
    return isOpenAt(holder, offset) || holder.around((around) => isOpenAt(around, offset)) !== undefined;
  };
  return [...tree.text.matchAll(INDENTS)].flatMap(({ 0: indent, index }) =>
    mayStartLine(index + indent.length, indent) ? [] : [index + indent.length],
  );
}

function bracketedSpan(node: Node): [start: number, end: number] {
  if (node.type === "string") return [node.start, node.end];
  const opener = node.children.find(({ type }) => /^[([{]$/.test(type));
  const closer = node.children.findLast(({ type }) => /^[)\]}]$/.test(type));
  return opener && closer ? [opener.start, closer.end] : [0, 0];
}

export function pythonErrors(root: Node): number[] {
  // `from a import b,` needs brackets.
  const imports = root.tree
    .find((type) => type === "import_from_statement")
    .filter(({ text }) => text.endsWith(","));
  return ascending([
    ...badLineStarts(root),
    ...root.tree.find(holdsStatements).flatMap(crowdedStatements),
    ...imports.map(({ start }) => start),
  ]);
}
