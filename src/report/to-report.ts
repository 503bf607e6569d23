import { decode, NO_NEWLINE, type PatchHunk } from "../git/patch.js";
import { plainText } from "../phrase.js";
import type { Analysis, ChangedFile } from "./model.js";
import type { HunkHeader, Report, ReportFile, TextHunk } from "./report.js";
import { hunkToRead, isPartlyMechanical, rangesToRead, tally } from "./tally.js";

function headerOf({ oldStart, oldLines, newStart, newLines, section }: PatchHunk): HunkHeader {
  return { oldStart, oldLines, newStart, newLines, section };
}

export function toTextHunk(hunk: PatchHunk): TextHunk {
  const lines = hunk.lines.flatMap((line) =>
    line.endsWith(NO_NEWLINE) ? [decode(line.slice(0, -1)), "\\ No newline at end of file"] : decode(line),
  );
  return { ...headerOf(hunk), lines };
}

export function toReportFile(file: ChangedFile): ReportFile {
  const { path, oldPath, similarity, status, oldMode, newMode, additions, deletions, generated } = file;
  const hunks = file.hunks.map((hunk) => ({
    id: hunk.id,
    ...headerOf(hunk),
    toRead: hunkToRead(hunk),
    ...(isPartlyMechanical(hunk) && { linesToRead: rangesToRead(hunk) }),
    scopes: hunk.scopes?.map(({ name }) => name) ?? [],
    notes: hunk.notes.map(({ kind, text, weight }) => ({
      kind,
      message: plainText(text),
      finding: weight === "finding",
    })),
  }));
  const symbols = file.symbols.map(({ name, kind, change, signatureChanged, oldName, oldPath, line }) => ({
    ...{ name, kind, change, line },
    ...(signatureChanged && { signatureChanged }),
    ...(oldName !== undefined && { oldName }),
    ...(oldPath !== undefined && { oldPath }),
  }));
  const rename = oldPath === undefined ? {} : { oldPath, similarity };
  const lfs = file.lfs && { lfs: file.bytes };
  return {
    path,
    ...rename,
    status,
    oldMode,
    newMode,
    additions,
    deletions,
    generated,
    ...lfs,
    symbols,
    hunks,
  };
}

export function toReport(analysis: Analysis): Report {
  const { base, head, direct, mergeBases, ahead, behind, partial, beside } = analysis;
  const { files, additions, deletions, toRead, ...mechanical } = tally(analysis.files);
  return {
    version: 1,
    base,
    head,
    direct,
    mergeBases,
    ahead,
    behind,
    totals: { files, additions, deletions, toRead },
    mechanical,
    files: analysis.files.map(toReportFile),
    dependencies: analysis.dependencies,
    warnings: analysis.warnings.map(({ code, severity, text, fix }) => ({
      code,
      severity,
      message: plainText(text),
      ...(fix && { fix }),
    })),
    neighbours: (beside?.neighbours ?? []).map(({ name, pull, kind, text }) => ({
      name,
      ...(pull !== undefined && { pull }),
      kind,
      message: plainText(text),
    })),
    partial: [...partial, ...(beside?.partial ?? [])],
    unanalysed: analysis.files.flatMap(({ path, unanalysed }) =>
      unanalysed ? { path, reason: unanalysed.reason } : [],
    ),
    settingsProblems: analysis.settingsProblems.map(plainText),
  };
}
