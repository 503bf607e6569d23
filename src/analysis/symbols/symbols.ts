import { groupBy } from "../../group-by.js";
import type { ChangedSymbol } from "../../report/model.js";
import {
  type Declaration,
  declarationAt,
  declarationsOf,
  isCallable,
  isGroup,
  isValue,
  labelOf,
  lineOfName,
} from "../../syntax/outline.js";
import { perSource } from "../../syntax/source.js";
import { isCode, tokensOf } from "../../syntax/tokens/tokens.js";
import type { Comparison } from "../comparison.js";
import { isEdited } from "./edited.js";
import { pairDeclarations } from "../matching/declarations.js";
import type { Pairs } from "../matching/pairs.js";
import { haveOneHome } from "../matching/successors.js";
import { parseChange, type ParsedChange, type Version } from "../change/versions.js";

/** Lists in each file the declarations that the change adds, removes, edits, renames or moves. */
export async function addSymbols(comparison: Comparison): Promise<void> {
  const [change, pairs] = await Promise.all([parseChange(comparison), pairDeclarations(comparison)]);
  for (const [file, sides] of change.files) {
    for (const version of Object.values(sides)) {
      for (const declaration of declarationsOf(version.source)) {
        if (isGroup(declaration)) continue;
        const { name, kind } = declaration;
        for (const what of changesOf(change, pairs, version, declaration)) {
          const label = labelOf(declaration, what.name ?? name);
          file.symbols.push({ name, kind, ...what, line: lineOfName(declaration), label });
        }
      }
    }
  }
}

type Change = Pick<ChangedSymbol, "change" | "signatureChanged" | "oldName" | "oldPath"> & { name?: string };

function changesOf(change: ParsedChange, pairs: Pairs, version: Version, declaration: Declaration): Change[] {
  const paired = pairs.oldOf.get(declaration);
  const origins = [...(paired ? [paired] : []), ...(pairs.copiedFrom.get(declaration) ?? [])];
  const changes = origins.flatMap((old) => changeOf(change, pairs, old, declaration) ?? []);
  if (isPartOfWhole(pairs, declaration) || mayBeUnparsed(version, declaration)) return changes;
  const isAccountedFor = pairs.has(declaration) || pairs.isCopy(declaration);
  const other = version.other?.source;
  const isListed = (name: string): boolean => other !== undefined && listedNames(other).has(name);
  const alone = [
    ...(isAccountedFor || isListed(declaration.name) ? [] : [declaration.name]),
    ...declaration.otherNames.filter((name) => !isListed(name) && !(other && byName(other).has(name))),
  ];
  return [
    ...changes,
    ...alone.map((name): Change => ({ name, change: version.side === "old" ? "removed" : "added" })),
  ];
}

/** The other side has the name at the same place, and a mistake that may hide its declaration. */
function mayBeUnparsed(version: Version, declaration: Declaration): boolean {
  const { other } = version;
  if (!other?.source.root.hasError) return false;
  const line = lineOfName(declaration);
  const block = version.blockAt(line)?.block;
  if (!block) return true;
  const [start, end] = other.span(block).map((at) => other.source.offsetOf(at)) as [number, number];
  const at = other.source.text.slice(start, end).indexOf(declaration.shortName);
  const around = at < 0 ? undefined : declarationAt(other.source, start + at);
  return at >= 0 && (!around || (around.node.hasError && !isCallable(around)));
}

const byName = perSource((source) => groupBy(declarationsOf(source), ({ name }) => name));
const listedNames = perSource((source) => new Set(declarationsOf(source).flatMap((one) => one.otherNames)));

/** The type of a method that is written outside it, as in Go and Rust, if that is in the same file. */
function typesOf({ parent, owner = "", source }: Declaration): Declaration[] {
  if (parent && parent.kind !== "impl") return [];
  return (
    byName(source)
      .get(owner)
      ?.filter((one) => !isGroup(one) && !isValue(one)) ?? []
  );
}

