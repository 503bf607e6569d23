import { groupBy } from "../../../group-by.js";
import { code, say } from "../../../phrase.js";
import {
  type Binding,
  bindingAt,
  importsOf,
  isName,
  nodesNamed,
  resolve,
} from "../../../syntax/names/bindings.js";
import { isLocal } from "../../../syntax/outline.js";
import type { Node } from "../../../syntax/node.js";
import { addressOf, declarationByName, receiverOf, targetsOf } from "../../../syntax/names/references.js";
import type { Sides } from "../../../syntax/tokens/segments.js";
import { anyOf, type Source } from "../../../syntax/source.js";
import { pairDeclarations } from "../../matching/index.js";
import { readerOf } from "../../change/reader.js";
import { findSources } from "../../change/search.js";
import { parseChange } from "../../change/versions.js";
import type { Comparison } from "../../comparison.js";
import type { Cause, Edit } from "./edits.js";

/** A name where it is declared or used. */
export interface Use {
  source: Source;
  node: Node;
}

export interface Rename extends Cause {
  /** Whether a name on that side means the renamed declaration. */
  isUse(side: "old" | "new", use: Use): boolean;
}

/** The renames whose new name was free and whose old name has no use left, by their old names. */
export async function proveRenames(comparison: Comparison, edits: Edit[]): Promise<Map<string, Rename[]>> {
  const pairs = await pairDeclarations(comparison);
  const candidates = new Map<Node, Sides<Use>>();
  const swaps = new Set<string>();
  for (const edit of edits) {
    for (const { old, new: current } of swappedNames(edit)) {
      const sides = {
        old: { source: edit.versions.old.source, node: old },
        new: { source: edit.versions.new.source, node: current },
      };
      if (declares(sides.old) && declares(sides.new)) candidates.set(current, sides);
      if (!candidates.has(current) || !declarationByName(sides.new.source).has(current))
        swaps.add(`${old.text} ${current.text}`);
    }
  }
  for (const [old, current] of pairs.newOf) {
    if (
      old.nameNode &&
      current.nameNode &&
      old.shortName !== current.shortName &&
      current.source.language.names
    )
      candidates.set(current.nameNode, {
        old: { source: old.source, node: old.nameNode },
        new: { source: current.source, node: current.nameNode },
      });
  }

  // With no use that follows it, there is nothing to prove and no need to search.
  const followed = [...candidates.values()].filter(({ old, new: current }) =>
    swaps.has(`${old.node.text} ${current.node.text}`),
  );
  const proved: [string, Rename | undefined][] = [];
  const far = followed.filter((sides) => !staysInScope(sides.old) && !staysInScope(sides.new));
  for (const sides of followed) {
    if (staysInScope(sides.old) && staysInScope(sides.new))
      proved.push([sides.old.node.text, proveLocal(sides)]);
  }
  const names = far.flatMap(({ old, new: current }) => [old.node.text, current.node.text]);
  const families = new Set(far.map(({ old }) => old.source.language.family));
  const found = await findSources(comparison, {
    tree: comparison.head.oid,
    words: names,
    families,
    paths: [],
  });
  const change = await parseChange(comparison);
  const holdsName = anyOf(names);
  const formerly = [...change.versions.values()].filter(
    ({ side, source }) => side === "old" && holdsName.test(source.text),
  );
  const reread = await readerOf(comparison).load(
    formerly.map(({ source, file }) => ({ path: source.path, oid: file.oldOid })),
    names,
  );
  const before = [
    ...found.sources.filter(({ path }) => !change.current.has(path)),
    ...reread.filter((source) => source !== undefined),
  ];
  for (const sides of found.isWhole && reread.every(Boolean) ? far : []) {
    proved.push([sides.old.node.text, proveEverywhere(sides, { old: before, new: found.sources })]);
  }
  return new Map(
    [...groupBy(proved, ([name]) => name)].map(([name, all]) => [
      name,
      all.flatMap(([, rename]) => rename ?? []),
    ]),
  );
}

function swappedNames({ edits }: Edit): Sides<Node>[] {
  return edits.flatMap(({ old, new: current }) =>
    old.length !== current.length
      ? []
      : old.flatMap(({ node }, at) => {
          const other = current[at]!.node;
          return node && other && isName(node) && isName(other) ? { old: node, new: other } : [];
        }),
  );
}

function declares({ source, node }: Use): boolean {
  const { names } = source.language;
  if (!names) return false;
  return (
    declarationByName(source).has(node) ||
    (bindingAt(names, node) !== undefined && resolve(source, node)?.node === node)
  );
}

