import { bodiesInBraces } from "../shared/bodies.js";
import { posix } from "node:path";
import { PLACEHOLDERS } from "../shared/uses.js";
import { BUILT_INS, uses } from "./uses.js";
import { goErrors } from "./syntax-errors.js";
import { type Declared, type Language, type Names, setOf } from "../../language.js";
import { goRequirements } from "../requirements/go.js";
import type { Node } from "../../node.js";
import { GO_CONVENTIONS } from "../shared/conventions.js";

/** `Server`, given `*Server` or `Server[T]`. */
function bareType(type: Node | undefined): Node | undefined {
  if (type?.type === "pointer_type") return bareType(type.parts[0]);
  return type?.type === "generic_type" ? type.get("type") : type;
}

const value =
  (kind: string) =>
  (node: Node): Declared => ({ name: node.get("name"), kind, body: node.get("value") });

/** In `Point{x: 1}` the key is a field, and in `map[int]int{x: 1}` a variable. */
function isFieldKey(node: Node): boolean {
  if (node.parent!.role !== "keyed_element.key") return false;
  return !/^(map|array|slice|implicit_length_array)_type$/.test(
    node.parent!.parent!.parent!.parent!.get("type")?.type ?? "",
  );
}

const names: Names = {
  conventions: GO_CONVENTIONS,
  isVariable: (node) =>
    /^(identifier|type_identifier|package_identifier)$/.test(node.type) &&
    !/^(qualified_type\.name|package_clause\.)$/.test(node.role) &&
    !isFieldKey(node),
  scopes:
    setOf(`function_declaration method_declaration func_literal function_type method_elem block if_statement
    for_statement expression_switch_statement type_switch_statement expression_case type_case default_case
    communication_case type_spec`),
  functions: setOf("function_declaration method_declaration func_literal"),
  binders: {
    "short_var_declaration.left": "after",
    "range_clause.left": "after",
    "receive_statement.left": "after",
    "var_spec.name": "after",
    "const_spec.name": "after",
    "type_switch_statement.alias": "scope",
    "parameter_declaration.name": "after",
    "variadic_parameter_declaration.name": "after",
    "type_parameter_declaration.name": "scope",
    "function_declaration.name": "outside",
    "type_spec.name": "outside",
    "type_alias.name": "outside",
  },
  patterns: setOf("expression_list"),
  skipsScope: ({ role }) => role === "type_switch_statement.value",
  accesses: { selector_expression: ["operand", "field"], qualified_type: ["package", "name"] },
  calls: { call_expression: "function" },
  parameters: (list) =>
    list.parts.flatMap((part) => {
      const named = part.children.filter(({ field }) => field === "name");
      const rest = part.type === "variadic_parameter_declaration" && { rest: "positions" as const };
      return (named.length > 0 ? named : [part]).map(({ text }) => ({ name: text, ...rest }));
    }),
  typeOf(node) {
    if (node.field === "name" && node.parent!.get("type")) return bareType(node.parent!.get("type"));
    const statement = node.parent!.role === "short_var_declaration.left" ? node.parent!.parent : undefined;
    const values =
      statement?.get("right") ?? (node.role === "var_spec.name" ? node.parent!.get("value") : undefined);
    const made = values?.parts.length === 1 ? values.parts[0]! : undefined;
    const literal = made?.type === "unary_expression" ? made.get("operand") : made;
    return literal?.type === "composite_literal" ? bareType(literal.get("type")) : undefined;
  },
  // An external test package shares its folder, but not its names.
  moduleOf: (path, root) =>
    posix.dirname(path) + (root.child("package_clause")?.text.endsWith("_test") ? "_test" : ""),
  importsIn: (root) =>
    root.tree
      .find((type) => type === "import_spec")
      .flatMap((spec) => {
        const path = spec.get("path");
        if (!path) return [];
        const module = `:${path.text.slice(1, -1)}`;
        const name = spec.get("name")?.text ?? posix.basename(module.slice(1).replace(/[/.]v\d+$/, ""));
        return { name: name === "." ? "*" : name, target: module, module, path };
      }),
  sharesModule: true,
  builtIns: BUILT_INS,
  spreads: setOf("variadic_argument"),
  shorthands: new Set(),
  placeholders: PLACEHOLDERS,
  macroBody: undefined,
};

