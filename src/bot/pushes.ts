import { type Push, pushOf, watchAfter } from "../analysis/footprint/push.js";
import { mayMeet } from "../analysis/footprint/footprint.js";
import type { Pull } from "../github/pulls.js";
import { type Checked, rulesOf, stateOf } from "./checked.js";
import type { Fetched, Scene } from "./scene.js";
import { trunkNameOf } from "./stack.js";
import { surroundingsOf } from "./surroundings.js";

/** What has happened to a branch since each of some earlier tips. */
export interface Pushes {
  branch: string;
  oid: string;
  rules: string;
  /** A tip is left out if the push since then may change any result. */
  since: Record<string, Push>;
}

export async function readPushes(scene: Scene, tips: string[]): Promise<Pushes> {
  const { sandbox, base } = scene;
  const since: Pushes["since"] = {};
  for (const tip of tips) {
    const push = await pushOf(sandbox, tip, base.oid);
    if (push) since[tip] = push;
  }
  return { branch: base.name, oid: base.oid, rules: rulesOf(scene), since };
}

/** The same result, as of the branch's new tip. Nothing if it may no longer hold. */
export function checkedAfter(
  pushes: Pushes,
  checked: Checked,
  fetched: Pick<Fetched, "pull" | "refs">,
  others: Pull[],
): Checked | undefined {
  const { branch, oid, rules, since } = pushes;
  if (checked.state !== stateOf(fetched.pull) || checked.rules !== rules) return undefined;
  // The layer below decides which of the trunk's changes are still to come.
  if (trunkNameOf(fetched.pull) && branch === fetched.pull.baseBranch) return undefined;
  if (checked.isIgnored) return checked;
  const before = checked.against.find((one) => one.branch === branch);
  const push = before && since[before.oid];
  const watch = push && before.watch && watchAfter(push, checked.footprint, before.watch);
  const ownCommits = checked.against[0]!.watch?.commits;
  if (!watch || !ownCommits || (before.footprint && mayMeet(before.footprint, push.footprint)))
    return undefined;
  // No webhook of this pull request tells that one which it is stacked on has been opened.
  const { candidateBases } = surroundingsOf(fetched, others, undefined);
  if (candidateBases.some((one) => ownCommits.includes(one.oid, 1))) return undefined;
  return {
    ...checked,
    against: checked.against.map((one) => (one === before ? { ...one, oid, watch } : one)),
  };
}
