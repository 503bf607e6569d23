import { code, joined, type Phrase, say } from "../../phrase.js";
import type { Warning } from "../../report/model.js";
import type { Comparison } from "../comparison.js";
import { tryMerging } from "../history/base-side.js";
import type { SemanticConflict } from "../references/merging.js";
import { tellEach } from "../references/places.js";
import { findSemanticConflicts } from "../references/semantic-conflicts.js";
import { adviseRestacking, mergeTheBase, shellWord } from "../repairs/commands.js";
import { trunkSemanticConflicts } from "../trunk.js";

/** With more, the command is too long to read, and searches everywhere instead. */
const MOST_PATHS = 20;

const tell = (conflicts: SemanticConflict[]): Phrase =>
  tellEach(
    conflicts,
    ({ text }) => text,
    ({ word }) => word,
  );

export async function semanticConflict(comparison: Comparison): Promise<Warning | undefined> {
  const conflicts = await findSemanticConflicts(comparison);
  const onTrunk = await trunkSemanticConflicts(comparison);
  const { trunk } = await comparison.surroundings;
  const sentences: Phrase[] = [];
  if (conflicts.length > 0) {
    const opening = (await tryMerging(comparison))!.clean
      ? "This merges cleanly, but the result is broken."
      : "Beside its conflicts, the merge is broken where git sees none.";
    sentences.push([opening], tell(conflicts));
  }
  if (trunk && onTrunk.length > 0) {
    const opening = say`On ${code(trunk.name)}, this layer is broken where git sees no conflict.`;
    sentences.push(opening, tell(onTrunk), adviseRestacking(trunk.name));
  }
  if (sentences.length === 0) return undefined;
  const fix = conflicts.length > 0 ? await repairOf(comparison, conflicts) : undefined;
  return { code: "semantic-conflict", severity: "warning", text: joined(sentences, " "), fix };
}

async function repairOf(comparison: Comparison, conflicts: SemanticConflict[]): Promise<string[]> {
  const words = [...new Set(conflicts.map(({ word }) => `-e ${shellWord(word)}`))];
  const paths = [...new Set(conflicts.flatMap((conflict) => conflict.paths))];
  const within =
    paths.length > MOST_PATHS ? "" : ` -- ${paths.map((path) => shellWord(`:/${path}`)).join(" ")}`;
  return [...(await mergeTheBase(comparison)), `git --no-pager grep -nwF ${words.join(" ")}${within}`];
}
