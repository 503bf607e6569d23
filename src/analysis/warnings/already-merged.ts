import { type Size, sizeBetween } from "../../git/diff.js";
import { headAncestry, isMerge, tipOf } from "../../git/history.js";
import { code, commit, joined, list, MOST_IN_ASIDE, type Phrase, say, size } from "../../phrase.js";
import type { Warning } from "../../report/model.js";
import type { Comparison } from "../comparison.js";
import { tryMerging } from "../history/base-side.js";
import { landedIds, type Landing } from "../history/landed/landing.js";
import { landingsToTell, offerRemoval } from "../repairs/foreign-commits.js";
import { rehearsePicks } from "../repairs/rehearsal.js";

const HOW = {
  squashed: "squashed into",
  copied: "copied as",
  included: "as part of",
  earlier: "in or before",
  edited: "with edits as",
};

/** Each takes two git processes, and all that they give is a size. */
const MOST_REPLAYS = 20;

export async function alreadyMerged(comparison: Comparison): Promise<Warning | undefined> {
  const [landed, history] = await Promise.all([landingsToTell(comparison), comparison.history]);
  if (landed.length === 0) return undefined;
  const dropped = new Set(landedIds(landed));
  const own = history.headOnly.filter((one) => !isMerge(one));
  const number = own.filter(({ oid }) => dropped.has(oid)).length;
  const where = say`already on ${code(comparison.base.name)} (${describe(landed)})`;
  const warning = { code: "already-merged", severity: "warning" } as const;
  const opening =
    own.length === 1
      ? say`This branch's one commit is ${where}`
      : say`All ${own.length} commits are ${where}`;
  if (landed.some(({ how }) => how === "edited")) {
    return { ...warning, text: say`${opening}. Compare the versions, and close this if nothing is missing.` };
  }
  const { fix, ...offer } = await offerRemoval(comparison, "already-merged");
  const rest = offer.size ?? (await sizeOfRest(comparison, dropped));
  const undone = [...new Set(landed.flatMap(({ partlyUndone = [] }) => partlyUndone))];
  const caveat =
    undone.length > 0
      ? say` ${code(comparison.base.name)} has since removed part of that work from ${list(undone.map(code), MOST_IN_ASIDE)}: merging would bring that part back, and dropping the commits would not.`
      : [];
  if (number === own.length && !rest?.files)
    return {
      ...warning,
      text: say`${opening}, so nothing here is new (0 files, +0 −0).${caveat}${offer.caveat}`,
      fix,
    };

  const without = rest ? say` Without ${number === 1 ? "it" : "them"} the change is ${size(rest)}.` : [];
  return {
    ...warning,
    text: say`${number} of these ${own.length} commits ${number === 1 ? "is" : "are"} ${where}.${without}${caveat}${offer.caveat}`,
    fix,
  };
}

function describe(landings: Landing[]): Phrase {
  const groups = Object.entries(HOW).flatMap(([how, words]) => {
    const oids = new Set(landings.filter((landing) => landing.how === how).map(({ as }) => as.oid));
    return oids.size > 0 ? [say`${words} ${list([...oids].map(commit))}`] : [];
  });
  return joined(groups, "; ");
}

async function sizeOfRest(comparison: Comparison, dropped: Set<string>): Promise<Size | undefined> {
  const { sandbox, base, head, from } = comparison;
  const history = await comparison.history;
  const tip = tipOf(history, dropped);
  const below = headAncestry(history)(tip ?? "");
  if (tip && history.headOnly.every((one) => below.has(one.oid) || !isMerge(one)))
    return sizeBetween(sandbox.git, tip, head.oid);

  // Apply the landed commits to the merge base; what the head has beyond that is new.
  const commits = history.headOnly
    .filter((one) => dropped.has(one.oid) && one.parents.length === 1)
    .reverse();
  const applied = commits.length <= MOST_REPLAYS ? await rehearsePicks(comparison, commits, from) : undefined;
  if (applied && !applied.stop) return sizeBetween(sandbox.git, applied.tree, head.oid);
  const merge = await tryMerging(comparison);
  return merge?.clean ? sizeBetween(sandbox.git, base.oid, merge.tree) : undefined;
}
