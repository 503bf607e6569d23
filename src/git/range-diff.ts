import type { Git } from "./run.js";

export interface CommitPair {
  status: "same" | "changed" | "dropped" | "added";
  old?: string;
  new?: string;
  subject: string;
}

const STATUS = { "=": "same", "!": "changed", "<": "dropped", ">": "added" } as const;
const ROW = /^\s*(?:\d+|-):\s+([0-9a-f]+|-+) ([=!<>])\s+(?:\d+|-):\s+([0-9a-f]+|-+) ?(.*)$/s;

/** Pairs the commits of two ranges, each written `FROM..TO` with full ids. */
export async function pairCommits(git: Git, oldRange: string, newRange: string): Promise<CommitPair[]> {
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
