import { type Import, type Names, type Parameter, setOf } from "../../language.js";
import { plainType } from "../../names/plain-types.js";
import type { Node } from "../../node.js";
import { dottedAddress, PARTIAL_NAMES } from "../shared/classes.js";

const FUNCTIONS = `method_declaration constructor_declaration local_function_statement lambda_expression
  anonymous_method_expression accessor_declaration operator_declaration conversion_operator_declaration`;
const TYPES = ["class", "struct", "record", "interface", "enum", "delegate"].map(
  (one) => `${one}_declaration`,
);
const NOT_VARIABLES =
  setOf(`invocation_expression.function method_declaration.name constructor_declaration.name
  argument.name attribute_argument.name tuple_element.name subpattern. labeled_statement. goto_statement.
  with_initializer. anonymous_object_creation_expression. alias_qualified_name.name`);

/** `Get<T>` stands where `Get` would. */
export const withTypeArguments = (name: Node): Node =>
  name.parent?.type === "generic_name" ? name.parent : name;

/** The name in `Store`, `Shop.Store<T>?` or `a.b`. */
export function lastName(node: Node | undefined): Node | undefined {
  if (node?.type === "generic_name" || node?.type === "nullable_type") return lastName(node.parts[0]);
  if (node?.type === "conditional_access_expression") return lastName(node.parts.at(-1)!.get("name"));
  return /^(qualified_name|member_access_expression)$/.test(node?.type ?? "")
    ? lastName(node!.get("name"))
    : node;
}

/** The type beside a declared name, unless it is `var`. */
export function writtenType({ field, parent }: Node): Node | undefined {
  const holder = parent!.type === "variable_declarator" ? parent!.parent! : parent!;
  const isDeclared = field === "name" || (field === "left" && holder.type === "foreach_statement");
  const type = isDeclared ? (holder.get("type") ?? holder.get("returns")) : undefined;
  return type?.type === "implicit_type" ? undefined : type;
}

/** The list, and there may be only one, that a class's constructors pass to its parent's. */
function passedToBase(type: Node): Node | undefined {
  const initializers = (type.get("body")?.parts ?? []).flatMap(
    (part) => part.child("constructor_initializer") ?? [],
  );
  const [only, more] = initializers.filter((one) => one.child("base"));
  return more ? undefined : only?.child("argument_list");
}

function argumentsAfter(callee: Node): Node | undefined {
  const { parent, role } = callee;
  if (role === "invocation_expression.function" || role === "object_creation_expression.type")
    return parent!.get("arguments");
  // `Store store = new(path)`
  if (role === "variable_declaration.type")
    return callee.neighbour(1)?.child("implicit_object_creation_expression")?.child("argument_list");
  if (parent!.type === "primary_constructor_base_type") return parent!.child("argument_list");
  if (parent!.type !== "base_list" || parent!.parts[0] !== callee) return undefined;
  return parent!.child("argument_list") ?? passedToBase(parent!.parent!);
}

const surroundingsOf: NonNullable<Names["surroundingsOf"]> = (node) => {
  const name = withTypeArguments(node);
  const { parent, role } = name;
  if (role === "member_access_expression.name" || role === "qualified_name.name")
    return { isMember: true, receiver: parent!.parts[0], arguments: argumentsAfter(parent!) };
  if (role === "member_binding_expression.name")
    return { isMember: true, receiver: parent!.parent!.parts[0], arguments: argumentsAfter(parent!.parent!) };
  // `new Store { Path = path }`
  if (role === "assignment_expression.left" && parent!.parent!.type === "initializer_expression")
    return { isMember: true, receiver: parent!.parent!.parent };
  return parent ? { arguments: argumentsAfter(name) } : {};
};

/** The grammar does not wrap the parts of a `params` parameter. */
const parameters = (list: Node): Parameter[] =>
  list.parts.flatMap((part): Parameter[] => {
    if (part.field === "name") return [{ name: part.text, rest: "positions" }];
    if (part.type !== "parameter") return [];
    const isReceiver = part.children.some(({ type, text }) => type === "modifier" && text === "this");
    const name = isReceiver ? "this" : (part.get("name") ?? part).text;
    const optional = part.child("=") !== undefined || /^\[.*\bOptional\b/.test(part.text);
    return [{ name, optional, type: plainType(part.get("type")) }];
  });

const namespacesIn = (root: Node): Node[] => root.tree.find((type) => type.endsWith("namespace_declaration"));

/** The file's namespace sees all of those around it. */
function importsIn(root: Node, _path: string, module: string): Import[] {
  const steps = module.split("/");
  const name = namespacesIn(root)[0]?.get("name");
  const outer = name ? steps.slice(1).map((_, at) => steps.slice(0, at + 1).join("/")) : [];
  const written = root.tree
    .find((type) => type === "using_directive")
    .flatMap((directive) => {
      const [path, alias] = [directive.parts.at(-1), directive.get("name")];
      if (!path) return [];
      const target = dottedAddress(path);
      if (alias) return { name: alias.text, target, module: target, path, original: lastName(path) };
      // Inside a namespace, a `using` may leave out what the two have in common.
      const prefixes = name && directive.start > name.start ? [...outer, module] : [""];
      return prefixes.map((prefix) => ({ name: "*", target: prefix + target, module: target, path }));
    });
  return [...written, ...outer.map((target) => ({ name: "*", target, module: target, path: name! }))];
}

export const names: Names = {
  ...PARTIAL_NAMES,
  isVariable: (node) =>
    node.type === "identifier" &&
    !NOT_VARIABLES.has(withTypeArguments(node).role) &&
    !surroundingsOf(node).isMember &&
    !node.around(
      ({ type, role }) => type === "using_directive" || role.endsWith("namespace_declaration.name"),
    ),
  scopes: setOf(`${FUNCTIONS} ${TYPES.join(" ")} block switch_body switch_expression_arm for_statement
    foreach_statement using_statement catch_clause indexer_declaration arrow_expression_clause`),
  functions: setOf(FUNCTIONS),
  binders: Object.fromEntries([
    ...`variable_declarator parameter parameter_list type_parameter property_declaration event_declaration
      enum_member_declaration catch_declaration declaration_expression declaration_pattern recursive_pattern
      var_pattern tuple_pattern`
      .split(/\s+/)
      .map((type) => [`${type}.name`, "scope"] as const),
    ["foreach_statement.left", "scope"] as const,
    ...TYPES.map((type) => [`${type}.name`, "outside"] as const),
  ]),
  patterns: new Set(),
  skipsScope: ({ role }) => role === "foreach_statement.right",
  surroundingsOf,
  callOnSelf: "invocation_expression.function",
  spreads: new Set(),
  keywordArgument: (part) => part.get("name") && { name: part.get("name")!.text, value: part.parts.at(-1)! },
  parameters,
  self: { parameters: setOf("this") },
  isSelf: ({ text }) => text === "this",
  typeOf: (node) => lastName(node.type === "identifier" ? writtenType(node) : node),
  // With several namespaces in one file, its declarations get addresses that no other file can reach.
  moduleOf(path, root) {
    const [only, more] = namespacesIn(root);
    return more ? path : dottedAddress(only?.get("name"));
  },
  importsIn,
};
