import { type Commit, readParents } from "../git/history.js";
import { replay } from "../git/merge.js";
import { LIMITS } from "../limits.js";
import { baseBlocksNear, baseChanges, baseHasMoved, findOverlaps } from "./base-side.js";
import { basePatches, type CommitPatch, headPatches, linesOf, pathsOf } from "./commit-patches.js";
import { type Comparison, shared } from "./comparison.js";
import { type Candidate, findCandidates } from "./landing-candidates.js";
import { headAncestry, isMerge, tipOf } from "./repairs.js";

/** Commits of the head that the base has in another form. */
export interface Landing {
  commits: Commit[];
  as: Commit;
  how: "copied" | "squashed" | "included" | "edited";
}

export interface Landings {
  landed: Landing[];
  /** Commits that were the base's own before it was rewritten. They are not in `landed`. */
  rewritten?: { tip: string; commits: Set<string>; replacedBy: Commit[]; certain: boolean };
}

/** Fewer matching lines than this could be chance. */
const TELLING_LINES = 4;

export const findLandings = shared(async (comparison): Promise<Landings> => {
  if (comparison.direct || comparison.mergeBases.length === 0) return { landed: [] };
  const [former, [head, base]] = await Promise.all([
    formerBaseCommits(comparison),
    baseHasMoved(comparison) ? Promise.all([headPatches(comparison), basePatches(comparison)]) : [[], []],
  ]);
  const copies =
    base.length > 0 ? await confirm(comparison, await findCandidates(comparison, head, base)) : [];
  const accounted = new Set(copies.flatMap(({ commits, as }) => [...commits, as]));
  const unaccounted = ({ commit }: CommitPatch): boolean => !accounted.has(commit) && !isMerge(commit);
  const all = [...copies, ...findEditedVersions(head.filter(unaccounted), base.filter(unaccounted))];

  const rewritten =
    (await rewrittenByRecord(comparison, former, all)) ?? (await rewrittenByLooks(comparison, all));
  return {
    landed: all.filter(({ commits }) => !commits.some(({ oid }) => rewritten?.commits.has(oid))),
    rewritten,
  };
});

/** Keeps the candidates that change nothing when replayed on the base, and that the base has not undone. */
async function confirm(comparison: Comparison, candidates: Candidate[]): Promise<Landing[]> {
  const replays = candidates.map(({ run, from, checkedAt }) => ({
    from,
    to: run.at(-1)!.commit.oid,
    ontoTree: checkedAt.tree,
  }));
  const [results, stillStands] = await Promise.all([
    replay(comparison.sandbox, replays),
    survivalTest(comparison),
  ]);
  const covered = new Set<Commit>();
  return candidates.flatMap(({ run, as, checkedAt, exact }, index): Landing[] => {
    const { clean, tree } = results[index]!;
    // A copy conflicts with its original when the base had changed a neighbouring line.
    const telling =
      linesOf(as.files).length >= TELLING_LINES ||
      run.some(({ commit }) => commit.subject === as.commit.subject);
    const commits = run.map(({ commit }) => commit).filter((commit) => !covered.has(commit));
    const holds = clean ? tree === checkedAt.tree : exact && telling;
    if (!holds || commits.every(isMerge) || !stillStands(as)) return [];
    for (const commit of commits) covered.add(commit);
    return [{ commits, as: as.commit, how: run.length > 1 ? "squashed" : exact ? "copied" : "included" }];
  });
}

