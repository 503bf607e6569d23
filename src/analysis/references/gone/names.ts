import { decode, type FilePatch, originalPath } from "../../../git/patch.js";
import { code, say } from "../../../phrase.js";
import { roleOf } from "../../../report/roles.js";
import { extensionOf } from "../../../syntax/languages/index.js";
import { isTemplate, type Kin, KINS, kinsOf } from "../../../syntax/languages/kin.js";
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
import { keepsMember, mayBeGenerated, mayBeInherited, meantVanished } from "./evidence.js";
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
        if (told.some((one) => one.word === word || one.word === owner) || mayBeGenerated(removal, side))
          continue;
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
          change: newName ? say`renames it to ${code(label(newName))}` : say`removes it`,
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
  const uses = added.filter((one) => isUse(one) && isBuilt(one.file, declared.file));
  if (uses.length === 0 || (isCommon && !uses.some((use) => isOn(use, owner!)))) return [];
  const left = (await readTexts(comparison, side.tip, holders, mayMatter))?.flatMap((file) =>
    writtenIn(file, word),
  );
  if (!left) return [];

  let broken: Written[] = [];
  if (owner && ![...left, ...added].some((one) => keepsMember(one, owner)) && !mayBeInherited(removal))
    broken = left.some((one) => isOn(one, owner)) ? [] : uses.filter((use) => isOn(use, owner));
  // A local name elsewhere says nothing of a member, nor of what another file declares.
  const isApart = (one: Written, all: Written[]): boolean =>
    /^(bare|binding)$/.test(one.form) &&
    one.node !== undefined &&
    (Boolean(owner) || one.file.path !== declared.file.path) &&
    all.some(
      ({ file, form, before }) =>
        file === one.file && form === "binding" && !/\bas\s+$|^\s*using $/.test(before),
    );
  const isDeclaredByUser = added.some(
    (one) => !isUse(one) && one.form !== "string" && !(isApart(one, added) && !owner),
  );
  if (
    !isCommon &&
    !isDeclaredByUser &&
    left.every((one) => isApart(one, left)) &&
    !mayBeExternal(removal, side)
  ) {
    const isShadowed = ({ file, form }: Written): boolean =>
      form === "bare" && writtenIn(file, word).some((one) => one.form === "binding");
    const meant = uses.filter((use) => !isShadowed(use) && meantVanished(use, removal, side));
    const hasOtherSource = meant.some(({ node }) => !node) && (await mayFillTemplate(direction, word, added));
    broken = [...new Set([...broken, ...meant.filter(({ node }) => node ?? !hasOtherSource)])];
  }
  const lines = new Map(broken.map((use) => [`${use.file.path}:${use.line}`, use]));
  return lines.size > 0 ? outsideConflicts(direction, removal, [...lines.values()], patches) : [];
}

const isUse = (one: Written): boolean =>
  /^(member|key|bare)$/.test(one.form) || (one.form === "declaration" && isOverride(one));

const isBuilt = ({ path }: Text, home: Text): boolean =>
  path === home.path ||
  [path, home.path].every((one) =>
    isTemplate(one) ? roleOf(one) !== "docs" : roleOf(one) !== "docs" && !NOT_BUILT.test(one),
  );

/** A method that nothing in the project called may have overridden a library's, without saying so. */
function mayBeExternal(removal: Removal, { files }: Side): boolean {
  const { word, declared, version } = removal;
  if (!mayBeInherited(removal) || version.source.language.overloads) return false;
  const call = new RegExp(`(?<!super(\\(\\))?)(\\.|->|::)${word}\\b`);
  const own = declarationOf(declared)?.node.text ?? "";
  return (
    (/\bsuper\b|\bparent::/.test(own) && call.test(own.replace(/super(\(\))?/g, ""))) ||
    !files.some(({ hunks }) =>
      hunks.some(({ lines }) => lines.some((line) => line[0] === "-" && call.test(line))),
    )
  );
}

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
