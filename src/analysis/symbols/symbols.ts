import { groupBy } from "../../group-by.js";
import { memoize } from "../../memoize.js";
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
import type { Source } from "../../syntax/source.js";
import type { Version } from "../change/versions.js";
import type { Comparison } from "../comparison.js";
import { isConstructor } from "../matching/evidence.js";
import { pairDeclarations } from "../matching/index.js";
import type { Pairs } from "../matching/pairs.js";
import { isEdited } from "../matching/same-code.js";
import { addFields } from "./fields.js";
import { changedWords, mayBeRestated, reachOf } from "./reach.js";
import { findRedeclared } from "./redeclared.js";
import { callersNotice, signatureOf } from "./signature.js";
import { isCode } from "../../syntax/languages/index.js";
import { roleOf } from "../../report/roles.js";

/** Lists in each file the declarations that the change adds, removes, edits, renames or moves. */
export async function addSymbols(comparison: Comparison): Promise<void> {
  const pairs = await pairDeclarations(comparison);
  const redeclared = await findRedeclared(comparison, pairs);
  const unparsed = (await comparison.files).filter(
    (file) =>
      !file.generated && roleOf(file.path) === "source" && isCode(file.path) && !pairs.change.files.has(file),
  );
  // A namesake that the change writes may have taken a name's place: in a parent class, or for every platform.
  const rewritten = new Set(pairs.touchedOn("new").map(({ shortName }) => shortName));
  for (const version of pairs.change.versions.values()) {
    const otherSide = version.side === "old" ? "new" : "old";
    for (const declaration of pairs.touchedIn(version).filter((one) => !isGroup(one))) {
      const { name, kind } = declaration;
      for (const what of changesOf(pairs, version, declaration, redeclared)) {
        const label = labelOf(declaration, what.name ?? name);
        const inDoubt =
          (what.change === "added" || what.change === "removed") &&
          (mayBeRestated(version, declaration) ||
            (what.change === "removed" && rewritten.has(declaration.shortName)) ||
            unparsed.some((file) => changedWords(file)[otherSide].has(declaration.shortName)));
        const reach = reachOf(declaration);
        version.file.symbols.push({
          name,
          kind,
          line: lineOfName(declaration),
          ...what,
          label,
          reach,
          inDoubt,
        });
      }
    }
  }
  addFields(pairs, await comparison.files);
}

type Change = Pick<ChangedSymbol, "change" | "signatureChanged" | "callersNotice" | "oldName" | "oldPath"> & {
  name?: string;
  line?: number;
};

function changesOf(
  pairs: Pairs,
  version: Version,
  declaration: Declaration,
  redeclared: Set<Declaration>,
): Change[] {
  const paired = pairs.oldOf.get(declaration);
  const origins = [...(paired ? [paired] : []), ...(pairs.copiedFrom.get(declaration) ?? [])];
  const changes = origins.flatMap((old) => changeOf(pairs, old, declaration) ?? []);
  const isAccountedFor = pairs.has(declaration) || pairs.isCopy(declaration);
  if (isAccountedFor && declaration.otherNames.length === 0) return changes;
  const stays = (one: Declaration): boolean =>
    pairs.has(one) || redeclared.has(one) || twinOf(pairs, one) !== undefined;
  if (isPartOfWhole(pairs, declaration, stays) || mayBeUnparsed(version, declaration)) return changes;
  if (redeclared.has(declaration)) return changes;
  const other = version.other?.source;
  const twin = !isAccountedFor && twinOf(pairs, declaration);
  if (twin) return [{ change: "changed", ...(version.side === "old" && { line: lineOfName(twin) }) }];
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

/** The other side's declaration of the same name, of which this is an overload or a variant for another build. */
function twinOf(pairs: Pairs, declaration: Declaration): Declaration | undefined {
  const other = pairs.versionOf(declaration).other?.source;
  if (!other || declaration.kind === "test" || isGroup(declaration)) return undefined;
  return byName(other)
    .get(declaration.name)
    ?.find((one) => one.kind === declaration.kind && pairs.counterpartOf(one)?.name === one.name);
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

const byName = memoize((source: Source) => groupBy(declarationsOf(source), ({ name }) => name));
const listedNames = memoize(
  (source: Source) => new Set(declarationsOf(source).flatMap((one) => one.otherNames)),
);

/** The type of a method that is written outside it, as in Go and Rust, if that is in the same file. */
function typesOf({ parent, owner, source }: Declaration): Declaration[] {
  if (!owner || (parent && parent.kind !== "impl")) return [];
  return (
    byName(source)
      .get(owner)
      ?.filter((one) => !isGroup(one) && !isValue(one)) ?? []
  );
}

/** An added or removed class stands for its members. */
function isPartOfWhole(
  pairs: Pairs,
  declaration: Declaration,
  stays: (one: Declaration) => boolean,
): boolean {
  const [{ parent }, types] = [declaration, typesOf(declaration)];
  if (types.length > 0) return !types.some(stays);
  if (!parent || stays(parent) || pairs.isCopy(parent)) return false;
  return !(isGroup(parent) || parent.kind === "module") || isPartOfWhole(pairs, parent, stays);
}

function changeOf(pairs: Pairs, old: Declaration, current: Declaration): Change | undefined {
  const followsType =
    old.owner !== current.owner &&
    typesOf(old).some((type) => typesOf(current).includes(pairs.newOf.get(type)!));
  const isHome = pairs.haveOneHome(old, current) || followsType;
  const renamed = old.shortName !== current.shortName && !(isConstructor(old) && isConstructor(current));
  const [from, to] = [pairs.versionOf(old), pairs.versionOf(current)];
  // Of `var a, b`, the text does not tell which has changed, once the list has.
  const edited = old.otherNames.join() === current.otherNames.join() && isEdited(from, old, current);
  const moved = !isHome || (!edited && pairs.hasChangedPlaces(old, current));
  if (!renamed && !moved && !edited) return undefined;
  // Where an overload comes or goes, the pair may be of two different ones.
  const overloads = ({ source, name }: Declaration): number => byName(source).get(name)!.length;
  const isSure = overloads(old) === overloads(current);
  return {
    change: renamed ? "renamed" : moved ? "moved" : "changed",
    ...(isCallable(current) &&
      signatureOf(old) !== signatureOf(current) && {
        signatureChanged: true,
        callersNotice: isSure && callersNotice(old, current),
      }),
    ...((renamed || !isHome) && old.name !== current.name && { oldName: old.name }),
    ...(from.file !== to.file && !isHome && { oldPath: old.source.path }),
  };
}
