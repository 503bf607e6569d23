import type { Node } from "../../node.js";
import type { Member, Provider, RequirementRules, Shape } from "../../requirements.js";
import { matchOf, member, partsOf, typeName, variant } from "./common.js";

const FUNCTION =
  /^(arrow_function|function_(expression|declaration)|method_definition|generator_function\w*)$/;
/** Of Vue and React. The type argument is that of the first argument, or of what that returns. */
const HOLDS_VALUE = /^(React\.)?(ref|shallowRef|reactive|computed|useState|useRef|useMemo)$/;

const nameOf = (node: Node): string => node.get("name")?.text ?? "";
const argumentsOf = (type: Node | undefined, name: RegExp): Node[] =>
  type?.type === "generic_type" && name.test(nameOf(type)) ? partsOf(type.get("type_arguments")) : [];
const operandsOf = (node: Node, type: string): Node[] =>
  node.type === type || node.type === "parenthesized_type"
    ? node.parts.flatMap((part) => operandsOf(part, type))
    : [node];

/** Without what does not change which members a value needs. */
function plain(type: Node | undefined): Node | undefined {
  if (type?.type === "type_annotation" || type?.type === "readonly_type") return plain(type.parts[0]);
  const [inner] = argumentsOf(type, /^(Readonly|Promise|(React\.)?PropsWithChildren)$/);
  if (inner || type?.type !== "union_type") return inner ? plain(inner) : type;
  const others = operandsOf(type, "union_type").filter(({ text }) => text !== "null" && text !== "undefined");
  return others.length === 1 ? plain(others[0]) : type;
}

const elementsOf = (list: Node | undefined): Node | undefined =>
  plain(list?.type === "array_type" ? list.parts[0] : argumentsOf(list, /^(Readonly)?Array$/)[0]);

/** The members of an interface, a class or a literal. */
function membersIn(body: Node | undefined, more?: Partial<Member>): Member[] {
  return partsOf(body).flatMap((one) => {
    const name = one.type === "shorthand_property_identifier" ? one : (one.get("name") ?? one.get("key"));
    if (one.type === "index_signature" || name?.type === "computed_property_name" || one.child("static"))
      return [];
    const parameters = partsOf(one.get("parameters"));
    if (name?.text === "constructor")
      return parameters.flatMap((each) =>
        each.children[0]!.field === "pattern" ? [] : member("member", each.get("pattern")),
      );
    const isDeclared = body!.type !== "class_body" ? body!.type !== "object" : Boolean(one.child("abstract"));
    const isCounted =
      one.get("parameters") &&
      !one.child("get") &&
      !one.child("set") &&
      !/\.\.\.|\bthis\s*:/.test(one.get("parameters")!.text);
    const needed = parameters.filter(
      (each) => isDeclared || (each.type === "required_parameter" && !each.get("value")),
    );
    return member("member", name, {
      isRequired: isDeclared && !one.child("?"),
      arity: isCounted ? needed.length : undefined,
      allowsFewer: true,
      type: one.get("type") && typeName(elementsOf(plain(one.get("type"))) ?? plain(one.get("type"))),
      mustExist: Boolean(one.child("override_modifier")),
      ...more,
    });
  });
}

function shapeOfType(name: string, type: Node, slot?: string): Shape {
  const operands = operandsOf(type, "intersection_type").map((one) => plain(one)!);
  const bodies = operands.filter((one) => one.type === "object_type");
  return {
    name,
    slot,
    node: type,
    members: bodies.flatMap((body) => membersIn(body)),
    parents: operands.filter((one) => !bodies.includes(one)).map((one) => typeName(one)),
    acceptsMore: bodies.some((body) => body.child("index_signature")),
  };
}

/** A string, or the first string that an object type of this file fixes, such as its `kind`. */
function tagOf(type: Node): Node | undefined {
  if (type.type === "literal_type") return type.child("string");
  const declared =
    type.type === "type_identifier" &&
    type.tree
      .find((one) => /^(interface|type_alias)_declaration$/.test(one))
      .find((one) => nameOf(one) === type.text);
  const body = declared ? (declared.get("body") ?? declared.get("value")) : type;
  return partsOf(body, "property_signature").flatMap(
    (one) => one.get("type")?.child("literal_type")?.child("string") ?? [],
  )[0];
}

