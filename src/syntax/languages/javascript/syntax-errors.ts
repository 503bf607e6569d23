import { setOf } from "../../language.js";
import type { Node } from "../../node.js";
import { ascending, lineBreaksIn } from "../shared/lines.js";

/** At the end of a line these are names or mistakes, and the grammar still takes them for keywords. */
const NEVER_END_A_LINE = setOf(`throw async using abstract accessor declare module namespace interface type
  asserts readonly override public protected private`);

/** What is on the next line is not their operand. The grammar takes it if it starts with `<` or `(`, for one. */
const END_WITH_THE_LINE = setOf("return yield break continue");

/** Each is a parent's type and a token's. */
const NEVER_START_A_LINE = setOf(`arrow_function:=> as_expression:as satisfies_expression:satisfies
  update_expression:++ update_expression:-- non_null_expression:! yield_expression:* array_type:[ lookup_type:[
  conditional_type:extends type_predicate:is optional_type:? type_arguments:<`);

const MODIFIERS = setOf("static get set readonly");

/** With no semicolon, a member that is only a name may be the next one's modifier, or its name. */
function runsIntoNextMember(name: Node, after: Node): boolean {
  const isMember = /field_definition$|^property_signature$/.test(name.parent!.type);
  if (!isMember || name.type !== "property_identifier" || after.type === ";" || after.type === ",")
    return false;
  return MODIFIERS.has(name.text) || after.type === "(" || after.type === "<";
}

function isMisread(before: Node, after: Node): boolean {
  if (!before.named && NEVER_END_A_LINE.has(before.type)) return true;
  if (END_WITH_THE_LINE.has(before.type) && before.neighbour(1)?.named) return true;
  if (runsIntoNextMember(before, after)) return true;
  // TypeScript reads `a < b >` at the end of a line as `a<b>`.
  if (before.type === ">" && before.sibling(-1)?.get("operator")?.type === "<") return true;
  const isPrefix = after.parent!.type === "update_expression" && !after.sibling(-1);
  return !isPrefix && NEVER_START_A_LINE.has(`${after.parent!.type}:${after.type}`);
}

const hasCommaAfter = (rest: Node): boolean =>
  (rest.field === "pattern" ? rest.parent! : rest).neighbour(1)?.type === ",";

export function javascriptErrors(root: Node): number[] {
  const rests = root.tree.find((type) => type === "rest_pattern").filter(hasCommaAfter);
  const found = rests.map(({ start }) => start);
  for (const [before, after] of lineBreaksIn(root))
    if (before.parent && after.parent && isMisread(before, after)) found.push(before.start, after.start);
  return ascending(found);
}
