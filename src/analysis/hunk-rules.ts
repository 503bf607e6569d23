import { allHunks } from "../report/model.js";
import { started } from "../started.js";
import { addScopes } from "./symbols/scopes.js";
import { addSymbols } from "./symbols/symbols.js";
import { addTests } from "./symbols/tests.js";
import { addUntested } from "./symbols/untested.js";
import { addPackages, addScripts, addSubmoduleReturns, addUnanalysed } from "./files/facts.js";
import { addImportChanges } from "./files/imports.js";
import type { Comparison } from "./comparison.js";
import { basePatch } from "./history/base-side.js";
import { type Rule, runRule } from "./rule.js";
import { noteBaseChanges } from "./notes/base-changed.js";
import { findCallers, noteCallers } from "./notes/callers.js";
import { noteConflictMarkers } from "./notes/conflict-marker.js";
import { noteConflicts } from "./notes/conflict.js";
import { noteContext } from "./notes/context.js";
import { noteFormatting } from "./marks/formatting.js";
import { noteLeftovers } from "./notes/leftover.js";
import { noteMergeEdits } from "./notes/merge-edit.js";
import { noteMoves } from "./marks/moved/index.js";
import { noteWhatIsOnBase } from "./marks/on-base.js";
import { noteReferences } from "./notes/references.js";
import { noteRepeatedEdits } from "./marks/repeated/index.js";
import { noteUndoing, prepareUndoing } from "./notes/undoes.js";

/** In order: a line keeps the first mark that it gets. */
const RULES: Record<string, Rule> = {
  "conflict-marker": noteConflictMarkers,
  "on-base": noteWhatIsOnBase,
  formatting: noteFormatting,
  moved: noteMoves,
  repeated: noteRepeatedEdits,
  conflict: noteConflicts,
  "merge-edit": noteMergeEdits,
  "base-changed": noteBaseChanges,
  references: noteReferences,
  undoes: noteUndoing,
  callers: noteCallers,
  symbols: addSymbols,
  leftover: noteLeftovers,
  scopes: addScopes,
  tests: addTests,
  untested: addUntested,
  imports: addImportChanges,
  unanalysed: addUnanalysed,
  scripts: addScripts,
  packages: addPackages,
  submodules: addSubmoduleReturns,
  context: noteContext,
};

const WEIGHTIEST_FIRST = ["finding", "shortcut", "context", "background", "echo"];

export async function addNotes(comparison: Comparison): Promise<void> {
  // These wait for git and the parser, which can work while the rules before them do.
  void started(basePatch(comparison));
  void started(prepareUndoing(comparison));
  void started(findCallers(comparison));
  for (const [name, rule] of Object.entries(RULES)) await runRule(name, rule, comparison);
  for (const { hunk } of allHunks(await comparison.files)) {
    hunk.notes.sort(
      (one, other) => WEIGHTIEST_FIRST.indexOf(one.weight) - WEIGHTIEST_FIRST.indexOf(other.weight),
    );
  }
}
