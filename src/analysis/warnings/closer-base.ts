import { sizeBetween } from "../../git/diff.js";
import { findMergeBases } from "../../git/history.js";
import { code, say, size } from "../../phrase.js";
import type { Warning } from "../../report/model.js";
import type { Comparison } from "../comparison.js";
import { findClosestBranch } from "../history/closest-branch.js";
import { landedIds } from "../history/landed/landing.js";
import { findLandings } from "../history/landed/landings.js";
import { offerRemoval } from "../repairs/foreign-commits.js";

export async function closerBase(comparison: Comparison): Promise<Warning | undefined> {
  const { sandbox, base, head } = comparison;
  const [{ ahead }, closest] = await Promise.all([comparison.history, findClosestBranch(comparison)]);
  if (!closest) return undefined;
  const { branch, commits } = closest;

  // A parent that has landed, or a branch left on the base's old commits, is another warning's business.
  const { landed, rewritten } = await findLandings(comparison);
  const explained = new Set([...landedIds(landed), ...(rewritten?.commits ?? [])]);
  if (!branch.longLived && [...commits].every((oid) => explained.has(oid))) return undefined;

  const [mergeBase = branch.oid] = await findMergeBases(sandbox.git, branch.oid, head.oid);
  const against = size(await sizeBetween(sandbox.git, mergeBase, head.oid));
  const name =
    branch.pull === undefined
      ? say`${code(branch.name)}`
      : say`${{ pull: branch.pull }} (${code(branch.name)})`;
  const share = say`${commits.size} of these ${ahead} commits`;
  if (branch.upstreamOfBase) {
    const text = say`${code(base.name)} is behind ${name}, which has ${share}. Against that the change is ${against}. Update ${code(base.name)}, or make ${name} the base.`;
    return { code: "closer-base", severity: "warning", text };
  }
  if (!branch.longLived) {
    const text = say`This is stacked on ${name}, which has ${share}. Against it the change is ${against}.`;
    return { code: "closer-base", severity: "notice", text };
  }
  if ((await comparison.surroundings).repair.headIsShared) {
    const text = say`${share} belong to ${name}, against which the change is ${against}. Check that ${code(base.name)} is the base you meant.`;
    return { code: "closer-base", severity: "warning", text };
  }
  const offer = await offerRemoval(comparison, "closer-base");
  const leaving = offer.size && size(offer.size) !== against ? `, which leaves ${size(offer.size)}` : "";
  return {
    code: "closer-base",
    severity: "warning",
    text: say`${share} belong to ${name}, against which the change is ${against}. Make that the base, or move your own commits onto ${code(base.name)}${leaving}.${offer.caveat}`,
    fix: offer.fix,
  };
}
