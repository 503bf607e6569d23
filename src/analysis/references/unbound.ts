import { createRequire } from "node:module";
import { bindingAt, importsOf, isName, nodesNamed, resolve } from "../../syntax/bindings.js";
import { declarationAt, isCallable } from "../../syntax/declarations.js";
import { setOf } from "../../syntax/language.js";
import type { Node } from "../../syntax/node.js";
import { addressOf, declarationByName } from "../../syntax/references.js";
import type { Source } from "../../syntax/source.js";
import type { Version } from "../code/versions.js";
import type { Use } from "./snapshot.js";

/** A local name or an import that a side has taken out of a file. */
export interface Unbinding {
  name: string;
  version: Version;
  node: Node;
  isImport: boolean;
}

const BUILT_IN: Record<string, Set<string>> = {
  python:
    setOf(`abs all any ascii bin bool bytearray bytes callable chr classmethod compile complex dict dir divmod
    enumerate eval exec exit filter float format frozenset getattr hasattr hash help hex id input int isinstance iter
    len list map max min next object oct open ord pow print property range repr reversed round set slice sorted
    staticmethod str sum super tuple type vars zip basestring file long reduce unicode xrange`),
  rust: setOf(`Box Clone Copy Default Drop Eq Err Fn FnMut FnOnce From FromIterator Into IntoIterator Iterator None Ok
    Option Ord PartialEq PartialOrd Result Send Sized Some String Sync ToString TryFrom TryInto Vec AsRef Debug Hash
    Future drop size_of std core alloc str char bool u8 u16 u32 u64 usize i8 i16 i32 i64 isize f32 f64`),
};

function isBuiltIn({ language }: Source, name: string): boolean {
  if (language.family !== "javascript")
    return (
      Boolean(BUILT_IN[language.family]?.has(name) || language.names!.builtIns?.has(name)) ||
      (language.family === "python" &&
        /(Error|Warning|Exception)$/.test(name) &&
        /^(Connection|Timeout|File|Permission|Key|Value|Type|OS|IO)/.test(name))
    );
  const sets = createRequire(import.meta.url)("globals") as Record<string, Record<string, boolean>>;
  return (
    ["builtin", "browser", "node", "worker", "jest", "mocha", "vitest"].some((set) =>
      Object.hasOwn(sets[set] ?? {}, name),
    ) || /^(Bun|Deno|JSX|React|Record|Partial)$/.test(name)
  );
}

export function unbindingsIn(version: Version): Unbinding[] {
  const { source, other } = version;
  const { names } = source.language;
  if (!names || !other || version.file.deletions === 0) return [];
  const isRemoved = ({ start }: Node): boolean => version.blockAt(source.lineOf(start)) !== undefined;
  const imports = importsOf(source).flatMap(({ name, path, original }) =>
    /^\w/.test(name) && isRemoved(original ?? path)
      ? { name, version, node: original ?? path, isImport: true }
      : [],
  );
  const locals = source.tree
    .find((type) => isName({ type }))
    .flatMap((node) => {
      if (!isRemoved(node) || !bindingAt(names, node)) return [];
      const declaration = declarationByName(source).get(node);
      return declaration && addressOf(declaration) ? [] : { name: node.text, version, node, isImport: false };
    });
  return [...imports, ...locals];
}

/** The uses of a name that nothing in the file declares. */
export function freeUses(source: Source, name: string): Use[] {
  const { names } = source.language;
  return nodesNamed(source, name).flatMap((node) => {
    const isUse = names?.isVariable(node) && !importsOf(source).some(({ original }) => original === node);
    return isUse && !resolve(source, node) ? { source, node } : [];
  });
}

/** The uses that have lost their declaration, where nothing outside the file could have taken its place. */
export function unboundUses(source: Source, { name, version, node, isImport }: Unbinding): Use[] {
  const uses = freeUses(source, name);
  if (uses.length === 0 || freeUses(version.source, name).length > 0 || isBuiltIn(source, name)) return [];
  const { family } = source.language;
  const wildcards = importsOf(source).filter((one) => one.name === "*");
  // Rust's tests take their names from the file around them.
  if (wildcards.some(({ path }) => path.text !== "super") && (isImport || family === "python")) return [];
  // A Rust path may start with a crate's name.
  if (isImport && family === "rust" && importsOf(version.source).some(({ target }) => target === `:${name}`))
    return [];
  const home = declarationAt(version.source, node.start);
  return uses.filter((use) => {
    let around = declarationAt(source, use.node.start);
    while (around?.parent && isCallable(around.parent)) around = around.parent;
    if (around ? source.isBroken(around.node) : source.root.hasError) return false;
    if (isImport) return true;
    const mayInherit =
      family === "java" && /\b(extends|implements)\b/.test(source.text) && !newNameOf(version, node);
    return (
      (!mayInherit && (home?.name ?? "").startsWith(around?.name ?? "")) ||
      (!home && !source.language.names!.sharesModule)
    );
  });
}

/** The name that a side has put in this one's place, if that is the line's one edit. */
export function newNameOf(version: Version, node: Node): string | undefined {
  const { source, other } = version;
  const line = source.lineOf(node.start);
  const [before, after] = [
    source.text.slice(source.offsetOf(line), node.start),
    source.text.slice(node.end, source.offsetOf(line + 1)),
  ];
  const block = version.blockAt(line)?.block;
  for (let offset = 0; block && offset < block.added; offset++) {
    const text = other!.source.line(block.newLine + offset);
    const word = text.startsWith(before) ? /^[\w$]+/.exec(text.slice(before.length))?.[0] : undefined;
    if (
      word &&
      word !== node.text &&
      text.slice(before.length + word.length) ===
        after.replace(new RegExp(`\\b${node.text.replaceAll("$", "\\$")}\\b`, "g"), word)
    )
      return word;
  }
  return undefined;
}
