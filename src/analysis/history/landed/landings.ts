import { type Commit, headAncestry, isMerge } from "../../../git/history.js";
import { replay } from "../../../git/merge.js";
import { type FilePatch, lineSetOf, linesOf, pathsOf } from "../../../git/patch.js";
import { type Comparison, shared } from "../../comparison.js";
import { baseChanges, baseHasMoved, findOverlaps, touchesBase } from "../base-side.js";
import { basePatches, type CommitPatch, headPatches } from "../commit-patches.js";
import { findEditedVersions } from "./edited-versions.js";
import { type Candidate, findCandidates } from "./candidates.js";
import type { Landing } from "./landing.js";
import { formerBaseCommits, type Rewritten, rewrittenByLooks, rewrittenByRecord } from "./rewritten.js";
import { survivalTest } from "./survival.js";

export interface Landings {
  landed: Landing[];
  /** Its commits are not in `landed`. */
  rewritten?: Rewritten | undefined;
}

/** Fewer matching lines than this could be chance. */
const TELLING_LINES = 4;

export const findLandings = shared(async (comparison): Promise<Landings> => {
  if (comparison.direct || comparison.mergeBases.length === 0) return { landed: [] };
  const [former, [head, base]] = await Promise.all([
    formerBaseCommits(comparison),
    patchesWorthSearching(comparison),
  ]);
  const found =
    base.length > 0
      ? await confirm(comparison, findCandidates(comparison, await comparison.history, head, base))
      : [];
  const copies = [...found, ...(await landedBeforeMerging(comparison, found))];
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

/** A copy of a commit keeps one of these. */
export const likenesses = ({ authorEmail, authoredAt, subject }: Commit): string[] => [
  `${authorEmail} ${authoredAt}`,
  `${authorEmail} ${subject}`,
];

/** The base's patches are the dearest thing to read. They hold nothing unless some commit of the head has left a trace there. */
async function patchesWorthSearching(comparison: Comparison): Promise<[CommitPatch[], CommitPatch[]]> {
  if (!baseHasMoved(comparison)) return [[], []];
  const [head, changes, overlaps] = await Promise.all([
    headPatches(comparison),
    baseChanges(comparison),
    findOverlaps(comparison),
  ]);
  const [{ baseOnly }, own] = await Promise.all([comparison.history, comparison.files]);
  const inDiff = new Set(pathsOf(own));
  const traces = new Map(
    overlaps
      .filter(({ baseBlocks }) => baseBlocks.length > 0)
      .map((overlap) => [
        overlap.file.path,
        { touched: touchesBase(overlap), lines: lineSetOf(overlap.onBase) },
      ]),
  );
  const hasTrace = (file: FilePatch): boolean => {
    const trace = traces.get(file.path);
    if (!trace) return pathsOf([file]).some((path) => changes.has(path) || !inDiff.has(path));
    return trace.touched || linesOf([file]).some((line) => trace.lines.has(line));
  };
  const onBase = new Set(baseOnly.flatMap(likenesses));
  const worthIt = head.some(
    ({ commit, files }) => files.every(hasTrace) || likenesses(commit).some((key) => onBase.has(key)),
  );
  return [head, worthIt ? await basePatches(comparison) : []];
}

/** Keeps the candidates that change nothing when replayed on the base, and that the base has not undone. */
async function confirm(comparison: Comparison, candidates: Candidate[]): Promise<Landing[]> {
  const replays = candidates.map(({ run, from, checkedAt }) => ({
    from,
    to: run.at(-1)!.commit.oid,
    ontoTree: checkedAt.tree,
  }));
  const [results, survivalOf] = await Promise.all([
    replay(comparison.sandbox, replays),
    survivalTest(comparison),
  ]);
  const covered = new Set<Commit>();
  return candidates.flatMap(({ run, as, checkedAt, exact }, index): Landing[] => {
    const { clean, tree } = results[index]!;
    // A copy conflicts with its original when the base had changed the next line.
    const telling =
      linesOf(as.files).length >= TELLING_LINES ||
      run.some(({ commit }) => commit.subject === as.commit.subject);
    const commits = run.map(({ commit }) => commit).filter((commit) => !covered.has(commit));
    const paths = new Set(run.flatMap(({ files }) => pathsOf(files)));
    const holds = clean ? tree === checkedAt.tree : exact && telling;
    if (!holds || commits.every(isMerge)) return [];
    const { stands, partlyUndone } = survivalOf(as.files.filter(({ path }) => paths.has(path)));
    if (!stands) return [];
    for (const commit of commits) covered.add(commit);
    const how = run.length > 1 ? "squashed" : exact ? "copied" : "included";
    return [{ commits, as: as.commit, how, partlyUndone }];
  });
}

/** After a merge that left the branch equal to the base, all of its earlier commits have landed too. */
async function landedBeforeMerging(comparison: Comparison, copies: Landing[]): Promise<Landing[]> {
  const history = await comparison.history;
  const as = history.byOid.get(comparison.from);
  const merge = history.headOnly.find(({ parents, tree }) => parents.length > 1 && tree === as?.tree);
  if (copies.length === 0 || !as || !merge) return [];
  const below = headAncestry(history)(merge.oid);
  const known = new Set(copies.flatMap(({ commits }) => commits));
  const commits = history.headOnly.filter((commit) => below.has(commit.oid) && !known.has(commit));
  return [{ commits: commits.reverse(), as, how: "earlier" }];
}
