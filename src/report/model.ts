import type { ContextSize } from "../git/diff.js";
import type { Block, FilePatch, PatchHunk } from "../git/patch.js";
import type { CommitPair } from "../git/range-diff.js";
import type { Repository } from "../git/repository.js";
import type { Revision } from "../git/revisions.js";
import type { Phrase, Place } from "../phrase.js";
import type { Settings } from "../settings/settings.js";
import type {
  NoteKind,
  ReportDependency,
  ReportNeighbour,
  ReportSymbol,
  Severity,
  WarningCode,
} from "./report.js";

export type { ContextSize };

/** Why a changed line needs no reading. A line has one mark at most, so the counts add up. */
export const MARK = { toRead: 0, generated: 1, onBase: 2, whitespace: 3, moved: 4, repeated: 5 } as const;
export type MarkName = keyof typeof MARK;

export interface Note {
  kind: NoteKind;
  text: Phrase;
  /**
   * A finding needs a look, and a shortcut saves reading. Context and background come from beyond the diff:
   * context is the more useful, and background is only annotated. An echo adds little to another note.
   */
  weight: "finding" | "shortcut" | "context" | "echo" | "background";
  /** The line that the note is about, if there is one in particular. */
  at?: Pick<Place, "side" | "line">;
  /** The lines that it spares the reader, in all hunks. */
  saves?: number;
}

/** A declaration around changed lines. */
export interface Scope {
  name: string;
  /** As a person would write it: `Server.close()`, and `close()`. */
  label: string;
  shortLabel: string;
  /** Its extent on the new side, if it is there. */
  lines?: [first: number, last: number];
}

export interface ChangedSymbol extends ReportSymbol {
  label: string;
  reach?: "exported" | "internal" | "local";
  /** It seems added or removed, but the other side may declare it in a way that no outline shows. */
  inDoubt?: boolean;
  /** Its signature changes by more than annotations, and not because an overload comes or goes. */
  callersNotice?: boolean;
}

/** One edit in several places, none of them proved safe. */
export interface AlikeEdits {
  edit: Phrase;
  /** The places where it turns one line into one other. */
  pairs: { path: string; old: number; new: number }[];
}

export interface Hunk extends PatchHunk {
  id: string;
  blocks: Block[];
  additions: number;
  deletions: number;
  /** A `MARK` for each entry of `lines`. */
  marks: Uint8Array;
  notes: Note[];
  /** Absent in a file that was not parsed. */
  scopes?: Scope[];
  /** The renames and the like that its repeated lines follow. */
  follows?: Phrase[];
  /** It is one of the weightiest edits, whose background gets a comment with `inline: notable`. */
  getsContext?: boolean;
}

export interface ChangedFile extends FilePatch {
  generated: boolean;
  hunks: Hunk[];
  symbols: ChangedSymbol[];
  /**
   * Titles. That of a test that is gone is nowhere in the head, unlike that of one that is only removed. A skipped test
   * was not skipped before. `movedFrom` has a path for each test that came from another file.
   */
  tests: Record<"added" | "gone" | "removed" | "renamed" | "skipped" | "movedFrom", string[]>;
  /** By side, the lines of a source file that hold its tests, as Rust's `mod tests` does. */
  testSpans?: Partial<Record<"old" | "new", [first: number, last: number][]>>;
  /** Its logic changes, the repository has tests in its language, and no test changes. */
  untested?: true;
  unanalysed?: { language: string; reason: string; partly: boolean };
  /** Of a component, by side: the lines that are wholly in its scripts. */
  scripts?: Partial<Record<"old" | "new", [line: number, lastLine: number][]>>;
  onlyImports?: "reordered" | "edited";
  /** The folder of the package that it is in, unless that is the top. */
  package?: string;
  /** Its header says that it is generated, but nothing that could be its input changes. */
  editedByHand?: true;
  /** A submodule that is set to a commit which the base has left. */
  goesBack?: true;
  /** Of a binary file. */
  bytes?: { before: number; after: number };
  /** Git has only a pointer to its content. The pointer's lines count as generated. */
  lfs?: true;
}

export interface FileHunk {
  file: ChangedFile;
  hunk: Hunk;
}

