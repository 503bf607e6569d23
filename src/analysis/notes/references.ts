import { originalPath } from "../../git/patch.js";
import type { Phrase, Place } from "../../phrase.js";
import type { ChangedFile, Note } from "../../report/model.js";
import type { Comparison } from "../comparison.js";
import { findClashes } from "../references/clashes.js";
import { findBrokenReferences } from "../references/faults.js";
import { describeFault } from "../references/wording.js";

/** Puts each semantic conflict and broken reference on the hunk that causes it. */
export async function noteReferences(comparison: Comparison): Promise<void> {
  const [files, clashes, faults] = await Promise.all([
    comparison.files,
    findClashes(comparison),
    findBrokenReferences(comparison),
  ]);
  const isOn = (kind: "semantic-conflict" | "broken-reference"): boolean =>
    comparison.settings.warnings[kind] !== "off";
  for (const { text, inHead } of isOn("semantic-conflict") ? clashes : [])
    noteAt(files, inHead[0]!, "semantic-conflict", text);
  for (const fault of isOn("broken-reference") ? faults : [])
    noteAt(files, fault.hazard.at, "broken-reference", describeFault(fault));
}

function noteAt(files: ChangedFile[], { path, side, line }: Place, kind: Note["kind"], text: Phrase): void {
  const file = files.find((one) => (side === "old" ? originalPath(one) : one.path) === path);
  const hunk = file?.hunks.find(({ blocks }) =>
    blocks.some(({ oldLine, removed, newLine, added }) =>
      side === "old"
        ? oldLine <= line && line < oldLine + removed
        : newLine <= line && line < newLine + added,
    ),
  );
  hunk?.notes.push({ kind, weight: "finding", text, at: { side, line } });
}
