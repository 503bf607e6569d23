import { setOf } from "../../language.js";
import type { Node } from "../../node.js";
import type { Member, Provider, RequirementRules, Shape, TypeName } from "../../requirements.js";
import { matchOf, member, partsOf, typeName } from "./common.js";

function isConditional(node: Node): boolean {
  const before = node.neighbour(-1);
  return before?.type === "attribute_item" && (/\bcfg\b/.test(before.text) || isConditional(before));
}

const withSelf = (node: Node, type: TypeName): TypeName =>
  type.path.join() === "Self"
    ? { ...type, ...typeName(node.around(({ type }) => type === "impl_item")?.get("type")) }
    : type;

const itemsOf = (node: Node, more: (item: Node) => Partial<Member>): Member[] =>
  partsOf(node.get("body")).flatMap((item) =>
    member("member", item.get("name"), {
      arity: item.get("parameters")?.parts.filter(({ type }) => type !== "attribute_item").length,
      ...more(item),
    }),
  );

const hasMacro = (node: Node): boolean =>
  partsOf(node.get("body")).some(({ type }) => /^(macro_invocation|expression_statement)$/.test(type));

const shapeOf = (node: Node, kind: Member["kind"]): Shape => ({
  name: node.get("name")!.text,
  node,
  members: partsOf(node.get("body")).flatMap((one) =>
    member(kind, one.get("name"), { isRequired: !isConditional(one) }),
  ),
});

function fieldsOf(node: Node, name: Node | undefined, fields: Node[]): Provider {
  const { path } = typeName(name);
  const isVariant = /^[A-Z]/.test(path.at(-2) ?? "");
  const isRest = ({ type }: Node): boolean => /^(base_field_initializer|remaining_field_pattern)$/.test(type);
  return {
    kind: "argument",
    node,
    types: [withSelf(node, isVariant ? { path: path.slice(0, -1), slot: path.at(-1) } : { path })],
    members: fields.flatMap((one) =>
      isRest(one) || one.type === "attribute_item"
        ? []
        : member("argument", one.get("field") ?? one.get("name") ?? one.parts.at(-1), {
            mustExist: !isConditional(one),
          }),
    ),
    isOpen: fields.some(isRest),
  };
}

function casesIn(pattern: Node | undefined): (Node | undefined)[] {
  if (pattern?.type === "or_pattern")
    return pattern.children.filter(({ type }) => type !== "|").flatMap(casesIn);
  if (/^(reference|captured)_pattern$/.test(pattern?.type ?? "")) return casesIn(pattern!.children.at(-1));
  const name = pattern?.get("type") ?? pattern;
  return [/(^|::)[A-Z]\w*$/.test(name?.text ?? "") ? name : undefined];
}

export const rustRequirements: RequirementRules = {
  declares: /\b(?:trait|struct|enum|type)\s+(\w+)/g,
  foreign: setOf("std core alloc"),
  shapes: {
    trait_item: (node) => ({
      name: node.get("name")!.text,
      node,
      members: itemsOf(node, (item) => ({
        isRequired: !item.get("body") && !item.get("value") && !isConditional(item),
      })),
      acceptsMore: hasMacro(node),
    }),
    struct_item: (node) => shapeOf(node, "argument"),
    enum_item: (node) => [
      shapeOf(node, "variant"),
      ...partsOf(node.get("body"), "enum_variant").map((one) => ({
        ...shapeOf(one, "argument"),
        name: node.get("name")!.text,
        slot: one.get("name")!.text,
      })),
    ],
    type_item: (node) =>
      node.parent!.parent?.type !== "impl_item" && { name: node.get("name")!.text, node, members: [] },
  },
  providers: {
    impl_item: (node) =>
      node.get("trait") && {
        kind: "member",
        node,
        types: [typeName(node.get("trait"))],
        members: itemsOf(node, (item) => ({ mustExist: !isConditional(item) })),
        isOpen: hasMacro(node),
      },
    struct_expression: (node) => fieldsOf(node, node.get("name"), partsOf(node.get("body"))),
    struct_pattern: (node) => fieldsOf(node, node.get("type"), node.parts.slice(1)),
    match_expression(node) {
      const arms = partsOf(node.get("body"), "match_arm").map((arm) => arm.get("pattern")!);
      const match = matchOf(
        node,
        arms.flatMap((arm) => casesIn(arm.children[0])),
      );
      return match && { ...match, types: match.types.map((type) => withSelf(node, type)) };
    },
  },
};
