import { memoize } from "../../memoize.js";
import { code, type Phrase, say } from "../../phrase.js";
import type { Use } from "../../syntax/names/bindings.js";
import { targetsOf } from "../../syntax/names/references.js";
import { type Comparison, shared } from "../comparison.js";
import type { BreakingChange } from "./breaking-change.js";
import { changedDeclarations } from "./changed-declarations.js";
import { leftBehind } from "./left-behind.js";
import { lostExports } from "./lost-exports.js";
import { lostFiles, movedImporters } from "./lost-files.js";
import { lostNames } from "./lost-names.js";
import { lineKeyOf, placesOf } from "./places.js";
import { type SearchedFiles, searchTree, withinLimit } from "./searched-files.js";
import { headSide, type Side } from "./side.js";

export interface BrokenUses {
  cause: BreakingChange;
  uses: Use[];
}

/** They are the same in the head and in the merge. */
export const breakingChangesBy = (comparison: Comparison, side: Side): Promise<BreakingChange[]> =>
  changesOf(side)(comparison);

const changesOf = memoize((side: Side) =>
  memoize(async (comparison: Comparison) => [
    ...changedDeclarations(side),
    ...(await lostFiles(comparison, side)),
    ...movedImporters(side),
    ...side.change.edited.flatMap(({ old }) => lostNames(old)),
    ...(await lostExports(comparison, side)),
  ]),
);

/** The uses that are broken in every reading of a tree, of which a conflict leaves two. Each line is told once. */
export async function brokenUsesIn(
  comparison: Comparison,
  tree: string,
  readings: SearchedFiles[],
  changes: BreakingChange[],
): Promise<BrokenUses[]> {
  const found: BrokenUses[] = [];
  const told = new Set<string>();
  for (const cause of changes) {
    if (
      cause.isLastResort &&
      found.some((one) => one.cause.word === cause.word && one.cause.kind !== "local")
    )
      continue;
    const keyOf = (use: Use): string => `${lineKeyOf(use)} ${cause.word}`;
    let uses = await cause.brokenUsesIn(readings[0]!);
    for (const files of readings.slice(1)) {
      const there = new Set((await cause.brokenUsesIn(files)).map(keyOf));
      uses = uses.filter((use) => there.has(keyOf(use)));
    }
    uses = uses.filter((use) => !told.has(keyOf(use)) && told.add(keyOf(use)));
    if (uses.length > 0) found.push({ cause, uses });
  }

  const doubtful = found.flatMap(({ cause }) => (cause.mayBeShared ? { ...cause, reachesFar: true } : []));
  if (doubtful.length === 0) return found;
  const files = await searchTree(comparison, tree, doubtful);
  const isDeclared = ({ source, node }: Use): boolean =>
    targetsOf(source, node).some((target) => files.declarationsAt(target, source.language).length > 0);
  return found.filter(({ cause, uses }) => !cause.mayBeShared || (files.isWhole && !isDeclared(uses[0]!)));
}

/** The uses that the branch itself leaves broken. */
export const findBrokenUses = shared(async (comparison): Promise<BrokenUses[]> => {
  const head = await headSide(comparison);
  const changes = withinLimit(
    comparison,
    (await breakingChangesBy(comparison, head)).filter(
      ({ isSettled, kind, language }) => !isSettled && (kind === "declaration" || !language.names?.isPartial),
    ),
  );
  const files = await searchTree(comparison, head.tip, changes);
  return (await brokenUsesIn(comparison, head.tip, [files], changes))
    .map(({ cause, uses }) => ({ cause, uses: leftBehind(head, files, cause, uses) }))
    .filter(({ uses }) => uses.length > 0);
});

const howUsed = ({ kind, isGone }: BreakingChange): string =>
  kind === "file" ? "imported" : kind === "local" || isGone ? "used" : "used in its old form";

export const describeBrokenUses = ({ cause, uses }: BrokenUses): Phrase =>
  say`${code(cause.label)} is still ${howUsed(cause)} at ${placesOf(uses)}, but this branch ${cause.describe()}.`;
