import type { ChangedFile, Interdiff, LocalAnalysis } from "../report/model.js";
import { readingOrder } from "../report/ranking.js";
import { fileToRead, tally } from "../report/tally.js";
import { describeConflicted, describePair, interdiffHeadline } from "./interdiff.js";
import type { Palette } from "./palette.js";
import { paintPatchLine, patchLines } from "./patch.js";
import { lineOf, visibleLine } from "./visible.js";
import { remarksOn } from "./wording/file.js";
import { describeHunk, spanLabel } from "./wording/hunk.js";
import { describeMechanical, describeRange, headline } from "./wording/range.js";
import { warningsToShow } from "./wording/warnings.js";

export function* reviewText(analysis: LocalAnalysis, paint: Palette): Generator<string, void> {
  const totals = tally(analysis.files);
  const mechanical = describeMechanical(analysis, totals);
  yield `${paint.bold(headline(analysis, totals))} · ${lineOf(describeRange(analysis))}`;
  if (mechanical) yield lineOf(mechanical);

  const tint = { error: paint.red, warning: paint.yellow, notice: paint.cyan };
  for (const { code, severity, text, fix = [] } of warningsToShow(analysis)) {
    yield* ["", `${tint[severity](paint.bold(`${severity} [${code}]`))} ${lineOf(text)}`];
    // Pasted as it stands, a repair would change whichever branch is checked out.
    if (analysis.enterHead && fix.length > 0 && code !== "shallow-history")
      yield `    ${visibleLine(analysis.enterHead)} &&`;
    yield* fix.map((command) => `    ${visibleLine(command)}`);
  }
  for (const problem of analysis.settingsProblems) {
    yield* ["", `${paint.yellow("settings not applied")} ${lineOf(problem)}`];
  }
  for (const omission of analysis.partial) yield* ["", `${paint.cyan("partial")} ${omission}`];

  const files = readingOrder(analysis.files);
  if (files.length > 0) yield "";
  const width = String(Math.max(totals.additions, totals.deletions)).length + 1;
  for (const file of files) {
    yield fileLine(file, width, paint);
    for (const hunk of file.generated ? [] : file.hunks) {
      if ((file.status === "A" || file.status === "D") && hunk.notes.length === 0) continue;
      yield `    ${paint.dim(spanLabel(hunk))} ${lineOf(describeHunk(hunk))}`;
      for (const { weight, text } of hunk.notes)
        yield `      ${weight === "trouble" ? paint.yellow(lineOf(text)) : lineOf(text)}`;
    }
  }
}

function fileLine(file: ChangedFile, width: number, paint: Palette): string {
  const counted = (sign: string, lines: number | null): string =>
    (lines === null ? "-" : `${sign}${lines}`).padStart(width);
  const name = visibleLine(file.oldPath === undefined ? file.path : `${file.oldPath} → ${file.path}`);
  const remarks = lineOf(remarksOn(file, fileToRead(file)));
  const counts = `${paint.green(counted("+", file.additions))} ${paint.red(counted("−", file.deletions))}`;
  return `${file.status} ${counts}  ${paint.bold(name)}${remarks ? `  ${paint.dim(remarks)}` : ""}`;
}

export function* interdiffText(result: Interdiff, paint: Palette): Generator<string, void> {
  const conflicted = describeConflicted(result);
  yield paint.bold(
    `${visibleLine(result.old.name)} → ${visibleLine(result.new.name)}: ${interdiffHeadline(result)}.`,
  );
  if (conflicted) yield lineOf(conflicted);
  yield* result.partial;
  if (result.files.length === 0 && result.commits.every(({ status }) => status === "same")) return;
  yield* ["", ...result.commits.map((pair) => lineOf(describePair(pair)))];
  if (result.files.length > 0) yield "";
  for (const line of patchLines(result.files)) yield paintPatchLine(line, paint);
}
