import { nodesNamed } from "./bindings.js";
import { setOf } from "../language.js";
import type { Node } from "../node.js";
import { perSource, type Source } from "../source.js";

// A grammar has one kind of node for a variable and for much else. These tell what only looks like a use.

const LABELS: Record<string, (node: Node) => boolean> = {
  // `export as namespace name`
  javascript: (node) => node.neighbour(-1)?.type === "namespace" && node.role === "export_statement.",
  // `case Point(x=0)`, and `a: List[int].name`
  python: (node) =>
    node.role === "keyword_pattern."
      ? !node.sibling(-1)
      : node.role === "member_type." && node.sibling(-1) !== undefined,
  rust: (node) =>
    node.role === "token_tree_pattern." ||
    (node.role === "token_tree." &&
      node.around(({ type }) => type !== "token_tree")?.get("macro")?.text === "cfg"),
  // The constants of an enum need no import there.
  java: ({ role }) => role === "switch_label.",
  c: (node) =>
    /^(preproc_(ifdef|defined)\.|attribute\.|gnu_asm_\w+_operand\.symbol)/.test(node.role) ||
    node.parent!.parent?.type === "attribute_specifier" ||
    // The last argument of these macros is a field.
    (node.neighbour(1)?.type === ")" &&
      node.role === "argument_list." &&
      /container_of|offsetof|list_(first_|last_)?entry$|for_each_entry/i.test(
        node.parent!.sibling(-1)?.text ?? "",
      )),
};

/** It needs no declaration: it names a field, an option or a part of a pattern. */
export const isLabel = ({ language }: Source, node: Node): boolean =>
  LABELS[language.family]?.(node) ?? false;

const RUST_BINDERS = setOf(`const_parameter.name macro_definition.name union_item.name associated_type.name
  extern_crate_declaration.name extern_crate_declaration.alias function_signature_item.name`);
const JAVA_BINDERS = setOf("type_pattern. record_pattern_component. annotation_type_declaration.name");

/** Ways to declare a name whose exact reach `resolve` does not know. */
const LOOSE_BINDERS: Record<string, (node: Node) => boolean> = {
  javascript: (node) =>
    (node.role === "import_alias." && node.neighbour(1)?.type === "=") ||
    node.neighbour(-1)?.type === "using" ||
    (node.field === "object" &&
      node.around(({ field }) => field !== "object")?.role === "internal_module.name"),
  python: (node) =>
    (node.around(({ type }) => type === "case_pattern") !== undefined &&
      (node.parent!.type === "dotted_name"
        ? node.parent!.children.length === 1 && node.parent!.role !== "class_pattern."
        : !LABELS.python!(node))) ||
    node.parent!.role === "type_alias_statement.left" ||
    node.parent!.parent?.field === "type_parameters",
  // `func (list List[T]) …`
  go: (node) => node.role === "type_elem." && node.around(({ field }) => field === "receiver") !== undefined,
  rust: (node) => RUST_BINDERS.has(node.role) || (node.role === "token_tree." && bindsAmongTokens(node)),
  java: (node) => node.type === "identifier" && JAVA_BINDERS.has(node.role),
  c: (node) => node.role === "enumerator.name",
};

/** A closure's parameter, a `let` or a pattern, in the arguments of a macro. */
function bindsAmongTokens(node: Node): boolean {
  const call = node.around(({ type }) => type !== "token_tree")!;
  const before = call.text.slice(0, node.start - call.start).slice(-200);
  const after = call.text.slice(node.end - call.start, node.end - call.start + 200);
  return (
    /(\b(let|for)\s|[(,=]\s*(move\s*)?\|(?!\|))[\w\s,(&]*$/.test(before) ||
    /^[\w\s,]*[)\]}]*\s*(=>|if\b)/.test(after)
  );
}

const knownBinders = perSource(() => new Map<string, Node[]>());

/** What may declare a name that `resolve` finds nothing for, or something further out. */
export function looseBindersOf(source: Source, node: Node): Node[] {
  const { family, names } = source.language;
  if (!names?.isVariable(node)) return [];
  const known = knownBinders(source);
  if (!known.has(node.text))
    known.set(
      node.text,
      nodesNamed(source, node.text).filter((one) => names.isVariable(one) && LOOSE_BINDERS[family]?.(one)),
    );
  const reachOf = (binder: Node): Node =>
    binder.around(({ type }) => names.functions.has(type) || type === "macro_invocation") ?? source.root;
  const members = family === "javascript" ? node.around(({ type }) => type === "enum_body")?.parts : [];
  return [
    ...known.get(node.text)!.filter((binder) => reachOf(binder).holds(node)),
    // A member of an enum sees the others by their bare names.
    ...(members ?? []).flatMap((member) =>
      [member.get("name") ?? member].filter(({ text }) => text === node.text),
    ),
  ];
}

/** Rust and Java keep variables apart from macros, modules and types: `vec![]` is no use of `let vec`. */
export function namesAnotherKind({ language }: Source, declared: Node, use: Node): boolean {
  return (
    /^(rust|java)$/.test(language.family) &&
    declared.role !== "mod_item.name" &&
    /^[a-z_]/.test(declared.text) &&
    (use.type === "type_identifier" || use.field === "macro" || use.field === "path")
  );
}
