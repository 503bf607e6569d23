import { say } from "../../phrase.js";
import type { Warning } from "../../report/model.js";
import type { Comparison } from "../comparison.js";
import { tryMerging } from "../history/base-side.js";
import { tellEach } from "../references/places.js";
import { findSemanticConflicts } from "../references/semantic-conflicts.js";
import { mergeTheBase, shellWord } from "../repairs/commands.js";

/** With more, the command is too long to read, and searches everywhere instead. */
const MOST_PATHS = 20;

export async function semanticConflict(comparison: Comparison): Promise<Warning | undefined> {
  const conflicts = await findSemanticConflicts(comparison);
  if (conflicts.length === 0) return undefined;
  const opening = (await tryMerging(comparison))!.clean
    ? "This merges cleanly, but the result is broken."
    : "Beside its conflicts, the merge is broken where git sees none.";
  const words = [...new Set(conflicts.map(({ word }) => `-e ${shellWord(word)}`))];
  const paths = [...new Set(conflicts.flatMap((conflict) => conflict.paths))];
  const within =
    paths.length > MOST_PATHS ? "" : ` -- ${paths.map((path) => shellWord(`:/${path}`)).join(" ")}`;
  return {
    code: "semantic-conflict",
    severity: "warning",
    text: say`${opening} ${tellEach(
      conflicts,
      ({ text }) => text,
      ({ word }) => word,
    )}`,
    fix: [...(await mergeTheBase(comparison)), `git --no-pager grep -nwF ${words.join(" ")}${within}`],
  };
}
