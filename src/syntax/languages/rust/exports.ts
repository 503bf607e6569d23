import { posix } from "node:path";
import { importsOf, moduleOf, nodesNamed } from "../../names/bindings.js";
import type { Export, ExportRules } from "../../names/project-rules.js";
import type { Node } from "../../node.js";
import { perSource, type Source } from "../../source.js";
import { moduleOf as moduleAt } from "./project.js";

/** The module inside which an item can be named. Nothing if that is everywhere, or is not simple. */
export function reachOf(source: Source, item: Node): string | undefined {
  const [module, written] = [moduleOf(source), item.child("visibility_modifier")?.text];
  // The modules of a test or an example lie beside it.
  if (!/(^|\/)src\/(?!bin\/)/.test(source.path)) return undefined;
  if (!written) return module;
  if (written === "pub(crate)") return /^(.*\/)?src(?=\/|$)/.exec(module)?.[0];
  return written === "pub(super)" ? posix.dirname(module) : undefined;
}

const statementOf = (path: Node): Node => path.around(({ type }) => type === "use_declaration")!;
const importsAtTop = (source: Source): ReturnType<typeof importsOf> =>
  importsOf(source).filter(({ path }) => statementOf(path).parent === source.root);

const listed = perSource((source): Export[] => [
  ...source.root.parts.flatMap((item): Export | Export[] => {
    const node = item.type.endsWith("_item") ? item.get("name") : undefined;
    if (node) return { name: node.text, node, within: reachOf(source, item) };
    // `cfg_rt! { mod runtime; }`
    const isMacro = /^(macro_invocation|expression_statement)$/.test(item.type);
    return (isMacro ? item.tree.find((type) => type === "identifier", item) : [])
      .filter((name) => name.sibling(-1)?.text === "mod" && name.sibling(1)?.type === ";")
      .map((name) => ({ name: name.text, node: name }));
  }),
  ...importsAtTop(source).flatMap(({ name, path, original: node = path }) =>
    /^\w/.test(name) && statementOf(path).child("visibility_modifier")
      ? { name, node, within: reachOf(source, statementOf(path)) }
      : [],
  ),
]);

export const exports: ExportRules = {
  moduleAt,
  listed,
  wildcards: (source) => importsAtTop(source).filter(({ name }) => name === "*"),
  mayAlsoGive: (source, name) =>
    /^\s*(\S*include!|#\[macro_use\]\s*extern)|^\w+!\s*[({][^}]*::\*/m.test(source.text) ||
    importsAtTop(source).some(
      (one) => one.name === name && !statementOf(one.path).child("visibility_modifier"),
    ) ||
    nodesNamed(source, name).some(
      (node) =>
        /^(token_tree|extern_crate_declaration|macro_definition|function_signature_item)\./.test(node.role) &&
        node.sibling(1)?.type !== "::" &&
        !node.around(({ type }) => type === "function_item"),
    ),
  line: /\b(pub|mod)\b|^\s*[\w, ]+$/,
};
