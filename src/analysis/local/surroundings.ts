import { type Branch, branchNamed, formerTips } from "../../git/branches.js";
import { deathOf, type DefaultBranch } from "../../git/default-branch.js";
import type { Revision } from "../../git/revisions.js";
import type { Git } from "../../git/run.js";
import type { Surroundings } from "../comparison.js";
import { commitWord, shellWord } from "../repairs/commands.js";

const LONG_LIVED =
  /^(main|master|trunk|dev|devel|develop|development|next|staging|prod|production|(releases?|stable|maint|support)([-/_][v\d].*)?|v\d+(\.\d+)*|v?\d+(\.\d+)*\.(\d+|x)|.*\d-stable)$/;

export function isLongLived(branch: string): boolean {
  return LONG_LIVED.test(branch);
}

export interface KnownBranches {
  branches: Branch[];
  defaultBranch: DefaultBranch;
}

/** The surroundings of a range in a user's clone, from its branches and reflog. */
export async function localSurroundings(
  git: Git,
  base: Revision,
  head: Revision,
  { branches, defaultBranch }: KnownBranches,
): Promise<Surroundings> {
  const baseBranch = branchNamed(branches, base.name);
  const named = branchNamed(branches, head.name);
  // A commit id or `origin/HEAD` may stand for any branch that is at that commit.
  const heads = named && !named.target ? [named] : branches.filter(({ oid }) => oid === head.oid);
  const headName = (named ?? heads[0])?.bareName;
  const defaultName = defaultBranch.branch?.bareName;
  const lasts = (name: string | undefined): boolean =>
    name !== undefined && (name === defaultName || isLongLived(name));

  // A long-lived head has topics merged into it and releases cut from it; it is based on neither.
  const candidateBases = (lasts(headName) ? [] : branches)
    .filter(({ target, oid, bareName }) => !target && oid !== base.oid && !isCopyOf(bareName, headName))
    .filter((branch) => !deathOf(defaultBranch.dead, branch))
    .map(({ name, oid, bareName }) => ({
      name,
      oid,
      longLived: lasts(bareName),
      upstreamOfBase: name !== bareName && bareName === baseBranch?.name,
    }));
  // A name such as HEAD~3 would mean another commit once a repair has moved HEAD.
  const stableName = baseBranch && !/^(-|HEAD$|@$)/.test(base.name) ? base.name : base.oid;
  return {
    candidateBases,
    formerBaseTips: baseBranch ? await formerTips(git, baseBranch) : [],
    formerTipsWerePublished: baseBranch?.ref.startsWith("refs/remotes/") ?? false,
    baseRemote: /^refs\/remotes\/([^-/][^/]*)\//.exec(baseBranch?.ref ?? "")?.[1],
    repair: {
      prepare: [],
      base: shellWord(stableName),
      enterHead: commandToEnter(branches, head),
      headIsShared: heads.some(({ bareName }) => lasts(bareName)),
    },
  };
}

function commandToEnter(branches: Branch[], head: Revision): string | undefined {
  const branch = branchNamed(branches, head.name);
  if (branch?.ref.startsWith("refs/heads/"))
    return branch.checkedOut
      ? undefined
      : `git switch ${branch.name.startsWith("-") ? "-- " : ""}${shellWord(branch.name)}`;
  const isHere = /^(HEAD|@)$/.test(head.name) || branchNamed(branches, "HEAD")?.oid === head.oid;
  return isHere ? undefined : `git switch --detach ${commitWord(head.oid)}`;
}

/** The same branch on a remote, or a backup such as `topic-old` or `backup/topic`. */
function isCopyOf(name: string, original: string | undefined): boolean {
  if (original === undefined || !name.includes(original)) return false;
  const rest = name.replace(original, "").split(/[-_./]/);
  return rest.every((word) =>
    /^(backup|bak|old|orig|copy|saved?|tmp|wip|before|pre|rebase|v)?\d*$/.test(word),
  );
}
