import { groupBy } from "../../group-by.js";
import { changedLines, numberedLines } from "../../git/patch.js";
import { commit, say } from "../../phrase.js";
import type { Hunk, Note } from "../../report/model.js";
import type { Comparison } from "../comparison.js";
import { findMergeEdits } from "../history/merges/merge-edits.js";

export async function noteMergeEdits(comparison: Comparison): Promise<void> {
  for (const { merge, dropped, edited } of await findMergeEdits(comparison)) {
    for (const edit of [...dropped, ...edited].filter(({ file }) => !file.generated)) {
      const { hunks } = edit.file;
      // A line that the diff has twice could be the merge's in either place.
      const copies = groupBy(hunks.flatMap(changedLines), (line) => line);
      const isCertain = (line: string): boolean =>
        edit.lines.has(line) && /\w/.test(line) && copies.get(line)?.length === 1;
      for (const hunk of hunks.filter(({ notes }) => !notes.some(({ kind }) => kind === "merge-edit"))) {
        const at = lineThat(hunk, isCertain);
        if (!at) continue;
        const isWhole = changedLines(hunk).every((line) => edit.lines.has(line) || !/\w/.test(line));
        const what = isWhole ? "this" : `${at.side === "old" ? "the removal of " : ""}line ${at.line}`;
        const text = dropped.includes(edit)
          ? say`This undoes work that merge ${commit(merge.oid)} should have brought in.`
          : say`Only merge ${commit(merge.oid)} explains ${what}: a clean merge would not have made it.`;
        // An edit in a merge mostly adapts the branch to its base, and the diff shows it like any other.
        const weight = dropped.includes(edit) ? "finding" : "context";
        hunk.notes.push({ kind: "merge-edit", weight, text, at });
      }
    }
  }
}

function lineThat({ blocks, lines }: Hunk, passes: (line: string) => boolean): Note["at"] {
  for (const block of blocks) {
    for (const side of ["new", "old"] as const) {
      const found = numberedLines(block, side).findLast(({ index }) => passes(lines[index]!));
      if (found) return { side, line: found.line };
    }
  }
  return undefined;
}
