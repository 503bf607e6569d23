import { posix } from "node:path";
import type { Import } from "../../language.js";
import type { Node } from "../../node.js";

export const moduleOf = (path: string): string =>
  path.replace(/(\.d)?\.[cm]?[jt]sx?$/, "").replace(/(^|\/)index$|\/$/, "") || ".";

/** A component may be imported without its extension. */
export const modulesAmong = (paths: string[]): Set<string> =>
  new Set(paths.flatMap((path) => [path, path.replace(/\.vue$/, ".js")]).map(moduleOf));

export function importsIn(root: Node, file: string): Import[] {
  const imports: Import[] = [];
  const isImport = (type: string): boolean =>
    /^(import_statement|export_statement|call_expression)$/.test(type);
  for (const node of root.tree.find(isImport)) {
    const isCall = node.type === "call_expression";
    if (isCall && !/^(require|import)$/.test(node.children[0]!.text)) continue;
    const path = isCall
      ? node.get("arguments")?.parts[0]
      : (node.child("import_require_clause") ?? node).get("source");
    if (path?.type !== "string") continue;
    const written = path.text.slice(1, -1);
    const module = /^\.\.?(\/|$)/.test(written)
      ? moduleOf(posix.join(posix.dirname(file), written))
      : `:${written}`;
    const add = (name: string, original?: Node, member = original?.text): void =>
      void imports.push({ name, target: member ? `${module}/${member}` : module, module, path, original });
    add("");
    if (node.child("*")) imports.at(-1)!.exported = "*";
    if (isCall) addRequired(node, add);
    else
      for (const part of root.tree.find((type) => /^(identifier|(im|ex)port_specifier)$/.test(type), node)) {
        if (part.type === "export_specifier") {
          add("", part.get("name"));
          imports.at(-1)!.exported = (part.get("alias") ?? part.get("name"))!.text;
        } else if (part.type === "import_specifier")
          add((part.get("alias") ?? part.get("name"))!.text, part.get("name"));
        else if (part.parent!.type === "import_clause") add(part.text, undefined, "default");
        else if (/^(namespace_import|import_require_clause)$/.test(part.parent!.type)) add(part.text);
      }
  }
  return imports;
}

function addRequired(call: Node, add: (name: string, original?: Node) => void): void {
  const member = call.role === "member_expression.object" ? call.parent!.get("property") : undefined;
  const value = member ? call.parent! : call;
  const name = value.role === "variable_declarator.value" ? value.parent!.get("name") : undefined;
  if (call.children[0]!.text !== "require" || !name) return;
  if (name.type === "identifier") return add(name.text, member);
  for (const part of member || name.type !== "object_pattern" ? [] : name.parts) {
    if (part.type === "shorthand_property_identifier_pattern") add(part.text, part);
    else if (part.get("value")?.type === "identifier") add(part.get("value")!.text, part.get("key"));
  }
}
