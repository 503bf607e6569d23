import { code, commit, count, list, type Phrase, say } from "../../phrase.js";
import type { Warning } from "../../report/model.js";
import type { Comparison } from "../comparison.js";
import { type FileEdit, findMergeEdits, type MergeEdits } from "../history/merges/merge-edits.js";
import { commitWord } from "../repairs/commands.js";
import { describeStop } from "../repairs/rehearsal.js";
import { restoreDropped } from "../repairs/restore.js";

/** Each merge takes a sentence. */
const MOST_TOLD = 3;

export async function mergeEdits(comparison: Comparison): Promise<Warning | undefined> {
  const findings = await findMergeEdits(comparison);
  const serious = findings.filter(({ dropped, edited }) => dropped.length + edited.length > 0);
  const resolutions = findings.filter(({ resolved }) => resolved.length > 0);
  const told = (serious.length > 0 ? serious : resolutions).slice(0, MOST_TOLD);
  if (told.length === 0) return undefined;
  const words = told.map(({ merge }) => commitWord(merge.oid)).join(" ");
  const look = say`${code(`git show --remerge-diff ${words}`)} shows how.`;

  if (serious.length === 0) {
    const paths = [...new Set(resolutions.flatMap(({ resolved }) => resolved))];
    const merges = list(
      resolutions.map(({ merge }) => commit(merge.oid)),
      MOST_TOLD,
    );
    const text = say`Conflicts in ${list(paths.map(code))} were resolved in ${merges}. ${look}`;
    return { code: "merge-edits", severity: "notice", text };
  }
  const more =
    serious.length > MOST_TOLD
      ? `There are edits in ${count(serious.length - MOST_TOLD, "more merge")}. `
      : "";
  const { commands, stop } = (await restoreDropped(comparison, serious)) ?? {};
  return {
    code: "merge-edits",
    severity: "warning",
    text: say`${serious.slice(0, MOST_TOLD).flatMap(describe)}${more}${look}${stop ? describeStop(stop) : ""}`,
    fix: commands,
  };
}

function describe({ merge, dropped, edited }: MergeEdits): Phrase {
  const names = (edits: FileEdit[]): Phrase => list(edits.map(({ file }) => code(file.path)));
  const deeds = [
    ...(dropped.length > 0 ? [say`drops the merged side's changes to ${names(dropped)}`] : []),
    ...(edited.length > 0 ? [say`makes changes to ${names(edited)} that a clean merge would not`] : []),
  ];
  return say`Merge ${commit(merge.oid)} ${list(deeds)}. `;
}
