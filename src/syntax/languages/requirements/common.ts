import type { Node } from "../../node.js";
import type { Member, MemberKind, Provider, TypeName } from "../../requirements.js";

/** `a.b.C<T>` is the path a, b, C. Whatever is not a plain name gets a path that nothing declares. */
export function typeName(node: Node | undefined, more?: Partial<TypeName>): TypeName {
  const [, path = "?"] =
    /^([\w$]+(?:(?:\.|::)[\w$]+)*)(?:(?:::)?<[^]*>|\[[^]+\])?\??$/.exec(node?.text ?? "") ?? [];
  return { path: path.split(/\.|::/), node, ...more };
}

export const member = (kind: MemberKind, name: Node | undefined, more?: Partial<Member>): Member[] =>
  name ? [{ kind, name: name.text.replace(/^["']|["']$/g, ""), node: name, ...more }] : [];

export const variant = (name: Node | undefined): Member[] => member("variant", name, { isRequired: true });

export const partsOf = (node: Node | undefined, type?: string): Node[] =>
  node?.parts.filter((part) => !type || part.type === type) ?? [];

export const hasModifier = (node: Node, words: RegExp): boolean =>
  node.children.some(({ type, text }) => /^modifiers?$/.test(type) && words.test(text));

/** A match on these cases, each a name that may have its type before it. Any other case may catch all. */
export function matchOf(node: Node, cases: (Node | undefined)[]): Provider | undefined {
  const paths = cases.map((one) => typeName(one).path);
  if (paths.length === 0 || paths.some((path) => path[0] === "?")) return undefined;
  const owners = new Set(paths.map((path) => path.slice(0, -1).join(".")));
  const [owner] = owners;
  return {
    kind: "variant",
    node,
    types: owners.size === 1 && owner ? [{ path: owner.split(".") }] : [],
    members: paths.map((path, at) => ({ kind: "variant", name: path.at(-1)!, node: cases[at]! })),
  };
}

/** A call that builds a value. `nameOf` gives the name of an argument that has one. */
export function callOf(
  node: Node,
  type: TypeName,
  given: Node[],
  nameOf: (one: Node) => Node | undefined,
): Provider {
  const members = given.flatMap((one) => member("argument", nameOf(one), { mustExist: true }));
  return { kind: "argument", node, types: [type], members, positional: given.length - members.length };
}
