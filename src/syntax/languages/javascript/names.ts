import { type Names, setOf } from "../../language.js";
import { FUNCTIONS } from "./declarations.js";
import { importsIn, moduleOf } from "./imports.js";
import { standInFor } from "./receivers.js";
import { JAVASCRIPT_CONVENTIONS } from "../shared/conventions.js";

const NOT_VARIABLES = setOf(`export_specifier.alias nested_type_identifier.name import_specifier.name
  namespace_export. jsx_namespace_name.`);
/** `[first: A, ...rest: B[]]` */
const TUPLE_LABELS = setOf("required_parameter.name optional_parameter.name");

export const names: Names = {
  conventions: JAVASCRIPT_CONVENTIONS,
  isVariable: (node) =>
    /^(identifier|type_identifier|shorthand_property_identifier(_pattern)?)$/.test(node.type) &&
    !NOT_VARIABLES.has(node.role) &&
    !TUPLE_LABELS.has((node.parent!.type === "rest_pattern" ? node.parent! : node).role) &&
    !(/^jsx_\w+_element$/.test(node.parent!.type) && /^[a-z]/.test(node.text)),
  scopes: new Set([
    ...FUNCTIONS,
    ...setOf(`statement_block for_statement for_in_statement catch_clause switch_body class class_declaration
      abstract_class_declaration interface_declaration type_alias_declaration index_signature conditional_type`),
  ]),
  functions: FUNCTIONS,
  binders: {
    lexical_declaration: "scope",
    variable_declaration: "function",
    formal_parameters: "scope",
    "arrow_function.parameter": "scope",
    "catch_clause.parameter": "scope",
    "for_in_statement.left": "scope",
    "type_parameter.name": "scope",
    "mapped_type_clause.name": "scope",
    "index_signature.name": "scope",
    infer_type: "scope",
    "function_expression.name": "scope",
    "generator_function.name": "scope",
    "class.name": "scope",
    "function_declaration.name": "outside",
    "generator_function_declaration.name": "outside",
    "function_signature.name": "outside",
    "class_declaration.name": "outside",
    "abstract_class_declaration.name": "outside",
    "interface_declaration.name": "outside",
    "type_alias_declaration.name": "outside",
    "enum_declaration.name": "outside",
    "internal_module.name": "outside",
    "module.name": "outside",
  },
  patterns: setOf(`variable_declarator.name object_pattern array_pattern rest_pattern pair_pattern.value
    assignment_pattern.left object_assignment_pattern.left required_parameter.pattern optional_parameter.pattern`),
  // `for (key in object)` declares nothing.
  skipsScope: (node) => node.parent!.type === "for_in_statement" && !node.parent!.get("kind"),
  accesses: { member_expression: ["object", "property"], nested_type_identifier: ["module", "name"] },
  calls: { call_expression: "function", new_expression: "constructor" },
  parameters: (list) =>
    (list.type === "identifier" ? [list] : list.parts)
      .filter((part) => part.get("pattern")?.type !== "this")
      .map((part) => ({
        name: (part.get("pattern") ?? part.get("left") ?? part).text,
        optional: part.type === "optional_parameter" || part.child("=") !== undefined,
        ...(part.text.startsWith("...") && { rest: "positions" }),
      })),
  typeOf(node) {
    const isTyped =
      /^((variable_declarator|public_field_definition)\.name|(required|optional)_parameter\.pattern)$/;
    const written = isTyped.test(node.role) ? node.parent!.get("type")?.parts[0] : undefined;
    return written?.type === "generic_type" ? written.get("name") : written;
  },
  moduleOf,
  importsIn,
  standInFor,
  spreads: setOf("spread_element"),
  constructorName: "constructor",
  shorthands: setOf("shorthand_property_identifier shorthand_property_identifier_pattern"),
  placeholders: undefined,
  macroBody: undefined,
};
