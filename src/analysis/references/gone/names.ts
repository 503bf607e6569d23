import { decode, type FilePatch, originalPath } from "../../../git/patch.js";
import { code, say } from "../../../phrase.js";
import { roleOf } from "../../../report/roles.js";
import { extensionOf, isTemplate, type Kin, KINS, kinsOf } from "../../../syntax/languages/index.js";
import {
  declarationOf,
  isOn,
  isOverride,
  type Text,
  type Written,
  writtenIn,
} from "../../../syntax/names/written.js";
import { labelOf } from "../../../syntax/outline.js";
import { anyOf } from "../../../syntax/source.js";
import { findTexts, holdersOf, readTexts } from "../../change/search.js";
import { type Merging, placeOn, type SemanticConflict } from "../merging.js";
import { NOT_BUILT } from "../left-behind.js";
import type { Side } from "../side.js";
import { tellBrokenUses } from "../telling.js";
import {
  isOnlyCandidate,
  keepsMember,
  mayBeExternal,
  mayBeGenerated,
  mayBeInherited,
  meantVanished,
} from "./evidence.js";
import { removesIt } from "./new-place.js";
import { changedOn } from "./patch-words.js";
import { FEW_HOLDERS, type Removal, removalsBy } from "./removals.js";

// One side has removed a declaration and its mentions, and the other adds a mention. That is the author's own
// evidence, so no name is followed to its declaration, and every language with a grammar is treated alike.

interface Direction extends Merging {
  side: Side;
  user: Side;
  kin: Kin;
}

export async function* goneNames(merging: Merging): AsyncGenerator<SemanticConflict> {
  const { comparison, head, base, told } = merging;
  for (const [side, user] of [
    [head, base],
    [base, head],
  ] as const)
    for (const kin of KINS)
      for (const removal of await removalsBy(comparison, side, user, kin)) {
        const { word, owner, declared, version, newName } = removal;
        merging.suspects.add(word);
        if (told.some((one) => one.word === word) || mayBeGenerated(removal, side)) continue;
        const uses = await usesBrokenBy({ ...merging, side, user, kin }, removal);
        if (uses.length === 0) continue;
        const declaration = declarationOf(declared);
        const label = (name: string): string => {
          const whole = owner ? `${owner}.${name}` : name;
          return declaration ? labelOf(declaration, whole) : whole;
        };
        yield await tellBrokenUses(merging, {
          side,
          word,
          label: label(word),
          at: version.place(declared.line),
          declaredBy: version.source.line(declared.line),
          change: newName
            ? say`renames it to ${code(label(newName))}`
            : await removesIt(comparison, side, word, declared.file.path),
          remedy: newName ? say`Write ${code(newName)} there.` : undefined,
          uses: uses.map(({ file: { path }, line, before, after }) => ({
            place: placeOn(user, path, line),
            text: before + word + after,
            mergedPath: path,
          })),
        });
      }
}

async function usesBrokenBy(direction: Direction, removal: Removal): Promise<Written[]> {
  const { comparison, side, user } = direction;
  const { word, owner, holders, declared } = removal;
  const isCommon = holders.length > FEW_HOLDERS;
  if (isCommon && (!owner || mayBeInherited(removal))) return [];
  const mayMatter = (text: string): boolean => !isCommon || anyOf([owner!]).test(text);
  const patches = new Map(removal.users.map((file) => [file.path, file]));
  const theirs = await readTexts(comparison, user.tip, [...patches.keys()], mayMatter);
  if (!theirs) return [];
  const added = theirs.flatMap((file) => {
    const lines = changedOn(patches.get(file.path)!, "new");
    return writtenIn(file, word, (line) => lines.has(line));
  });
  const uses = added.filter(
    (one) => isUse(one) && (one.node ?? isTemplate(one.file.path)) && isBuilt(one.file, declared.file),
  );
  if (uses.length === 0 || (isCommon && !uses.some((use) => isOn(use, owner!)))) return [];
  const left = (await readTexts(comparison, side.tip, holders, mayMatter))?.flatMap((file) =>
    writtenIn(file, word),
  );
  if (!left) return [];

  const others = [...left, ...added.filter((one) => !isUse(one))];
  const isLostByOwner =
    owner && !mayBeInherited(removal) && !others.some((one) => keepsMember(one, owner) || isOn(one, owner));
  const broken = uses.filter(
    (use) => isLostByOwner && (isOn(use, owner) || (!isCommon && isOnlyCandidate(use, removal, others))),
  );
  if (!isCommon && hasVanished(removal, left, added)) {
    const hasParameter = [...left, ...added].some(({ form }) => form === "binding");
    const isShadowed = ({ file, form, node }: Written): boolean =>
      form === "key"
        ? hasParameter && Boolean(node?.role.includes("argument"))
        : form === "bare" && writtenIn(file, word).some((one) => one.form === "binding");
    const meant = uses.filter(
      (use) => !isShadowed(use) && !mayBeExternal(use, removal, side) && meantVanished(use, removal, side),
    );
    const hasOtherSource = meant.some(({ node }) => !node) && (await mayFillTemplate(direction, word, added));
    broken.push(...meant.filter(({ node }) => node ?? !hasOtherSource));
  }
  broken.sort((a, b) => uses.indexOf(a) - uses.indexOf(b));
  const lines = new Map(broken.map((use) => [`${use.file.path}:${use.line}`, use]));
  return lines.size > 0 ? outsideConflicts(direction, removal, [...lines.values()], patches) : [];
}

