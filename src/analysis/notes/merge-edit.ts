import { commit, say } from "../../phrase.js";
import type { Comparison } from "../comparison.js";
import { findMergeEdits } from "../history/merge-edits.js";

export async function noteMergeEdits(comparison: Comparison): Promise<void> {
  for (const { merge, dropped, edited } of await findMergeEdits(comparison)) {
    for (const edit of [...dropped, ...edited]) {
      const text = dropped.includes(edit)
        ? say`This undoes work that merge ${commit(merge.oid)} should have brought in.`
        : say`Only merge ${commit(merge.oid)} explains this: a clean merge would not have made it.`;
      for (const { lines, notes } of edit.file.generated ? [] : edit.file.hunks) {
        if (notes.some(({ kind }) => kind === "merge-edit") || !lines.some((line) => edit.lines.has(line)))
          continue;
        notes.push({ kind: "merge-edit", weight: "finding", text });
      }
    }
  }
}
