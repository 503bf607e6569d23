// The public types. They must not lead to any of Node's, which a user's compiler may lack.
import type { Severity, WarningCode } from "../settings/warning-codes.js";

export type { Severity, WarningCode };

export type NoteKind =
  | "moved"
  | "reordered"
  | "repeated"
  | "whitespace"
  | "on-base"
  | "conflict"
  | "semantic-conflict"
  | "broken-reference"
  | "callers"
  | "base-changed"
  | "merge-edit"
  | "conflict-marker"
  | "undoes"
  | "leftover"
  | "origin";

export interface HunkHeader {
  oldStart: number;
  oldLines: number;
  newStart: number;
  newLines: number;
  /** The text after the second `@@`. */
  section: string;
}

export interface ReportHunk extends HunkHeader {
  /** Made from the path and the changed lines, so it survives a rebase. */
  id: string;
  /** Changed lines that no note proves mechanical. */
  toRead: number;
  /** Which those are, as ranges of line numbers. Present when the hunk is partly mechanical. */
  linesToRead?: Record<"old" | "new", [first: number, last: number][]>;
  /** The names of the declarations around the changed lines. */
  scopes: string[];
  /** A finding says that something may be wrong. Other notes save reading or give background. */
  notes: { kind: NoteKind; message: string; finding: boolean }[];
}

export interface ReportSymbol {
  /** With its class or type, as in "Server.close". A test's name is its title. */
  name: string;
  /** "function", "method", "class", "interface", "type", "enum", "constant", "variable", "field", "test", … */
  kind: string;
  change: "added" | "removed" | "changed" | "renamed" | "moved";
  /** Its parameters or its result. */
  signatureChanged?: boolean;
  oldName?: string;
  /** The file that it moved from. */
  oldPath?: string;
  /** Of its name: on the old side if it is removed, and else on the new. */
  line: number;
}

export interface ReportFile {
  path: string;
  oldPath?: string;
  status: "A" | "M" | "D" | "R" | "T";
  /** Of a rename, in percent. */
  similarity?: number;
  oldMode: string;
  newMode: string;
  /** Null for a binary file. */
  additions: number | null;
  deletions: number | null;
  generated: boolean;
  /** Of a Git LFS pointer: the sizes in bytes of what it points to. */
  lfs?: { before: number; after: number };
  /** Empty for a file with no grammar. An added or removed class stands for its members. */
  symbols: ReportSymbol[];
  hunks: ReportHunk[];
}

export interface ReportWarning {
  code: WarningCode;
  severity: Severity;
  message: string;
  /** Shell commands, safely quoted, to run in order on the head branch. */
  fix?: string[];
}

export interface ReportDependency {
  /** The lock file or manifest that says so. */
  path: string;
  name: string;
  /** Absent for a package that is added, and `to` for one that is removed. */
  from?: string;
  to?: string;
  /** The project itself asks for it. */
  direct: boolean;
}

export interface ReportNeighbour {
  /** The other branch. */
  name: string;
  pull?: number;
  kind: "conflict" | "semantic-conflict";
  message: string;
}

export interface Report {
  version: 1;
  base: { name: string; oid: string };
  head: { name: string; oid: string };
  /** True for `A..B`: the diff starts at the base itself, not at the merge base. */
  direct: boolean;
  /** All of them. The first is the one that `git diff A...B` uses. */
  mergeBases: string[];
  ahead: number;
  behind: number;
  totals: { files: number; additions: number; deletions: number; toRead: number };
  /** With `totals.toRead`, these add up to the changed lines. */
  mechanical: { moved: number; repeated: number; whitespace: number; generated: number; onBase: number };
  files: ReportFile[];
  /** Direct ones first. */
  dependencies: ReportDependency[];
  warnings: ReportWarning[];
  /** Other branches that cannot land together with this one as they are. Broken calls come first. */
  neighbours: ReportNeighbour[];
  /** What was left out because a limit was reached. Empty when the report is whole. */
  partial: string[];
  /** Source files with no syntax tree, or with parts that did not parse. */
  unanalysed: { path: string; reason: string }[];
  settingsProblems: string[];
}

export interface TextHunk extends HunkHeader {
  /** As in a patch: each starts with a space, `+` or `-`, or is git's `\ No newline at end of file`. */
  lines: string[];
}
