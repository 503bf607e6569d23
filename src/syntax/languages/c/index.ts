import { bodiesInBraces } from "../shared/bodies.js";
import { posix } from "node:path";
import { isMacroArguments, PRAGMAS } from "../shared/directives.js";
import { PLACEHOLDERS } from "../shared/uses.js";
import { uses } from "./uses.js";
import { directiveErrors } from "./syntax-errors.js";
import { type Declared, type Language, type Names, type Parameter, setOf } from "../../language.js";
import type { Node } from "../../node.js";
import { C_CONVENTIONS } from "../shared/conventions.js";

/** The name at the heart of `*name(void)` or `name[3]`, and the parameters right after it. */
export function declaredBy(declarator: Node | undefined): { name?: Node; parameters?: Node } {
  let parameters: Node | undefined;
  let node = declarator;
  while (node?.type.endsWith("declarator")) {
    parameters = node.type === "function_declarator" ? node.get("parameters") : undefined;
    node = node.get("declarator") ?? node.parts.at(-1);
  }
  return { name: node, parameters };
}

const isInFunction = (node: Node): boolean =>
  node.around(({ type }) => type === "compound_statement" || type === "function_definition") !== undefined;

/** The parser ends a macro at a comment, and takes the rest of it for code. */
const isInMacro = ({ tree: { text }, start }: Node): boolean =>
  /\\\r?$/.test(text.slice(0, Math.max(text.lastIndexOf("\n", start), 0)).slice(-2));

const macro =
  (kind: string) =>
  (node: Node): Declared | undefined =>
    node.get("name")?.sibling(-1)?.type === "#define"
      ? { name: node.get("name"), kind, owner: "", body: node.get("value") }
      : undefined;

/** With no return type, `for_each(item) { … }` is the use of a macro. */
function definition(node: Node): Declared | undefined {
  const { name, parameters } = declaredBy(node.get("declarator"));
  const isKeyword = /^(if|else|for|while|switch|return)$/.test(name?.text ?? "");
  const isMacro =
    !/[a-z]/.test(name?.text ?? "") && node.children.some((part) => part.hasError && part.field !== "body");
  if (!parameters || isKeyword || isMacro || isInFunction(node) || isInMacro(node)) return undefined;
  return { name, kind: "function", parameters };
}

const tagged =
  (kind: string) =>
  (node: Node): Declared | undefined =>
    node.get("body") && node.parent!.type !== "type_definition"
      ? { name: node.get("name"), kind, owner: "" }
      : undefined;

const isTag = ({ role }: Node): boolean => /^(struct|union|enum)_specifier\.name$/.test(role);

const names: Names = {
  conventions: C_CONVENTIONS,
  isVariable: (node) => /^(type_)?identifier$/.test(node.type) && !isTag(node),
  scopes: setOf(
    "function_definition compound_statement for_statement declaration field_declaration type_definition preproc_function_def",
  ),
  functions: setOf("function_definition"),
  binders: {
    "declaration.declarator": "outside",
    "function_definition.declarator": "outside",
    "type_definition.declarator": "outside",
    "parameter_declaration.declarator": "scope",
    "preproc_def.name": "outside",
    "preproc_function_def.name": "outside",
    preproc_params: "scope",
  },
  patterns: setOf(`init_declarator.declarator pointer_declarator.declarator array_declarator.declarator
    function_declarator.declarator parenthesized_declarator`),
  accesses: { field_expression: ["argument", "field"] },
  calls: { call_expression: "function" },
  parameters: (list) =>
    list.parts
      .filter(({ text }) => text !== "void")
      .map((part): Parameter =>
        part.type === "variadic_parameter"
          ? { name: "...", rest: "positions" }
          : { name: (declaredBy(part.get("declarator")).name ?? part).text },
      )
      .concat(list.child("...") ? [{ name: "...", rest: "positions" }] : []),
  // A program has one space of names, but for what a source file keeps to itself.
  moduleOf: () => "",
  isPrivateToFile: (node, path) =>
    path.endsWith(".c") &&
    (node.type.startsWith("preproc") || node.children.some(({ text }) => text === "static")),
  importsIn: (root, file) =>
    root.tree
      .find((type) => type === "preproc_include")
      .flatMap((include) => {
        const path = include.get("path");
        const module = posix.join(posix.dirname(file), path?.text.slice(1, -1) ?? "");
        return path?.type === "string_literal" ? { name: "", target: module, module, path } : [];
      }),
  sharesModule: true,
  spreads: setOf("preproc_defined"),
  shorthands: new Set(),
  placeholders: PLACEHOLDERS,
  macroBody: "preproc_arg",
};

/** Brackets and commas are never idle here, as any name may be a macro. */
export const c: Language = {
  family: "c",
  grammar: "c",
  extensions: ["c"],
  atoms: setOf("string_literal char_literal system_lib_string"),
  trailingCommas: setOf("initializer_list enumerator_list"),
  spell: (node) => (node.type === "preproc_arg" ? node.text.trim() : undefined),
  keepsSpacing: isMacroArguments,
  syntaxErrors: directiveErrors,
  skipping: {
    find: bodiesInBraces(/^\w[^=;]*\)\s*$/),
    roles: setOf("function_definition.body"),
    empty: "{}",
    around: ["void f()", "\n"],
    needed: /^#\s*(include|define)/,
  },
  blocks: setOf("compound_statement case_statement preproc_if preproc_ifdef preproc_else"),
  lists: setOf("initializer_list enumerator_list field_declaration_list argument_list translation_unit"),
  imports: setOf("preproc_include"),
  declarations: {
    function_definition: definition,
    declaration(node) {
      if (isInFunction(node) || node.hasError || isInMacro(node)) return undefined;
      const declarator = node.get("declarator");
      const { name, parameters } = declaredBy(declarator);
      return { name, kind: parameters ? "function" : "variable", parameters, body: declarator?.get("value") };
    },
    type_definition: (node) => ({
      name: node.children.some((part) => part.hasError && part.field !== "type")
        ? undefined
        : declaredBy(node.get("declarator")).name,
      kind: "type",
      body: node.get("type"),
    }),
    struct_specifier: tagged("type"),
    union_specifier: tagged("type"),
    enum_specifier: tagged("enum"),
    preproc_def: macro("constant"),
    preproc_function_def: macro("macro"),
  },
  // A macro changes all the text after it.
  placement: ({ type }) => (type.startsWith("preproc") ? undefined : "before-use"),
  nameIn: (part) => declaredBy(part).name,
  directives: PRAGMAS,
  isExported: (head) => !/\bstatic\b/.test(head),
  names,
  moves: {
    fileSpecific: /__FILE__|^\s*#\s*(el)?if/,
    // A macro that comes before an include may switch what that declares.
    fileWide: new RegExp(`${PRAGMAS.source}|^# *define (?:NDEBUG|_\\w+_(?:SOURCE|BITS))\\b.*`, "gm"),
    needsLostImport: (from, to) =>
      from.text.match(/(?<=^# *include *)<.*>/gm)?.some((header) => !to.text.includes(header))
        ? /\w\(|_t\b|\b[A-Z_]{3,}\b/
        : undefined,
    buildNames: /\.h$/g,
    modeSpecific: /\w/,
    buildConditions: undefined,
  },
  uses,
};
