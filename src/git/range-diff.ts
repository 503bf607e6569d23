import { type Commit, readCommits } from "./history.js";
import type { Git } from "./run.js";

export interface CommitPair {
  status: "same" | "changed" | "dropped" | "added";
  old?: string;
  new?: string;
  subject: string;
}

const STATUS = { "=": "same", "!": "changed", "<": "dropped", ">": "added" } as const;
const ROW = /^\s*(?:\d+|-):\s+([0-9a-f]+|-+) ([=!<>])\s+(?:\d+|-):\s+([0-9a-f]+|-+) ?(.*)$/s;

/** Pairs the commits of two ranges, each written `FROM..TO` with full ids. Gives nothing past `most` commits. */
export async function pairCommits(
  git: Git,
  oldRange: string,
  newRange: string,
  most: number,
): Promise<CommitPair[] | undefined> {
  const list = async (range: string): Promise<Commit[]> =>
    readCommits(
      git,
      await git.lines(["rev-list", "--no-merges", "--reverse", `--max-count=${most + 1}`, range]),
    );
  const [oldCommits, newCommits] = await Promise.all([list(oldRange), list(newRange)]);
  // Pairing is cubic in the number of commits.
  if (Math.max(oldCommits.length, newCommits.length) > most) return undefined;
  // Git refuses an empty range.
  if (newCommits.length === 0)
    return oldCommits.map(({ oid, subject }) => ({ status: "dropped", old: oid, subject }));
  if (oldCommits.length === 0)
    return newCommits.map(({ oid, subject }) => ({ status: "added", new: oid, subject }));

  const rows = await git.lines([
    "-c",
    "core.abbrev=no",
    "range-diff",
    "--no-patch",
    "--no-notes",
    oldRange,
    newRange,
  ]);
  return rows
    .map((row) => ROW.exec(row))
    .filter((match) => match !== null)
    .map(([, old = "", sign, current = "", subject = ""]) => ({
      status: STATUS[sign as keyof typeof STATUS],
      ...(sign !== ">" && { old }),
      ...(sign !== "<" && { new: current }),
      subject,
    }));
}
