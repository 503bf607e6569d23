import { bodiesInBraces } from "../shared/bodies.js";
import { type Language, type Names, setOf } from "../../language.js";
import { javaRequirements } from "../requirements/java.js";
import type { Node } from "../../node.js";
import { plainType } from "../../names/plain-types.js";
import { dottedAddress } from "../shared/classes.js";
import { declares } from "../shared/common.js";
import { PLACEHOLDERS } from "../shared/uses.js";
import { BUILT_INS, uses } from "./uses.js";
import { JAVA_CONVENTIONS } from "../shared/conventions.js";

const BODIES = "class_body interface_body enum_body annotation_type_body";
const NOT_VARIABLES =
  setOf(`method_invocation.name method_declaration.name field_access.field scoped_identifier.name
  element_value_pair.key annotation_type_element_declaration.name labeled_statement. break_statement. continue_statement.`);

const bareType = (type: Node | undefined): Node | undefined =>
  type?.type === "generic_type" ? type.parts[0] : type;
const isAnonymous = (body: Node): boolean => body.parent?.type === "object_creation_expression";

const names: Names = {
  conventions: JAVA_CONVENTIONS,
  isVariable: (node) =>
    /^(type_)?identifier$/.test(node.type) &&
    !NOT_VARIABLES.has(node.role) &&
    !(/^(method_reference|scoped_type_identifier)$/.test(node.parent!.type) && node.sibling(-1)) &&
    !node.around(({ type }) => type === "import_declaration" || type === "package_declaration"),
  scopes: setOf(`${BODIES} class_declaration interface_declaration record_declaration method_declaration
    constructor_declaration lambda_expression block constructor_body switch_block for_statement
    enhanced_for_statement catch_clause try_with_resources_statement`),
  functions: setOf("method_declaration constructor_declaration lambda_expression"),
  binders: {
    "local_variable_declaration.declarator": "after",
    "field_declaration.declarator": "scope",
    "constant_declaration.declarator": "scope",
    "enum_constant.name": "scope",
    "formal_parameter.name": "scope",
    "spread_parameter.": "scope",
    "catch_formal_parameter.name": "scope",
    "enhanced_for_statement.name": "scope",
    "resource.name": "after",
    "instanceof_expression.name": "after",
    "lambda_expression.parameters": "scope",
    "type_parameter.": "scope",
    inferred_parameters: "scope",
    "class_declaration.name": "outside",
    "interface_declaration.name": "outside",
    "enum_declaration.name": "outside",
    "record_declaration.name": "outside",
  },
  patterns: setOf("variable_declarator.name"),
  neverBinds: ({ role }) => role === "spread_parameter.",
  skipsScope: ({ role }) => role === "enhanced_for_statement.value",
  accesses: { field_access: ["object", "field"], method_invocation: ["object", "name"] },
  calls: { method_invocation: "name", object_creation_expression: "type" },
  parameters: (list) =>
    list.parts.map((part) =>
      part.type === "spread_parameter"
        ? { name: part.parts.at(-1)!.text, rest: "positions" }
        : { name: (part.get("name") ?? part).text, type: plainType(part.get("type")) },
    ),
  isSelf: (node) =>
    node.type === "this" &&
    !isAnonymous(node.around(({ type }) => type.endsWith("_body") && type !== "constructor_body") ?? node),
  typeOf(node) {
    if (node.type === "object_creation_expression") return bareType(node.get("type"));
    const holder = node.parent!.type === "variable_declarator" ? node.parent!.parent! : node.parent!;
    return node.field === "name" && holder.type !== "method_invocation"
      ? bareType(holder.get("type"))
      : undefined;
  },
  moduleOf: (_path, root) => dottedAddress(root.child("package_declaration")?.parts.at(-1)),
  importsIn: (root) =>
    root.parts.flatMap((statement) => {
      const path = statement.type === "import_declaration" && statement.parts[0];
      if (!path) return [];
      const target = dottedAddress(path);
      if (statement.child("asterisk")) return { name: "*", target, module: target, path };
      const original = path.get("name") ?? path;
      return { name: original.text, target, module: target, path, original };
    }),
  sharesModule: true,
  builtIns: BUILT_INS,
  callOnSelf: "method_invocation.name",
  isStatic: (method) => method.child("modifiers")?.child("static") !== undefined,
  spreads: new Set(),
  shorthands: new Set(),
  placeholders: PLACEHOLDERS,
  macroBody: undefined,
};

