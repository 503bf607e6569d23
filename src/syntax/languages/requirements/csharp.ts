import type { Node } from "../../node.js";
import type { Member, Provider, RequirementRules, Shape, TypeName } from "../../requirements.js";
import { callOf, hasModifier, member, partsOf, typeName } from "./common.js";

/** `List` and `List<T>` are two types. */
function typeOf(node: Node | undefined): TypeName {
  const last = node?.type === "qualified_name" ? node.get("name") : node;
  return typeName(node, { slot: last?.child("type_argument_list")?.parts.length.toString() });
}

const namesOf = (node: Node): (Node | undefined)[] =>
  node.child("variable_declaration")
    ? partsOf(node.child("variable_declaration"), "variable_declarator").map((one) => one.get("name"))
    : [node.get("name")];

const hasCode = (node: Node): boolean =>
  Boolean(node.get("body") ?? node.get("value")) || partsOf(node.get("accessors")).some(hasCode);

function membersOf(node: Node, isInterface: boolean, setsAll: boolean): Member[] {
  if (!/^(method|property|field|event|event_field)_declaration$/.test(node.type)) return [];
  const isImplicit = isInterface && !hasCode(node) && !hasModifier(node, /^(static|const)$/);
  return namesOf(node).flatMap((name) => [
    ...member("member", name, {
      arity: node.get("parameters")?.children.filter(({ type }) => type === "parameter" || type === "params")
        .length,
      isRequired: isImplicit || hasModifier(node, /^abstract$/),
      mustExist:
        Boolean(node.child("explicit_interface_specifier")) ||
        (hasModifier(node, /^override$/) && !/^(ToString|Equals|GetHashCode)$/.test(name?.text ?? "")),
    }),
    ...(hasModifier(node, /^required$/)
      ? member("argument", name, { isRequired: !setsAll, isInherited: true })
      : []),
  ]);
}

function shapeOf(node: Node): Shape {
  const [body, list] = [node.get("body"), node.child("parameter_list")];
  const [isInterface, isPart] = [node.type === "interface_declaration", hasModifier(node, /^partial$/)];
  const setsAll = node.text.includes("SetsRequiredMembers");
  // A struct can always be made without arguments.
  const hasOneForm =
    !isPart && !body?.child("constructor_declaration") && !node.child("struct") && !list?.child("params");
  return {
    name: node.get("name")!.text,
    slot: node.child("type_parameter_list")?.parts.length.toString(),
    node: node.get("name")!,
    parents: partsOf(node.child("base_list"))
      .filter(({ type }) => type !== "argument_list")
      .map((one, at) => {
        const type = typeOf(one.type === "primary_constructor_base_type" ? one.parts[0] : one);
        return { ...type, maySupply: at === 0 && !isInterface && !/^I[A-Z]/.test(type.path.at(-1)!) };
      }),
    members: [
      ...partsOf(body).flatMap((one) => membersOf(one, isInterface, setsAll)),
      ...partsOf(list, "parameter").flatMap((one, position) => [
        ...member("argument", one.get("name"), { position, isRequired: hasOneForm && !one.child("=") }),
        ...(node.type === "record_declaration" ? member("member", one.get("name")) : []),
      ]),
    ],
    isConcrete: !isInterface && !hasModifier(node, /^abstract$/),
    restatesInterfaces: !isInterface,
    // A source generator is asked for by an attribute.
    isOpen:
      setsAll ||
      partsOf(body).some(({ type }) => type === "preproc_if") ||
      (isPart && /\[(Observable|Relay|Generate[^d]|Auto)/.test(node.text)),
    isPart,
  };
}

function creationOf(node: Node, type: Node | undefined): Provider {
  const call = callOf(node, typeOf(type), partsOf(node.child("argument_list")), (one) => one.get("name"));
  const set = partsOf(node.child("initializer_expression")).flatMap((one) =>
    member("argument", one.get("left")),
  );
  // Another constructor, or a property that is no longer required, may have the name.
  return { ...call, members: [...call.members.map((one) => ({ ...one, mustExist: false })), ...set] };
}

export const csharpRequirements: RequirementRules = {
  declares: /\b(?:class|interface|struct|record(?:\s+(?:class|struct))?)\s+(\w+)/g,
  shapes: {
    class_declaration: shapeOf,
    interface_declaration: shapeOf,
    struct_declaration: shapeOf,
    record_declaration: shapeOf,
  },
  providers: {
    object_creation_expression: (node) => creationOf(node, node.get("type")),
    implicit_object_creation_expression: (node) =>
      creationOf(
        node,
        (node.parent!.type === "variable_declarator" ? node.parent!.parent! : node.parent!).get("type"),
      ),
  },
};
