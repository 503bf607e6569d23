import { setOf } from "../../language.js";
import type { Node } from "../../node.js";
import { ascending, crowdedStatements, lineBreaksIn } from "../shared/lines.js";

/** Go puts a semicolon at the end of a line that ends in one of these, or in a name or a literal. */
const ENDERS = setOf(') ] } " ` ++ -- return break continue fallthrough');
/** Their items end in semicolons. */
const LISTS =
  setOf(`source_file statement_list field_declaration_list interface_type import_spec_list var_spec_list
  const_declaration type_declaration`);

function endsItem(last: Node): boolean {
  for (let node = last; node.parent && node.end === last.end; node = node.parent)
    if (node.named && LISTS.has(node.parent.type)) return true;
  return false;
}

/** The grammar reads on past the end of a line, and takes two declarations on one. */
export function goErrors(root: Node): number[] {
  const found = root.tree
    .find((type) => LISTS.has(type) || /(switch|select)_statement$/.test(type))
    .flatMap(crowdedStatements);
  for (const [last] of lineBreaksIn(root)) {
    const isInString = last.parent?.type === "raw_string_literal" && last.end < last.parent.end;
    if ((last.named || ENDERS.has(last.type)) && !isInString && !endsItem(last)) found.push(last.start);
  }
  return ascending(found);
}
