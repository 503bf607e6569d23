import { memoize } from "../../memoize.js";
import { code, type Phrase, say } from "../../phrase.js";
import type { Use } from "../../syntax/names/bindings.js";
import { targetsOf } from "../../syntax/names/references.js";
import { type Comparison, shared } from "../comparison.js";
import type { BreakingChange } from "./breaking-change.js";
import { changedDeclarations } from "./changed-declarations.js";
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
export const breakingChangesBy = memoize((side: Side): BreakingChange[] => [
  ...changedDeclarations(side),
  ...lostFiles(side),
  ...movedImporters(side),
  ...side.change.edited.flatMap(({ old }) => lostNames(old)),
]);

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

/** The head's breaking changes, and the files of the head that they may touch. */
export const surveyHead = shared(async (comparison) => {
  const open = breakingChangesBy(await headSide(comparison)).filter(({ isSettled }) => !isSettled);
  const changes = withinLimit(comparison, open);
  return { changes, files: await searchTree(comparison, comparison.head.oid, changes) };
});

/** The uses that the branch itself leaves broken. */
export const findBrokenUses = shared(async (comparison): Promise<BrokenUses[]> => {
  const { changes, files } = await surveyHead(comparison);
  return brokenUsesIn(comparison, comparison.head.oid, [files], changes);
});

export const describeBrokenUses = ({ cause, uses }: BrokenUses): Phrase =>
  say`${code(cause.label)} is still ${cause.kind === "file" ? "imported" : "used in its old form"} at ${placesOf(uses)}, but this branch ${cause.describe()}.`;
