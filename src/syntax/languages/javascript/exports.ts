import { importsOf, isName } from "../../names/bindings.js";
import type { Export, ExportRules } from "../../names/project-rules.js";
import type { Node } from "../../node.js";
import { perSource } from "../../source.js";
import { moduleOf } from "./imports.js";

function namesOf(part: Node): Node[] {
  if (part.type === "export_specifier") return [(part.get("alias") ?? part.get("name"))!];
  if (part.type === "namespace_export") return part.children.slice(-1);
  if (/^(export_clause|(lexical|variable|ambient)_declaration)$/.test(part.type))
    return part.parts.flatMap(namesOf);
  const name = part.type === "import_alias" ? part.parts[0] : part.get("name");
  if (!name) return [];
  return isName(name) ? [name] : name.tree.find((type) => isName({ type }), name);
}

function exportsOf(statement: Node): Export[] {
  const keyword = statement.child("default");
  const nodes = keyword ? [keyword] : statement.parts.flatMap(namesOf);
  return nodes.map((node) => ({ name: node.text.replace(/["']/g, ""), node }));
}

export const exports: ExportRules = {
  moduleAt: moduleOf,
  listed: perSource(({ root }) =>
    root.parts.filter(({ type }) => type === "export_statement").flatMap(exportsOf),
  ),
  wildcards: (source) => importsOf(source).filter(({ exported }) => exported === "*"),
  // A declaration file exports what it does not mark, and a component's compiler adds exports of its own.
  mayAlsoGive: ({ path, text }) =>
    !/(?<!\.d)\.[cm]?[jt]sx?$/.test(path) ||
    /\bmodule\.exports\b|^\s*(exports[.[]|export\s*=|export type \*)/m.test(text),
  unnamed: "default",
  line: /\bexport\b|^\s*[\w$, ]+$/,
};