/** Each typed parameter is a shape, whose slot is its position. A component's props are its first. */
const parametersOf = (name: string, callable: Node | undefined): Shape[] =>
  callable?.get("parameters") && callable.tree.text.includes(`${name}.defaultProps`)
    ? []
    : partsOf(callable?.get("parameters")).flatMap((one, at) => {
        const type = plain(one.get("type"));
        return type &&
          type.type !== "predefined_type" &&
          !/^(this\b|\.\.\.)/.test(callable!.get("parameters")!.parts[0]!.text)
          ? shapeOfType(name, type, String(at))
          : [];
      });

function isOverloaded(statement: Node): boolean {
  const before = statement.neighbour(-1);
  return (before?.get("declaration") ?? before)?.type === "function_signature";
}

function classOf(node: Node): Shape[] {
  const [heritage, body] = [node.child("class_heritage"), node.get("body")];
  const parent = heritage?.child("extends_clause")?.get("value");
  const constructors = partsOf(body).filter((one) => nameOf(one) === "constructor");
  const shape = {
    name: nameOf(node),
    node: node.get("name") ?? node,
    members: membersIn(body),
    parents: [
      ...(parent ? [typeName(parent, { maySupply: true })] : []),
      ...partsOf(heritage?.child("implements_clause")).map((one) => typeName(one)),
    ],
    isConcrete: !node.child("abstract"),
    restatesInterfaces: true,
    // An interface of its name adds to it.
    isOpen: node.tree.text.includes(`interface ${nameOf(node)} `),
  };
  return [shape, ...constructors.flatMap((one) => parametersOf(shape.name, one))];
}

const typeHeld = (value: Node | undefined): Node | undefined =>
  value?.parent!.type === "arguments" &&
  value.parent.parts[0] === value &&
  HOLDS_VALUE.test(value.parent.parent!.get("function")?.text ?? "")
    ? plain(value.parent.parent!.get("type_arguments")?.parts[0])
    : undefined;

const resultOf = (callable: Node | undefined): Node | undefined =>
  plain(callable?.get("return_type")) ?? typeHeld(callable);

/** The type that is written for a value: on its variable, its function or the array around it. */
function typeFor(node: Node): Node | undefined {
  const parent = node.parent!;
  if (
    parent.type === "parenthesized_expression" ||
    (parent.type === "ternary_expression" && node.field !== "condition")
  )
    return typeFor(parent);
  if (parent.type === "satisfies_expression") return plain(parent.parts[1]);
  if (node.field === "value") return plain(parent.get("type"));
  if (node.role === "arrow_function.body") return resultOf(parent);
  if (parent.type === "return_statement") return resultOf(node.around(({ type }) => FUNCTION.test(type)));
  return parent.type === "array" ? elementsOf(typeFor(parent)) : typeHeld(node);
}

/** What a literal must be: its written type, a function's parameter, or a field or prop of one of those. */
function wantedOf(node: Node): Pick<Provider, "types" | "through"> | undefined {
  const [type, parent] = [typeFor(node), node.parent!];
  if (type) return { types: [typeName(type)] };
  if (parent.type === "arguments") {
    const callee = parent.parent!.get("function") ?? parent.parent!.get("constructor");
    return { types: [typeName(callee, { slot: String(parent.parts.indexOf(node)) })] };
  }
  const holder = parent.type === "array" ? parent.parent! : parent;
  const field = holder.type === "jsx_expression" ? holder.parent! : holder;
  const outer =
    field.type === "pair"
      ? wantedOf(field.parent!)
      : field.type === "jsx_attribute" && propsOf(field.parent!);
  return outer
    ? { types: outer.types, through: [...(outer.through ?? []), field.parts[0]!.text] }
    : undefined;
}

const propsOf = (element: Node): Pick<Provider, "types" | "through"> => ({
  types: [typeName(element.get("name"), { slot: "0" })],
});

