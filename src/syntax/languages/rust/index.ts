import { bodiesInBraces } from "../shared/bodies.js";
import { type Declared, type Import, type Language, type Names, setOf } from "../../language.js";
import { rustRequirements } from "../requirements/rust.js";
import type { Node } from "../../node.js";
import { declares } from "../shared/common.js";
import { PLACEHOLDERS } from "../shared/uses.js";
import { moves } from "./moves.js";
import { moduleOf } from "./project.js";
import { uses } from "./uses.js";
import { RUST_CONVENTIONS } from "../shared/conventions.js";

/** Macros of the standard library whose arguments are ordinary expressions. */
const PLAIN_MACROS =
  /^(vec|(debug_)?assert(_eq|_ne)?|e?print(ln)?|write(ln)?|format(_args)?|panic|unreachable|todo|unimplemented|matches)$/;

function spell(node: Node): string | undefined {
  if (node.type !== ",") return undefined;
  const list = node.parent!;
  if (list.type === "match_arm") return "";
  const isTrailing =
    /^[)\]}]$/.test(node.neighbour(1)?.type ?? "") && !/^[,([{]$/.test(node.neighbour(-1)?.type ?? ",");
  if (!isTrailing) return undefined;
  if (/^tuple_(expression|type|pattern)$/.test(list.type)) return hasSeveralItems(list) ? "" : undefined;
  return list.type === "token_tree" && mayEndInComma(list) ? "" : undefined;
}

/** `(a,)` needs its comma. Among a macro's bare tokens, another comma may belong to `<A, B>` or `|a, b|`. */
const hasSeveralItems = (list: Node): boolean =>
  list.children.filter(({ type }) => type === ",").length > 1 && !list.child("<") && !list.child("|");

/** A macro's arguments are only tokens, so their neighbours have to tell a call from a tuple. */
function mayEndInComma(list: Node): boolean {
  let outermost = list;
  for (; outermost.parent!.type === "token_tree"; outermost = outermost.parent!)
    if (outermost.sibling(-1)!.type === "!" && !PLAIN_MACROS.test(outermost.sibling(-2)?.text ?? ""))
      return false;
  const call = outermost.parent!;
  const name = (call.type === "attribute" ? call.parts[0] : call.get("macro"))?.text ?? "";
  if (!PLAIN_MACROS.test(name) && name !== "derive") return false;
  if (list.child(";")) return false;
  if (list === outermost) return true;
  const before = list.sibling(-1)!;
  const isName = before.type === "identifier" && !/^(in|else|move|ref|dyn|yield)$/.test(before.text);
  if (list.child("(")) return isName || hasSeveralItems(list);
  // An index and a block take no comma.
  return (
    hasSeveralItems(list) ||
    list.child(":") !== undefined ||
    (list.child("[") !== undefined && !isName && before.type !== "token_tree")
  );
}

function transparent(node: Node): boolean {
  if (node.type === "parenthesized_expression")
    return (
      /^(arguments\.|let_declaration\.value|return_expression\.)$/.test(node.role) &&
      !node.parent!.get("alternative")
    );
  const block = node.type === "expression_statement" ? node.parent! : node;
  if (block.type !== "block" || !/^(match_arm\.value|closure_expression\.body)$/.test(block.role))
    return false;
  // `=> { a }` is `=> a`, but `=> { a; }` is not.
  const [only, more] = block.parts;
  return (
    only !== undefined &&
    !more &&
    !only.text.endsWith(";") &&
    !/_item$|^label$/.test(only.type) &&
    !block.parent!.get("return_type")
  );
}

function bareType(type: Node | undefined): Node | undefined {
  if (type?.type === "generic_type" && /^(Arc|Rc|Box)</.test(type.text))
    return bareType(type.get("type_arguments")?.parts[0]);
  return type?.type === "reference_type" || type?.type === "generic_type" ? bareType(type.get("type")) : type;
}

function attributesOf(node: Node): string {
  const before = node.neighbour(-1);
  return before?.type === "attribute_item" ? attributesOf(before) + before.text : "";
}

const value = (node: Node): Declared => ({
  name: node.get("name"),
  kind: "constant",
  body: node.get("value"),
});

function keyword(node: Node, fileModule: string): string | undefined {
  if (node.type === "crate") return /^(.*\/)?(src|tests)(?=\/|$)/.exec(fileModule)?.[0] ?? fileModule;
  const isModule = node.type === "super" || (node.type === "self" && node.field === "path");
  if (!isModule || node.role === "scoped_identifier.name") return undefined;
  let inner = "";
  for (let around = node.parent; around; around = around.parent)
    if (around.type === "mod_item") inner = `/${around.get("name")?.text}${inner}`;
  return node.type === "self" ? fileModule + inner : (fileModule + inner).replace(/\/[^/]*$/, "");
}

function importsIn(root: Node, file: string, fileModule: string): Import[] {
  // Each of these files is a crate, whose modules lie beside it.
  const folder = /^(.*\/)?(tests|examples|benches|bin)(?=\/[^/]+$)/.exec(file)?.[0] ?? fileModule;
  const own = new Set(
    root.parts.flatMap((part) => (/^(mod|enum)_item$/.test(part.type) ? [part.get("name")?.text] : [])),
  );
  const addressOf = (path: Node, prefix?: string): string => {
    const head = path.get("path");
    if (head)
      return path.get("name")?.type === "super"
        ? addressOf(head, prefix).replace(/\/[^/]*$/, "")
        : `${addressOf(head, prefix)}/${path.get("name")?.text}`;
    if (prefix !== undefined) return path.type === "self" ? prefix : `${prefix}/${path.text}`;
    return keyword(path, fileModule) ?? (own.has(path.text) ? `${folder}/${path.text}` : `:${path.text}`);
  };
  const read = (node: Node | undefined, prefix?: string, from?: Node): Import[] => {
    if (!node) return [];
    if (node.type === "use_list") return node.parts.flatMap((part) => read(part, prefix, from));
    const inner = node.type === "use_wildcard" ? node.parts[0] : node.get("path");
    if (node.type === "scoped_use_list")
      return read(node.get("list"), inner ? addressOf(inner, prefix) : prefix, inner);
    if (node.type === "use_wildcard") {
      const module = inner ? addressOf(inner, prefix) : (prefix ?? "");
      return [{ name: "*", target: module, module, path: inner ?? node }];
    }
    const path = node.type === "use_as_clause" ? inner! : node;
    const target = addressOf(path, prefix);
    const name = node.get("alias")?.text ?? /[^/:]*$/.exec(target)![0];
    return [
      {
        name,
        target,
        module: target.replace(/\/[^/]*$/, ""),
        path: path.get("path") ?? from ?? path,
        original: path.get("name") ?? path,
      },
    ];
  };
  return root.tree.find((type) => type === "use_declaration").flatMap((use) => read(use.get("argument")));
}

function isVariable(node: Node): boolean {
  if (!/^(identifier|type_identifier|shorthand_field_identifier)$/.test(node.type)) return false;
  if (
    /^(scoped_(type_)?identifier|enum_variant|type_binding)\.name$|^(lifetime|label|attribute)\./.test(
      node.role,
    )
  )
    return false;
  if (node.role === "function_item.name" || node.role === "function_signature_item.name")
    return !/^(impl|trait)_item$/.test(node.parent!.parent!.parent?.type ?? "");
  if (node.parent!.type !== "token_tree") return !node.around(({ type }) => type === "use_declaration");
  // A macro's arguments are only tokens, so their neighbours have to tell.
  return (
    !/^(\.|::|'|\$)$/.test(node.sibling(-1)!.type) &&
    !/^(:|=|!)$/.test(node.sibling(1)!.type) &&
    !node.around(({ type }) => type === "attribute")
  );
}

const names: Names = {
  conventions: RUST_CONVENTIONS,
  borrowed: /: *(&|(bool|char|[uif](\d+|size))$)/,
  isVariable,
  scopes: setOf(`function_item function_signature_item closure_expression block match_arm for_expression
    if_expression while_expression declaration_list impl_item struct_item enum_item trait_item type_item`),
  functions: setOf("function_item closure_expression"),
  binders: {
    "let_declaration.pattern": "after",
    "let_condition.pattern": "after",
    "for_expression.pattern": "scope",
    "parameter.pattern": "scope",
    "match_pattern.": "scope",
    "type_parameter.name": "scope",
    closure_parameters: "scope",
    "function_item.name": "outside",
    "struct_item.name": "outside",
    "enum_item.name": "outside",
    "trait_item.name": "outside",
    "type_item.name": "outside",
    "const_item.name": "outside",
    "static_item.name": "outside",
    "mod_item.name": "outside",
  },
  patterns: setOf(`tuple_pattern slice_pattern tuple_struct_pattern. struct_pattern. field_pattern ref_pattern
    mut_pattern reference_pattern or_pattern captured_pattern`),
  // In a pattern, `None` and `MAX` are matched, not declared.
  neverBinds: (node) => /^[A-Z]/.test(node.text) && node.field !== "name",
  skipsScope: ({ role }) => role === "for_expression.value" || role === "if_expression.alternative",
  accesses: {
    field_expression: ["value", "field"],
    scoped_identifier: ["path", "name"],
    scoped_type_identifier: ["path", "name"],
  },
  calls: { call_expression: "function" },
  surroundingsOf(node) {
    if (node.parent?.type !== "token_tree") return {};
    const [before, next] = [node.sibling(-2), node.sibling(1)];
    const hasReceiver =
      /^(\.|::)$/.test(node.sibling(-1)?.type ?? "") && /^(identifier|self)$/.test(before?.type ?? "");
    return {
      isMember: node.sibling(-1)?.type === ".",
      receiver: hasReceiver ? before : undefined,
      arguments: next?.type === "token_tree" && next.text.startsWith("(") ? next : undefined,
    };
  },
  parameters: (list) =>
    list.parts
      .filter(({ type }) => type !== "attribute_item")
      .map((part) => ({
        name: part.type === "self_parameter" ? "self" : (part.get("pattern") ?? part).text,
      })),
  isSelf: (node) => node.text === "Self" || (node.type === "self" && node.field !== "path"),
  typeOf(node) {
    if (node.field !== "pattern") return undefined;
    const made = node.parent!.type === "let_declaration" ? node.parent!.get("value") : undefined;
    const maker = made?.get("function");
    const isNew = /^(new|default)$/.test(maker?.get("name")?.text ?? "");
    return (
      bareType(node.parent!.get("type")) ??
      (isNew ? maker!.get("path") : made?.type === "struct_expression" ? made.get("name") : undefined)
    );
  },
  moduleOf,
  keyword,
  importsIn,
  spreads: new Set(),
  self: { parameters: setOf("self"), afterType: "::" },
  shorthands: setOf("shorthand_field_identifier"),
  placeholders: PLACEHOLDERS,
  macroBody: undefined,
};

export const rust: Language = {
  family: "rust",
  grammar: "rust",
  extensions: ["rs"],
  requirements: rustRequirements,
  atoms: setOf("string_literal raw_string_literal char_literal"),
  trailingCommas: setOf(`arguments parameters array_expression field_initializer_list field_declaration_list
    ordered_field_declaration_list enum_variant_list use_list type_arguments type_parameters where_clause
    struct_pattern tuple_struct_pattern slice_pattern closure_parameters`),
  // No comma may follow a struct's `..`.
  syntaxErrors: (root) =>
    root.tree
      .find((type) => type === "base_field_initializer" || type === "remaining_field_pattern")
      .flatMap((rest) => (rest.neighbour(1)?.type === "," ? [rest.start] : [])),
  spell,
  transparent,
  unordered: (node) =>
    node.named &&
    !node.isComment &&
    (node.parent!.type === "use_list" || (node.type === "use_declaration" && !attributesOf(node))),
  exactComment: ({ text }) => /^\/[/*][/*!]/.test(text),
  skipping: {
    // The inside of a macro is only tokens.
    find: bodiesInBraces(/^[^=]*?\bfn \w/, /! ?$/),
    roles: setOf("function_item.body"),
    empty: "{}",
    around: ["fn f()", ""],
    needed: /^\s+(pub )?(use|impl|macro_rules)\b/,
  },
  blocks: setOf("block"),
  lists: setOf(
    "array_expression match_block enum_variant_list field_declaration_list field_initializer_list arguments source_file",
  ),
  imports: setOf("use_declaration extern_crate_declaration"),
  declarations: {
    function_item: (node) => ({
      name: node.get("name"),
      kind: /[[:]test[\](]/.test(attributesOf(node)) ? "test" : "function",
    }),
    function_signature_item: declares("function"),
    struct_item: declares("type"),
    union_item: declares("type"),
    enum_item: declares("enum"),
    enum_variant: declares("field"),
    field_declaration: declares("field"),
    trait_item: declares("interface"),
    type_item: (node) => ({ name: node.get("name"), kind: "type", body: node.get("type") }),
    impl_item: (node) => ({ name: bareType(node.get("type"))?.text, kind: "impl" }),
    mod_item: (node) => node.get("body") && declares("module")(node),
    macro_definition: declares("macro"),
    const_item: value,
    static_item: value,
  },
  decorators: setOf("attribute_item"),
  placement: (_node, kind) => (kind === "field" || kind === "macro" ? undefined : "anywhere"),
  isExported: (head, { parent }) => /\bpub /.test(head) || parent?.kind === "enum",
  skippedTests: { head: /#\[ignore\b/ },
  names,
  moves,
  uses,
};
