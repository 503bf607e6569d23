import type { Size } from "../../git/diff.js";
import { isMerge } from "../../git/history.js";
import { type Phrase, say, size } from "../../phrase.js";
import { type Comparison, shared } from "../comparison.js";
import { findClosestBranch } from "../history/closest-branch.js";
import { landedIds, type Landing } from "../history/landed/landing.js";
import { findLandings } from "../history/landed/landings.js";
import { rebuildWithout } from "./rebuild.js";
import { describeStop } from "./rehearsal.js";

/** The warnings about commits that do not belong in the branch. */
type Cause = "closer-base" | "already-merged" | "base-rewritten";

/** An edited version may lack some of the author's work, so it only counts when nothing else is left. */
export async function landingsToTell(comparison: Comparison): Promise<Landing[]> {
  const [{ landed }, { headOnly }] = await Promise.all([findLandings(comparison), comparison.history]);
  const found = new Set(landed.flatMap(({ commits }) => commits));
  const all = headOnly.every((commit) => isMerge(commit) || found.has(commit));
  return all ? landed : landed.filter(({ how }) => how !== "edited");
}

/** One repair takes out the commits of all three causes, since the repair of one would undo another's. */
const planRemoval = shared(async (comparison) => {
  const [closest, landed, { rewritten }] = await Promise.all([
    findClosestBranch(comparison),
    landingsToTell(comparison),
    findLandings(comparison),
  ]);
  const isWrongBase = closest?.branch.longLived && !closest.branch.upstreamOfBase;
  const found: [Cause, string[]][] = [
    ["closer-base", isWrongBase ? [...closest.commits] : []],
    ["already-merged", landed.some(({ how }) => how === "edited") ? [] : landedIds(landed)],
    // Two commits that merely look alike may be different work, which dropping one would lose.
    ["base-rewritten", rewritten && rewritten.evidence !== "likeness" ? [...rewritten.commits] : []],
  ];
  const causes = found.filter(
    ([cause, oids]) => oids.length > 0 && comparison.settings.warnings[cause] !== "off",
  );
  const [owner, ownCommits] = causes[0] ?? [];
  if (!ownCommits) return undefined;
  const dropped = new Set(causes.flatMap(([, oids]) => oids));
  // A merge hides what the base has, but keeps foreign commits and brings back what the base has undone.
  const mergingWillDo =
    owner === "already-merged" &&
    causes.length === 1 &&
    !landed.some(({ partlyUndone }) => partlyUndone?.length);
  const repair = await rebuildWithout(comparison, dropped, { mergingWillDo });
  return repair && { ...repair, owner, dropsMore: dropped.size > ownCommits.length };
});

export interface Offer {
  fix?: string[];
  /** The size of the change without this warning's commits, if the repair has shown it. */
  size?: Size | undefined;
  /** What else to know before running it: a sentence with a space before it, or nothing. */
  caveat: Phrase;
}

/** The repair, if this warning is the one to show it. */
export async function offerRemoval(comparison: Comparison, cause: Cause): Promise<Offer> {
  const plan = await planRemoval(comparison);
  if (!plan && (await comparison.surroundings).repair.headIsShared)
    return { caveat: say` No rebase is offered, since others build on this branch.` };
  if (plan?.owner !== cause) return { caveat: [] };
  const { commands: fix, stop, dropsMore } = plan;
  const stopping = stop ? describeStop(stop) : [];
  if (!dropsMore) return { fix, size: plan.size, caveat: stopping };
  const leaving = plan.size ? `, which leaves ${size(plan.size)}` : "";
  return { fix, caveat: say` The repair also drops the commits of the next warning${leaving}.${stopping}` };
}
