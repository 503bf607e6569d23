import { skipping } from "./bodies.js";
import { posix } from "node:path";
import { isBrokenBetween, marginOf } from "../shared/lines.js";
import { pythonErrors } from "./syntax-errors.js";
import { type Import, type Language, type Names, type Parameter, setOf } from "../../language.js";
import { pythonRequirements } from "../requirements/python.js";
import type { Node } from "../../node.js";
import { isBareString, isNotPrivate, unescapeQuotes } from "../shared/common.js";
import { PLACEHOLDERS, REGISTERS } from "../shared/uses.js";
import { moduleOf } from "./project.js";
import { uses } from "./uses.js";
import { PYTHON_CONVENTIONS } from "../shared/conventions.js";

const BARE_TUPLES = setOf("expression_list pattern_list");
const TUPLES = setOf("tuple tuple_pattern");
const COMPREHENSIONS = "list_comprehension set_comprehension dictionary_comprehension generator_expression";
const NEVER_BARE = setOf("named_expression yield list_splat as_pattern");
const PRIMARIES = setOf("identifier call attribute subscript string");
const TAKE_PRIMARIES = setOf("attribute await list_splat dictionary_splat");
const TAKE_OPERANDS = setOf(`binary_operator unary_operator comparison_operator boolean_operator not_operator
  subscript call for_in_clause if_clause conditional_expression as_pattern interpolation`);
const LOOSE_OPERANDS = setOf(
  "lambda conditional_expression await not_operator unary_operator comparison_operator",
);
/** An inner and an outer operator that the grammar groups otherwise than Python does. */
const REGROUPED = setOf("^:& &:^ and:and or:or");

const prefixOf = (start: Node): string =>
  start.text
    .replace(/["']+$/, "")
    .toLowerCase()
    .replace("u", "");

/** `f"{row["id"]}"` needs Python 3.12. */
function reusesOuterQuote(string: Node): boolean {
  const outer = string.around(({ type }) => type === "string");
  return outer !== undefined && string.text.includes(outer.children.at(-1)!.text);
}

function spell(node: Node): string | undefined {
  const parent = node.parent!;
  switch (node.type) {
    case "string": {
      if (reusesOuterQuote(node)) return `{${node.text}}`;
      if (node.child("interpolation")) return undefined;
      const [start, end] = [node.children[0]!, node.children.at(-1)!];
      const inside = node.tree.text.slice(start.end, end.start);
      return `${prefixOf(start)}"${prefixOf(start).includes("r") ? inside : unescapeQuotes(inside)}"`;
    }
    case "string_start":
      return `${prefixOf(node)}"`;
    case "string_end":
      return '"';
    // `f"{a = }"` prints its own spaces, and some other white space in here needs Python 3.12.
    case "interpolation":
      return node.child("=") || /[\n\\]|![ars]\s/.test(node.text) ? node.text : undefined;
    case "integer":
    case "float":
      return node.text.toLowerCase();
    // Alone on its line, a backslash indents the next.
    case "line_continuation":
      return marginOf(node).trim() && node.end < node.tree.text.length ? "" : "\\";
    case ";": {
      const before = node.sibling(-1);
      return before?.named && !isBrokenBetween(before, node) ? "" : undefined;
    }
    case "(":
    case ")":
      return parent.type === "import_from_statement" ? "" : undefined;
    // `(a,)` and `a[1,]` need their commas.
    case ",":
      return (TUPLES.has(parent.type) || BARE_TUPLES.has(parent.type) || parent.type === "subscript") &&
        /^[)\]]$/.test(node.neighbour(1)?.type ?? ")") &&
        parent.parts.length > (parent.type === "subscript" ? 2 : 1)
        ? ""
        : undefined;
    case "argument_list":
      return node.field === "superclasses" && node.children.length === 2 ? "" : undefined;
    default:
      return undefined;
  }
}

function transparent(node: Node): boolean {
  // `a, b = c` and `(a, b) = c` are one tuple: its commas tell it from anything else in these places.
  if (TUPLES.has(node.type) || BARE_TUPLES.has(node.type))
    return (
      node.parts.length > 1 &&
      /^(assignment|for_statement|for_in_clause)\.left$|^assignment\.right$|^return_statement/.test(node.role)
    );
  return node.type === "parenthesized_expression" && areIdleBrackets(node);
}

