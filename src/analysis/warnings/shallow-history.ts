import { code, commit, say } from "../../phrase.js";
import type { Warning } from "../../report/model.js";
import type { Comparison } from "../comparison.js";
import { shellWord } from "../repairs/commands.js";

/** When all of the commits that only one side has are present, deeper history cannot change the merge base. */
export async function shallowHistory(comparison: Comparison): Promise<Warning | undefined> {
  const { base, head, mergeBases, history, surroundings } = comparison;
  if (!(await history).reachesShallowEdge) return undefined;
  const doubt = mergeBases[0] ? say`be sure that ${commit(mergeBases[0])} is` : say`find`;
  const { baseRemote } = await surroundings;
  return {
    code: "shallow-history",
    severity: "error",
    text: say`This clone is too shallow to ${doubt} the merge base of ${code(base.name)} and ${code(head.name)}. Fetch the rest of its history.`,
    fix: [`git fetch --unshallow${baseRemote ? ` ${shellWord(baseRemote)}` : ""}`],
  };
}
