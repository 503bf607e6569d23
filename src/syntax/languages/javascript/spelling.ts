import { type Piece, setOf } from "../../language.js";
import type { Node } from "../../node.js";
import { isLast, unescapeQuotes } from "../shared/common.js";

const MEMBER_LISTS = setOf("interface_body object_type");
export const BLOCKS = setOf("program statement_block switch_case switch_default");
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

export function spell(node: Node): string | Piece[] | undefined {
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

export function transparent(node: Node): boolean {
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
