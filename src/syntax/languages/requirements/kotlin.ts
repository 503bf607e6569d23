import type { Node } from "../../node.js";
import type { Member, Provider, RequirementRules, Shape } from "../../requirements.js";
import { callOf, hasModifier, matchOf, member, partsOf, typeName, variant } from "./common.js";
import { javaRequirements } from "./java.js";

const BUILT_IN = /^(toString|equals|hashCode|name|ordinal)$/;

const supertypesOf = (node: Node): Node[] =>
  partsOf(node.child("delegation_specifiers")).map((one) => one.parts.at(-1)!);
const typeIn = (supertype: Node): Node => supertype.child("user_type") ?? supertype;

function membersOf(node: Node, isInterface: boolean): Member[] {
  const name =
    node.type === "function_declaration"
      ? node.get("name")
      : node.child("variable_declaration")?.child("identifier");
  const hasCode =
    node.children.some(({ type }) => /^(function_body|getter|=)$/.test(type)) ||
    node.neighbour(1)?.type === "getter";
  const list = node.child("function_value_parameters");
  if (BUILT_IN.test(name?.text ?? "") && list) return [];
  return member("member", name, {
    arity: list && partsOf(list, "parameter").length,
    isRequired: hasModifier(node, /\babstract\b/) || (isInterface && !hasCode),
    mustExist: hasModifier(node, /\boverride\b/),
  });
}

/** Those in its own file, which no case for another supertype can cover. */
const subtypesOf = (node: Node): Node[] =>
  node.tree
    .find((type) => type === "class_declaration" || type === "object_declaration")
    .filter(
      (one) =>
        supertypesOf(one)
          .map((type) => typeName(typeIn(type)).path.at(-1))
          .join() === node.get("name")!.text,
    );

function shapeOf(node: Node): Shape {
  const body = node.child("class_body") ?? node.child("enum_class_body");
  const [isInterface, isSealed] = [Boolean(node.child("interface")), hasModifier(node, /\bsealed\b/)];
  const parameters = partsOf(node.child("primary_constructor")?.child("class_parameters"), "class_parameter");
  const hasOtherForms =
    Boolean(body?.child("secondary_constructor")) ||
    /\bfun\s+invoke\b/.test(body?.child("companion_object")?.text ?? "") ||
    parameters.some((one) => hasModifier(one, /\bvararg\b/));
  const entries = partsOf(body, "enum_entry");
  return {
    name: node.get("name")?.text ?? "",
    node: node.get("name") ?? node,
    parents: supertypesOf(node).map((one) =>
      typeName(typeIn(one), { maySupply: one.type === "constructor_invocation" || hasOtherForms }),
    ),
    members: [
      ...partsOf(body).flatMap((one) => membersOf(one, isInterface)),
      ...entries.flatMap((one) => variant(one.child("identifier"))),
      ...(isSealed ? subtypesOf(node).flatMap((one) => variant(one.get("name"))) : []),
      ...parameters.flatMap((one, position) => [
        ...member("argument", one.child("identifier"), {
          position,
          isRequired: !hasOtherForms && !one.child("="),
        }),
        ...(hasModifier(one, /\boverride\b/)
          ? member("member", one.child("identifier"), { mustExist: true })
          : []),
      ]),
    ],
    isConcrete: !isInterface && !isSealed && !hasModifier(node, /\b(abstract|enum)\b/),
    isOpen:
      hasModifier(node, /\b(expect|external)\b/) ||
      supertypesOf(node).some(({ type }) => type === "explicit_delegation"),
    acceptsMore: hasOtherForms,
  };
}

function creationOf(node: Node): Provider | undefined {
  const [type, list] = [typeName(node.parts[0]), node.child("value_arguments")];
  if (!list || !/^[A-Z]/.test(type.path.at(-1)!)) return undefined;
  const call = callOf(node, type, list.parts, (one) => (one.child("=") ? one.parts[0] : undefined));
  return {
    ...call,
    isOpen: Boolean(node.child("annotated_lambda")) || node.neighbour(1)?.type === "annotated_lambda",
  };
}

export const kotlinRequirements: RequirementRules = {
  declares: /\b(?:class|interface|object|typealias|fun(?=\s+[A-Z]\w*\s*\())\s+(\w+)/g,
  alsoSees: javaRequirements,
  shapes: {
    class_declaration: shapeOf,
    object_declaration: shapeOf,
    object_literal: shapeOf,
    // A function may have a class's name, and stand in for a constructor.
    function_declaration: (node) =>
      /^[A-Z]/.test(node.get("name")?.text ?? "") && {
        name: node.get("name")!.text,
        node,
        members: [],
        isOpen: true,
      },
  },
  providers: {
    call_expression: creationOf,
    constructor_invocation: creationOf,
    when_expression(node) {
      const entries = partsOf(node, "when_entry");
      if (!node.child("when_subject") || entries.some((one) => one.child("else"))) return undefined;
      const cases = entries.flatMap(({ children }) =>
        children.filter(({ field, text }) => field === "condition" && text !== "null"),
      );
      return matchOf(
        node,
        cases.map((one) => (one.child("is") ? one.parts[0] : one)),
      );
    },
  },
};
