import { randomUUID } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { decodeTextFile } from "../text-file.js";
import { readBlob } from "./blobs.js";
import { asInput, type Git } from "./run.js";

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
  /** Commits to look through, such as a formatter's. */
  ignored?: string[];
}

const MOST_IGNORE_BYTES = 2 ** 20;

/** The commits that a revision's `.git-blame-ignore-revs` lists. A line at which git would stop is passed over. */
export async function ignoredCommits(git: Git, revision: string): Promise<string[]> {
  const content = await readBlob(git, `${revision}:.git-blame-ignore-revs`, MOST_IGNORE_BYTES);
  const listed = content ? decodeTextFile(content).matchAll(/^[ \t]*([0-9a-f]{40}|[0-9a-f]{64})\b/gim) : [];
  return [...listed].map(([, oid = ""]) => oid.toLowerCase());
}

const BLAME_DEADLINE_MS = 60_000;

/** `git` must be a sandbox's. */
export async function blame(
  git: Git,
  { commit, path, ranges, stopAt = [], ignored = [] }: BlameRequest,
): Promise<BlamedLine[]> {
  if (ranges.length === 0) return [];
  const ignoreFile = join(git.setup.cwd, `ignored-${randomUUID()}`);
  if (ignored.length > 0) writeFileSync(ignoreFile, asInput(ignored));
  const args = [
    ...["blame", "--porcelain", "--root", "--no-textconv"],
    ...(ignored.length > 0 ? ["--ignore-revs-file", ignoreFile] : []),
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
