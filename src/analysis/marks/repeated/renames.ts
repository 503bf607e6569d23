import { firstIndex } from "../../../first-index.js";
import { code, say } from "../../../phrase.js";
import {
  type Binding,
  bindingAt,
  bindingOf,
  importsOf,
  isName,
  nodesNamed,
  perName,
  resolve,
  type Use,
} from "../../../syntax/names/bindings.js";
import { isLocal } from "../../../syntax/outline.js";
import type { Node } from "../../../syntax/node.js";
import { addressOf, declarationByName, receiverOf, targetsOf } from "../../../syntax/names/references.js";
import type { Sides } from "../../../syntax/tokens/segments.js";
import { perSource, type Source } from "../../../syntax/source.js";
import { pairDeclarations } from "../../matching/index.js";
import { findSources } from "../../change/search.js";
import { parseChange } from "../../change/versions.js";
import type { Comparison } from "../../comparison.js";
import type { Cause, Edit } from "./edits.js";

export interface Rename extends Cause {
  /** Whether a name on the new side means the renamed declaration. */
  isNewUse(use: Use): boolean;
}

/** The rename of what a name on the old side means. */
export type Renames = (use: Use) => Rename | undefined;

/** Finds the renames whose new name was free and whose old name has no use left. */
export async function proveRenames(comparison: Comparison, edits: Edit[]): Promise<Renames> {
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
  for (const [old, current] of pairs.touchedPairs()) {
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
  const locals = new Map<Binding | undefined, Rename | undefined>();
  for (const sides of followed.filter((one) => staysInScope(one.old) && staysInScope(one.new))) {
    const binding = bindingOf(sides.old);
    locals.set(binding, locals.get(binding) ?? proveLocal(sides));
  }
  const far = followed.filter((sides) => !staysInScope(sides.old) && !staysInScope(sides.new));
  const names = far.flatMap(({ old, new: current }) => [old.node.text, current.node.text]);
  const families = new Set(far.map(({ old }) => old.source.language.family));
  const found = await findSources(comparison, {
    tree: comparison.head.oid,
    words: names,
    families,
    paths: [],
  });
  const change = await parseChange(comparison);
  const formerly = [...change.versions.values()].filter(
    ({ side, source }) => side === "old" && names.some((name) => source.offsetsOf(name).length > 0),
  );
  const before = [
    ...found.sources.filter(({ path }) => !change.current.has(path)),
    ...formerly.map(({ source }) => source),
  ];
  const byAddress = new Map<string, Rename | undefined>();
  for (const sides of found.isWhole ? far : []) {
    const key = `${sides.old.node.text} ${targetsOf(sides.old.source, sides.old.node)[0]}`;
    byAddress.set(key, byAddress.get(key) ?? proveEverywhere(sides, { old: before, new: found.sources }));
  }
  return (use) =>
    use.source.language.names &&
    (locals.get(bindingOf(use)) ??
      targetsOf(use.source, use.node).flatMap(
        (target) => byAddress.get(`${use.node.text} ${target}`) ?? [],
      )[0]);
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

const importPaths = perSource((source) => new Set(importsOf(source).map(({ path }) => path)));

/** Where a name may be used although no tree shows it. */
const usesInText = perName((source, name) => {
  const { tree, text, language } = source;
  const { macroBody, placeholders } = language.names ?? {};
  /** `filledIn` has the strings that a format call puts it into. `isLookedUp` is for `patch("store.open")`. */
  const found = { inMacro: false, inMacroAsOuter: false, filledIn: [] as Node[], isLookedUp: false };
  for (const offset of source.offsetsOf(name)) {
    const node = tree.nodeAt(offset);
    if (node.type === macroBody) {
      found.inMacro = true;
      found.inMacroAsOuter ||= !node.parent!.get("parameters")?.parts.some((part) => part.text === name);
    } else if (node.type.includes("string")) {
      const around = `${text[offset - 1]} ${text[offset + name.length]}`;
      const isPath = importPaths(source).has(node) || importPaths(source).has(node.parent!);
      if (placeholders?.test(around)) found.filledIn.push(node);
      found.isLookedUp ||= /^["'`.:#] ["'`]$/.test(around) && !isPath;
    }
  }
  return found;
});

/** A local name cannot be looked up by a string, nor be meant by a macro's own parameter. */
function isNamedInText(source: Source, name: string, scope?: Node): boolean {
  const { inMacro, inMacroAsOuter, filledIn, isLookedUp } = usesInText(source, name);
  if (!scope) return inMacro || isLookedUp || filledIn.length > 0;
  const next = filledIn[firstIndex(filledIn, ({ start }) => start >= scope.start)];
  return inMacroAsOuter || (next !== undefined && scope.holds(next));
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
    return nodesNamed(source, name, scope).some(
      (node) => source.language.names!.isVariable(node) && !isInner(resolve(source, node)),
    );
  };
  if (isUsed("old", sides.new.node.text) || isUsed("new", sides.old.node.text)) return undefined;
  return {
    ...describe(sides),
    isLocal: true,
    isNewUse: (use) => bindingOf(use) === bindings.new,
  };
}

function proveEverywhere(sides: Sides<Use>, sources: Sides<Source[]>): Rename | undefined {
  const [old, current] = [sides.old, sides.new].map(({ source, node }) => targetsOf(source, node)[0]);
  if (!old || !current) return undefined;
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
    isNewUse: ({ source, node }) => targetsOf(source, node).includes(current),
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
