import { diffTrees, type Size, sizeOf } from "../../git/diff.js";
import { type Commit, readCommits } from "../../git/history.js";
import { replay, type TrialMerge } from "../../git/merge.js";
import { code, commit, list, type Phrase, say } from "../../phrase.js";
import type { Comparison } from "../comparison.js";
import { tryMerging } from "../history/base-side.js";

/** Where a repair will stop on conflicts. A merge has no commit to name. */
export interface Stop {
  at?: string;
  paths: string[];
}

/** What became of a repair when it was tried in the sandbox. */
export type Outcome = { tree: string; stop?: undefined } | { stop: Stop };

export function conflictedPaths({ conflicts }: TrialMerge): string[] {
  return [...new Set(conflicts.flatMap(({ paths }) => paths.slice(0, 1)))];
}

export async function rehearseMerge(comparison: Comparison): Promise<Outcome | undefined> {
  const merge = await tryMerging(comparison);
  return merge && (merge.clean ? { tree: merge.tree } : { stop: { paths: conflictedPaths(merge) } });
}

/** Picks the commits onto the base one by one, as a rebase does. `needed` leaves out those that change nothing there. */
export async function rehearsePicks(
  { sandbox, base }: Comparison,
  picks: Commit[],
): Promise<Outcome & { needed: Commit[] }> {
  let { tree } = (await readCommits(sandbox.git, [base.oid]))[0]!;
  const needed: Commit[] = [];
  for (const [index, pick] of picks.entries()) {
    const step = (await replay(sandbox, [{ from: pick.parents[0], to: pick.oid, ontoTree: tree }]))[0]!;
    if (!step.clean)
      return {
        stop: { at: pick.oid, paths: conflictedPaths(step) },
        needed: [...needed, ...picks.slice(index)],
      };
    if (step.tree !== tree) needed.push(pick);
    tree = step.tree;
  }
  return { tree, needed };
}

export async function sizeAgainstBase({ sandbox, base }: Comparison, tree: string): Promise<Size> {
  return sizeOf((await diffTrees(sandbox.git, base.oid, tree, { detail: "counts" })).files);
}

/** A sentence, with a space before it. */
export function describeStop({ at, paths }: Stop): Phrase {
  const where = paths.length > 0 ? say` in ${list(paths.map(code), 3)}` : [];
  return say` The repair will stop${at ? say` at ${commit(at)}` : ""} for you to resolve conflicts${where}.`;
}
