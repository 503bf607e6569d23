import { code, list, say } from "../../phrase.js";
import type { Warning } from "../../report/model.js";
import type { Comparison } from "../comparison.js";
import { tryMerging } from "../history/base-side.js";
import { findLandings } from "../history/landed/landings.js";
import { mergeTheBase } from "../repairs/commands.js";

/** The author must open each, so more are named than in other warnings. */
const MOST_FILES_NAMED = 10;

export async function conflicts(comparison: Comparison): Promise<Warning | undefined> {
  const merge = await tryMerging(comparison);
  if (!merge || merge.clean) return undefined;
  const files = merge.conflicts.map(({ kind, paths }) => say`${code(paths[0] ?? "")} (${kind})`);
  const { landed, rewritten } = await findLandings(comparison);
  // Old copies of the base's commits are the likely cause, and merging would keep them.
  const hasOldCopies = landed.some(({ how }) => how !== "edited") || rewritten !== undefined;
  const { headIsShared } = (await comparison.surroundings).repair;
  return {
    code: "conflicts",
    severity: "warning",
    text: say`Merging into ${code(comparison.base.name)} conflicts${files.length > 0 ? say` in ${list(files, MOST_FILES_NAMED)}` : ""}.`,
    fix: hasOldCopies && !headIsShared ? undefined : await mergeTheBase(comparison),
  };
}
