import { code, say } from "../../phrase.js";
import type { Warning } from "../../report/model.js";
import type { Comparison } from "../comparison.js";

export async function noMergeBase({ base, head, history }: Comparison): Promise<Warning | undefined> {
  if ((await history).reachesShallowEdge) return undefined;
  return {
    code: "no-merge-base",
    severity: "error",
    text: say`${code(base.name)} and ${code(head.name)} have no merge base: their histories are unrelated, so there is no diff to show. Choose another base, or start a branch from ${code(base.name)} and cherry-pick your commits onto it.`,
  };
}