/** Whether the base's tip keeps anything of one of its commits, as it was or edited since. */
async function survivalTest(comparison: Comparison): Promise<(patch: CommitPatch) => boolean> {
  const [changes, overlaps] = await Promise.all([baseChanges(comparison), findOverlaps(comparison)]);
  const changed = new Set(pathsOf([...changes.values()]));
  const byPath = new Map(
    overlaps.flatMap((overlap) => pathsOf([overlap.onBase]).map((path) => [path, overlap] as const)),
  );
  return ({ files }) =>
    files.some((file) => {
      const overlap = byPath.get(file.path);
      if (!overlap || file.hunks.length === 0) return changed.has(file.path);
      const kept = new Set(linesOf([overlap.onBase]));
      return (
        linesOf([file]).some((line) => /\w/.test(line) && kept.has(line)) ||
        overlap.file.hunks.some(({ blocks }) =>
          blocks.some((block) => baseBlocksNear(overlap, block, 0).length > 0),
        )
      );
    });
}

/** Amending keeps a commit's author, and at least two of its date, its subject and most of its lines. */
function findEditedVersions(head: CommitPatch[], base: CommitPatch[]): Landing[] {
  const addedBy = ({ files }: CommitPatch): string[] => linesOf(files).filter((line) => /^\+.*\w/.test(line));
  const taken = new Set<CommitPatch>();
  return head.flatMap((ours): Landing[] => {
    const paths = new Set(pathsOf(ours.files));
    const version = base.find((theirs) => {
      const sameDate = theirs.commit.authoredAt === ours.commit.authoredAt;
      const sameSubject = theirs.commit.subject === ours.commit.subject;
      if (
        taken.has(theirs) ||
        theirs.commit.authorEmail !== ours.commit.authorEmail ||
        !(sameDate || sameSubject)
      )
        return false;
      if (!theirs.files.some(({ path }) => paths.has(path))) return false;
      const [added, theirLines] = [addedBy(ours), new Set(addedBy(theirs))];
      // With all the same lines and still no landing, it was reverted or made in another place.
      if (linesOf(ours.files).join("\n") === linesOf(theirs.files).join("\n")) return false;
      return (
        (sameDate && sameSubject) || added.filter((line) => theirLines.has(line)).length * 2 > added.length
      );
    });
    if (!version) return [];
    taken.add(version);
    return [{ commits: [ours.commit], as: version.commit, how: "edited" }];
  });
}

/** The head's commits that the base is on record as having had. */
async function formerBaseCommits({ sandbox, surroundings, history, base }: Comparison): Promise<Set<string>> {
  const tips = (await surroundings).formerBaseTips.filter((oid) => oid !== base.oid);
  if (tips.length === 0) return new Set();
  const [{ headOnly }, dropped] = await Promise.all([
    history,
    readParents(sandbox.git, { tips, excluded: base.oid, most: LIMITS.commits }),
  ]);
  return new Set(headOnly.map(({ oid }) => oid).filter((oid) => dropped.has(oid)));
}

async function rewrittenByRecord(
  comparison: Comparison,
  commits: Set<string>,
  landings: Landing[],
): Promise<Landings["rewritten"]> {
  const history = await comparison.history;
  const tip = tipOf(history, commits);
  if (!tip || tip === comparison.head.oid) return undefined;
  const old = history.headOnly.filter(({ oid }) => commits.has(oid));
  const versions = landings
    .filter((landing) => landing.commits.some(({ oid }) => commits.has(oid)))
    .map(({ as }) => as);
  const amended = history.baseOnly.filter((theirs) =>
    old.some((ours) => ours.authoredAt === theirs.authoredAt && ours.parents[0] === theirs.parents[0]),
  );
  const replacedBy = versions.length > 0 ? versions : amended;
  // Committing on a local branch by mistake and moving it back leaves the same record, but those commits are the author's.
  if (replacedBy.length === 0 && !(await comparison.surroundings).formerTipsWerePublished) return undefined;
  return { tip, commits, replacedBy, certain: true };
}

/** With no record: the branch starts with commits that the base has in other versions, and then goes on. */
async function rewrittenByLooks(comparison: Comparison, landings: Landing[]): Promise<Landings["rewritten"]> {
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
    return { tip, commits, replacedBy: [...new Set(versions.map(({ as }) => as))], certain: false };
  }
  return undefined;
}
