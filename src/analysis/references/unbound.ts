import { bindingAt, importsOf, namesOn, nodesNamed, resolve } from "../../syntax/names/bindings.js";
import { isBuiltIn } from "../../syntax/names/built-ins.js";
import { declarationAt, isCallable } from "../../syntax/outline.js";
import { isLabel, looseBindersOf, namesAnotherKind } from "../../syntax/names/look-alikes.js";
import type { Node } from "../../syntax/node.js";
import { addressOf, declarationByName } from "../../syntax/names/references.js";
import type { Source } from "../../syntax/source.js";
import type { Version } from "../change/versions.js";
import type { Use } from "./snapshot.js";

/** A local name or an import that a side has taken out of a file. */
export interface Unbinding {
  name: string;
  version: Version;
  node: Node;
  isImport: boolean;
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
  const locals = namesOn(source, (line) => version.blockAt(line) !== undefined).flatMap((node) => {
    if (!bindingAt(names, node) || isDeclaredAgain(version, node)) return [];
    const declaration = declarationByName(source).get(node);
    return declaration && addressOf(declaration) ? [] : { name: node.text, version, node, isImport: false };
  });
  return [...imports, ...locals];
}

/** The lines that replace its own declare it too, as when only its value is edited. */
function isDeclaredAgain(version: Version, node: Node): boolean {
  const { source } = version.other!;
  const { block } = version.blockAt(version.source.lineOf(node.start))!;
  const [start, end] = version.other!.span(block).map((line) => source.offsetOf(line)) as [number, number];
  const depthOf = (name: Node): number => (name.parent ? depthOf(name.parent) + 1 : 0);
  return nodesNamed(source, node.text).some(
    (other) =>
      other.start >= start &&
      other.start < end &&
      depthOf(other) === depthOf(node) &&
      bindingAt(source.language.names!, other),
  );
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
  const uses = freeUses(source, name).filter(
    (use) =>
      !isLabel(source, use.node) &&
      looseBindersOf(source, use.node).length === 0 &&
      (isImport || !namesAnotherKind(source, node, use.node)),
  );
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