/** An added or removed class stands for its members. */
function isPartOfWhole(pairs: Pairs, declaration: Declaration): boolean {
  const [{ parent }, types] = [declaration, typesOf(declaration)];
  if (types.length > 0) return !types.some((type) => pairs.has(type));
  if (!parent || pairs.has(parent) || pairs.isCopy(parent)) return false;
  return !(isGroup(parent) || parent.kind === "module") || isPartOfWhole(pairs, parent);
}

function changeOf(
  change: ParsedChange,
  pairs: Pairs,
  old: Declaration,
  current: Declaration,
): Change | undefined {
  const followsType = typesOf(old).some((type) => typesOf(current).includes(pairs.newOf.get(type)!));
  const isHome = haveOneHome(change, pairs, old, current) || (followsType && old.owner !== current.owner);
  const isConstructor =
    current.shortName === current.parent?.shortName && old.shortName === old.parent?.shortName;
  const renamed = old.shortName !== current.shortName && !isConstructor;
  // Of `var a, b`, the text does not tell which has changed, once the list has.
  const edited = old.otherNames.join() === current.otherNames.join() && isEdited(change, old, current);
  const moved = !isHome || (!edited && hasChangedPlaces(change, pairs, old, current));
  if (!renamed && !moved && !edited) return undefined;
  const inOneFile = change.versions.get(old.source)!.file === change.versions.get(current.source)!.file;
  return {
    change: renamed ? "renamed" : moved ? "moved" : "changed",
    ...(isCallable(current) && signatureOf(old) !== signatureOf(current) && { signatureChanged: true }),
    ...((renamed || !isHome) && old.name !== current.name && { oldName: old.name }),
    ...(!inOneFile && !isHome && { oldPath: old.source.path }),
  };
}

/** Within one file: git shows it removed here and added there, past one of its neighbours. */
export function hasChangedPlaces(
  change: ParsedChange,
  pairs: Pairs,
  old: Declaration,
  current: Declaration,
): boolean {
  const [from, to] = [old, current].map((one) => change.versions.get(one.source)!.blockAt(lineOfName(one)));
  if (!from || !to || change.versions.get(old.source)!.other?.source !== current.source) return false;
  const neighbours = old.parent?.children ?? declarationsOf(old.source);
  if (!outOfOrder.has(neighbours))
    outOfOrder.set(neighbours, findOutOfOrder(pairs, neighbours, old, current));
  return outOfOrder.get(neighbours)!.has(old);
}

const outOfOrder = new WeakMap<Declaration[], Set<Declaration>>();

/** Those that now stand on the other side of some neighbour. */
function findOutOfOrder(
  pairs: Pairs,
  neighbours: Declaration[],
  old: Declaration,
  current: Declaration,
): Set<Declaration> {
  const parent = old.parent && pairs.newOf.get(old.parent);
  const staying = neighbours.filter((one) => {
    const now = one.parent === old.parent && pairs.newOf.get(one);
    return now && now.source === current.source && now.parent === parent;
  });
  const found = new Set<Declaration>();
  for (const [list, sign] of [
    [staying, 1],
    [staying.toReversed(), -1],
  ] as const) {
    let farthest = -Infinity;
    for (const one of list) {
      const start = sign * pairs.newOf.get(one)!.start;
      if (start < farthest) found.add(one);
      farthest = Math.max(farthest, start);
    }
  }
  return found;
}

/** Its parameters and its result. */
export function signatureOf({ source, node, parameters, kind, nameNode }: Declaration): string {
  if (!parameters || (kind === "test" && !nameNode)) return "";
  const results = [node, parameters.parent!].flatMap((holder) =>
    holder.children.filter(({ field }) => /^(return_type|result|type|type_parameters)$/.test(field)),
  );
  const parts = [...(parameters.children.length > 0 ? parameters.parts : [parameters]), ...new Set(results)];
  return parts
    .map((part) =>
      tokensOf(source, [part])
        .filter(isCode)
        .map(({ text }) => text)
        .join(" "),
    )
    .join(",");
}
