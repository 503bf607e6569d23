import { firstIndex } from "../../first-index.js";
import { type Block, originalPath } from "../../git/patch.js";
import { groupBy } from "../../group-by.js";
import type { Phrase, Place } from "../../phrase.js";
import type { Note } from "../../report/model.js";
import type { Comparison } from "../comparison.js";
import { describeBrokenUses, findBrokenUses } from "../references/broken-uses.js";
import { findSemanticConflicts } from "../references/semantic-conflicts.js";
import { trunkSemanticConflicts } from "../trunk.js";

/** Puts each semantic conflict and broken reference on the hunk that causes it. */
export async function noteReferences(comparison: Comparison): Promise<void> {
  const { warnings } = comparison.settings;
  const [files, conflicts, onTrunk, broken] = await Promise.all([
    comparison.files,
    warnings["semantic-conflict"] === "off" ? [] : findSemanticConflicts(comparison),
    warnings["semantic-conflict"] === "off" ? [] : trunkSemanticConflicts(comparison),
    warnings["broken-reference"] === "off" ? [] : findBrokenUses(comparison),
  ]);
  const byPath = { old: groupBy(files, originalPath), new: groupBy(files, ({ path }) => path) };
  const noteAt = ({ path, side, line }: Place, kind: Note["kind"], text: Phrase): void => {
    const hunks = byPath[side].get(path)?.[0]!.hunks ?? [];
    const startOf = ({ oldLine, newLine }: Block): number => (side === "old" ? oldLine : newLine);
    const endOf = (block: Block): number => startOf(block) + (side === "old" ? block.removed : block.added);
    const hunk = hunks[firstIndex(hunks, ({ blocks }) => endOf(blocks.at(-1)!) > line)];
    if (hunk?.blocks.some((block) => startOf(block) <= line && line < endOf(block)))
      hunk.notes.push({ kind, weight: "finding", text, at: { side, line } });
  };
  for (const { text, inHead } of [...conflicts, ...onTrunk]) noteAt(inHead, "semantic-conflict", text);
  for (const one of broken) noteAt(one.cause.at, "broken-reference", describeBrokenUses(one));
}
