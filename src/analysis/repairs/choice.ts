import { movesTheBranch, type Warning } from "../../report/model.js";
import type { Comparison } from "../comparison.js";
import { tryMerging } from "../history/base-side.js";
import { mergeTheBase } from "./commands.js";
import { describeStop, rehearseMerge } from "./rehearsal.js";

/** Leaves the repairs that can all be run. A merge that will stop says so, unless `conflicts` already does. */
export async function withOneRepair(comparison: Comparison, warnings: Warning[]): Promise<Warning[]> {
  const rebuilding = warnings.find(({ fix }) => fix && movesTheBranch(fix));
  if (rebuilding) {
    // Merging would work against it, and the merge commit that dropped work goes with it.
    const stays = (warning: Warning): boolean => warning === rebuilding || warning.code === "shallow-history";
    return warnings.map((warning) => (stays(warning) ? warning : { ...warning, fix: undefined }));
  }
  if (warnings.some(({ code }) => code === "conflicts") && (await tryMerging(comparison))?.clean === false)
    return warnings;
  const merge = (await mergeTheBase(comparison)).join();
  const merging = warnings.find(({ fix }) => fix?.join() === merge);
  const stop = merging && merging.code !== "already-merged" && (await rehearseMerge(comparison))?.stop;
  return warnings.map((warning) =>
    stop && warning === merging ? { ...warning, text: [...warning.text, ...describeStop(stop)] } : warning,
  );
}
