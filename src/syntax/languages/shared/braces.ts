import type { Language } from "../../language.js";
import type { Node, Tree } from "../../node.js";
import { firstIndex } from "../../../first-index.js";

interface Brace {
  start: number;
  /** How many are open after it. */
  depth: number;
  partner?: Node;
}

const known = new WeakMap<Tree, Brace[]>();
const isBrace = ({ type, start, end }: Node): boolean => (type === "{" || type === "}") && end > start;

/** Paired by counting, whatever the grammar made of them. */
function bracesOf(tree: Tree): Brace[] {
  if (!known.has(tree)) {
    const nodes = tree.find(() => true).flatMap(({ children }) => children.filter(isBrace));
    const open: Brace[] = [];
    const braces = nodes
      .sort((one, other) => one.start - other.start)
      .map((node) => {
        const brace = { start: node.start, depth: 0 };
        if (node.type === "{") open.push(brace);
        else if (open.length > 0) open.pop()!.partner = node;
        brace.depth = open.length;
        return brace;
      });
    known.set(tree, braces);
  }
  return known.get(tree)!;
}

/** The node is inside the very braces that the tree says, and its body ends where the tree says. */
function isInItsBraces(node: Node): boolean {
  const braces = bracesOf(node.tree);
  const indexAt = (offset: number): number => firstIndex(braces, ({ start }) => start >= offset);
  const depthAt = (offset: number): number => braces[indexAt(offset) - 1]?.depth ?? 0;
  let depth = 0;
  for (let holder = node.parent; holder; holder = holder.parent) {
    const opener = holder.children[0]!;
    if (opener.type !== "{") continue;
    if (holder.type === "ERROR" || braces[indexAt(opener.start)]?.partner !== holder.children.at(-1))
      return false;
    depth++;
  }
  const opener = node.get("body")?.children[0];
  const endsThere =
    opener?.type !== "{" || braces[indexAt(opener.start)]?.partner?.end === opener.parent!.end;
  return endsThere && depthAt(node.start) === depth && depthAt(node.end) === depth;
}

/** After an error, as at an `#if` inside an expression, a grammar may put members in the wrong class or in none. */
export const inTheirBraces = (declarations: Language["declarations"]): Language["declarations"] =>
  Object.fromEntries(
    Object.entries(declarations).map(([type, declares]) => [
      type,
      (node: Node) => (!node.tree.node(0).hasError || isInItsBraces(node) ? declares(node) : undefined),
    ]),
  );
