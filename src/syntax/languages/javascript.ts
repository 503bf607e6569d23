import { posix } from "node:path";
import { javascriptFaults } from "../faults/javascript.js";
import { type Declared, type Import, type Language, type Names, type Piece, setOf } from "../language.js";
import type { Node } from "../node.js";
import { declares, isLast, unescapeQuotes } from "./common.js";

const FUNCTION_VALUES = setOf("arrow_function function_expression generator_function");
const FUNCTIONS = new Set([
  ...FUNCTION_VALUES,
  ...setOf(`function_declaration generator_function_declaration method_definition function_signature
    method_signature abstract_method_signature function_type call_signature constructor_type construct_signature`),
]);
const MEMBER_LISTS = setOf("interface_body object_type");
const BLOCKS = setOf("program statement_block switch_case switch_default");
const JSX_TEXT = setOf("jsx_text html_character_reference");
/** Places that take any expression but a sequence, so that brackets around all of it decide nothing. */
const WHOLE_EXPRESSIONS =
  setOf(`return_statement. throw_statement. arguments. array. spread_element. pair.value
  variable_declarator.value assignment_expression.right augmented_assignment_expression.right jsx_expression.
  arrow_function.body ternary_expression.consequence ternary_expression.alternative expression_statement.
  parenthesized_expression. template_substitution. subscript_expression.index public_field_definition.value
  field_definition.value assignment_pattern.right computed_property_name.`);
const PRIMARY = setOf(`identifier this array call_expression member_expression subscript_expression regex
  template_string parenthesized_expression`);

function spell(node: Node): string | Piece[] | undefined {
  const parent = node.parent!;
  switch (node.type) {
    case "string": {
      const inside = node.text.slice(1, -1);
      if (parent.type === "jsx_attribute") return `"${inside}"`;
      const isKey =
        (node.field === "key" || node.role === "property_signature.name") && /^[a-z_$][\w$]*$/i.test(inside);
      return isKey ? inside : `"${unescapeQuotes(inside)}"`;
    }
    case "number":
      return node.text
        .toLowerCase()
        .replace(/^\./, "0.")
        .replace(/(\.\d*?)0*(?=e|$)/, "$1")
        .replace(/\.(?=e|$)/, "");
    case ";":
    case ",":
      return isIdleSeparator(node) ? "" : undefined;
    // One is enough to make a namespace of types exist at run time.
    case "empty_statement":
      return BLOCKS.has(parent.type) && !parent.parent?.type.endsWith("module") ? "" : undefined;
    case "|":
    case "&":
      return parent.type.endsWith("_type") && !node.neighbour(-1) ? "" : undefined;
    case "arguments":
      return parent.type === "new_expression" && node.children.length === 2 ? "" : undefined;
    case "jsx_expression":
      return parent.type === "jsx_element" && /^\{\s*(" "|' ')\s*\}$/.test(node.text) ? " " : undefined;
    default:
      return JSX_TEXT.has(node.type) && parent.type === "jsx_element" ? jsxWords(node) : undefined;
  }
}

function isIdleSeparator(node: Node): boolean {
  const parent = node.parent!;
  if (MEMBER_LISTS.has(parent.type)) {
    const member = node.neighbour(-1);
    return member?.named === true && (node.type === ";" || !member.child("mapped_type_clause"));
  }
  if (node.type === "," || parent.type === "empty_statement") return false;
  return parent.type === "class_body" || (isLast(node) && !/^for_statement\.(init|cond)/.test(parent.role));
}

/** In JSX, a line break is one space between words, and nothing beside a tag. */
function jsxWords(node: Node): Piece[] {
  if (JSX_TEXT.has(node.sibling(-1)!.type)) return [];
  let next = node;
  while (JSX_TEXT.has(next.type) && next.sibling(1)) next = next.sibling(1)!;
  const from = node.sibling(-1)!.end;
  const text = node.tree.text.slice(from, next.start);
  return [...text.matchAll(/[ \t\r\n]+|[^ \t\r\n]+/g)].flatMap(({ 0: piece, index }) => {
    const [start, end] = [from + index, from + index + piece.length];
    if (!piece.includes("\n")) return { text: piece, start, end };
    return index === 0 || end === next.start ? [] : { text: " ", start, end: start + 1 };
  });
}

