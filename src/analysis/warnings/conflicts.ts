import type { Conflict } from "../../git/merge.js";
import { code, joined, list, type Phrase, say } from "../../phrase.js";
import type { Warning } from "../../report/model.js";
import type { Comparison } from "../comparison.js";
import { tryMerging } from "../history/base-side.js";
import { findLandings } from "../history/landed/landings.js";
import { adviseRestacking, mergeTheBase } from "../repairs/commands.js";
import { trunkConflicts } from "../trunk.js";

/** The author must open each, so more are named than in other warnings. */
const MOST_FILES_NAMED = 10;

function inFiles(found: Conflict[]): Phrase {
  const files = found.map(({ kind, paths }) => say`${code(paths[0] ?? "")} (${kind})`);
  return files.length > 0 ? say` in ${list(files, MOST_FILES_NAMED)}` : [];
}

export async function conflicts(comparison: Comparison): Promise<Warning | undefined> {
  const [merge, onTrunk] = await Promise.all([tryMerging(comparison), trunkConflicts(comparison)]);
  const { trunk } = await comparison.surroundings;
  const sentences: Phrase[] = [];
  if (merge?.clean === false)
    sentences.push(say`Merging into ${code(comparison.base.name)} conflicts${inFiles(merge.conflicts)}.`);
  if (trunk && onTrunk.length > 0) {
    const where = say`This layer conflicts with ${code(trunk.name)}${inFiles(onTrunk)}.`;
    sentences.push(where, adviseRestacking(trunk.name));
  }
  if (sentences.length === 0) return undefined;
  const fix = merge?.clean === false ? await repairOf(comparison) : undefined;
  return { code: "conflicts", severity: "warning", text: joined(sentences, " "), fix };
}

async function repairOf(comparison: Comparison): Promise<string[] | undefined> {
  const { landed, rewritten } = await findLandings(comparison);
  // Old copies of the base's commits are the likely cause, and merging would keep them.
  const hasOldCopies = landed.some(({ how }) => how !== "edited") || rewritten !== undefined;
  const { headIsShared } = (await comparison.surroundings).repair;
  return hasOldCopies && !headIsShared ? undefined : mergeTheBase(comparison);
}
