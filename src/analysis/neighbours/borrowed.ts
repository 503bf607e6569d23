import { diffMany } from "../../git/diff.js";
import { readCommits } from "../../git/history.js";
import { linesOf } from "../../git/patch.js";
import type { Git } from "../../git/run.js";
import { groupBy } from "../../group-by.js";
import type { Candidate } from "./candidates.js";

/** Git's own words, when it reverts a merge. */
const REVERTS_MERGE = /^This reverts commit (\w+), reversing$/m;
/** Of each branch, the newest. */
const MOST_COMMITS = 100;

/** Signed lines by path. */
export type Borrowed = Map<string, Set<string>>;

/** What each branch changes that is not its own work: that of an open branch below it, and the revert of its own merge. */
export async function findBorrowed<One extends Candidate>(
  git: Git,
  sides: One[],
): Promise<Map<One, Borrowed>> {
  const newest = (commits: Set<string>): string[] => [...commits].slice(0, MOST_COMMITS);
  const read = await readCommits(git, [...new Set(sides.flatMap(({ commits }) => newest(commits)))]);
  const reverted = new Map(read.map(({ oid, message }) => [oid, REVERTS_MERGE.exec(message)?.[1] ?? ""]));
  const foreign = sides.map(({ commits, below }) =>
    newest(commits).filter((oid) => below.has(oid) || commits.has(reverted.get(oid)!)),
  );
  const { diffs } = await diffMany(git, [...new Set(foreign.flat())]);
  return new Map(
    sides.map((side, at) => {
      const byPath = groupBy(
        foreign[at]!.flatMap((oid) => diffs.get(oid) ?? []),
        ({ path }) => path,
      );
      return [side, new Map([...byPath].map(([path, files]) => [path, new Set(linesOf(files))]))];
    }),
  );
}
