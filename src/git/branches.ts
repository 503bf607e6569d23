import type { Git } from "./run.js";

export interface Branch {
  /** In full: `refs/remotes/origin/main`. */
  ref: string;
  /** As a user writes it: `origin/main`. */
  name: string;
  /** Without the remote: `main`. */
  bareName: string;
  /** Absent for a local branch. */
  remote: string | undefined;
  oid: string;
  checkedOut: boolean;
  /** The ref that a symbolic one such as `origin/HEAD` stands for. */
  target: string;
  /** The ref that a local branch follows, whether or not it still exists. */
  upstream: string;
}

export async function listBranches(git: Git): Promise<Branch[]> {
  const format = "--format=%(objectname)%00%(refname)%00%(symref)%00%(upstream)%00%(HEAD)";
  return (await git.lines(["for-each-ref", format, "refs/heads", "refs/remotes"])).map((line) => {
    const [oid = "", ref = "", target = "", upstream = "", marker] = line.split("\0");
    const name = ref.replace(/^refs\/\w+\//, "");
    const bareName = ref.replace(/^refs\/(heads|remotes\/[^/]+)\//, "");
    const remote = remoteOf(ref);
    return { ref, name, bareName, remote, oid, checkedOut: marker === "*", target, upstream };
  });
}

export function remoteOf(ref: string): string | undefined {
  return /^refs\/remotes\/([^/]+)/.exec(ref)?.[1];
}

/** The branch that a revision names, if it is a plain name. */
export function branchNamed(branches: Branch[], revision: string): Branch | undefined {
  if (revision === "HEAD" || revision === "@") return branches.find(({ checkedOut }) => checkedOut);
  return branches.find(({ ref, name }) => [ref, name, ref.slice("refs/".length)].includes(revision));
}

/** When a ref was written, in seconds, and by what. The newest entry is first. */
export async function readReflog(git: Git, { ref }: Branch): Promise<{ at: number; subject: string }[]> {
  const args = ["log", "--walk-reflogs", "--no-show-signature", "--date=unix", "--format=%gD %gs", ref, "--"];
  return (await git.lines(args, { exits: [0, 128] })).map((line) => {
    const [, at, subject = ""] = /@\{(\d+)\} (.*)/.exec(line) ?? [];
    return { at: Number(at), subject };
  });
}

/** Months of fetches. A branch is seldom open for longer. */
const REFLOG_ENTRIES = 200;

/** Where a branch has pointed before, by its reflog. */
export async function formerTips(git: Git, { ref }: Branch): Promise<string[]> {
  const tips = await git.lines(["rev-list", "--walk-reflogs", `--max-count=${REFLOG_ENTRIES}`, ref, "--"], {
    exits: [0, 128],
  });
  if (tips.length === 0 || !ref.startsWith("refs/remotes/")) return tips;
  // Cloning writes no entry, so the tip that was cloned is known only as the first entry's "before".
  return [
    ...tips,
    ...(await git.lines(["rev-parse", "--quiet", "--verify", `${ref}@{${tips.length}}`], {
      exits: [0, 1, 128],
    })),
  ];
}
