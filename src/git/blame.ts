import type { Git } from "./run.js";

export interface BlamedCommit {
  oid: string;
  subject: string;
  author: string;
  /** Seconds since the epoch. */
  authoredAt: number;
  /** As in 2025-03-02, in UTC. */
  date: string;
  /** Blame stopped here, so the line may be older. */
  boundary: boolean;
}

export interface BlamedLine {
  line: number;
  text: string;
  commit: BlamedCommit;
}

export interface BlameRequest {
  commit: string;
  path: string;
  ranges: { start: number; count: number }[];
  /** Commits that these reach are not looked into. */
  stopAt?: string[];
}

const BLAME_DEADLINE_MS = 60_000;

export async function blame(
  git: Git,
  { commit, path, ranges, stopAt = [] }: BlameRequest,
): Promise<BlamedLine[]> {
  if (ranges.length === 0) return [];
  const args = [
    ...["blame", "--porcelain", "--root", "--no-textconv"],
    ...ranges.map(({ start, count }) => `-L${start},+${count}`),
    ...[commit, ...stopAt.map((oid) => `^${oid}`), "--", path],
  ];
  const commits = new Map<string, BlamedCommit>();
  const blamed: BlamedLine[] = [];
  let current: Omit<BlamedLine, "text"> | undefined;
  for (const row of await git.lines(args, { deadlineMs: BLAME_DEADLINE_MS })) {
    const [, key = "", value = ""] = /^(\S*) ?(.*)$/s.exec(row) ?? [];
    if (!current) {
      if (!commits.has(key))
        commits.set(key, { oid: key, subject: "", author: "", authoredAt: 0, date: "", boundary: false });
      current = { line: Number(value.split(" ")[1]), commit: commits.get(key)! };
    } else if (row.startsWith("\t")) {
      blamed.push({ ...current, text: row.slice(1) });
      current = undefined;
    } else if (key === "summary") current.commit.subject = value;
    else if (key === "author") current.commit.author = value;
    else if (key === "author-time")
      Object.assign(current.commit, { authoredAt: Number(value), date: dateOf(Number(value)) });
    else if (key === "boundary") current.commit.boundary = true;
  }
  return blamed;
}

function dateOf(seconds: number): string {
  // A commit can claim any time, and `toJSON` is null for one that no calendar has.
  return (new Date(seconds * 1000).toJSON() as string | null)?.split("T")[0] ?? "no date";
}
