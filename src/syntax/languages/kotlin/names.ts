import { type Names, type Parameter, setOf } from "../../language.js";
import { plainType } from "../../names/plain-types.js";
import type { Node } from "../../node.js";
import { dottedAddress, PARTIAL_NAMES } from "../shared/classes.js";

const FUNCTIONS = "function_declaration secondary_constructor anonymous_function lambda_literal setter";

export const modifiersOf = (node: Node): Node[] => node.child("modifiers")?.parts ?? [];
export const hasModifier = (node: Node, word: string): boolean =>
  modifiersOf(node).some(({ text }) => text === word);

const isType = ({ type }: Node): boolean => type.endsWith("_type");

/** The type after a declared name, or for a function after its parameters. */
export function writtenType(name: Node): Node | undefined {
  const colon = (name.role === "function_declaration.name" ? name.neighbour(1) : name)?.neighbour(1);
  const type = colon?.type === ":" ? colon.neighbour(1) : undefined;
  return type && isType(type) && !/\bvararg\b/.test(modifiersBefore(name.parent!)) ? type : undefined;
}

/** The grammar leaves the modifiers and the default of a function's parameter outside it. */
function modifiersBefore(parameter: Node): string {
  const modifiers = parameter.child("modifiers") ?? parameter.neighbour(-1);
  return modifiers?.type.endsWith("modifiers") ? modifiers.text : "";
}

/** The name in `Store`, `shop.Store<T>?` or `a.b`. */
export function lastName(node: Node | undefined): Node | undefined {
  if (node?.type === "nullable_type") return lastName(node.parts.at(-1));
  return node?.type === "user_type" || node?.type === "navigation_expression"
    ? node.parts.findLast(({ type }) => type === "identifier")
    : node;
}

const surroundingsOf: NonNullable<Names["surroundingsOf"]> = (node) => {
  const { parent } = node;
  if (!parent) return {};
  const isPath = parent.type === "navigation_expression" || parent.type === "user_type";
  const isMember = isPath && node.neighbour(-1) !== undefined;
  let callee = isPath && lastName(parent) === node ? parent : node;
  // The grammar binds `!` more tightly than a call.
  if (callee.role === "unary_expression.argument" && callee.neighbour(-1)) callee = callee.parent!;
  const call = callee.parent!;
  const isCalled = /^(call_expression|constructor_invocation)$/.test(call.type) && call.parts[0] === callee;
  return {
    isMember,
    receiver: isMember ? node.neighbour(-1)!.neighbour(-1) : undefined,
    arguments: isCalled ? (call.child("value_arguments") ?? call.child("annotated_lambda")) : undefined,
  };
};

function parameters(list: Node): Parameter[] {
  let keywordOnly = false;
  return list.parts
    .filter(({ type }) => type === "parameter" || type === "class_parameter")
    .map((part) => {
      const name = part.child("identifier") ?? part;
      if (/\bvararg\b/.test(modifiersBefore(part))) {
        keywordOnly = true;
        return { name: name.text, rest: "positions" };
      }
      const optional = part.child("=") !== undefined || part.neighbour(1)?.type === "=";
      return { name: name.text, optional, keywordOnly, type: plainType(writtenType(name)) };
    });
}

export const isKeyword = (node: Node): boolean =>
  node.parent!.type === "value_argument" && node.neighbour(1)?.type === "=";

export const names: Names = {
  ...PARTIAL_NAMES,
  isVariable: (node) =>
    node.type === "identifier" &&
    !/^(qualified_identifier|import|this_expression|super_expression)$/.test(node.parent!.type) &&
    !/^(true|false|null|break|continue)$/.test(node.text) &&
    !/@$/.test(node.sibling(-1)?.type ?? "") &&
    !isKeyword(node) &&
    !surroundingsOf(node).isMember,
  scopes:
    setOf(`${FUNCTIONS} class_declaration object_declaration object_literal block for_statement catch_block
    when_expression function_type enum_entry`),
  functions: setOf(FUNCTIONS),
  binders: {
    "property_declaration.": "scope",
    "for_statement.": "scope",
    "when_subject.": "scope",
    lambda_parameters: "scope",
    parameter: "scope",
    class_parameter: "scope",
    type_parameter: "scope",
    catch_block: "scope",
    setter: "scope",
    enum_entry: "outside",
    "function_declaration.name": "outside",
    "class_declaration.name": "outside",
    "object_declaration.name": "outside",
    "type_alias.type": "scope",
  },
  patterns: setOf("variable_declaration multi_variable_declaration"),
  // A value stands beside the declared name, with no field to tell them apart.
  neverBinds: (node) =>
    /^(=|in)$/.test(node.neighbour(-1)?.type ?? "") ||
    (node.neighbour(1)?.type === ")" && node.parent!.type === "when_subject"),
  surroundingsOf,
  spreads: new Set(),
  keywordArgument: ({ parts }) =>
    parts[0] && isKeyword(parts[0]) ? { name: parts[0].text, value: parts.at(-1)! } : undefined,
  parameters,
  constructorName: "constructor",
  // In a lambda or an extension, `this` may be anything.
  isSelf: (node) =>
    node.text === "this" &&
    !node.around(
      (one) =>
        /^(lambda|object)_literal$/.test(one.type) ||
        (one.type.endsWith("_declaration") && one.child(".") !== undefined),
    ),
  typeOf: (node) => lastName(node.type === "identifier" ? writtenType(node) : node),
  moduleOf: (_path, root) => dottedAddress(root.child("package_header")?.parts[0]),
  // An extension is imported without its receiver, and a companion's member is reached through its class.
  nameInModule: ({ node, name, parent, shortName }) =>
    (node.child(".") ? [parent?.name, shortName].filter(Boolean).join(".") : name).replace(
      ".Companion.",
      ".",
    ),
  isPrivateToFile: (node) =>
    hasModifier(node.parent?.parent ? node.around(({ parent }) => !parent!.parent)! : node, "private"),
  importsIn: (root) =>
    root.parts.flatMap((statement) => {
      const [path, alias] = statement.type === "import" ? statement.parts : [];
      if (!path) return [];
      const target = dottedAddress(path).replace("/Companion/", "/");
      if (statement.child("*")) return { name: "*", target, module: target, path };
      const original = path.parts.at(-1) ?? path;
      return { name: (alias ?? original).text, target, module: target, path, original };
    }),
};
