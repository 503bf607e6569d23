import { started } from "../../started.js";
import type { Comparison } from "../comparison.js";
import { baseChanges } from "../history/base-side.js";
import { allHunks } from "../../report/model.js";
import { noteBaseChanges } from "./base-changed.js";
import { noteConflicts } from "./conflict.js";
import { noteConflictMarkers } from "./conflict-marker.js";
import { noteMergeEdits } from "./merge-edit.js";
import { noteMoves } from "./moved.js";
import { noteWhatIsOnBase } from "./on-base.js";
import { noteRepeatedEdits } from "./repeated.js";
import { noteWhitespace } from "./whitespace.js";

type Rule = (comparison: Comparison) => Promise<void>;

/** In order: a line keeps the first mark that it gets. */
const RULES: Rule[] = [
  noteConflictMarkers,
  noteWhatIsOnBase,
  noteWhitespace,
  noteMoves,
  noteRepeatedEdits,
  noteConflicts,
  noteMergeEdits,
  noteBaseChanges,
];

const WEIGHTIEST_FIRST = ["trouble", "shortcut", "echo"];

export async function addNotes(comparison: Comparison): Promise<void> {
  // Git can read the base's side while the head's is being parsed.
  void started(baseChanges(comparison));
  for (const rule of RULES) await rule(comparison);
  for (const { hunk } of allHunks(await comparison.files)) {
    hunk.notes.sort(
      (one, other) => WEIGHTIEST_FIRST.indexOf(one.weight) - WEIGHTIEST_FIRST.indexOf(other.weight),
    );
  }
}
