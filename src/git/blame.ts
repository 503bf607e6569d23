import { createHash } from "node:crypto";
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { decodeTextFile } from "../text-file.js";
import { readBlob } from "./blobs.js";
import { decode } from "./patch.js";
import { asInput, type Git, GitError } from "./run.js";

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
  /** Where it stood in its commit. */
  source: { path: string; line: number };
  /** The commit's parent and the file's name there, unless the commit added the file. */
  previous: { commit: string; path: string } | undefined;
}

export interface BlameRequest {
  commit: string;
  path: string;
  ranges: { start: number; count: number }[];
  /** Commits that these reach are not looked into. */
  stopAt?: string[];
  /** Commits to look through, such as a formatter's. */
  ignored?: string[];
  ignoreSpace?: boolean;
}

export const IGNORE_REVS = ".git-blame-ignore-revs";
/** Room for about 25,000 commits. */
const MOST_IGNORE_BYTES = 2 ** 20;

/** The commits that a revision's `.git-blame-ignore-revs` lists. A line at which git would stop is passed over. */
export async function ignoredCommits(git: Git, revision: string): Promise<string[]> {
  const content = await readBlob(git, `${revision}:${IGNORE_REVS}`, MOST_IGNORE_BYTES);
  const listed = content ? decodeTextFile(content).matchAll(/^[ \t]*([0-9a-f]{40}|[0-9a-f]{64})\b/gim) : [];
  return [...listed].map(([, oid = ""]) => oid.toLowerCase());
}

/** Blame only adds background, so it gets less time than other calls. */
const BLAME_DEADLINE_MS = 60_000;

/** `git` must be a sandbox's. */
export async function blame(
  git: Git,
  { commit, path, ranges, stopAt = [], ignored = [], ignoreSpace }: BlameRequest,
): Promise<BlamedLine[]> {
  if (ranges.length === 0) return [];
  // Named by its content, so that the same question has the same arguments.
  const ignoreFile = `ignored-${createHash("sha256").update(ignored.join()).digest("hex")}`;
  const ignorePath = join(git.setup.cwd, ignoreFile);
  if (ignored.length > 0 && !existsSync(ignorePath)) writeFileSync(ignorePath, asInput(ignored));
  const args = [
    ...["blame", "--porcelain", "--root", "--no-textconv"],
    ...(ignoreSpace ? ["-w"] : []),
    ...(ignored.length > 0 ? ["--ignore-revs-file", ignoreFile] : []),
    ...ranges.map(({ start, count }) => `-L${start},+${count}`),
    ...[commit, ...stopAt.map((oid) => `^${oid}`), "--", path],
  ];
  const commits = new Map<string, BlamedCommit>();
  // Git names a commit's file once, unless the commit has several.
  const files = new Map<BlamedCommit, Pick<BlamedLine, "previous"> & { path: string }>();
  const blamed: BlamedLine[] = [];
  let current: { line: number; sourceLine: number; commit: BlamedCommit } | undefined;
  let previous: BlamedLine["previous"];
  for (const row of await git.lines(args, { deadlineMs: BLAME_DEADLINE_MS })) {
    const [, key = "", value = ""] = /^(\S*) ?(.*)$/s.exec(row) ?? [];
    if (!current) {
      if (!commits.has(key))
        commits.set(key, { oid: key, subject: "", author: "", authoredAt: 0, date: "", boundary: false });
      const [sourceLine = 0, line = 0] = value.split(" ").map(Number);
      current = { line, sourceLine, commit: commits.get(key)! };
    } else if (row.startsWith("\t")) {
      const file = files.get(current.commit)!;
      const source = { path: file.path, line: current.sourceLine };
      blamed.push({
        line: current.line,
        text: row.slice(1),
        commit: current.commit,
        source,
        previous: file.previous,
      });
      current = previous = undefined;
    } else if (key === "previous")
      previous = { commit: value.split(" ")[0]!, path: unquote(value.slice(value.indexOf(" ") + 1)) };
    else if (key === "filename") files.set(current.commit, { path: unquote(value), previous });
    else if (key === "summary") current.commit.subject = value;
    else if (key === "author") current.commit.author = value;
    else if (key === "author-time")
      Object.assign(current.commit, { authoredAt: Number(value), date: dateOf(Number(value)) });
    else if (key === "boundary") current.commit.boundary = true;
  }
  return blamed;
}

/** Blame fails where a clone lacks objects or time runs out. Its callers can do without the answer. */
export function tryBlame(git: Git, request: BlameRequest): Promise<BlamedLine[] | undefined> {
  return blame(git, request).catch((error: unknown) => {
    if (error instanceof GitError) return undefined;
    throw error;
  });
}

const ESCAPES: Record<string, string> = { a: "\x07", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" };

/** Blame has no `-z`, and quotes an unusual path as C would. */
function unquote(path: string): string {
  if (!path.startsWith('"')) return path;
  const unescape = (_: string, code: string): string =>
    code.length === 3 ? String.fromCharCode(parseInt(code, 8)) : (ESCAPES[code] ?? code);
  return decode(path.slice(1, -1).replace(/\\([0-7]{3}|.)/g, unescape));
}

export function rangesOf(lines: number[]): BlameRequest["ranges"] {
  const ranges: BlameRequest["ranges"] = [];
  for (const line of [...new Set(lines)].sort((one, other) => one - other)) {
    const last = ranges.at(-1);
    if (last && last.start + last.count === line) last.count++;
    else ranges.push({ start: line, count: 1 });
  }
  return ranges;
}

export function dateOf(seconds: number): string {
  // A commit can claim any time, and `toJSON` is null for one that no calendar has.
  return (new Date(seconds * 1000).toJSON() as string | null)?.split("T")[0] ?? "no date";
}