export const java: Language = {
  family: "java",
  platform: "jvm",
  grammar: "java",
  extensions: ["java"],
  requirements: javaRequirements,
  atoms: setOf("string_literal character_literal"),
  trailingCommas: setOf("array_initializer element_value_array_initializer enum_body"),
  transparent: (node) =>
    node.type === "parenthesized_expression" &&
    /^(return_statement\.|argument_list\.|variable_declarator\.value|assignment_expression\.right)$/.test(
      node.role,
    ),
  unordered: ({ type }) => type === "import_declaration",
  skipping: {
    // A constructor's body has a grammar of its own.
    find: bodiesInBraces(
      /^(?!\s*(public |protected |private )?[A-Z]\w*\(|[^]*\b(new|record|class|enum|interface)\s)[^]*\)\s*(throws\s[\w\s,.]*)?$/,
    ),
    roles: setOf("method_declaration.body"),
    empty: "{}",
    around: ["class A{void f()", "}"],
  },
  blocks: setOf("block constructor_body switch_block_statement_group"),
  lists: setOf("array_initializer enum_body switch_block class_body argument_list"),
  imports: setOf("import_declaration"),
  declarations: {
    class_declaration: declares("class"),
    record_declaration: declares("class"),
    interface_declaration: declares("interface"),
    annotation_type_declaration: declares("interface"),
    enum_declaration: declares("enum"),
    enum_constant: declares("field"),
    constructor_declaration: declares("method"),
    // An anonymous class is part of the code around it, as a lambda is.
    method_declaration: (node) => ({
      name: isAnonymous(node.parent!) ? undefined : node.get("name"),
      kind: /@(\w+\.)*(Parameterized|Repeated)?Test\b/.test(node.child("modifiers")?.text ?? "")
        ? "test"
        : "method",
    }),
    variable_declarator(node) {
      if (!/^(field|constant)_declaration$/.test(node.parent!.type)) return undefined;
      if (isAnonymous(node.parent!.parent!)) return undefined;
      const modifiers = node.parent!.child("modifiers");
      const isConstant =
        node.parent!.type === "constant_declaration" ||
        (modifiers?.child("static") && modifiers.child("final"));
      return { name: node.get("name"), kind: isConstant ? "constant" : "field", body: node.get("value") };
    },
  },
  wrappers: setOf("field_declaration constant_declaration"),
  // Fields are set in order.
  placement: (_node, kind) =>
    kind === "field" ? undefined : kind === "constant" ? "before-run" : "anywhere",
  overloads: true,
  isExported: (head, { parent }) =>
    /\b(public|protected)\b/.test(head) || parent?.kind === "interface" || parent?.kind === "enum",
  skippedTests: { head: /@(\w+\.)*(Disabled|Ignore)\b/ },
  names,
  moves: {
    fileSpecific: undefined,
    fileWide: undefined,
    buildNames: /(?:^|.*\/)src\/\w+(?=\/java\/)/g,
    modeSpecific: undefined,
    isPrivate: ({ field, text }, home) =>
      /^(name|field)$/.test(field) &&
      /^\w+$/.test(text) &&
      new RegExp(`^[ \\t]*(?!public |return |new )\\w[\\w<>,.[\\] ]* ${text} *[(;=]`, "m").test(
        home?.text ?? "",
      ),
    buildConditions: undefined,
  },
  uses,
};