/** The grammar is laxer than Python about what may stand bare, and ranks `^` above `&`. */
function areIdleBrackets(node: Node): boolean {
  const [inner, parent] = [node.parts[0], node.parent!];
  if (!inner || NEVER_BARE.has(inner.type) || parent.type === "as_pattern_target") return false;
  // `(a): int` annotates no name.
  if (node.field === "left" && parent.get("type")) return false;
  if (TAKE_PRIMARIES.has(parent.type)) return PRIMARIES.has(inner.type);
  if (!TAKE_OPERANDS.has(parent.type)) return true;
  const [innerOperator, operator] = [inner, parent].map((one) => one.get("operator")?.type);
  if (innerOperator && operator && REGROUPED.has(`${innerOperator}:${operator}`)) return false;
  const isLogic = parent.type === "boolean_operator" || parent.type === "not_operator";
  return !LOOSE_OPERANDS.has(inner.type) || (isLogic && inner.type.endsWith("_operator"));
}

function importsIn(root: Node, file: string): Import[] {
  const addressOf = (path: Node): string => {
    const dots = /^\.*/.exec(path.text)![0].length;
    const folder =
      dots === 0
        ? "/"
        : posix.join(posix.dirname(moduleOf(file.replace(/__init__\./, "init."))), "../".repeat(dots - 1));
    return posix.join(folder, path.text.slice(dots).replaceAll(".", "/")).replace(/\/$/, "");
  };
  return root.tree
    .find((type) => type === "import_statement" || type === "import_from_statement")
    .flatMap((statement) => {
      const from = statement.get("module_name");
      return statement.parts
        .filter((part) => part !== from && part.type !== "line_continuation")
        .map((part): Import => {
          const [written, alias] = [part.get("name") ?? part, part.get("alias")?.text];
          const [path, first] = [from ?? written, written.parts[0]];
          const module = addressOf(path);
          if (part.type === "wildcard_import") return { name: "*", target: module, module, path };
          if (from)
            return {
              name: alias ?? written.text,
              target: `${module}/${written.text}`,
              module,
              path,
              original: first,
            };
          return {
            name: alias ?? first?.text ?? "",
            target: alias ? module : `/${first?.text}`,
            module,
            path,
          };
        });
    });
}

function parameters(list: Node): Parameter[] {
  let keywordOnly = false;
  return list.parts.flatMap((part): Parameter[] => {
    const name = /\w+/.exec(part.text)?.[0];
    const stars = /^\**/.exec(part.text)![0].length;
    const parameter = { name: name ?? "", optional: part.get("value") !== undefined, keywordOnly };
    keywordOnly ||= stars > 0;
    if (!name) return [];
    return [stars > 0 ? { name, rest: stars === 1 ? "positions" : "keywords" } : parameter];
  });
}

const names: Names = {
  conventions: PYTHON_CONVENTIONS,
  isVariable: (node) =>
    node.type === "identifier" &&
    !/^(attribute\.attribute|keyword_argument\.name)$/.test(node.role) &&
    !(
      node.parent!.type === "dotted_name" &&
      (node.sibling(-1) || node.around(({ type }) => type.includes("import")))
    ),
  scopes: setOf(`function_definition lambda class_definition ${COMPREHENSIONS}`),
  functions: setOf("function_definition lambda"),
  closedScopes: setOf("class_definition"),
  binders: {
    parameters: "scope",
    lambda_parameters: "scope",
    as_pattern_target: "scope",
    case_pattern: "scope",
    "assignment.left": "scope",
    "augmented_assignment.left": "scope",
    "for_statement.left": "scope",
    "for_in_clause.left": "scope",
    "except_clause.value": "scope",
    "named_expression.name": "function",
    "function_definition.name": "outside",
    "class_definition.name": "outside",
    global_statement: "escape",
    nonlocal_statement: "escape",
  },
  patterns:
    setOf(`pattern_list tuple_pattern list_pattern tuple list list_splat_pattern dictionary_splat_pattern
    default_parameter.name typed_default_parameter.name typed_parameter. dotted_name`),
  // Only Python 2's `except Error, name` declares anything there.
  neverBinds: (node) =>
    (node.parent!.type === "tuple" ? node.parent! : node).role === "except_clause.value" &&
    (node.parent!.type === "tuple" || node.neighbour(-1)?.type !== ","),
  skipsScope: (node) =>
    /^((typed_)?default_parameter\.(value|type)|typed_parameter\.type|function_definition\.(return_type|name)|class_definition\.(superclasses|name))$/.test(
      node.role,
    ) ||
    (node.role === "for_in_clause.right" && node.parent!.parent!.child("for_in_clause") === node.parent),
  accesses: { attribute: ["object", "attribute"] },
  calls: { call: "function" },
  parameters,
  isSelf: ({ text }) => text === "self" || text === "cls",
  typeOf(node) {
    const holder = node.parent!;
    const written =
      node.field === "right" || node.field === "value" ? undefined : holder.get("type")?.parts[0];
    const made = node.role === "assignment.left" ? holder.get("right") : node;
    const callee = made?.type === "call" ? made.get("function") : undefined;
    return written ?? (callee && /(^|\.)[A-Z]\w*$/.test(callee.text) ? callee : undefined);
  },
  moduleOf,
  importsIn,
  spreads: setOf("list_splat dictionary_splat parenthesized_list_splat"),
  keywordArgument: (part) =>
    part.type === "keyword_argument"
      ? { name: part.get("name")!.text, value: part.get("value")! }
      : undefined,
  self: { parameters: setOf("self cls") },
  constructorName: "__init__",
  shorthands: new Set(),
  placeholders: PLACEHOLDERS,
  macroBody: undefined,
};

