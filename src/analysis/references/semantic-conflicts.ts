import { originalPath } from "../../git/patch.js";
import { lastCommitWith } from "../../git/pickaxe.js";
import { commit, type Phrase, say } from "../../phrase.js";
import type { Use } from "../../syntax/names/bindings.js";
import { type Comparison, shared } from "../comparison.js";
import { tryMerging } from "../history/base-side.js";
import type { BreakingChange } from "./breaking-change.js";
import { breakingChangesBy, brokenUsesIn } from "./broken-uses.js";
import { describeDuplicate, findDuplicates, keepsBoth } from "./duplicates.js";
import { goneModules } from "./gone/modules.js";
import { goneNames } from "./gone/names.js";
import { removesIt } from "./gone/new-place.js";
import { firstWordOf, wordsWrittenBy } from "./gone/patch-words.js";
import { undeclaredUses } from "./lost-names.js";
import { type Merging, placeOn, type SemanticConflict } from "./merging.js";
import { linesOfUse, MOST_TOLD } from "./places.js";
import { unmetRequirements } from "./requirements/index.js";
import { repeatedNames } from "./repeated-names.js";
import { searchTree, type Wanted, withinLimit } from "./searched-files.js";
import {
  addedLineOf,
  baseSide,
  headSide,
  patchAt,
  type Side,
  versionAt,
  withContestedFiles,
} from "./side.js";
import { templateNames } from "./template-names.js";
import { type AddedUse, tellBrokenUses } from "./telling.js";

/** Each finds one kind. The first to tell of a name knows most about it. */
const FINDERS: ((merging: Merging) => AsyncIterable<SemanticConflict> | Promise<SemanticConflict[]>)[] = [
  resolvedConflicts,
  repeatedNames,
  goneModules,
  goneNames,
  templateNames,
  unmetRequirements,
];

export const findSemanticConflicts = async (comparison: Comparison): Promise<SemanticConflict[]> =>
  (await searchMerge(comparison)).told;

export const searchMerge = shared(async (comparison) => {
  const [told, suspects]: [SemanticConflict[], Set<string>] = [[], new Set()];
  const merge = await tryMerging(comparison);
  if (!merge) return { told, suspects };
  const base = await baseSide(comparison);
  const head = await withContestedFiles(comparison, await headSide(comparison), base);
  // Each costs a git process, so only the conflicts that the warning spells out get their commits.
  const madeIn: Merging["madeIn"] = async ({ tip }, path, line) => {
    const { sandbox, from } = comparison;
    const oid =
      told.length < MOST_TOLD && (await lastCommitWith(sandbox.git, `${from}..${tip}`, path, line?.trim()));
    return oid ? say` (${commit(oid)})` : [];
  };

  for (const find of FINDERS)
    for await (const conflict of await find({ comparison, merge, head, base, told, suspects, madeIn }))
      told.push(conflict);
  return { told, suspects };
});

/** The broken uses and the duplicates that are found by following names to their declarations. */
async function* resolvedConflicts(merging: Merging): AsyncGenerator<SemanticConflict> {
  const { comparison, merge, head, base } = merging;
  const losesFile = head.files.some(({ status }) => status === "D" || status === "R");
  if (head.change.versions.size === 0 && !losesFile) return;
  const directions = [
    { side: head, user: base, changes: withinLimit(comparison, await threatsTo(merging, base, head)) },
    { side: base, user: head, changes: withinLimit(comparison, await threatsTo(merging, head, base)) },
  ];
  const duplicates = findDuplicates(head, base);
  const wanted: Wanted[] = [
    ...directions.flatMap(({ changes }) => changes),
    ...duplicates.map(({ ours: { shortName, source }, theirs }) => ({
      word: shortName,
      language: source.language,
      paths: [source.path, theirs.source.path],
      reachesFar: false,
    })),
  ];
  for (const { word } of wanted) merging.suspects.add(word);
  const files = await searchTree(comparison, merge.tree, wanted);
  const readings = await files.eachSideOf(new Set(merge.conflicts.flatMap(({ paths }) => paths)));

  for (const { side, user, changes } of directions) {
    for (const { cause, uses } of await brokenUsesIn(comparison, merge.tree, readings, changes)) {
      const added = uses.flatMap((use) => addedBy(user, side, use, cause) ?? []);
      if (added.length > 0) yield await describe(merging, side, cause, added);
    }
  }
  for (const duplicate of duplicates.filter((one) => readings.every((reading) => keepsBoth(reading, one))))
    yield await describeDuplicate(merging, duplicate);
}

/** A side's breaking changes to the words that the other side has added, or whose call it may have edited. */
async function threatsTo({ comparison }: Merging, user: Side, side: Side): Promise<BreakingChange[]> {
  const changes = (await breakingChangesBy(comparison, side)).filter(
    ({ word }) => comparison.onlyNames?.has(firstWordOf(word)) !== false,
  );
  const { added, calledNearby } = wordsWrittenBy(changes.length > 0 ? user.files : []);
  return changes.filter(
    ({ word, reachesFar, isGone }) =>
      added.has(firstWordOf(word)) || (reachesFar && !isGone && calledNearby.has(word)),
  );
}

function addedBy(user: Side, other: Side, use: Use, { kind, word }: BreakingChange): AddedUse | undefined {
  const { source } = use;
  const moved = patchAt(other, source.path);
  // Git asks whether the file stays at all.
  if (moved?.status === "D") return undefined;
  const paths = [source.path, ...(moved ? [originalPath(moved)] : [])];
  // A name that its own side leaves undeclared comes from somewhere that this cannot see.
  const [own] = paths.flatMap((path) => user.change.current.get(path) ?? []);
  if (kind === "local" && own && undeclaredUses(own.source, word).length > 0) return undefined;
  for (let [at, lastLine] = linesOfUse(use); at <= lastLine; at++) {
    const text = source.line(at).trim();
    for (const path of /\w/.test(text) ? paths : []) {
      const line = addedLineOf(user, path, text, at);
      if (line !== undefined) return { place: placeOn(user, path, line), text, mergedPath: source.path };
    }
  }
  return undefined;
}

function remedyFor({ kind, isGone }: BreakingChange, uses: AddedUse[]): Phrase {
  const [those, s] = uses.length > 1 ? ["those", "s"] : ["that", ""];
  if (kind === "file") return say`Correct or remove ${those} import${s}.`;
  if (kind === "local") return say`Bring it back, or change ${those} line${s}.`;
  return isGone
    ? say`Update ${those} use${s}, or keep the old declaration.`
    : say`Update the arguments there.`;
}

async function describe(
  merging: Merging,
  side: Side,
  cause: BreakingChange,
  uses: AddedUse[],
): Promise<SemanticConflict> {
  const { at, label, kind, word } = cause;
  return tellBrokenUses(merging, {
    side,
    word,
    label,
    at,
    uses,
    declaredBy: label === at.path ? undefined : versionAt(side, at)?.source.line(at.line),
    change: cause.isRemoved ? await removesIt(merging.comparison, side, word, at.path) : cause.describe(),
    remedy: remedyFor(cause, uses),
    areImports: kind === "file",
  });
}
