import { diffTrees } from "../../git/diff.js";
import { throwawayCommits } from "../../git/merge.js";
import type { Sandbox } from "../../git/sandbox.js";
import { short } from "../../phrase.js";
import type { Analysis } from "../../report/model.js";
import { analyzeRange } from "../analyze.js";
import { type InterdiffRequest, replayOld } from "./interdiff.js";

/**
 * An interdiff for the reading view, with its folds and notes. Every line of the new side is the head's own, under its
 * own number, so a resolved conflict is shown as `git show --remerge-diff` shows it, and not as a diff of two patches.
 */
export async function analyzeSince(
  sandbox: Sandbox,
  request: InterdiffRequest & { paths?: string[] },
): Promise<Analysis> {
  const { old, new: head, rules, surroundings, paths } = request;
  const { newBase, tree, conflicted } = await replayOld(sandbox, request);
  const [replayed = old.oid] = await throwawayCommits(sandbox, tree ? [{ parent: newBase, tree }] : []);
  const base = { name: short(old.oid), oid: replayed };
  const [analysis, whole] = await Promise.all([
    analyzeRange(sandbox, { base, head, direct: true, rules, surroundings, paths }),
    diffTrees(sandbox.git, newBase, head.oid),
  ]);
  const since = { old, baseMoved: tree !== undefined, conflicted: [...conflicted], wholeChange: whole.files };
  return { ...analysis, since };
}