function literalOf(node: Node): Provider | undefined {
  const keys = node.parts.map((one) => one.get("key") ?? one.get("name"));
  const computed = keys.flatMap((key) => (key?.type === "computed_property_name" ? key.parts[0]! : []));
  const [hasSpread, type] = [Boolean(node.child("spread_element")), typeFor(node)];
  const [keyType] = argumentsOf(type, /^Record$/);
  if (keyType) {
    const members = [
      ...membersIn(node, { kind: "variant" }),
      ...computed.flatMap((key) => member("variant", key.get("property"))),
    ];
    return {
      kind: "variant",
      node,
      types: [typeName(keyType)],
      members,
      isOpen: members.length < keys.length,
    };
  }
  // A callback may return more than is asked of it.
  const mustExist = !typeHeld(node.around(({ type }) => FUNCTION.test(type)));
  const [wanted, members] = [wantedOf(node), membersIn(node, { mustExist })];
  return wanted && { kind: "member", node, ...wanted, members, isOpen: hasSpread || computed.length > 0 };
}

const elementOf = (node: Node): Provider | false =>
  /(^|\.)[A-Z][\w$]*$/.test(nameOf(node)) && {
    kind: "member",
    node,
    ...propsOf(node),
    members: [
      ...partsOf(node, "jsx_attribute").flatMap((one) =>
        member("member", one.parts[0], { mustExist: !/^(key|ref)$|-/.test(one.parts[0]!.text) }),
      ),
      ...(node.type === "jsx_opening_element" ? member("member", node, { name: "children" }) : []),
    ],
    isOpen: Boolean(node.child("jsx_expression")),
  };

export const typescriptRequirements: RequirementRules = {
  declares: /(?:\b(?:class|interface|enum|type|function)|^(?:export )?const)\s+([\w$]+)/gm,
  shapes: {
    interface_declaration: (node) => ({
      name: nameOf(node),
      node,
      members: membersIn(node.get("body")),
      parents: partsOf(node.child("extends_type_clause")).map((one) => typeName(one)),
      acceptsMore: Boolean(node.get("body")?.child("index_signature")),
    }),
    type_alias_declaration(node) {
      const value = node.get("value")!;
      if (value.type !== "union_type") return shapeOfType(nameOf(node), value);
      const tags = operandsOf(value, "union_type").map(tagOf);
      return { name: nameOf(node), node, members: tags.flatMap(variant), acceptsMore: true };
    },
    enum_declaration: (node) => ({
      name: nameOf(node),
      node,
      members: partsOf(node.get("body")).flatMap((one) => variant(one.get("name") ?? one)),
    }),
    class_declaration: classOf,
    abstract_class_declaration: classOf,
    function_declaration: (node) =>
      !isOverloaded(node.parent!.type === "export_statement" ? node.parent! : node) &&
      parametersOf(nameOf(node), node),
    variable_declarator(node) {
      const value = node.get("value");
      const wrapper = /^(React\.)?(memo|forwardRef)$/.exec(value?.get("function")?.text ?? "")?.[2];
      const props =
        argumentsOf(plain(node.get("type")), /^(React\.)?(FC|FunctionComponent)$/)[0] ??
        (wrapper && partsOf(value!.get("type_arguments"))[wrapper === "memo" ? 0 : 1]);
      if (props)
        return !node.tree.text.includes(".defaultProps") && shapeOfType(nameOf(node), plain(props)!, "0");
      return (
        !node.get("type") && parametersOf(nameOf(node), wrapper ? value!.get("arguments")?.parts[0] : value)
      );
    },
  },
  providers: {
    object: literalOf,
    jsx_opening_element: elementOf,
    jsx_self_closing_element: elementOf,
    switch_statement(node) {
      const last = node.get("body")!.child("switch_default") ?? node.neighbour(1);
      if (
        !/(:|\bsatisfies) never\b|\b(assert(Never|Unreachable)|exhaustive\w*)\(/.test(last?.text ?? "") ||
        /\bas (never|any)\b/.test(last!.text)
      )
        return undefined;
      const cases = partsOf(node.get("body"), "switch_case").map((one) => one.get("value")!);
      return cases.every(({ type }) => type === "string")
        ? { kind: "variant", node, types: [], members: cases.flatMap((one) => member("variant", one)) }
        : matchOf(node, cases);
    },
  },
  isExcused: ({ start }, source) =>
    source.text.includes("@ts-nocheck") ||
    /@ts-(ignore|expect-error)/.test(source.line(source.lineOf(start) - 1)),
};
