import { count, joined, say } from "../../phrase.js";
import type { Warning } from "../../report/model.js";
import type { Comparison } from "../comparison.js";
import { tryMerging } from "../history/base-side.js";
import { findClashes } from "../references/clashes.js";
import { mergeTheBase, shellWord } from "../repairs/commands.js";

const MOST_TOLD = 5;
const MOST_PATHS = 20;

export async function semanticConflict(comparison: Comparison): Promise<Warning | undefined> {
  const clashes = await findClashes(comparison);
  if (clashes.length === 0) return undefined;
  const opening = (await tryMerging(comparison))!.clean
    ? "This merges cleanly, but the result is broken."
    : "Beside its conflicts, the merge is broken where git sees none.";
  const rest =
    clashes.length > MOST_TOLD ? ` And so for ${count(clashes.length - MOST_TOLD, "more name")}.` : "";
  const words = [...new Set(clashes.map(({ word }) => `-e ${shellWord(word)}`))];
  const paths = [...new Set(clashes.flatMap((clash) => clash.paths))];
  const within =
    paths.length > MOST_PATHS ? "" : ` -- ${paths.map((path) => shellWord(`:/${path}`)).join(" ")}`;
  return {
    code: "semantic-conflict",
    severity: "warning",
    text: say`${opening} ${joined(
      clashes.slice(0, MOST_TOLD).map(({ text }) => text),
      " ",
    )}${rest}`,
    fix: [...(await mergeTheBase(comparison)), `git --no-pager grep -nwF ${words.join(" ")}${within}`],
  };
}
