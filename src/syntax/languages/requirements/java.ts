import type { Node } from "../../node.js";
import type { Member, RequirementRules, Shape } from "../../requirements.js";
import { callOf, hasModifier, matchOf, member, partsOf, typeName, variant } from "./common.js";

/** Every class has these from `Object`, and every enum the last two. */
const BUILT_IN = /^(toString|equals|hashCode|clone|name|ordinal)$/;
/** Lombok and its like write methods. */
const WRITES_METHODS = /@(\w+\.)*(Data|Value|Getter|Setter|With|Delegate)\b(?!\("[$#])/;

const methodsIn = (body: Node | undefined): Member[] =>
  [...partsOf(body), ...partsOf(body?.child("enum_body_declarations"))].flatMap((one) =>
    one.type === "method_declaration"
      ? member("member", one.get("name"), {
          arity: partsOf(one.get("parameters")).length,
          isRequired:
            !one.get("body") && !hasModifier(one, /\bnative\b/) && !BUILT_IN.test(one.get("name")!.text),
          mustExist: hasModifier(one, /@Override\b/) && !BUILT_IN.test(one.get("name")!.text),
        })
      : [],
  );

const interfacesOf = (node: Node): Node[] =>
  partsOf((node.get("interfaces") ?? node.child("extends_interfaces"))?.parts[0]);

/** Without `permits`, the subtypes are those in its file. */
function subtypesOf(node: Node): (Node | undefined)[] {
  if (node.get("permits"))
    return partsOf(node.get("permits")!.parts[0]).map((one) =>
      one.type === "scoped_type_identifier" ? one.parts.at(-1) : one,
    );
  return node.tree
    .find((type) => /^(class|record|interface|enum)_declaration$/.test(type))
    .filter(
      (one) =>
        [...interfacesOf(one), ...partsOf(one.get("superclass"))]
          .map((type) => typeName(type).path.at(-1))
          .join() === node.get("name")!.text,
    )
    .map((one) => one.get("name"));
}

function shapeOf(node: Node): Shape {
  const body = node.get("body");
  const constants = partsOf(body, "enum_constant");
  const components = partsOf(node.get("parameters"));
  const hasOneForm = !body?.child("constructor_declaration") && components.every((one) => one.get("name"));
  return {
    name: node.get("name")!.text,
    node: node.get("name")!,
    parents: [
      ...partsOf(node.get("superclass")).map((one) => typeName(one, { maySupply: true })),
      ...interfacesOf(node).map((one) => typeName(one)),
    ],
    members: [
      ...methodsIn(body),
      ...constants.flatMap((one) => variant(one.get("name"))),
      ...(hasModifier(node, /(?<!-)\bsealed\b/) ? subtypesOf(node).flatMap(variant) : []),
      ...components.flatMap((one, position) => [
        ...member("member", one.get("name"), { arity: 0 }),
        ...member("argument", one.get("name"), { position, isRequired: hasOneForm }),
      ]),
    ],
    isConcrete:
      node.type !== "interface_declaration" &&
      !hasModifier(node, /\babstract\b/) &&
      !constants.some((one) => one.get("body")),
    isOpen: WRITES_METHODS.test(node.text),
  };
}

export const javaRequirements: RequirementRules = {
  declares: /\b(?:class|interface|enum|record)\s+(\w+)/g,
  shapes: {
    class_declaration: shapeOf,
    interface_declaration: shapeOf,
    enum_declaration: shapeOf,
    record_declaration: shapeOf,
  },
  providers: {
    object_creation_expression(node) {
      const [type, body] = [typeName(node.get("type")), node.child("class_body")];
      return body
        ? { kind: "member", node, types: [type], members: methodsIn(body) }
        : callOf(node, type, partsOf(node.get("arguments")), () => undefined);
    },
    switch_expression(node) {
      const labels = partsOf(node.get("body")).flatMap((one) => partsOf(one, "switch_label"));
      const cases = labels.flatMap(({ parts }) =>
        parts.filter(({ type }) => type !== "guard" && type !== "null_literal"),
      );
      const isValue = /^(variable_declarator|(return|yield)_statement|\w+_expression|argument_list)$/.test(
        node.parent!.type,
      );
      // A statement on constants may leave some out.
      if (
        labels.some(({ text }) => /\bdefault\b/.test(text)) ||
        !(isValue || cases.some(({ type }) => type === "pattern"))
      )
        return undefined;
      return matchOf(
        node,
        cases.map((one) => (one.type === "pattern" ? one.parts[0]?.parts[0] : one)),
      );
    },
  },
};