function transparent(node: Node): boolean {
  switch (node.type) {
    case "parenthesized_expression":
      return areIdleBrackets(node);
    case "formal_parameters":
      return (
        node.parent!.type === "arrow_function" &&
        /^\(\s*[\w$]+\s*,?\s*\)$/.test(node.text) &&
        !node.parent!.get("return_type") &&
        !node.parent!.get("type_parameters")
      );
    case "required_parameter":
    case "union_type":
    case "intersection_type":
      return node.parts.length === 1 && (node.type !== "required_parameter" || node.children.length === 1);
    case "parenthesized_type":
      return (
        !/function|constructor|conditional|infer|query|readonly/.test(node.parts[0]?.type ?? "") &&
        !/^(array|lookup)_type/.test(node.parent!.type) &&
        // In `(a): (B) => a` they start a function's type.
        node.parent!.role !== "arrow_function.return_type"
      );
    default:
      return false;
  }
}

/** Only where the grammar is known to be as strict as the language: it takes `(a?.b).c` for `a?.b.c`. */
function areIdleBrackets(node: Node): boolean {
  const [inner] = node.parts;
  const parent = node.parent!;
  const isCast = node.sibling(-1)?.isComment && node.sibling(-1)!.text.includes("@");
  if (!inner || node.parts.length > 1 || isCast || inner.type === "sequence_expression") return false;
  if (parent.parent?.parent?.type === "import_attribute" || isMisreadInLoopHeader(inner)) return false;
  if (/^(\{|["']|(async\s+)?function\b|class\b|let\b)/.test(inner.text)) {
    const statement = node.around(
      (around) => around.start < node.start || around.type === "expression_statement",
    );
    if (statement?.type === "expression_statement" || statement?.type === "export_statement") return false;
    if (statement?.type === "arrow_function" && inner.text.startsWith("{")) return false;
  }
  if (WHOLE_EXPRESSIONS.has(node.role)) return true;
  if (PRIMARY.has(inner.type))
    return !inner.text.includes("?.") && !/^(new_expression|decorator)$/.test(parent.type);
  if (!/^(binary|ternary)_expression$/.test(parent.type)) return false;
  const operators = [inner, parent].map((one) => one.get("operator")?.type);
  if (inner.type.startsWith("jsx_")) return /^(&&|\|\||\?\?)$/.test(operators[1] ?? "");
  if (operators.includes("**") || inner.get("operator")?.type === "in") return false;
  const mixesNullish = operators.includes("??") && (operators.includes("||") || operators.includes("&&"));
  return /^(binary|unary|await)_expression$/.test(inner.type) && !mixesNullish;
}

/** `for (a = (b in c); ; )` and `for ((async) of all)` */
function isMisreadInLoopHeader(inner: Node): boolean {
  const isHeader = ({ role }: Node): boolean =>
    role === "for_statement.initializer" || role === "for_in_statement.left";
  return inner.around(isHeader) !== undefined && /\b(in|async)\b/.test(inner.text);
}

function withValue(
  name: Node | string | undefined,
  value: Node | undefined,
  otherwise?: string,
): Declared | undefined {
  if (value?.type === "class") return { name, kind: "class", body: value.get("body") };
  if (!value || !FUNCTION_VALUES.has(value.type))
    return otherwise ? { name, kind: otherwise, body: value } : undefined;
  return {
    name,
    kind: "function",
    body: value.get("body"),
    parameters: value.get("parameters") ?? value.get("parameter"),
  };
}

const keyOf = (key: Node | undefined): Node | string | undefined =>
  key?.type === "string" ? key.text.slice(1, -1) : key;

/** Only an object that has a name has methods worth naming. */
const isNamedObject = (object: Node): boolean =>
  object.type !== "object" ||
  /^(variable_declarator|export_statement|assignment_expression|as_expression|satisfies_expression)$/.test(
    object.parent!.type,
  );

const isAtTop = (statement: Node): boolean =>
  !statement.around(({ type }) => FUNCTIONS.has(type) || /^(for|if|try|while|switch)_/.test(type));

/** What a named object is assigned to, where that is no declaration: a local variable, or `app.locals`. */
function holderOf(object: Node): string | undefined {
  if (object.type !== "object") return undefined;
  const { type } = object.parent!;
  const holder = object.parent!.get(type === "variable_declarator" ? "name" : "left");
  if (!holder || !/^[\w$.]+$/.test(holder.text) || holder.text === "module.exports") return undefined;
  return declarations[type]?.(object.parent!) ? undefined : holder.text.replace(/^this\.|\.prototype$/, "");
}

const declarations: Language["declarations"] = {
  function_declaration: declares("function"),
  generator_function_declaration: declares("function"),
  function_signature: declares("function"),
  class_declaration: declares("class"),
  abstract_class_declaration: declares("class"),
  interface_declaration: declares("interface"),
  enum_declaration: declares("enum"),
  internal_module: declares("module"),
  type_alias_declaration: (node) => ({ name: node.get("name"), kind: "type", body: node.get("value") }),
  method_definition: (node) =>
    isNamedObject(node.parent!)
      ? { name: keyOf(node.get("name")), kind: "method", owner: holderOf(node.parent!) }
      : undefined,
  method_signature: (node) => (node.parent!.type === "object_type" ? undefined : declares("method")(node)),
  abstract_method_signature: declares("method"),
  field_definition: (node) => withValue(node.get("property"), node.get("value"), "field"),
  public_field_definition: (node) => withValue(node.get("name"), node.get("value"), "field"),
  pair: (node) =>
    FUNCTION_VALUES.has(node.get("value")?.type ?? "") && isNamedObject(node.parent!)
      ? { ...withValue(keyOf(node.get("key")), node.get("value"))!, owner: holderOf(node.parent!) }
      : undefined,
  variable_declarator(node) {
    const [name, value] = [node.get("name"), node.get("value")];
    if (name?.type !== "identifier" || /^require\(/.test(value?.text.slice(0, 8) ?? "")) return undefined;
    return withValue(
      name,
      value,
      isAtTop(node) ? (node.parent!.child("const") ? "constant" : "variable") : undefined,
    );
  },
  // `exports.open = function`, `Store.prototype.close = function`
  assignment_expression(node) {
    const left = node.get("left");
    if (left?.type !== "member_expression" || !isAtTop(node) || !/^[\w$.]+$/.test(left.text))
      return undefined;
    const value = node.get("right");
    if (left.text === "module.exports") return withValue(value?.get("name") ?? "module.exports", value);
    const owner = left.get("object")!.text.replace(/^(module\.)?exports(\.|$)|\.prototype$/, "");
    const declared = withValue(left.get("property"), value, owner ? undefined : "variable");
    return declared && { ...declared, owner };
  },
  call_expression(node) {
    const word = /^(?:Deno\.)?[xf]?(it|test|describe|context|suite)\b(?=\s*[.(])/.exec(
      node.text.slice(0, 24),
    )?.[1];
    const [title, ...rest] = (word && node.get("arguments")?.parts) || [];
    const run = rest.find(({ type }) => FUNCTION_VALUES.has(type));
    if (!title || !run || !/string$/.test(title.type)) return undefined;
    const isSuite = (word !== "it" && word !== "test") || node.get("function")!.text.includes(".describe");
    return {
      name: unescapeQuotes(title.text.slice(1, -1)),
      kind: isSuite ? "suite" : "test",
      body: run.get("body"),
    };
  },
};

const moduleOf = (path: string): string =>
  path.replace(/(\.d)?\.[cm]?[jt]sx?$/, "").replace(/(^|\/)index$|\/$/, "") || ".";

function importsIn(root: Node, file: string): Import[] {
  const imports: Import[] = [];
  const isImport = (type: string): boolean =>
    /^(import_statement|export_statement|call_expression)$/.test(type);
  for (const node of root.tree.find(isImport)) {
    const isCall = node.type === "call_expression";
    if (isCall && !/^(require|import)$/.test(node.children[0]!.text)) continue;
    const path = isCall
      ? node.get("arguments")?.parts[0]
      : (node.child("import_require_clause") ?? node).get("source");
    if (path?.type !== "string") continue;
    const written = path.text.slice(1, -1);
    const module = /^\.\.?(\/|$)/.test(written)
      ? moduleOf(posix.join(posix.dirname(file), written))
      : `:${written}`;
    const add = (name: string, original?: Node, member = original?.text): void =>
      void imports.push({ name, target: member ? `${module}/${member}` : module, module, path, original });
    add("");
    if (node.child("*")) imports.at(-1)!.exported = "*";
    if (isCall) addRequired(node, add);
    else
      for (const part of root.tree.find((type) => /^(identifier|(im|ex)port_specifier)$/.test(type), node)) {
        if (part.type === "export_specifier") {
          add("", part.get("name"));
          imports.at(-1)!.exported = (part.get("alias") ?? part.get("name"))!.text;
        } else if (part.type === "import_specifier")
          add((part.get("alias") ?? part.get("name"))!.text, part.get("name"));
        else if (part.parent!.type === "import_clause") add(part.text, undefined, "default");
        else if (/^(namespace_import|import_require_clause)$/.test(part.parent!.type)) add(part.text);
      }
  }
  return imports;
}

function addRequired(call: Node, add: (name: string, original?: Node) => void): void {
  const member = call.role === "member_expression.object" ? call.parent!.get("property") : undefined;
  const value = member ? call.parent! : call;
  const name = value.role === "variable_declarator.value" ? value.parent!.get("name") : undefined;
  if (call.children[0]!.text !== "require" || !name) return;
  if (name.type === "identifier") return add(name.text, member);
  for (const part of member || name.type !== "object_pattern" ? [] : name.parts) {
    if (part.type === "shorthand_property_identifier_pattern") add(part.text, part);
    else if (part.get("value")?.type === "identifier") add(part.get("value")!.text, part.get("key"));
  }
}

const NOT_VARIABLES = setOf("export_specifier.alias nested_type_identifier.name import_specifier.name");

const names: Names = {
  isVariable: (node) =>
    /^(identifier|type_identifier|shorthand_property_identifier(_pattern)?)$/.test(node.type) &&
    !NOT_VARIABLES.has(node.role) &&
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
  isSelf(node) {
    const method =
      node.type === "this" && node.around(({ type }) => FUNCTIONS.has(type) && type !== "arrow_function");
    if (!method) return false;
    return method.type === "method_definition"
      ? isNamedObject(method.parent!)
      : method.role === "assignment_expression.right" && isAtTop(method);
  },
  typeOf(node) {
    if (node.type === "new_expression") return node.get("constructor");
    if (!/^(variable_declarator\.name|(required|optional)_parameter\.pattern)$/.test(node.role))
      return undefined;
    const written = node.parent!.get("type")?.parts[0];
    if (written) return written.type === "generic_type" ? written.get("name") : written;
    return node.parent!.get("value")?.get("constructor");
  },
  moduleOf,
  importsIn,
  tiedToFile: /__dirname|__filename|import\.meta|\b(module|exports)\b|["'`]\.\.?\//,
};

export const javascript: Language = {
  family: "javascript",
  grammar: "javascript",
  extensions: ["js", "jsx", "mjs", "cjs"],
  atoms: setOf("regex"),
  verbatim: setOf("template_string template_literal_type"),
  trailingCommas: setOf(`arguments array object formal_parameters array_pattern object_pattern named_imports
    export_clause enum_body type_parameters tuple_type`),
  faults: javascriptFaults,
  spell,
  transparent,
  unordered: ({ type }) => type === "import_specifier" || type === "export_specifier",
  blocks: BLOCKS,
  lists: setOf("array object enum_body switch_body class_body jsx_element arguments"),
  imports: setOf("import_statement"),
  declarations,
  wrappers: setOf(
    "export_statement lexical_declaration variable_declaration expression_statement ambient_declaration",
  ),
  decorators: setOf("decorator"),
  placement(node, kind) {
    if (node.type === "function_signature" || node.type === "method_signature") return undefined;
    if (node.parent!.type === "object") return node.parent!.child("spread_element") ? undefined : "anywhere";
    if (
      /function_declaration|method_definition/.test(node.type) ||
      /^(type|interface|test|suite)$/.test(kind)
    )
      return "anywhere";
    return /field_definition$/.test(node.type) ? undefined : "before-run";
  },
  names,
};

export const typescript: Language = {
  ...javascript,
  grammar: "typescript",
  extensions: ["ts", "mts", "cts"],
};
export const tsx: Language = { ...javascript, grammar: "tsx", extensions: ["tsx"] };
