import { type Size, sizeBetween } from "../../git/diff.js";
import { type Commit, commitsToRebase, headAncestry, isMerge, tipOf } from "../../git/history.js";
import { LIMITS } from "../../limits.js";
import type { Comparison } from "../comparison.js";
import { findMergeEdits } from "../history/merges/merge-edits.js";
import { commitWord, mergeTheBase, shellWord, withBase } from "./commands.js";
import { type Outcome, rehearseMerge, rehearsePicks, type Stop } from "./rehearsal.js";

/** Commands that have been tried: they leave a change of that `size`, or they `stop`. */
export interface Repair {
  commands: string[];
  size?: Size;
  stop?: Stop;
}

type Attempt = () => Promise<{ commands: string[]; outcome: Outcome } | undefined>;

/**
 * Takes commits out of the head's diff, by the most readable way that runs to the end. If none does,
 * it is the most readable that stops. There is none where every way could lose work.
 * A shared branch is only ever merged into.
 */
export async function rebuildWithout(
  comparison: Comparison,
  dropped: Set<string>,
  { mergingWillDo }: { mergingWillDo: boolean },
): Promise<Repair | undefined> {
  const { headIsShared } = (await comparison.surroundings).repair;
  const rebases = headIsShared ? {} : await rebasesWithout(comparison, dropped);
  const merge: Attempt = async () => {
    const outcome = mergingWillDo ? await rehearseMerge(comparison) : undefined;
    return outcome && { commands: await mergeTheBase(comparison), outcome };
  };
  let stopping: Repair | undefined;
  for (const attempt of [rebases.short, merge, rebases.listed]) {
    const tried = await attempt?.();
    if (!tried) continue;
    const { commands, outcome } = tried;
    if (!outcome.stop)
      return { commands, size: await sizeBetween(comparison.sandbox.git, comparison.base.oid, outcome.tree) };
    stopping ??= { commands, stop: outcome.stop };
  }
  return stopping;
}

async function rebasesWithout(
  comparison: Comparison,
  dropped: Set<string>,
): Promise<{ short?: Attempt; listed?: Attempt }> {
  const history = await comparison.history;
  const tip = tipOf(history, dropped);
  const gone = tip ? headAncestry(history)(tip) : dropped;
  const kept = history.headOnly.filter(({ oid }) => !gone.has(oid));
  const picks = kept.filter((commit) => !isMerge(commit)).reverse();
  if (history.ahead > history.headOnly.length || picks.length > LIMITS.repairedCommits) return {};
  // A rebase leaves merge commits out, and with them whatever was done in one.
  const merges = kept.filter(isMerge);
  const checked =
    merges.every(({ parents }) => parents.length === 2) &&
    history.headOnly.filter(isMerge).length <= LIMITS.merges;
  const edited = (await findMergeEdits(comparison)).some(
    ({ merge, holdsWork }) => holdsWork && !gone.has(merge.oid),
  );
  if (edited || (merges.length > 0 && !checked)) return {};

  const attempt = async (command: (base: string, needed: Commit[]) => string): ReturnType<Attempt> => {
    const outcome = await rehearsePicks(comparison, picks, comparison.base.oid);
    return { commands: await withBase(comparison, (base) => command(base, outcome.needed)), outcome };
  };
  if (tip && merges.length === 0)
    return { short: () => attempt((base) => `git rebase --onto ${base} ${commitWord(tip)}`) };
  if (picks.length === 0) return { short: () => attempt(listedRebase) };

  // Left to itself, git skips exact copies. With a merge in the branch its config may make it do more.
  const { sandbox, base, head } = comparison;
  const gits = history.headOnly.some(isMerge) ? [] : await commitsToRebase(sandbox.git, base.oid, head.oid);
  const plainWillDo = gits.join() === picks.map(({ oid }) => oid).join();
  return plainWillDo
    ? { short: () => attempt((name) => `git rebase ${name}`) }
    : { listed: () => attempt(listedRebase) };
}

/** One rebase, and not a reset with cherry-picks, so that aborting at a conflict restores the branch. */
function listedRebase(base: string, picks: Commit[]): string {
  if (picks.length === 0) return `git reset --keep ${base}`;
  const todo = `sequence.editor=printf "pick %s\\n" ${picks.map(({ oid }) => commitWord(oid)).join(" ")} >`;
  return `git -c ${shellWord(todo)} -c rebase.missingCommitsCheck=ignore rebase --interactive --empty=drop ${base}`;
}
