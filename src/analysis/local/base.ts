import { branchNamed, listBranches } from "../../git/branches.js";
import { deathOf, findDefaultBranch, requireBranch } from "../../git/default-branch.js";
import type { Git } from "../../git/run.js";
import type { KnownBranches } from "./surroundings.js";

export interface LocalBase extends KnownBranches {
  name: string;
  /** Why this may not be the base that the user means, and what to do about it. */
  doubt?: string;
  /** The base may be a dead or a wrong branch, so no repair may lead onto it. */
  unsafe?: boolean | undefined;
}

/** The base that was `given`, or else the default branch. `howToName` tells how to give one. */
export async function chooseBase(git: Git, given: string | undefined, howToName: string): Promise<LocalBase> {
  const branches = await listBranches(git);
  const found = await findDefaultBranch(git, branches);
  const name = given ?? requireBranch(found, howToName).name;
  const base = { name, branches, defaultBranch: found };
  if (given === undefined) {
    if (!found.doubt) return base;
    const { reason, remedy } = found.doubt;
    const doubt = `Took ${name} for the default branch: ${reason}. ${howToName}, or ${remedy}.`;
    return { ...base, doubt, unsafe: found.unsure };
  }
  // To git, `origin` means `origin/HEAD`.
  const named = branchNamed(branches, given) ?? branchNamed(branches, `${given}/HEAD`);
  const death = named && deathOf(found.dead, named);
  if (!death) return base;
  const doubt = `${name} may be a dead branch: ${death.reason}. Name another base, or ${death.remedy}.`;
  return { ...base, doubt, unsafe: true };
}
