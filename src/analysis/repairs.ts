import { ancestry, type Commit, type Divergence } from "../git/history.js";
import type { Comparison } from "./comparison.js";
import { findMergeEdits } from "./merge-edits.js";

const MOST_PICKS = 100;

export function shellWord(text: string): string {
  return /^[\w@%+:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}

/** Long enough to stay unambiguous in the largest repositories. */
export function commitWord(oid: string): string {
  return oid.slice(0, 12);
}

export const isMerge = (commit: Commit): boolean => commit.parents.length > 1;

/** `tip` and those of its ancestors that only the head has. */
export function headAncestry({ headOnly }: Divergence): (tip: string) => Set<string> {
  const parents = new Map(headOnly.map((commit) => [commit.oid, commit.parents]));
  return (tip) => ancestry(tip, (oid) => parents.get(oid));
}

export async function mergeTheBase({ surroundings }: Comparison): Promise<string[]> {
  const { prepare, base } = (await surroundings).repair;
  return [...prepare, `git merge --no-edit ${base}`];
}

/** The commit in `commits` that has all the others, and no other work of the head's, as its ancestors. */
export function tipOf(history: Divergence, commits: Set<string>): string | undefined {
  const tip = history.headOnly.find(({ oid }) => commits.has(oid))?.oid;
  if (!tip) return undefined;
  const below = headAncestry(history)(tip);
  return history.headOnly.every(
    (commit) => isMerge(commit) || below.has(commit.oid) === commits.has(commit.oid),
  )
    ? tip
    : undefined;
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

  // A rebase would also replay what merges brought in, so the commits are named one by one.
  // That would lose whatever was done in a merge commit itself.
  const picks = kept.filter((commit) => !isMerge(commit)).reverse();
  const edited = (await findMergeEdits(comparison)).some(
    ({ merge, edited, resolved }) => edited.length + resolved.length > 0 && !gone.has(merge.oid),
  );
  if (edited || picks.length > MOST_PICKS) return undefined;
  const pick = `git cherry-pick --allow-empty ${picks.map(({ oid }) => commitWord(oid)).join(" ")}`;
  return [...prepare, `git reset --keep ${base}`, ...(picks.length > 0 ? [pick] : [])];
}
