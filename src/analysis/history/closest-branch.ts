import { ancestry, headAncestry, readParents } from "../../git/history.js";
import { LIMITS } from "../../limits.js";
import { number } from "../../phrase.js";
import { type CandidateBase, type Comparison, shared } from "../comparison.js";

/** A week covers a wrong clock, and a commit that was made long before it was pushed. */
const CLOCK_SKEW_SECONDS = 7 * 24 * 60 * 60;

/** With fewer, no other branch can have more than half of them and leave the head one. */
const LEAST_COMMITS = 3;

interface Claim {
  branch: CandidateBase;
  /** The head's commits that are the branch's. */
  commits: Set<string>;
}

/** The other branch that has the most of the head's commits, if it has more than half. */
export const findClosestBranch = shared(async (comparison): Promise<Claim | undefined> => {
  const { ahead } = await comparison.history;
  const claims = ahead >= LEAST_COMMITS ? await findClaims(comparison) : [];
  const [closest] = claims.sort(
    (one, other) =>
      other.commits.size - one.commits.size || Number(other.branch.longLived) - Number(one.branch.longLived),
  );
  return closest && closest.commits.size * 2 > ahead ? closest : undefined;
});

async function findClaims(comparison: Comparison): Promise<Claim[]> {
  const { sandbox, head, partial } = comparison;
  const history = await comparison.history;
  const ours = new Map(history.headOnly.map(({ oid, parents }) => [oid, parents]));
  const firstParents = ancestry(head.oid, (oid) => ours.get(oid)?.slice(0, 1));
  const { candidateBases } = await comparison.surroundings;
  const tips = candidateBases
    .filter(({ oid, longLived, older }) => !ours.has(oid) && (longLived || older))
    .map(({ oid }) => oid);
  // A branch that forked from the head's commits has been built since the oldest of them.
  const firstParentsSince =
    Math.min(...history.headOnly.map(({ committedAt }) => committedAt)) - CLOCK_SKEW_SECONDS;
  const walk = { tips, excluded: head.oid, most: LIMITS.branchCommits, firstParentsSince };
  const graph = tips.length > 0 ? await readParents(sandbox.git, walk) : ours;
  if (graph.size >= LIMITS.branchCommits) {
    partial.add(
      `Only ${number(LIMITS.branchCommits)} commits of other branches were searched for a closer base.`,
    );
  }

  const forks = new Map<CandidateBase, string>();
  for (const branch of candidateBases) {
    // By first parents only: a branch that merged some of the head's commits does not own them.
    let fork: string | undefined = branch.oid;
    while (fork !== undefined && !ours.has(fork))
      fork = branch.longLived || branch.older ? graph.get(fork)?.[0] : undefined;
    if (fork !== undefined && fork !== head.oid && (branch.longLived || firstParents.has(fork)))
      forks.set(branch, fork);
  }

  // A fork below another has fewer commits, so that thousands of branches cost only a few walks.
  const [ancestryOf, unwalked] = [headAncestry(history), new Set(forks.values())];
  const commitsAt = new Map<string, Set<string>>();
  for (const { oid } of history.headOnly) {
    if (!unwalked.has(oid)) continue;
    commitsAt.set(oid, ancestryOf(oid));
    for (const below of commitsAt.get(oid)!) unwalked.delete(below);
  }
  return [...forks].flatMap(([branch, fork]) =>
    commitsAt.has(fork) ? { branch, commits: commitsAt.get(fork)! } : [],
  );
}