/** Its own side has only local names of that spelling left, and the other side declares no more than those. */
function hasVanished({ owner, declared }: Removal, left: Written[], added: Written[]): boolean {
  const isAlias = ({ before }: Written): boolean => /\bas\s+$|^\s*using $/.test(before);
  const isLocal = (one: Written, all: Written[]): boolean =>
    one.node !== undefined &&
    (owner !== undefined || one.file.path !== declared.file.path) &&
    (/^(bare|binding)$/.test(one.form) || (one.form === "key" && one.node.role.includes("argument"))) &&
    all.some(
      (other) =>
        (other.file === one.file || one.form === "key") && other.form === "binding" && !isAlias(other),
    );
  return (
    left.every((one) => isLocal(one, left)) &&
    added.every((one) => isUse(one) || one.form === "string" || isLocal(one, added))
  );
}

const isUse = (one: Written): boolean =>
  /^(member|key|bare)$/.test(one.form) || (one.form === "declaration" && isOverride(one));

const isBuilt = ({ path }: Text, home: Text): boolean =>
  path === home.path ||
  [path, home.path].every((one) => roleOf(one) !== "docs" && (isTemplate(one) || !NOT_BUILT.test(one)));

/** A template is given its names by strings too, and by any of the languages that render its kind. */
async function mayFillTemplate(
  { comparison, merge, kin }: Direction,
  word: string,
  added: Written[],
): Promise<boolean> {
  const others = added.flatMap(({ file }) => kinsOf(file.path)).filter((one) => one !== kin);
  const within = (path: string): boolean =>
    !isTemplate(path) && others.some(({ users }) => users.has(extensionOf(path)));
  const holders = await holdersOf(comparison, { tree: merge.tree, words: [word], within });
  return added.some(({ form }) => form === "string") || holders?.get(word)!.length !== 0;
}

/** Where git stops, the author chooses what stays. */
async function outsideConflicts(
  { comparison, merge }: Direction,
  { word, version, declared }: Removal,
  uses: Written[],
  patches: Map<string, FilePatch>,
): Promise<Written[]> {
  const within = (path: string): boolean => merge.conflicts.some(({ paths }) => paths.includes(path));
  const isLost = (path: string): boolean =>
    merge.conflicts.some(({ kind, paths }) => kind !== "content" && paths.includes(path));
  if (isLost(version.source.path)) return [];
  const texts = merge.clean ? [] : await findTexts(comparison, { tree: merge.tree, words: [word], within });
  const disputed = [...texts].flatMap(([, text]) => text.match(/^<{7} [^]*?^>{7} /gm) ?? []).join("");
  if (disputed.includes(version.source.line(declared.line).trim())) return [];
  return uses.filter(({ file: { path }, line }) => {
    const patch = patches.get(path)!;
    return (
      !isLost(originalPath(patch)) && !disputed.includes(decode(changedOn(patch, "new").get(line)!).trim())
    );
  });
}
