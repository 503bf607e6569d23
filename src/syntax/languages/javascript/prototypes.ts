import { nodesNamed, perName } from "../../names/bindings.js";
import { holderOf } from "../../names/references.js";
import type { Declaration } from "../../outline.js";
import type { Node } from "../../node.js";
import { anyOf } from "../../source.js";

// JavaScript's objects, and its classes that are written without `class`.

/** Its file shows all the members that its owner has: nothing is inherited, mixed in or set by a computed name. */
export function isSelfContained(member: Declaration): boolean {
  const { source, node, owner } = member;
  const holder = holderOf(member);
  const literal = node.parent!.type === "object" ? node.parent! : undefined;
  if (!holder || !owner || (literal && !isPlainObject(literal))) return false;
  if (holder.kind !== "function" && !isPlainObject(holder.body)) return false;
  const isHandedOver = ({ role }: Node): boolean => role === "arguments.";
  const letsOthersIn = (name: Node): boolean => {
    const whole = name.field === "property" ? name.parent! : name;
    const isPrototype = whole.parent!.get("property")?.text === "prototype";
    const object = isPrototype ? whole.parent! : whole;
    if (isHandedOver(object)) return isPrototype || object.neighbour(-1)!.type === "(";
    if (object.role === "subscript_expression.object") return object.parent!.field === "left";
    if (object.role === "member_expression.object")
      return object.parent!.get("property")!.text === "__proto__";
    // Under another name, a prototype can be given anything.
    return isPrototype && !(object.field === "left" && isPlainObject(object.parent!.get("right")));
  };
  const takesMixin =
    holder.kind === "function" && source.tree.find((type) => type === "this", holder.node).some(isHandedOver);
  return !takesMixin && !nodesNamed(source, holder.shortName).some(letsOthersIn);
}

const isPlainObject = (node: Node | undefined): boolean =>
  node?.type === "object" &&
  node.role !== "arguments." &&
  node.parts.every((part) => part.type !== "spread_element" && part.get("key")?.text !== "__proto__");

/** The file's module is that function, class or object, or one instance of that class. */
export const exportsAsDefault = perName(({ text }, name): boolean => {
  const word = anyOf([name]).source;
  return new RegExp(
    `(export default|module\\.exports =) (exports = )?((async )?function |class |new |(?![\\w$]+ ?[(.]))${word}(?!\\.)` +
      `|(var|let|const) ${word} = (exports = )?module\\.exports =`,
  ).test(text);
});

/** Its file keeps it to itself, so that `a.name` is something else. */
export function isUnexported({ source, node, owner, shortName }: Declaration): boolean {
  const mayExport = (name: Node): boolean =>
    /^(export_specifier\.|pair\.key|object\.)/.test(name.role) || name.parent!.field === "left";
  return (
    !owner &&
    /^(variable_declarator|\w*(function|class)_declaration)$/.test(node.type) &&
    !node.around(({ type }) => type === "export_statement" || type === "ambient_declaration") &&
    !nodesNamed(source, shortName).some(mayExport)
  );
}

/** The file seems to derive a class from the one of that name. */
export const derivesFrom = perName(({ text }, name): boolean => {
  const word = `[\\w$.]*${anyOf([name]).source}`;
  return new RegExp(
    `extends ${word}|inherits\\(.*, ?${word}|prototype = new ${word}|${word}\\.(prototype\\b(?!\\.| =)|extend\\()`,
  ).test(text);
});