export interface Warning {
  code: WarningCode;
  severity: Severity;
  text: Phrase;
  fix?: string[] | undefined;
}

/** A branch that is meant to land on the base. */
export interface Branch extends Revision {
  pull?: number;
}

/** Another branch that cannot land together with the head unless one of the two changes. */
export interface Neighbour extends Branch {
  kind: ReportNeighbour["kind"];
  /** As in "#212 calls `legacyClose()`, which this removes". */
  text: Phrase;
}

export interface Neighbourhood<One = Neighbour> {
  neighbours: One[];
  /** What was not compared because a limit was reached. */
  partial: string[];
}

/** As much of it as its line needs. */
export type ToldNeighbours = Neighbourhood<Pick<Neighbour, "kind" | "text">>;

/** A pull request's place among others that build on each other. */
export interface Stack {
  /** The branch that they all land on. */
  trunk: string;
  /** The bottom layer is 1. */
  position?: number | undefined;
  size?: number | undefined;
  /** The numbers of the pull requests next to it. */
  below?: number | undefined;
  above?: number[];
}

/** All that is known of a range. A `Report` is the part that is public. */
export interface Analysis {
  base: Revision;
  head: Revision;
  direct: boolean;
  mergeBases: string[];
  /** The commit that is the old side of the diff. There is none for unrelated histories. */
  from: string | undefined;
  /** The newest of the head's commits that is known to have been on the base. */
  forkPoint: string | undefined;
  ahead: number;
  behind: number;
  files: ChangedFile[];
  warnings: Warning[];
  /** The edits that are repeated, the most frequent first. */
  repeatedEdits: Phrase[];
  alikeEdits: AlikeEdits[];
  moves: { from: Place; to: Place }[];
  dependencies: ReportDependency[];
  /** What was left out because a limit was reached. */
  partial: string[];
  /** The names of the rules that ran to their end, and those that did not. */
  rulesRun: string[];
  crashes: { rule: string; stack: string }[];
  settings: Settings;
  settingsProblems: Phrase[];
  /** If other context was asked for than git's usual: by path, git's hunks with that. */
  recut?: ContextSize & { hunks: Map<string, PatchHunk[]> };
  /** If it is for a page on disk: by blob id, the new side of edited files. */
  contents?: Map<string, Buffer>;
  since?: Since;
  stack?: Stack | undefined;
  /** Present if the head was compared with other branches. */
  beside?: Neighbourhood;
}

/** Of an analysis whose old side is an earlier version of the head, put on the head's base. */
export interface Since {
  old: Revision;
  /** The two versions have different merge bases, and the old side is then a commit that no repository has. */
  baseMoved: boolean;
  /** Files in which the old version conflicts with the new base. Their old side has git's conflict markers. */
  conflicted: string[];
  /** The whole change, from the merge base. GitHub takes comments only within its hunks. */
  wholeChange: FilePatch[];
}

export interface LocalAnalysis extends Analysis, Pick<Repository, "prefix" | "workTree" | "outside"> {
  /** The command that checks out the head, if something else is known to be checked out. */
  enterHead?: string | undefined;
  baseDoubt?: string | undefined;
  /** There is uncommitted work, which the report has or lacks. */
  includesWork?: true;
  leavesOutWork?: boolean;
  /** Of a pull request. */
  title?: string;
  url?: string;
}

/** What the author changed between two versions of a branch, with the base's changes left out. */
export interface Interdiff {
  old: Revision;
  new: Revision;
  base: Revision;
  /** The two versions have different merge bases. */
  baseMoved: boolean;
  files: ChangedFile[];
  /** Files in which the old version conflicts with the new base. Their hunks compare the two patches. */
  conflicted: string[];
  commits: CommitPair[];
  partial: string[];
}

export function movesTheBranch(fix: string[]): boolean {
  return fix.some((command) => /^git (rebase|reset|-c 'sequence)/.test(command));
}

export function allHunks(files: ChangedFile[]): FileHunk[] {
  const all: FileHunk[] = [];
  for (const file of files) for (const hunk of file.hunks) all.push({ file, hunk });
  return all;
}
