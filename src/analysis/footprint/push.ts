import { posix } from "node:path";
import { IGNORE_REVS } from "../../git/blame.js";
import { diffMany } from "../../git/diff.js";
import { readDivergence } from "../../git/history.js";
import { pathsOf } from "../../git/patch.js";
import { existingObjects } from "../../git/revisions.js";
import type { Sandbox } from "../../git/sandbox.js";
import { LIMITS } from "../../limits.js";
import { memoize } from "../../memoize.js";
import { likenesses } from "../history/landed/landings.js";
import { type Distance, distanceOf, isFar } from "../warnings/behind.js";
import { footprintOf } from "./footprint-of.js";
import { type Footprint, mayMeet, overlap } from "./footprint.js";
import type { Watch } from "./watch.js";

/** The commits that a branch has gained between two tips, in one push or in many. It is plain JSON. */
export interface Push {
  footprint: Footprint;
  /** Of all the commits, also those that a later one has put back. */
  paths: string[];
  commits: string[];
  likenesses: string[];
  distance: Distance;
}

/** Every analysis reads these from the base. Its settings are compared once they are read, with what they inherit. */
const READ_BY_ALL = [".gitattributes", IGNORE_REVS];
/** No name is followed into these, and they say nothing of a project's layout. */
const PROSE = /\.(md|markdown|rst|adoc)$/;

/** Nothing if it may change any result: it is a force-push, is past a limit, or changes a file that all read. */
export async function pushOf(sandbox: Sandbox, from: string, tip: string): Promise<Push | undefined> {
  const { git, shallow } = sandbox;
  if (!(await existingObjects(git, [from])).has(from)) return undefined;
  const history = await readDivergence(git, tip, from, shallow);
  if (history.ahead > 0 || history.behind > LIMITS.pushedCommits) return undefined;
  const commits = history.baseOnly.map(({ oid }) => oid);
  const [footprint, { diffs, complete }] = await Promise.all([
    footprintOf(sandbox, from, tip),
    diffMany(git, commits, { detail: "names" }),
  ]);
  const paths = [...new Set([...footprint.paths, ...pathsOf([...diffs.values()].flat())])];
  const isWhole = complete && footprint.isWhole && paths.length <= LIMITS.footprintEntries;
  if (!isWhole || paths.some((path) => READ_BY_ALL.includes(posix.basename(path)))) return undefined;
  return {
    footprint,
    paths,
    commits,
    likenesses: history.baseOnly.flatMap(likenesses),
    distance: distanceOf(history, from, tip),
  };
}

const isProse = memoize(({ paths }: Push) => paths.every((path) => PROSE.test(path)));

/** What is to be watched after a push that leaves a head's analysis as it was. Nothing if it may change that. */
export function watchAfter(push: Push, footprint: Footprint, watch: Watch): Watch | undefined {
  const distance = {
    commits: watch.distance.commits + push.distance.commits,
    seconds: watch.distance.seconds + push.distance.seconds,
  };
  const filesLeft = watch.filesLeft - (isProse(push) ? 0 : push.footprint.paths.length);
  const mayChange =
    mayMeet(footprint, push.footprint) ||
    // Notes name the base's commits, and a commit that has landed need have left no change.
    overlap(watch.paths, push.paths) ||
    overlap(watch.likenesses, push.likenesses) ||
    // The merge base moves.
    overlap(watch.commits, push.commits) ||
    (watch.hasSuspects && !isProse(push)) ||
    (watch.sharesFiles && isFar(distance) !== isFar(watch.distance)) ||
    distance.commits > LIMITS.basePatches ||
    filesLeft < 0;
  return mayChange ? undefined : { ...watch, distance, filesLeft };
}
