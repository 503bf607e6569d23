import { headAncestry, isMerge, tipOf } from "../git/history.js";
import type { Comparison } from "./comparison.js";
import { findMergeEdits } from "./history/merge-edits.js";

const MOST_PICKS = 100;

export function shellWord(text: string): string {
  return /^[\w@%+:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}

/** Long enough to stay unambiguous in the largest repositories. */
export function commitWord(oid: string): string {
  return oid.slice(0, 12);
}

export async function mergeTheBase({ surroundings }: Comparison): Promise<string[]> {
  const { prepare, base } = (await surroundings).repair;
  return [...prepare, `git merge --no-edit ${base}`];
}

/** Commands that put the head's other commits on the base, or none where that could lose work. */
export async function rebuildWithout(
  comparison: Comparison,
  dropped: Set<string>,
): Promise<string[] | undefined> {
  const history = await comparison.history;
  const { prepare, base } = (await comparison.surroundings).repair;
  if (history.ahead > history.headOnly.length) return undefined;
  const tip = tipOf(history, dropped);
  const gone = tip ? headAncestry(history)(tip) : dropped;
  const kept = history.headOnly.filter(({ oid }) => !gone.has(oid));
  if (tip && !kept.some(isMerge)) return [...prepare, `git rebase --onto ${base} ${commitWord(tip)}`];

  // A plain rebase would also replay what merges brought in, so the commits are named one by one.
  // That would lose whatever was done in a merge commit itself.
  const picks = kept.filter((commit) => !isMerge(commit)).reverse();
  const edited = (await findMergeEdits(comparison)).some(
    ({ merge, edited, resolved }) => edited.length + resolved.length > 0 && !gone.has(merge.oid),
  );
  if (edited || picks.length > MOST_PICKS) return undefined;
  if (picks.length === 0) return [...prepare, `git reset --keep ${base}`];
  // As one rebase, and not a reset with cherry-picks, so that aborting at a conflict restores the branch.
  const todo = `sequence.editor=printf "pick %s\\n" ${picks.map(({ oid }) => commitWord(oid)).join(" ")} >`;
  return [
    ...prepare,
    `git -c ${shellWord(todo)} -c rebase.missingCommitsCheck=ignore rebase --interactive --empty=drop ${base}`,
  ];
}
