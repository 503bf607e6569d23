import { bodiesInBraces } from "../shared/bodies.js";
import { type Declared, type Language, setOf } from "../../language.js";
import { csharpRequirements } from "../requirements/csharp.js";
import type { Node } from "../../node.js";
import { inTheirBraces } from "../shared/braces.js";
import { declares } from "../shared/common.js";
import { PRAGMAS, spellDirective, misplacedDirectives } from "../shared/directives.js";
import { names } from "./names.js";
import { uses } from "./uses.js";

/** xUnit's, NUnit's and MSTest's. */
const TEST_ATTRIBUTE =
  /(^|\.)(\w*Fact|\w*Theory|Test|TestCase|TestCaseSource|(Data)?TestMethod)(Attribute)?$/;

const isTest = (method: Node): boolean =>
  method.children
    .flatMap((child) => (child.type === "attribute_list" ? child.parts : []))
    .some((attribute) => TEST_ATTRIBUTE.test(attribute.get("name")?.text ?? ""));

const type =
  (kind: string) =>
  (node: Node): Declared => ({ name: node.get("name"), kind, parameters: node.child("parameter_list") });

const property = (node: Node): Declared => ({
  name: node.type === "indexer_declaration" ? "this[]" : node.get("name"),
  kind: "field",
  body: node.get("accessors") ?? node.get("value"),
});

function field(node: Node): Declared | undefined {
  const whole = node.parent!.parent;
  if (!whole?.type.endsWith("field_declaration")) return undefined;
  const modifiers = whole.children.flatMap(({ type, text }) => (type === "modifier" ? text : []));
  const isConstant =
    modifiers.includes("const") || (modifiers.includes("static") && modifiers.includes("readonly"));
  return {
    name: node.get("name"),
    kind: isConstant ? "constant" : "field",
    body: node.child("=")?.neighbour(1),
  };
}

export const csharp: Language = {
  family: "csharp",
  grammar: "c_sharp",
  extensions: ["cs"],
  requirements: csharpRequirements,
  atoms: setOf("string_literal character_literal raw_string_literal interpolated_string_expression"),
  trailingCommas: setOf(`initializer_expression enum_member_declaration_list switch_expression
    anonymous_object_creation_expression collection_expression property_pattern_clause`),
  spell: spellDirective,
  isFlat: (node) =>
    (node.type === "declaration_list" ? node.parent! : node).type.endsWith("namespace_declaration"),
  // A `global using` must come before the others.
  unordered: (node) => node.type === "using_directive" && !node.child("global"),
  syntaxErrors: misplacedDirectives,
  skipping: {
    find: bodiesInBraces(/^(?![^]*\b(new|record|class|struct|is)\b)[^]*\)\s*$/),
    roles: setOf("method_declaration.body constructor_declaration.body local_function_statement.body"),
    empty: "{}",
    around: ["class A{async void f()", "}"],
    needed: /^\s*#/,
  },
  blocks: setOf("compilation_unit block switch_section preproc_if preproc_elif preproc_else"),
  lists: setOf(`initializer_expression collection_expression enum_member_declaration_list declaration_list
    switch_body switch_expression argument_list`),
  imports: setOf("using_directive"),
  declarations: inTheirBraces({
    class_declaration: type("class"),
    struct_declaration: type("class"),
    record_declaration: type("class"),
    interface_declaration: declares("interface"),
    enum_declaration: declares("enum"),
    delegate_declaration: declares("type"),
    enum_member_declaration: declares("field"),
    property_declaration: property,
    indexer_declaration: property,
    event_declaration: property,
    variable_declarator: field,
    constructor_declaration: declares("method"),
    local_function_statement: declares("function"),
    method_declaration: (node) => ({ name: node.get("name"), kind: isTest(node) ? "test" : "method" }),
    destructor_declaration: (node) => ({ name: `~${node.get("name")?.text ?? ""}`, kind: "method" }),
    operator_declaration: (node) => ({
      name: `operator ${node.get("operator")?.text ?? ""}`,
      kind: "method",
    }),
    conversion_operator_declaration: (node) => ({
      name: `operator ${node.get("type")?.text.replace(/\s+/g, "") ?? ""}`,
      kind: "method",
    }),
  }),
  wrappers: setOf("variable_declaration field_declaration event_field_declaration"),
  // Fields are set and laid out in order, a COM interface is a table, and a directive holds for the text after it.
  placement: (node, kind) =>
    kind === "field" ||
    kind === "constant" ||
    node.type === "local_function_statement" ||
    node.parent!.type.startsWith("preproc") ||
    node.parent!.parent?.type === "interface_declaration" ||
    node.parent!.children.some(({ type }) => /^preproc_(nullable|pragma|line)$/.test(type))
      ? undefined
      : "anywhere",
  overloads: true,
  directives: PRAGMAS,
  isExported: (head, { parent }) =>
    /\b(public|protected)\b/.test(head) || parent?.kind === "interface" || parent?.kind === "enum",
  redeclares: (node) =>
    node.children.some(({ type, text }) => type === "modifier" && text === "partial")
      ? "in-folder"
      : undefined,
  skippedTests: { head: /\[Ignore\b|\bSkip = / },
  names,
  uses,
};
