import { type Declared, type Language, setOf } from "../language.js";
import type { Node } from "../node.js";
import { inTheirBraces } from "./shared/braces.js";
import { declares, isNotPrivate, unescapeQuotes } from "./shared/common.js";

/** Quotes mean the same only around text with nothing to escape or fill in. */
const spell = ({ type, text }: Node): string | undefined =>
  type === "string" && /^'[^\\'"$]*'$/.test(text) ? `"${text.slice(1, -1)}"` : undefined;

/** Outside `<?php … ?>` all is output, even the white space and comments that the grammar passes over. */
function hiddenOutput(root: Node): number[] {
  const { text } = root.tree;
  const { children } = root;
  const opening = children.findIndex(({ type }) => type === "php_tag");
  const head = opening < 0 ? children : children.slice(0, opening + 1);
  const isWhole = head.every((node, at) => !node.isComment && node.start === (head[at - 1]?.end ?? 0));
  const found = isWhole ? [] : head.map(({ start }) => start);
  const last = root.tree.find((type) => type === "text_interpolation").at(-1);
  if (last && !last.child("php_tag")) {
    const rest = text.slice(last.end);
    // PHP drops one line break after `?>`.
    if (rest !== "" && !(last.text === "?>" && /^\r?\n$/.test(rest)))
      found.push(last.start, ...children.flatMap(({ start }) => (start > last.start ? start : [])));
  }
  return found;
}

/** Text that the grammar splits into the tokens that it expects, and PHP into others. */
const MISREAD =
  /<\?php(?=\S)|\.(?=\d)|(?<=\d)\.|\+(?=\+)|-(?=-)|(?<=\?)[?>]|(?<=\/)[*/]|[\u00a0\u200b\u2060\ufeff]/gi;

function syntaxErrors(root: Node): number[] {
  const { tree } = root;
  const found = hiddenOutput(root);
  for (const { 0: piece, index } of tree.text.matchAll(MISREAD)) {
    const node = tree.nodeAt(index);
    const isAlone =
      node.start === index && node.end === index + piece.length && !/content$|^text$/.test(node.type);
    if (isAlone || (/[^ -~]/.test(piece) && node.children.length > 0)) found.push(index, index + 1);
  }
  for (const cast of tree.find((type) => type === "cast_expression"))
    if (!/^\([ \t]*\w+[ \t]*\)/.test(cast.text)) found.push(cast.start);
  // `new\A` is one name.
  for (const { start } of tree.find((type) => type === "qualified_name"))
    if (/\w/.test(tree.text[start - 1]!)) found.push(start);
  // The rest of the file is data.
  const halt = tree.text.search(/__halt_compiler\s*\(/i);
  const data = halt < 0 ? [] : tree.find(() => true).flatMap(({ end }) => (end > halt ? end - 1 : []));
  return [...found, ...data].sort((one, other) => one - other);
}

/** PHPUnit knows a test by its name, its attribute or its comment. */
function isTest(method: Node): boolean {
  const comment = method.sibling(-1);
  return (
    /^test(?![a-z])/.test(method.get("name")?.text ?? "") ||
    /[[,\\]\s*Test\s*[\],(]/.test(method.get("attributes")?.text ?? "") ||
    (comment?.isComment === true && /@test(?![\w-])/.test(comment.text))
  );
}

/** Pest's `it("…", function () { … })`. */
function example(node: Node): Declared | undefined {
  const word = node.get("function")?.text ?? "";
  if (!/^(it|test|describe)$/.test(word)) return undefined;
  const [title, run] = node.get("arguments")?.parts.map(({ parts }) => parts.at(-1)) ?? [];
  if (!title?.type.endsWith("string") || !run?.type.endsWith("_function")) return undefined;
  const kind = word === "describe" ? "suite" : "test";
  return { name: unescapeQuotes(title.text.slice(1, -1)), kind, body: run.get("body") };
}

/** `namespace`, `use` and `declare` hold for the text after them. */
const followsTheHeader = (node: Node): boolean =>
  node.parent!.parts.every(({ type, start }) => !/^(namespace_|declare_)/.test(type) || start < node.start);

export const php: Language = {
  family: "php",
  grammar: "php",
  extensions: ["php"],
  atoms: setOf(`string encapsed_string heredoc nowdoc shell_command_expression text_interpolation
    variable_name qualified_name namespace_name relative_name`),
  trailingCommas: setOf("arguments array_creation_expression formal_parameters match_block"),
  spell,
  unordered: ({ type }) => type === "namespace_use_declaration",
  // Frameworks read annotations line by line.
  exactComment: ({ text }) => text.startsWith("/**") && text.includes("@"),
  syntaxErrors,
  blocks: setOf("program compound_statement colon_block case_statement default_statement"),
  lists: setOf(
    "array_creation_expression arguments declaration_list enum_declaration_list switch_block match_block",
  ),
  imports: setOf("namespace_use_declaration"),
  declarations: inTheirBraces({
    class_declaration: declares("class"),
    trait_declaration: declares("class"),
    interface_declaration: declares("interface"),
    enum_declaration: declares("enum"),
    enum_case: declares("field"),
    function_definition: declares("function"),
    method_declaration: (node) =>
      node.parent!.parent?.type === "anonymous_class"
        ? undefined
        : { name: node.get("name"), kind: isTest(node) ? "test" : "method" },
    const_element: (node) => ({ name: node.parts[0], kind: "constant", body: node.parts[1] }),
    property_element: (node) =>
      node.parent!.parent!.parent?.type === "anonymous_class"
        ? undefined
        : { name: node.get("name")?.parts[0], kind: "field", body: node.get("default_value") },
    function_call_expression: example,
  }),
  wrappers: setOf("const_declaration property_declaration"),
  // A class that extends another must follow it, and properties are listed in order.
  placement: (node) =>
    node.type === "method_declaration" ||
    (node.type === "function_definition" && node.parent!.type === "program" && followsTheHeader(node))
      ? "anywhere"
      : undefined,
  isExported: isNotPrivate,
};