/** No other file can use it. */
function staysInScope({ source, node }: Use): boolean {
  const declaration = declarationByName(source).get(node);
  return declaration ? isLocal(declaration) : resolve(source, node)?.scope !== source.root;
}

const describe = ({ old, new: current }: Sides<Use>): Cause => ({
  text: say`${code(old.node.text)} → ${code(current.node.text)}`,
  declaredAt: current.node,
});

const bindingOf = ({ source, node }: Use): Binding | undefined =>
  source.language.names!.isVariable(node) ? resolve(source, node) : undefined;

/**
 * The name may be used where no tree shows it: in a C macro, or in a string that a format call fills in. With no
 * scope, also in a string that a program looks it up by, as `patch("store.open")` does.
 */
function isNamedInText(source: Source, name: string, scope?: Node): boolean {
  const { tree, text, language } = source;
  return [...text.matchAll(new RegExp(anyOf([name]).source, "g"))].some(({ index }) => {
    const node = tree.nodeAt(index);
    if (node.type === "preproc_arg")
      return !scope || node.parent!.get("parameters")?.parts.every((part) => part.text !== name) !== false;
    if (!node.type.includes("string") || (scope && !scope.holds(node))) return false;
    const around = `${text[index - 1]} ${text[index + name.length]}`;
    return (
      (language.family !== "javascript" && /^(\{ [}:!.[]|\( \)|: \$)$/.test(around)) ||
      (!scope && /^["'`.:#] ["'`]$/.test(around) && !importsOf(source).some(({ path }) => path.holds(node)))
    );
  });
}

function proveLocal(sides: Sides<Use>): Rename | undefined {
  const bindings = { old: bindingOf(sides.old), new: bindingOf(sides.new) };
  // With another type it is another variable in the old one's place.
  const [oldType, newType] = [sides.old, sides.new].map(({ node }) =>
    node.parent!.get("type")?.text.replace(/\s/g, ""),
  );
  if (!bindings.old || !bindings.new || oldType !== newType) return undefined;
  const isUsed = (side: "old" | "new", name: string): boolean => {
    const { source } = sides[side];
    const { scope } = bindings[side]!;
    const isInner = (other: Binding | undefined): boolean =>
      side === "new" && other !== undefined && other.scope !== scope && scope.holds(other.scope);
    if (isNamedInText(source, name, scope)) return true;
    return nodesNamed(source, name).some(
      (node) =>
        scope.holds(node) && source.language.names!.isVariable(node) && !isInner(resolve(source, node)),
    );
  };
  if (isUsed("old", sides.new.node.text) || isUsed("new", sides.old.node.text)) return undefined;
  return {
    ...describe(sides),
    isLocal: true,
    isUse: (side, use) => use.source === sides[side].source && bindingOf(use) === bindings[side],
  };
}

function proveEverywhere(sides: Sides<Use>, sources: Sides<Source[]>): Rename | undefined {
  const [old, current] = [sides.old, sides.new].map(({ source, node }) => targetsOf(source, node)[0]);
  if (!old || !current) return undefined;
  const addresses = { old, new: current };
  const isMember = declarationByName(sides.new.source).get(sides.new.node)?.owner !== undefined;
  const { family } = sides.new.source.language;
  /** Any name that cannot be shown to mean something else may mean this. */
  const mayBeUsed = (side: "old" | "new", name: string, address: string): boolean =>
    sources[side].some(
      (source) =>
        source.language.family === family &&
        nodesNamed(source, name).some((node) => mayMean({ source, node }, address, isMember, side)),
    );
  if (sources.new.some((source) => isNamedInText(source, sides.old.node.text))) return undefined;
  if (mayBeUsed("old", sides.new.node.text, current) || mayBeUsed("new", sides.old.node.text, old))
    return undefined;
  return {
    ...describe(sides),
    isUse: (side, { source, node }) => targetsOf(source, node).includes(addresses[side]),
  };
}

function mayMean({ source, node }: Use, address: string, isMember: boolean, side: "old" | "new"): boolean {
  const targets = targetsOf(source, node);
  if (targets.includes(address)) return true;
  const binding = bindingOf({ source, node });
  if (binding && !binding.imported && binding.scope !== source.root) return false;
  // Another class's member of that name may be an override.
  if (isMember) return !binding;
  // A file that had the new name from elsewhere now has it from two places.
  if (side === "old") return !receiverOf(source, node) && source.language.names!.isVariable(node) && !binding;
  const declaration = declarationByName(source).get(binding?.node ?? node);
  return !(declaration && addressOf(declaration) !== address);
}