export const python: Language = {
  family: "python",
  grammar: "python",
  extensions: ["py", "pyi"],
  requirements: pythonRequirements,
  atoms: setOf("string_content format_specifier"),
  verbatim: setOf("string"),
  trailingCommas: setOf("argument_list parameters list dictionary set list_pattern import_from_statement"),
  spell,
  transparent,
  unordered: (node) => node.role === "import_from_statement.name",
  syntaxErrors: pythonErrors,
  skipping,
  blocks: setOf("module block"),
  lists: setOf("list tuple dictionary argument_list decorated_definition"),
  imports: setOf("import_statement import_from_statement future_import_statement"),
  isDocstring: isBareString,
  declarations: {
    function_definition: (node) => ({
      name: node.get("name"),
      kind: /^test(_|[A-Z])/.test(node.get("name")?.text ?? "") ? "test" : "function",
    }),
    class_definition: (node) => ({ name: node.get("name"), kind: "class" }),
    assignment(node) {
      const name = node.get("left");
      if (name?.type !== "identifier" || node.parent!.type !== "expression_statement") return undefined;
      if (node.around(({ type }) => type === "for_statement" || type === "while_statement")) return undefined;
      const isField = node.parent!.parent!.parent?.type === "class_definition";
      return {
        name,
        kind: isField ? "field" : /[a-z]/.test(name.text) ? "variable" : "constant",
        body: node.get("right"),
      };
    },
  },
  wrappers: setOf("decorated_definition expression_statement"),
  // A dataclass or an enum takes its fields in order.
  placement: (_node, kind) => (kind === "field" ? undefined : "before-run"),
  registers: REGISTERS,
  isExported: isNotPrivate,
  skippedTests: { head: /@(\w+\.)*skip\b/, body: /^\s*(pytest\.skip|self\.skipTest)\(/ },
  names,
  moves: {
    fileSpecific: /__(file|name|package|doc)__|\b(global|globals)\b|\bfrom \./,
    fileWide: /^(?:from __future__ |pytestmark\b).*/gm,
    buildNames:
      /(?<![^/])(?:test_(?=[^/]*$)|(?:conftest|__main__|settings|models|admin|tasks)\.py$)|_test(?=\.py$)/g,
    // `import a.b` is needed for `a.b.c`, though only `a` is looked up.
    needsLostImport(from, to) {
      const lost = from.text
        .match(/(?<=^import )\w+(\.\w+)+$/gm)
        ?.filter((name) => !to.text.includes(`import ${name}`));
      return lost?.length ? new RegExp(lost.join("|")) : undefined;
    },
    // An import copies a variable, and misses what is assigned to it later.
    isPrivate: ({ type, text }, home) =>
      type === "identifier" &&
      home !== undefined &&
      home.offsetsOf(text).some((at) => home.tree.nodeAt(at).parent?.type === "global_statement"),
    modeSpecific: /^\s*[\w.*]+\s*:\s*\S|\bdef .*:.*:|\bdef .*: *\w|->|\//,
    buildConditions: undefined,
  },
  uses,
};
