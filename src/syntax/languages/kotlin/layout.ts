// White space has meanings in Kotlin that the grammar's trees do not show: it reads `a\n(b)` in a `when` as a call,
// and `@Suppress\na + b` as it does with a space. So a line break counts, unless it is known to be harmless.
import { setOf } from "../../language.js";
import type { Node } from "../../node.js";

/** A line break or a semicolon parts their children. */
const STATEMENT_LISTS = setOf("source_file block lambda_literal class_body enum_class_body when_expression");
/** These must fit on one line. */
const ONE_LINERS = setOf("import package_header qualified_identifier use_site_target file_annotation");
const MAY_END_A_LINE = setOf("( [ { , : = += -= *= /= %= -> . ?. else");
const MAY_START_A_LINE = setOf(") ] } : . ?. ?: && || else catch finally");
/** Their body follows a bracketed head: `if (a)`. */
const HEADED = setOf("if_expression for_statement while_statement");
/** Unlike a lambda, these are never taken for a statement of their own. */
const BODIES = setOf("block class_body enum_class_body");

/** The token's text, with the white space before it if that has a meaning. */
export function withLayout(token: Node): string | undefined {
  const text = token.text.trimStart();
  const previous = text ? codeBefore(token, token.end - text.length) : undefined;
  if (!previous) return undefined;
  const { before, space } = previous;
  const isBroken = space.includes("\n");
  const whole = widest(token, "start");
  // Here it is the lack of a break that counts, so that a declaration is spelt alike wherever it moves.
  if (STATEMENT_LISTS.has(whole.parent!.type) && whole.named && followsStatement(whole))
    return isBroken || space.includes(";") ? undefined : ` ${text}`;
  if (space && mustTouch(before, token)) return (isBroken ? "\n" : " ") + text;
  // `List<A>= b` has the operator `>=`.
  if (!space && before.type === ">" && token.type === "=") return ` ${text}`;
  return isBroken && !isHarmlessBreak(before, token, whole) ? `\n${text}` : undefined;
}

/** The token before the offset, and what lies between but for comments. */
function codeBefore({ tree }: Node, offset: number): { before: Node; space: string } | undefined {
  let space = "";
  for (let at = offset - 1; at >= 0; at--) {
    const char = tree.text[at]!;
    const node = /[ \t\r\n]/.test(char) ? undefined : tree.nodeAt(at);
    if (node?.isComment) [at, space] = [node.start, `${space} `];
    // The semicolon after a statement has no node.
    else if (!node || (char === ";" && node.type !== ";")) space += char;
    else return { before: node, space };
  }
  return undefined;
}

/** The largest node, short of the file, that starts or ends with the token. */
function widest(token: Node, edge: "start" | "end"): Node {
  let node = token;
  while (node.parent?.parent && node.parent[edge] === token[edge]) node = node.parent;
  return node;
}

const followsStatement = (node: Node): boolean =>
  node.neighbour(-1)?.named === true && node.neighbour(-1)!.type !== "when_subject";

/** `return@a`, `break@a`, `@A` and `@A(b)` are something else with a space inside. */
function mustTouch(before: Node, token: Node): boolean {
  if (before.text.endsWith("@")) return true;
  const isAnnotation = /annotation$/.test(token.parent!.parent?.parent?.type ?? "");
  return token.type === "(" && (isAnnotation || widest(before, "end").type === "annotation");
}

function isHarmlessBreak(before: Node, token: Node, whole: Node): boolean {
  if (ONE_LINERS.has(before.parent?.type ?? "") || ONE_LINERS.has(token.parent!.type)) return false;
  return (
    MAY_END_A_LINE.has(before.type) ||
    MAY_START_A_LINE.has(token.type) ||
    before.role === "binary_expression.operator" ||
    (before.type === ")" && HEADED.has(before.parent!.type)) ||
    (token.type === "{" && BODIES.has(token.parent!.type)) ||
    (whole.type === "getter" && whole.neighbour(-1)?.type === "variable_declaration") ||
    endsAnnotationOfDeclaration(before)
  );
}

function endsAnnotationOfDeclaration(token: Node): boolean {
  const annotation = token.around(({ type }) => type === "annotation");
  return annotation?.end === token.end && /^(parameter_)?modifiers$/.test(annotation.parent!.type);
}
