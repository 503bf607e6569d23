import { isLongLived } from "../analysis/local/surroundings.js";
import type { Client } from "../github/client.js";
import { findPulls, PAGE, type Pull } from "../github/pulls.js";

/** Such a branch is no layer, even while a pull request from it is open. */
export const isTrunk = (branch: string, defaultBranch: string): boolean =>
  branch === defaultBranch || isLongLived(branch);

const hasTrunkAsBase = ({ baseBranch, stack, repository }: Pull): boolean =>
  stack ? stack.trunk === baseBranch : isTrunk(baseBranch, repository.defaultBranch);

/** A fork's branch only has the same name as one here. */
export const mayCarryLayers = ({ fromFork, headBranch, repository }: Pull): boolean =>
  !fromFork && !isTrunk(headBranch, repository.defaultBranch);

/** The nearest first. There are none if the bases go round in a circle. */
function layersBelow(pull: Pull, open: Pull[]): Pull[] {
  const layers = [pull];
  for (let lowest = pull; !hasTrunkAsBase(lowest);) {
    const { baseBranch } = lowest;
    const carriers = open
      .filter((other) => other.headBranch === baseBranch && mayCarryLayers(other))
      .sort((one, other) => one.number - other.number);
    if (carriers.length === 0) break;
    // One branch can be proposed to several.
    const next =
      carriers.find((one) => one.baseBranch === one.repository.defaultBranch) ??
      carriers.find((one) => layers.every((layer) => layer.baseBranch !== one.baseBranch));
    if (!next || (!pull.fromFork && next.baseBranch === pull.headBranch)) return [];
    layers.push((lowest = next));
  }
  return layers.slice(1);
}

/** The pull requests into a branch, then those into theirs, and so on. */
function levelsOn(branch: string, open: Pull[]): Pull[][] {
  const [levels, seen]: [Pull[][], Set<string>] = [[], new Set()];
  for (let branches = [branch]; ;) {
    for (const name of branches) seen.add(name);
    const level = open.filter(({ baseBranch }) => branches.includes(baseBranch));
    if (level.length === 0) return levels;
    levels.push(level);
    branches = level.flatMap((one) =>
      mayCarryLayers(one) && !seen.has(one.headBranch) ? one.headBranch : [],
    );
  }
}

/** The pull requests whose stack runs through a branch. */
export function layersAround(branch: string, open: Pull[]): Pull[] {
  const carriers = open.filter((pull) => pull.headBranch === branch && mayCarryLayers(pull));
  const below = carriers.flatMap((pull) => layersBelow(pull, open));
  return [...new Set([...below, ...carriers, ...levelsOn(branch, open).flat()])];
}

/** The pull request with its place in a stack, whether GitHub keeps that or only the bases show it. */
export function stackedAmong(pull: Pull, all: Pull[]): Pull {
  // A bottom layer is never worth a second page of them, and with some unknown, its stack's size would be a guess.
  const open = hasTrunkAsBase(pull) && all.length >= PAGE.per_page ? [] : all;
  const below = layersBelow(pull, open);
  const levels = mayCarryLayers(pull) ? levelsOn(pull.headBranch, open) : [];
  const above = levels.flat().some(({ number }) => number === pull.number) ? [] : levels;
  if (!pull.stack && below.length + above.length === 0) return pull;
  const lowest = below.at(-1) ?? pull;
  const stack = {
    trunk: (pull.stack ?? lowest.stack)?.trunk ?? lowest.baseBranch,
    position: pull.stack?.position ?? below.length + 1,
    size: pull.stack?.size ?? below.length + 1 + above.length,
    below: below[0]?.number,
    above: (above[0] ?? []).map(({ number }) => number).sort((one, other) => one - other),
  };
  return { ...pull, stack };
}

/** `recent` is what `recentOpenPulls` gives, if that is asked for anyway. A pull request into a trunk costs no request. */
export async function findStack(client: Client, pull: Pull, recent?: Promise<Pull[]>): Promise<Pull> {
  if (!pull.open) return { ...pull, stack: undefined };
  const known = await recent;
  const isEnough = hasTrunkAsBase(pull) || (known && known.length < PAGE.per_page);
  return stackedAmong(pull, isEnough ? (known ?? []) : await findPulls(client, pull, {}));
}

/** The branch that a pull request lands on in the end, if that is not its base. */
export const trunkNameOf = ({ stack, baseBranch }: Pull): string | undefined =>
  stack?.trunk === baseBranch ? undefined : stack?.trunk;
