import type { Commit } from "../../git/history.js";
import { replay, type TrialMerge } from "../../git/merge.js";
import { code, commit, list, MOST_IN_ASIDE, type Phrase, say } from "../../phrase.js";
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

/** Picks the commits onto the base or the merge base one by one, as a rebase does. `needed` leaves out those that change nothing there. */
export async function rehearsePicks(
  { sandbox, history }: Comparison,
  picks: Commit[],
  onto: string,
): Promise<Outcome & { needed: Commit[] }> {
  let { tree } = (await history).byOid.get(onto)!;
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

/** A sentence, with a space before it. */
export function describeStop({ at, paths }: Stop): Phrase {
  const where = paths.length > 0 ? say` in ${list(paths.map(code), MOST_IN_ASIDE)}` : [];
  return say` The repair will stop${at ? say` at ${commit(at)}` : ""} for you to resolve conflicts${where}.`;
}
