import { firstIndex } from "../../first-index.js";
import { groupBy } from "../../group-by.js";
import { code, say } from "../../phrase.js";
import {
  bindingAt,
  importAt,
  importsNamed,
  importsOf,
  looseBindersOf,
  namesOn,
  namedOutside,
  nodesNamed,
  perName,
  resolve,
  type Use,
} from "../../syntax/names/bindings.js";
import { addressOf, declarationByName } from "../../syntax/names/references.js";
import type { Node } from "../../syntax/node.js";
import { declarationAt, isCallable } from "../../syntax/outline.js";
import { anyOf, type Source } from "../../syntax/source.js";
import type { Version } from "../change/versions.js";
import type { BreakingChange } from "./breaking-change.js";

/** A local name or an import, where it stood in the old side of a file. */
interface Removed {
  name: string;
  node: Node;
  isImport: boolean;
}

/** The local names and imports that a side has taken out of a file, given its old version. */
export function lostNames(version: Version): BreakingChange[] {
  const { source, other, file } = version;
  const { language } = source;
  if (!language.uses || file.deletions === 0) return [];
  const lineOf = ({ node }: Removed): number => source.lineOf(node.start);
  const distinct = groupBy(removedFrom(version), (one) => `${one.name} ${one.isImport || lineOf(one)}`);
  return [...distinct.values()].map(([first]): BreakingChange => {
    const { name, node, isImport } = first!;
    return {
      kind: "local",
      word: name,
      language,
      label: name,
      paths: [other!.source.path],
      reachesFar: false,
      // Another file of the module can declare it, which only a search can rule out.
      mayBeShared: Boolean(language.names!.sharesModule) && !(isImport && language.uses!.importsArePerFile),
      describe() {
        if (isImport) return say`removes its import`;
        const newName = newNameOf(version, node);
        return newName ? say`renames it to ${code(newName)}` : say`removes its declaration`;
      },
      at: version.place(lineOf(first!)),
      // Whoever drops an import and touches none of its uses knows where the name now comes from.
      isSure: () =>
        !isImport ||
        nodesNamed(source, name).some(
          (use) => !importAt(source, use) && version.blockAt(source.lineOf(use.start)),
        ) ||
        importsOf(other!.source).some(({ path }) => other!.blockAt(other!.source.lineOf(path.start))),
      brokenUsesIn(files) {
        const now = files.fileAt(other!.source.path);
        const uses = now ? usesLeftIn(now, version, first!) : [];
        if (uses.length === 0 || !isImport || !language.uses!.mayBeGenerated) return uses;
        const paths = files.project.paths;
        return importsNamed(source, name).some((lost) => language.uses!.mayBeGenerated!(now!, lost, paths))
          ? []
          : uses;
      },
    };
  });
}

function removedFrom(version: Version): Removed[] {
  const { source } = version;
  const isRemoved = (line: number): boolean => version.blockAt(line) !== undefined;
  const imports = importsOf(source).flatMap(({ name, path, original: node = path }) =>
    /^\w/.test(name) && isRemoved(source.lineOf(node.start)) ? { name, node, isImport: true } : [],
  );
  const locals = namesOn(source, isRemoved).flatMap((node) => {
    if (!bindingAt(source.language.names!, node)) return [];
    const declaration = declarationByName(source).get(node);
    return (declaration && addressOf(declaration)) || isDeclaredAgain(version, node)
      ? []
      : { name: node.text, node, isImport: false };
  });
  return [...imports, ...locals];
}

const depthOf = (node: Node): number => (node.parent ? depthOf(node.parent) + 1 : 0);
const declaredByDepth = perName((source, name) =>
  groupBy(
    namedOutside(source, name).filter((node) => bindingAt(source.language.names!, node)),
    depthOf,
  ),
);

/** The lines that replace its own declare it too, as when only its value is edited. */
function isDeclaredAgain(version: Version, node: Node): boolean {
  const { source } = version.other!;
  const [line, endLine] = version.other!.span(version.blockAt(version.source.lineOf(node.start))!.block);
  const declared = declaredByDepth(source, node.text).get(depthOf(node)) ?? [];
  const next = declared[firstIndex(declared, ({ start }) => start >= source.offsetOf(line))];
  return next !== undefined && next.start < source.offsetOf(endLine);
}

/** The uses of a name that nothing in the file declares. */
export const undeclaredUses = perName((source, name): Use[] =>
  nodesNamed(source, name)
    .filter(
      (node) => source.language.names?.isVariable(node) && !importAt(source, node) && !resolve(source, node),
    )
    .map((node) => ({ source, node })),
);

/** The uses that have lost their declaration, where nothing outside the file could have taken its place. */
function usesLeftIn(source: Source, version: Version, { name, node, isImport }: Removed): Use[] {
  const { source: before } = version;
  const [names, rules] = [source.language.names!, source.language.uses!];
  const left = undeclaredUses(source, name);
  if (left.length === 0 || undeclaredUses(before, name).length > 0 || rules.isBuiltIn(name)) return [];
  const newName = isImport ? undefined : newNameOf(version, node);
  if (rules.mayReplace(source, { name, isImport, newName, before })) return [];
  const isOfAnotherKind = rules.cannotMean({ source: before, node });
  const home = declarationAt(before, node.start);
  return left.filter((use) => {
    let around = declarationAt(source, use.node.start);
    while (around?.parent && isCallable(around.parent)) around = around.parent;
    const sawIt = (home?.name ?? "").startsWith(around?.name ?? "") || (!home && !names.sharesModule);
    return (
      (isImport || (sawIt && !isOfAnotherKind(use.node))) &&
      !(around ? source.isBroken(around.node) : source.root.hasError) &&
      !rules.isLabel(use.node) &&
      looseBindersOf(use).length === 0
    );
  });
}

/** The name that a side has put in this one's place, if that is the line's one edit. */
export function newNameOf(version: Version, node: Node): string | undefined {
  const { source, other } = version;
  const line = source.lineOf(node.start);
  const before = source.text.slice(source.offsetOf(line), node.start);
  const after = source.text.slice(node.end, source.offsetOf(line + 1)).split(anyOf([node.text]));
  const { newLine, added } = version.blockAt(line)!.block;
  for (let offset = 0; offset < added; offset++) {
    const text = other!.source.line(newLine + offset);
    const word = text.startsWith(before) ? /^[\w$]+/.exec(text.slice(before.length))?.[0] : undefined;
    if (word && word !== node.text && text === before + word + after.join(word)) return word;
  }
  return undefined;
}
