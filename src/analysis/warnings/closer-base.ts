import { diffTrees, sizeOf } from "../../git/diff.js";
import { ancestry, findMergeBases, headAncestry, readParents } from "../../git/history.js";
import { LIMITS } from "../../limits.js";
import type { Comparison, Neighbour } from "../comparison.js";
import { findLandings } from "../history/landings.js";
import type { Warning } from "../model.js";
import { code, number, say, size } from "../phrase.js";
import { rebuildWithout } from "../repairs.js";

const CLOCK_SKEW_SECONDS = 7 * 24 * 60 * 60;

interface Claim {
  neighbour: Neighbour;
  /** The head's commits that are the neighbour's. */
  commits: Set<string>;
}

export async function closerBase(comparison: Comparison): Promise<Warning | undefined> {
  const { sandbox, base, head } = comparison;
  const { ahead } = await comparison.history;
  const claims = ahead > 2 ? await findClaims(comparison) : [];
  const [closest] = claims.sort(
    (one, other) =>
      other.commits.size - one.commits.size ||
      Number(other.neighbour.longLived) - Number(one.neighbour.longLived),
  );
  if (!closest || closest.commits.size * 2 <= ahead) return undefined;
  const { neighbour, commits } = closest;

  // A parent that has landed, or a branch left on the base's old commits, is another warning's business.
  const { landed, rewritten } = await findLandings(comparison);
  const explained = new Set([
    ...landed.flatMap((landing) => landing.commits.map(({ oid }) => oid)),
    ...(rewritten?.commits ?? []),
  ]);
  if (!neighbour.longLived && [...commits].every((oid) => explained.has(oid))) return undefined;

  const [mergeBase = neighbour.oid] = await findMergeBases(sandbox.git, neighbour.oid, head.oid);
  const against = size(
    sizeOf((await diffTrees(sandbox.git, mergeBase, head.oid, { detail: "counts" })).files),
  );
  const name =
    neighbour.pull === undefined
      ? say`${code(neighbour.name)}`
      : say`${{ pull: neighbour.pull }} (${code(neighbour.name)})`;
  const share = say`${commits.size} of these ${ahead} commits`;
  if (neighbour.upstreamOfBase) {
    const text = say`${code(base.name)} is behind ${name}, which has ${share}. Against that the change is ${against}. Update ${code(base.name)}, or make ${name} the base.`;
    return { code: "closer-base", severity: "warning", text };
  }
  if (!neighbour.longLived) {
    const text = say`This is stacked on ${name}, which has ${share}. Against it the change is ${against}.`;
    return { code: "closer-base", severity: "notice", text };
  }
  return {
    code: "closer-base",
    severity: "warning",
    text: say`${share} belong to ${name}, against which the change is ${against}. Make that the base, or move your own commits onto ${code(base.name)}.`,
    fix: await rebuildWithout(comparison, commits),
  };
}

async function findClaims(comparison: Comparison): Promise<Claim[]> {
  const { sandbox, head, partial, pace } = comparison;
  const history = await comparison.history;
  const ours = new Map(history.headOnly.map(({ oid, parents }) => [oid, parents]));
  const firstParents = ancestry(head.oid, (oid) => ours.get(oid)?.slice(0, 1));
  const { neighbours } = await comparison.surroundings;
  const tips = neighbours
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

  const ancestryOf = headAncestry(history);
  const claims: Claim[] = [];
  for (const neighbour of neighbours) {
    if (pace.due) await pace.rest();
    // By first parents only: a branch that merged some of the head's commits does not own them.
    let fork: string | undefined = neighbour.oid;
    while (fork !== undefined && !ours.has(fork))
      fork = neighbour.longLived || neighbour.older ? graph.get(fork)?.[0] : undefined;
    if (fork === undefined || fork === head.oid || !(neighbour.longLived || firstParents.has(fork))) continue;
    claims.push({ neighbour, commits: ancestryOf(fork) });
  }
  return claims;
}
