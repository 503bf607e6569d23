import { type ManyDiffs, SAFE_DIFF } from "./diff.js";
import { isolatedEnvironment } from "./environment.js";
import { PatchParser } from "./patch-parser.js";
import { asInput, type Git, GitError } from "./run.js";
import type { Sandbox } from "./sandbox.js";

export interface PastDiffOptions {
  mostBytes: number;
  pathspecs?: string[];
  context?: number;
}

/**
 * The patches of as many requests, in order, as fit in `mostBytes` and as git has the objects for.
 * A request is `COMMIT` or `COMMIT OTHER_PARENT`. Merges and root commits have no patch.
 */
export async function pastDiffs(git: Git, requests: string[], options: PastDiffOptions): Promise<ManyDiffs> {
  if (requests.length === 0) return { diffs: new Map(), complete: true };
  const { mostBytes, pathspecs = [], context = 0 } = options;
  const args = ["diff-tree", "-r", "-M", ...SAFE_DIFF, "-z", "--raw", `-U${context}`, "--stdin"];
  const parser = new PatchParser();
  let bytes = 0;
  let complete = true;
  try {
    for await (const chunk of git.stream([...args, "--", ...pathspecs], { input: asInput(requests) })) {
      parser.push(chunk);
      complete = (bytes += chunk.length) <= mostBytes;
      if (!complete) break;
    }
  } catch (error) {
    if (!(error instanceof GitError)) throw error;
    complete = false;
  }
  const whole = complete ? parser.diffs : parser.diffs.slice(0, -1);
  return { diffs: new Map(whole.map(({ heading, files }) => [heading, files])), complete };
}

/** A git that knows no remote, so that it fails where a partial clone would fetch objects one by one. */
export function withoutFetching({ git, isPartial }: Sandbox): Git {
  return isPartial ? git.with({ env: isolatedEnvironment() }) : git;
}

/** The newest commits that `tip` reaches, but for merges. */
export function recentCommits(git: Git, tip: string, most: number): Promise<string[]> {
  return git.lines(["rev-list", "--no-merges", `--max-count=${most}`, tip, "--"]);
}