export const go: Language = {
  family: "go",
  grammar: "go",
  extensions: ["go"],
  requirements: goRequirements,
  atoms: setOf("interpreted_string_literal raw_string_literal rune_literal"),
  trailingCommas: setOf("argument_list literal_value parameter_list type_arguments type_parameter_list"),
  spell: (node) =>
    node.type === ";" && /_list$|^(source_file|interface_type)$/.test(node.parent!.type) ? "" : undefined,
  // In a condition, `(T{}) == x` needs its brackets.
  transparent: (node) =>
    node.type === "parenthesized_expression" && !node.text.includes("{") && node.field === "condition",
  unordered: ({ type }) => type === "import_spec",
  exactComment: ({ tree }) => hasCodeInComments(tree.node(0)),
  syntaxErrors: goErrors,
  skipping: {
    find: bodiesInBraces(/^func |\bfunc\([^{]*\)\s*$/),
    roles: setOf("function_declaration.body method_declaration.body func_literal.body"),
    empty: "{}",
    around: ["func f()", "\n"],
  },
  blocks: setOf("statement_list"),
  lists: setOf(
    "literal_value const_declaration field_declaration_list expression_switch_statement argument_list",
  ),
  imports: setOf("import_declaration"),
  declarations: {
    function_declaration: (node) => ({
      name: node.get("name"),
      kind:
        /^(Test|Benchmark|Fuzz)(?![a-z])/.test(node.get("name")?.text ?? "") &&
        node.get("parameters")?.text.includes("testing.")
          ? "test"
          : "function",
    }),
    method_declaration: (node) => ({
      name: node.get("name"),
      kind: "method",
      owner: bareType(node.get("receiver")?.parts[0]?.get("type"))?.text,
    }),
    method_elem: (node) => ({ name: node.get("name"), kind: "method" }),
    field_declaration: (node) => ({ name: node.get("name"), kind: "field" }),
    type_spec: (node) => ({ name: node.get("name"), kind: "type", body: node.get("type") }),
    type_alias: (node) => ({ name: node.get("name"), kind: "type", body: node.get("type") }),
    const_spec: value("constant"),
    var_spec: value("variable"),
  },
  wrappers: setOf("type_declaration const_declaration var_declaration"),
  // `init` functions and variables run in order, and constants in a group count up.
  placement: (node, kind) =>
    node.get("name")?.text === "init" ||
    kind === "field" ||
    kind === "variable" ||
    (kind === "constant" && node.parent!.child("("))
      ? undefined
      : "anywhere",
  isExported: (_head, { shortName }) => /^[A-Z]/.test(shortName),
  redeclares: (_node, kind, { path, text }) =>
    kind !== "field" &&
    kind !== "test" &&
    (/_(linux|darwin|windows)\.go$/.test(path) || text.includes("//go:build "))
      ? "in-folder"
      : undefined,
  skippedTests: { body: /^[\s{]*\w+\.Skip(f|Now)?\(/ },
  names,
  moves: {
    fileSpecific: /go:embed/,
    fileWide: /^\/\/ ?(?:go:build|\+build) .*/gm,
    buildNames:
      /_(?:test|linux|darwin|windows|\w*bsd|dragonfly|illumos|zos|mips\w*|loong64|solaris|aix|android|ios|plan9|js|wasm|wasip1|amd64|arm\w*|386|riscv64|s390x|ppc64\w*)(?=(?:_(?:amd64|arm\w*|386|riscv64|s390x|ppc64\w*|wasm))?(?:_test)?\.go$)/g,
    modeSpecific: undefined,
    isPrivate: ({ type, text }) => type === "field_identifier" && /^[a-z_]/.test(text),
    buildConditions: undefined,
  },
  uses,
};

const codeInComments = new WeakMap<Node, boolean>();

/** Cgo's preamble and an example's output are comments. */
function hasCodeInComments(root: Node): boolean {
  if (!codeInComments.has(root))
    codeInComments.set(root, /^import "C"|\/\/ *(Unordered o|O)utput:/m.test(root.text));
  return codeInComments.get(root)!;
}
