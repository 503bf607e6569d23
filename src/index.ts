import { analyzeLocal } from "./analysis/local/analyze.js";
import type { Report, TextHunk } from "./report/report.js";
import { toReport, toTextHunk } from "./report/to-report.js";
import { ThreedotError, usageError } from "./errors.js";
import { diffContents } from "./git/no-index.js";

export type {
  HunkHeader,
  NoteKind,
  Report,
  ReportDependency,
  ReportFile,
  ReportNeighbour,
  ReportHunk,
  ReportSymbol,
  ReportWarning,
  Severity,
  TextHunk,
  WarningCode,
} from "./report/report.js";

export { ThreedotError };

export interface AnalyzeOptions {
  /** A directory in a git repository, bare or not. `GIT_DIR` and its kin do not override it. */
  repo: string;
  /** `A...B`, `A..B` or `A B`. Default: the default branch`...HEAD`. */
  range?: string;
  /** Pathspecs, as git would read them in `repo`. */
  paths?: string[];
  /** Adds `origin` notes, from blame. */
  origin?: boolean;
  signal?: AbortSignal;
}

export interface LocalReport extends Report {
  /** Present if `base` may not be the branch that was meant: why, and what to do. */
  baseDoubt?: string;
}

/** The report that `threedot review --format json` prints. The repository is only read. */
export async function analyze(options: AnalyzeOptions): Promise<LocalReport> {
  // The caller may be JavaScript, which the types do not hold to anything.
  const { repo, range, paths = [], origin, signal } = options ?? {};
  if (!Array.isArray(paths) || ![repo, range ?? "", ...paths].every((text) => typeof text === "string"))
    throw usageError('analyze takes strings, as in { repo: ".", range: "main...HEAD", paths: ["src"] }.');
  // A space inside braces, or after :/, belongs to the revision.
  const words = range?.includes(":/") ? [range] : (range?.match(/(?:\{[^}]*\}|\S)+/g) ?? []);
  const { baseDoubt, ...analysis } = await analyzeLocal({ repo, range: words, paths, origin, signal });
  return { ...toReport(analysis), ...(baseDoubt && { baseDoubt }) };
}

export interface TextDiff {
  additions: number;
  deletions: number;
  hunks: TextHunk[];
}

/** Git's line diff of two texts. It needs git, but no repository. */
export async function diffTexts(before: string | Uint8Array, after: string | Uint8Array): Promise<TextDiff> {
  if (![before, after].every((text) => typeof text === "string" || ArrayBuffer.isView(text))) {
    throw usageError("diffTexts takes two strings or byte arrays.");
  }
  const { files, stoppedAt } = await diffContents(before, after);
  if (stoppedAt)
    throw new ThreedotError(
      "too-large",
      "The diff is past the size limit. Stream it with threedot diff --no-index.",
    );
  const { additions, deletions, hunks = [] } = files[0] ?? {};
  return { additions: additions ?? 0, deletions: deletions ?? 0, hunks: hunks.map(toTextHunk) };
}
