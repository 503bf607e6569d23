import { posix } from "node:path";
import { type Import, type Language, type Names, type Parameter, setOf } from "../language.js";
import type { Node } from "../node.js";
import { unescapeQuotes } from "./common.js";

const BARE_TUPLES = setOf("expression_list pattern_list");
const TUPLES = setOf("tuple tuple_pattern");
const COMPREHENSIONS = "list_comprehension set_comprehension dictionary_comprehension generator_expression";

const prefixOf = (start: Node): string =>
  start.text
    .replace(/["']+$/, "")
    .toLowerCase()
    .replace("u", "");

function spell(node: Node): string | undefined {
  const parent = node.parent!;
  switch (node.type) {
    case "string": {
      if (node.child("interpolation")) return undefined;
      const [start, end] = [node.children[0]!, node.children.at(-1)!];
      const inside = node.tree.text.slice(start.end, end.start);
      return `${prefixOf(start)}"${prefixOf(start).includes("r") ? inside : unescapeQuotes(inside)}"`;
    }
    case "string_start":
      return `${prefixOf(node)}"`;
    case "string_end":
      return '"';
    // `f"{a = }"` prints its own spaces.
    case "interpolation":
      return node.child("=") && node.text;
    case "integer":
    case "float":
      return node.text.toLowerCase();
    case "line_continuation":
    case ";":
      return "";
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
  if (node.type !== "parenthesized_expression") return false;
  // The grammar is laxer than Python about where these may stand bare.
  const inner = node.parts[0]?.type ?? "";
  if (/^(named_expression|yield|list_splat|as_pattern)$/.test(inner)) return false;
  const isOperand =
    /^(binary_operator|unary_operator|comparison_operator|await|attribute|subscript|call|list_splat|dictionary_splat|for_in_clause|if_clause|conditional_expression|boolean_operator|not_operator|as_pattern|interpolation)$/.test(
      node.parent!.type,
    );
  if (!isOperand) return true;
  if (/^(attribute|await|list_splat|dictionary_splat)$/.test(node.parent!.type))
    return /^(identifier|call|attribute|subscript|string)$/.test(inner);
  return (
    !/^(lambda|conditional_expression|await|not_operator|unary_operator|comparison_operator)$/.test(inner) ||
    (/^(boolean_operator|not_operator)$/.test(node.parent!.type) && inner.endsWith("_operator"))
  );
}

/** The grammar accepts uneven indentation, and a line that goes on with no bracket or backslash. */
function faults(root: Node): number[] {
  const { tree } = root;
  const found: number[] = [];
  const indentOf = ({ start }: Node): string =>
    tree.text.slice(tree.text.lastIndexOf("\n", start - 1) + 1, start).replace("\ufeff", "");
  const bracketed = (node: Node, offset: number): boolean =>
    (node.type.startsWith("string") && node.start < offset) ||
    (node.children.some(({ type, start }) => start < offset && /^[([{]$/.test(type)) &&
      node.children.some(({ type, start }) => start >= offset && /^[)\]}]$/.test(type)));
  const firstIndents = new Map<Node, string>([[root, ""]]);
  for (const { 0: indent, index } of tree.text.matchAll(/(?<=^|[^\\\r]\r?\n|^\r?\n)[ \t]*(?=[^\s#])/g)) {
    const offset = index + indent.length;
    let node = tree.nodeAt(offset);
    while (node.parent?.start === offset && node.parent.type !== "block" && node.parent !== root)
      node = node.parent;
    const holder = node.start < offset ? node : (node.parent ?? root);
    if (holder === root || holder.type === "block") {
      if (!firstIndents.has(holder)) firstIndents.set(holder, indentOf(holder.parts[0] ?? node));
      const isDeeper = holder === root || indent.length > indentOf(holder.parent!).length;
      if (firstIndents.get(holder) !== indent || !isDeeper) found.push(offset);
    } else if (
      /^(el(se|if)|except|finally)\w*_clause$/.test(node.type) ||
      holder.type === "decorated_definition"
    ) {
      if (indentOf(holder) !== indent) found.push(offset);
    } else if (!bracketed(holder, offset) && !holder.around((around) => bracketed(around, offset)))
      found.push(offset);
  }
  return found;
}

/** Packages start at the top, or in a folder `src` or `lib`. */
const moduleOf = (path: string): string =>
  `/${path}`.replace(/^.*\/(src|lib)\//, "/").replace(/(\/__init__)?\.pyi?$/, "");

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
    "named_expression.name": "function",
    "function_definition.name": "outside",
    "class_definition.name": "outside",
    global_statement: "escape",
    nonlocal_statement: "escape",
  },
  patterns:
    setOf(`pattern_list tuple_pattern list_pattern tuple list list_splat_pattern dictionary_splat_pattern
    default_parameter.name typed_default_parameter.name typed_parameter. dotted_name`),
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
  tiedToFile: /__(file|name|package|doc)__|\b(global|globals)\b|\bfrom \./,
};

export const python: Language = {
  family: "python",
  grammar: "python",
  extensions: ["py", "pyi"],
  atoms: setOf("string_content format_specifier"),
  verbatim: setOf("string"),
  trailingCommas: setOf("argument_list parameters list dictionary set list_pattern import_from_statement"),
  spell,
  transparent,
  unordered: (node) => node.role === "import_from_statement.name",
  faults(root) {
    // `from a import b,` is a mistake without brackets.
    const bare = root.tree
      .find((type) => type === "import_from_statement")
      .filter((node) => node.text.endsWith(","));
    return [...faults(root), ...bare.map(({ start }) => start)].sort((one, other) => one - other);
  },
  blocks: setOf("module block"),
  lists: setOf("list tuple dictionary argument_list decorated_definition"),
  imports: setOf("import_statement import_from_statement future_import_statement"),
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
  names,
};
