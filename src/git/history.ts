import { LIMITS } from "../limits.js";
import { asInput, type Git } from "./run.js";

export interface Commit {
  oid: string;
  tree: string;
  parents: string[];
  authorEmail: string;
  /** Seconds since the epoch. */
  authoredAt: number;
  committedAt: number;
  subject: string;
}

export interface Divergence {
  /** All best common ancestors, as `findMergeBases` gives them. */
  mergeBases: string[];
  ahead: number;
  behind: number;
  /** The commits that only this side has, children first, up to `LIMITS.commits`. */
  headOnly: Commit[];
  baseOnly: Commit[];
  /** The commits where the sides meet, and the two tips. */
  byOid: Map<string, Commit>;
  /** One of the commits of either side is the edge of a shallow clone. */
  reachesShallowEdge: boolean;
}

const FIELDS = "%m%x00%H%x00%T%x00%P%x00%ae%x00%at%x00%ct%x00%s";

function parseCommit(line: string): Commit {
  const [, oid = "", tree = "", parents = "", authorEmail = "", authored, committed, subject = ""] =
    line.split("\0");
  const times = { authoredAt: Number(authored), committedAt: Number(committed) };
  return { oid, tree, parents: parents ? parents.split(" ") : [], authorEmail, ...times, subject };
}

/** All best common ancestors. The first is the one that `git diff A...B` uses. */
export function findMergeBases(git: Git, base: string, head: string): Promise<string[]> {
  return git.lines(["merge-base", "--all", base, head], { exits: [0, 1] });
}

export const noDivergence = (): Divergence => ({
  mergeBases: [],
  ahead: 0,
  behind: 0,
  headOnly: [],
  baseOnly: [],
  byOid: new Map(),
  reachesShallowEdge: false,
});

export async function readDivergence(
  git: Git,
  base: string,
  head: string,
  shallow: Set<string>,
): Promise<Divergence> {
  const result = noDivergence();
  const flags = ["--left-right", "--boundary", "--topo-order", "--no-commit-header", `--format=${FIELDS}`];
  // The parents that each side names and does not have. Children come first, so only common ancestors stay.
  const edges = { head: new Set([head]), base: new Set([base]) };
  let rest: Buffer = Buffer.alloc(0);
  for await (const chunk of git.stream(["rev-list", ...flags, `${base}...${head}`])) {
    const bytes = Buffer.concat([rest, chunk]);
    const end = bytes.lastIndexOf("\n") + 1;
    rest = bytes.subarray(end);
    for (const line of bytes.toString("utf8", 0, end).split("\n").slice(0, -1)) {
      const commit = parseCommit(line);
      if (line[0] !== "-") {
        const [side, edge] = line[0] === ">" ? [result.headOnly, edges.head] : [result.baseOnly, edges.base];
        result[line[0] === ">" ? "ahead" : "behind"]++;
        result.reachesShallowEdge ||= shallow.has(commit.oid);
        edge.delete(commit.oid);
        for (const parent of commit.parents) edge.add(parent);
        if (side.length >= LIMITS.commits) continue;
        side.push(commit);
      }
      result.byOid.set(commit.oid, commit);
    }
  }
  // A merge base is on the edge of both sides. Only among several must git walk again, to say which are best.
  const met = [...edges.head].filter((oid) => edges.base.has(oid));
  return { ...result, mergeBases: met.length > 1 ? await findMergeBases(git, base, head) : met };
}

/** Commits with their whole messages, in the order asked for. */
export async function readCommits(git: Git, oids: string[]): Promise<(Commit & { message: string })[]> {
  if (oids.length === 0) return [];
  const format = `--format=${FIELDS}%n%B%x00`;
  const args = ["rev-list", "--no-walk=unsorted", "--no-commit-header", format, "--stdin"];
  const records = (await git.text(args, { input: asInput(oids) })).matchAll(/([^\n]*)\n([^\0]*)\0\n/g);
  return [...records].map(([, fields = "", message = ""]) => ({ ...parseCommit(fields), message }));
}

/** The newest commits that `tip` reaches, but for merges. */
export function recentCommits(git: Git, tip: string, most: number): Promise<string[]> {
  return git.lines(["rev-list", "--no-merges", `--max-count=${most}`, tip, "--"]);
}

/** The commits that a plain `git rebase` of the head would pick, in its order. */
export function commitsToRebase(git: Git, base: string, head: string): Promise<string[]> {
  const flags = ["--cherry-pick", "--right-only", "--no-merges", "--topo-order", "--reverse"];
  return git.lines(["rev-list", ...flags, `${base}...${head}`]);
}

export interface Walk {
  /** Unknown ones are skipped. */
  tips: string[];
  excluded: string;
  most: number;
  /** Follows only first parents, and no further back than this time, in seconds. */
  firstParentsSince?: number;
}

/** The parents of each commit that the tips reach and `excluded` does not. */
export async function readParents(
  git: Git,
  { tips, excluded, most, firstParentsSince }: Walk,
): Promise<Map<string, string[]>> {
  const narrowing =
    firstParentsSince === undefined ? [] : ["--first-parent", `--max-age=${Math.max(firstParentsSince, 0)}`];
  const args = ["rev-list", "--ignore-missing", "--parents", `--max-count=${most}`, ...narrowing, "--stdin"];
  const lines = await git.lines(args, { input: asInput([...tips, `^${excluded}`]) });
  return new Map(lines.map((line) => line.split(" ")).map(([oid = "", ...parents]) => [oid, parents]));
}

/** `tip` and its ancestors, as far as `parentsOf` knows them. */
export function ancestry(tip: string, parentsOf: (oid: string) => string[] | undefined): Set<string> {
  const seen = new Set<string>();
  const waiting = [tip];
  for (let oid = waiting.pop(); oid !== undefined; oid = waiting.pop()) {
    const parents = seen.has(oid) ? undefined : parentsOf(oid);
    if (!parents) continue;
    seen.add(oid);
    waiting.push(...parents);
  }
  return seen;
}

export const isMerge = (commit: Commit): boolean => commit.parents.length > 1;

/** `tip` and those of its ancestors that only the head has. */
export function headAncestry({ headOnly }: Divergence): (tip: string) => Set<string> {
  const parents = new Map(headOnly.map((commit) => [commit.oid, commit.parents]));
  return (tip) => ancestry(tip, (oid) => parents.get(oid));
}

/** The commit in `commits` that has all the others, and no other work of the head's, as its ancestors. */
export function tipOf(history: Divergence, commits: Set<string>): string | undefined {
  const tip = history.headOnly.find(({ oid }) => commits.has(oid))?.oid;
  if (!tip) return undefined;
  const below = headAncestry(history)(tip);
  return history.headOnly.every(
    (commit) => isMerge(commit) || below.has(commit.oid) === commits.has(commit.oid),
  )
    ? tip
    : undefined;
}
