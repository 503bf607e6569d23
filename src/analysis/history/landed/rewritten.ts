import { type Commit, headAncestry, isMerge, readParents, tipOf } from "../../../git/history.js";
import { pathsOf } from "../../../git/patch.js";
import { LIMITS } from "../../../limits.js";
import type { Comparison } from "../../comparison.js";
import { basePatches, headPatches } from "../commit-patches.js";
import type { Landing } from "./landing.js";

/** Commits of the head that were the base's own before it was rewritten. */
export interface Rewritten {
  tip: string;
  commits: Set<string>;
  replacedBy: Commit[];
  /** A record of them on the base, the author dates that an amend keeps, or only a likeness. */
  evidence: "record" | "dates" | "likeness";
}

/** The head's commits that the base is on record as having had. */
export async function formerBaseCommits(comparison: Comparison): Promise<Set<string>> {
  const { sandbox, surroundings, history, base } = comparison;
  const tips = (await surroundings).formerBaseTips.filter((oid) => oid !== base.oid);
  if (tips.length === 0) return new Set();
  const [{ headOnly }, dropped] = await Promise.all([
    history,
    readParents(sandbox.git, { tips, excluded: base.oid, most: LIMITS.commits }),
  ]);
  return new Set(headOnly.map(({ oid }) => oid).filter((oid) => dropped.has(oid)));
}

export async function rewrittenByRecord(
  comparison: Comparison,
  commits: Set<string>,
  landings: Landing[],
): Promise<Rewritten | undefined> {
  const history = await comparison.history;
  const tip = tipOf(history, commits);
  if (!tip || tip === comparison.head.oid) return undefined;
  const versions = landings
    .filter((landing) => landing.commits.some(({ oid }) => commits.has(oid)))
    .map(({ as }) => as);
  const replacedBy = versions.length > 0 ? versions : await amendedVersions(comparison, commits);
  // Committing on a local branch by mistake and moving it back leaves the same record, but those commits are the author's.
  if (replacedBy.length === 0 && !(await comparison.surroundings).formerTipsWerePublished) return undefined;
  return { tip, commits, replacedBy, evidence: "record" };
}

/** With no record: the branch starts with commits that the base has in other versions, and then goes on. */
export async function rewrittenByLooks(
  comparison: Comparison,
  landings: Landing[],
): Promise<Rewritten | undefined> {
  if (!landings.some(({ how }) => how === "edited")) return undefined;
  const history = await comparison.history;
  const ancestryOf = headAncestry(history);
  const landingOf = new Map(
    landings.flatMap((landing) => landing.commits.map(({ oid }) => [oid, landing] as const)),
  );
  const own = history.headOnly.filter((commit) => !isMerge(commit) && !landingOf.has(commit.oid));
  if (own.length === 0) return undefined;
  for (const { oid: tip } of history.headOnly.filter(({ oid }) => landingOf.has(oid))) {
    const commits = ancestryOf(tip);
    if (own.some(({ oid }) => commits.has(oid))) continue;
    const versions = [...commits].flatMap((oid) => landingOf.get(oid) ?? []);
    if (!versions.some(({ how }) => how === "edited")) return undefined;
    const keptDates = versions.every(
      ({ how, commits: [ours], as }) => how !== "edited" || ours?.authoredAt === as.authoredAt,
    );
    return {
      tip,
      commits,
      replacedBy: [...new Set(versions.map(({ as }) => as))],
      evidence: keptDates ? "dates" : "likeness",
    };
  }
  return undefined;
}

/** The base's commits that have the date, the parent and a file of one of `commits`. */
async function amendedVersions(comparison: Comparison, commits: Set<string>): Promise<Commit[]> {
  const [head, base] = await Promise.all([headPatches(comparison), basePatches(comparison)]);
  const old = head.filter(({ commit }) => commits.has(commit.oid));
  return base
    .filter(({ commit: { authoredAt, parents }, files }) =>
      old.some(
        (ours) =>
          ours.commit.authoredAt === authoredAt &&
          ours.commit.parents[0] === parents[0] &&
          files.some(({ path }) => pathsOf(ours.files).includes(path)),
      ),
    )
    .map(({ commit }) => commit);
}
