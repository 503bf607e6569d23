import { type Commit, type Divergence, headAncestry, isMerge } from "../../../git/history.js";
import { type FilePatch, linesOf } from "../../../git/patch.js";
import { memoize } from "../../../memoize.js";
import type { Comparison } from "../../comparison.js";
import type { CommitPatch } from "../commit-patches.js";
import { fingerprint, minus, plus } from "./fingerprint.js";

/** A run of the head's commits that a commit of the base seems to hold. */
export interface Candidate {
  /** Oldest first. */
  run: CommitPatch[];
  /** The commit on which the run builds. */
  from: string;
  /** The base's commit, and the one against whose tree the claim is checked. */
  as: CommitPatch;
  checkedAt: Commit;
  /** The same lines are added and removed. Otherwise the base's commit holds more than the run. */
  exact: boolean;
}

interface Run {
  run: CommitPatch[];
  from: string;
  print: number;
  /** It holds all of the head's commits up to its last. */
  whole: boolean;
}

/** Each costs a trial merge. The longest runs are kept, as they account for the most. */
const MOST_INEXACT = 20;

const printOf = memoize(({ files }: CommitPatch) => files.map(fingerprint).reduce(plus, 0));

export function findCandidates(
  comparison: Comparison,
  history: Divergence,
  head: CommitPatch[],
  base: CommitPatch[],
): Candidate[] {
  // Oldest first, so that a revert cancels a landing and a second landing restores it.
  const standing = new Map<number, CommitPatch>();
  for (const patch of base.toReversed()) {
    const print = printOf(patch);
    if (print !== 0 && !standing.delete(minus(0, print))) standing.set(print, patch);
  }
  // A patch that only reorders lines sums to nothing, so it is known by its lines.
  const reorderings = new Map(
    base.filter((patch) => printOf(patch) === 0).map((patch) => [linesOf(patch.files).join("\n"), patch]),
  );
  const mostAlike = likenessIndex(base);
  const baseTip = history.byOid.get(comparison.base.oid);

  const exact: Candidate[] = [];
  const inexact: Candidate[] = [];
  for (const { run, from, print, whole } of runsOf(head, comparison.from, headAncestry(history))) {
    const last = run.at(-1)!;
    const reordered =
      run.length === 1 && print === 0 ? reorderings.get(linesOf(last.files).join("\n")) : undefined;
    // A commit that sums to nothing would match by riding along at either end.
    const bounded = printOf(last) !== 0 && (whole || printOf(run[0]!) !== 0);
    const as = reordered ?? (bounded ? standing.get(print) : undefined);
    if (as) exact.push({ run, from, as, checkedAt: as.commit, exact: true });
    const alike = !as && whole && print !== 0 ? mostAlike(last) : undefined;
    if (!alike) continue;
    for (const checkedAt of new Set([alike.commit, baseTip ?? alike.commit])) {
      inexact.push({ run, from, as: alike, checkedAt, exact: false });
    }
  }
  const rank = ({ run }: Candidate): number => (run.length === 1 ? Infinity : run.length);
  return [
    ...exact.sort((one, other) => rank(other) - rank(one) || 0),
    ...inexact.reverse().slice(0, MOST_INEXACT),
  ];
}

/** Every unbroken chain of commits, and everything up to each commit. */
function* runsOf(
  head: CommitPatch[],
  mergeBase: string,
  ancestryOf: (tip: string) => Set<string>,
): Generator<Run, void> {
  const byOid = new Map(head.map((patch) => [patch.commit.oid, patch]));
  for (const last of head) {
    let run: CommitPatch[] = [];
    let print = 0;
    for (let first: CommitPatch | undefined = last; first; first = byOid.get(first.commit.parents[0] ?? "")) {
      print = plus(print, printOf(first));
      if (isMerge(first.commit)) {
        const below = ancestryOf(last.commit.oid);
        const all = head.filter(({ commit }) => below.has(commit.oid));
        if (first.files.length > 0) yield { run: all, from: mergeBase, print, whole: true };
        break;
      }
      run = [first, ...run];
      const [from] = first.commit.parents;
      if (from) yield { run, from, print, whole: !byOid.has(from) };
    }
  }
}

/** Finds the base's commit that shares the most lines with a patch, if the base added all that the patch adds. */
function likenessIndex(base: CommitPatch[]): (patch: CommitPatch) => CommitPatch | undefined {
  const madeBy = new Map<string, CommitPatch>();
  for (const patch of base) for (const line of linesOf(patch.files)) madeBy.set(line, patch);
  const addsItsOwn = (file: FilePatch): boolean =>
    linesOf([file]).some((line) => line[0] === "+" && !madeBy.has(line));
  return ({ files }) => {
    if (files.some(addsItsOwn)) return undefined;
    const votes = new Map<CommitPatch, number>();
    for (const line of linesOf(files)) {
      const patch = madeBy.get(line);
      if (patch) votes.set(patch, (votes.get(patch) ?? 0) + line.length);
    }
    return [...votes].sort(([, one], [, other]) => other - one)[0]?.[0];
  };
}
