import { usageError } from "../errors.js";
import type { Git } from "./run.js";

export interface Branch {
  /** In full: `refs/remotes/origin/main`. */
  ref: string;
  /** As a user writes it: `origin/main`. */
  name: string;
  /** Without the remote: `main`. */
  bareName: string;
  oid: string;
  checkedOut: boolean;
  /** The ref that a symbolic one such as `origin/HEAD` stands for. */
  target: string;
}

export async function listBranches(git: Git): Promise<Branch[]> {
  const format = "--format=%(objectname)%00%(refname)%00%(symref)%00%(HEAD)";
  return (await git.lines(["for-each-ref", format, "refs/heads", "refs/remotes"])).map((line) => {
    const [oid = "", ref = "", target = "", marker] = line.split("\0");
    const name = ref.replace(/^refs\/\w+\//, "");
    const bareName = ref.replace(/^refs\/(heads|remotes\/[^/]+)\//, "");
    return { ref, name, bareName, oid, checkedOut: marker === "*", target };
  });
}

/** The branch that a revision names, if it is a plain name. */
export function branchNamed(branches: Branch[], revision: string): Branch | undefined {
  if (revision === "HEAD" || revision === "@") return branches.find(({ checkedOut }) => checkedOut);
  return branches.find(({ ref, name }) => [ref, name, ref.slice("refs/".length)].includes(revision));
}

export function findDefaultBranch(branches: Branch[]): Branch | undefined {
  const byRef = new Map(branches.map((branch) => [branch.ref, branch]));
  // In a fork's clone, pull requests go to `upstream`.
  const places = ["refs/remotes/upstream/", "refs/remotes/origin/", "refs/heads/"];
  const usual = ["main", "master", "trunk", "develop"];
  const candidates = [
    ...places.flatMap((place) => [byRef.get(`${place}HEAD`)?.target, ...usual.map((name) => place + name)]),
    ...branches.map(({ target }) => target),
  ];
  return candidates.map((ref) => byRef.get(ref ?? "")).find(Boolean);
}

/** `howToName` tells how the command at hand is given a base. */
export async function requireDefaultBranch(git: Git, howToName: string): Promise<Branch> {
  const branch = findDefaultBranch(await listBranches(git));
  if (branch) return branch;
  throw usageError(
    `Cannot tell the default branch. ${howToName}. A clone of one branch must fetch the base first.`,
  );
}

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
