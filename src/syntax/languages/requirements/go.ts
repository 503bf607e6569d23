import { groupBy } from "../../../group-by.js";
import { memoize } from "../../../memoize.js";
import type { Node } from "../../node.js";
import type { Member, Provider, RequirementRules, TypeName } from "../../requirements.js";
import { callOf, member, partsOf, typeName } from "./common.js";

const namesOf = (node: Node): Node[] => node.children.filter(({ field }) => field === "name");
/** One for each name: `a, b int` is two. */
const eachOf = (list: Node | undefined): Node[] =>
  partsOf(list).flatMap((one) => (namesOf(one).length > 0 ? namesOf(one).map(() => one) : one));
const methodOf = (node: Node, isRequired: boolean): Member[] =>
  member("member", node.get("name"), { arity: eachOf(node.get("parameters")).length, isRequired });

const namesSetIn = memoize((block: Node) =>
  groupBy(
    block.tree
      .find((type) => type === "identifier", block)
      .filter(
        ({ field, parent }) =>
          field === "name" ||
          (parent!.type === "expression_list" && /^(left|alias)$/.test(parent!.field ?? "")),
      ),
    ({ text }) => text,
  ),
);

/** Of a variable that `:=` declares, and that nothing else in its block sets or hides. */
function firstValueOf(name: Node, inner = name): Node | undefined {
  const block = inner.around(({ type }) => type === "block");
  const [only, more] = (block && namesSetIn(block).get(name.text)) ?? [];
  if (!only) return block && firstValueOf(name, block);
  const statement = only.parent!.parent!;
  const isInScope = statement.end <= name.start && name.end <= statement.parent!.end;
  return !more && isInScope && statement.type === "short_var_declaration"
    ? statement.get("right")!.parts[only.parent!.parts.indexOf(only)]
    : undefined;
}

/** `T`, of `T{}`, `&T{}`, `new(T)`, `(*T)(nil)` and a variable that starts as one of those. */
function typeOfValue(node: Node): TypeName | undefined {
  const { text, type, parts } = node;
  const first = type === "identifier" && firstValueOf(node);
  if (first) return typeOfValue(first);
  if (type === "unary_expression" && text.startsWith("&")) return typeOfValue(parts[0]!);
  if (type === "composite_literal") return typeName(parts[0]);
  const name = /^(?:\(\*([\w.]+)\)\(nil\)|new\(([\w.]+)\))$/.exec(text);
  return name ? { path: (name[1] ?? name[2]!).split(".") } : undefined;
}

function usedAs(type: Node | undefined, value: Node, slot?: string): Provider[] {
  const [implementer, wanted] = [typeOfValue(value), typeName(type, { slot })];
  return implementer && wanted.path[0] !== "?" && implementer.path.join() !== wanted.path.join()
    ? [{ kind: "member", node: value, types: [wanted], members: [], implementer }]
    : [];
}

export const goRequirements: RequirementRules = {
  declares: /(?:\btype\s+|^func (?:\((?:\w+ )?\*?)?|^\t(?=\w+ +(?:struct|interface)\b))(\w+)/gm,
  shapes: {
    type_spec(node) {
      const [name, type] = [node.get("name")!.text, node.get("type")!];
      const inside = partsOf(type.type === "struct_type" ? type.parts[0] : type);
      if (!/^(struct|interface)_type$/.test(type.type)) return { name, node, members: [], acceptsMore: true };
      const fields = inside.flatMap((one) => (one.get("name") ? namesOf(one) : one.get("type")!));
      return {
        name,
        node,
        parents: inside.flatMap((one) =>
          one.get("name") ? [] : typeName(one.get("type") ?? one, { maySupply: type.type === "struct_type" }),
        ),
        members:
          type.type === "interface_type"
            ? inside.flatMap((one) => methodOf(one, true))
            : fields.flatMap((one, position) =>
                member("argument", one.get("name") ?? one, { position, isRequired: true }),
              ),
      };
    },
    // Each parameter asks for what its type does.
    function_declaration: (node) =>
      eachOf(node.get("parameters")).map((one, at) => ({
        name: node.get("name")!.text,
        slot: String(at),
        node: one,
        members: [],
        parents: [typeName(one.get("type"))],
      })),
    method_declaration: (node) => ({
      name: /(\w+)(\[.*\])?\s*\)$/.exec(node.get("receiver")!.text)?.[1] ?? "",
      node,
      members: methodOf(node, false),
      isPart: true,
    }),
  },
  providers: {
    var_spec: (node) => partsOf(node.get("value")).flatMap((value) => usedAs(node.get("type"), value)),
    call_expression: (node) =>
      partsOf(node.get("arguments")).flatMap((value, at) => usedAs(node.get("function"), value, String(at))),
    return_statement(node) {
      const result = node
        .around(({ type }) => /^(func_literal|(function|method)_declaration)$/.test(type))
        ?.get("result");
      const types =
        result?.type === "parameter_list" ? eachOf(result).map((one) => one.get("type")) : [result];
      return partsOf(node.parts[0]).flatMap((value, at) => usedAs(types[at], value));
    },
    composite_literal(node) {
      const type = node.get("type")!;
      const isList = /^(slice|array)_type$/.test(type.type);
      const bodies = isList
        ? partsOf(node.get("body")).flatMap((one) => one.child("literal_value") ?? [])
        : [node.get("body")!];
      return bodies.map((body) => {
        const name = typeName(isList ? type.get("element") : type);
        const call = callOf(body, name, body.parts, (one) => one.get("key"));
        return { ...call, isOpen: call.positional === 0 };
      });
    },
  },
};
