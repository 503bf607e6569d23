import { type Phrase } from "../phrase.js";
import type { ChangedFile, Interdiff, LocalAnalysis } from "../report/model.js";
import { readingOrder } from "../report/ranking.js";
import { fileToRead, hunkToRead, tally } from "../report/tally.js";
import { describeConflicted, describePair, interdiffHeadline } from "./interdiff.js";
import type { Palette } from "./palette.js";
import { paintPatchLine, patchLines } from "./patch.js";
import type { Row } from "./reading-rows.js";
import { lineOf, visibleLine } from "./visible.js";
import { describeChanges, describeNames } from "./wording/changes.js";
import { remarksOn } from "./wording/file.js";
import { describeHunk, spanLabel } from "./wording/hunk.js";
import { describeLead } from "./wording/lead.js";
import { describeNeighbours } from "./wording/neighbours.js";
import { describeMechanical, describeRange, headline } from "./wording/range.js";
import { describeStack } from "./wording/stack.js";
import { warningsToShow } from "./wording/warnings.js";
import { wrap } from "./wrap.js";

export interface Screen {
  paint: Palette;
  /** In columns. Infinity for a pipe. */
  width: number;
}

/** The top of a report: its totals, its warnings, and what changed by name. */
export function* overviewText(analysis: LocalAnalysis, { paint, width }: Screen): Generator<string, void> {
  const totals = tally(analysis.files);
  const mechanical = describeMechanical(analysis, totals);
  const labelled = (label: string, tint: (text: string) => string, text: Phrase): string[] =>
    wrap(`${label} ${lineOf(text)}`, width, "  ").map((line, at) =>
      at === 0 && line.startsWith(label) ? tint(label) + line.slice(label.length) : line,
    );
  if (analysis.title) yield* wrap(visibleLine(analysis.title), width, "").map(paint.bold);
  yield* wrap(headline(analysis, totals), width, "  ").map(paint.bold);
  for (const [stressed, rest] of describeLead(analysis))
    yield* stressed ? labelled(stressed, paint.bold, rest) : wrap(lineOf(rest), width, "  ");
  yield* wrap(lineOf(describeRange(analysis)), width, "  ");
  if (mechanical) yield* wrap(lineOf(mechanical), width, "  ");
  if (analysis.stack) yield* labelled("Stack:", paint.bold, describeStack(analysis.stack));

  const tints = { error: paint.red, warning: paint.yellow, notice: paint.cyan };
  for (const { code, severity, text, fix = [] } of warningsToShow(analysis)) {
    yield* ["", ...labelled(`${severity} [${code}]`, (label) => tints[severity](paint.bold(label)), text)];
    // Pasted as it stands, a repair would change whichever branch is checked out.
    if (analysis.enterHead && fix.length > 0 && code !== "shallow-history")
      yield `    ${visibleLine(analysis.enterHead)} &&`;
    yield* fix.map((command) => `    ${visibleLine(command)}`);
  }
  for (const problem of analysis.settingsProblems)
    yield* ["", ...labelled("settings not applied", paint.yellow, problem)];
  for (const omission of analysis.partial) yield* ["", ...labelled("partial", paint.cyan, [omission])];

  const changes = describeChanges(analysis);
  const beside = analysis.beside && describeNeighbours(analysis.beside, Infinity);
  if (beside) changes.push(["Beside it:", beside]);
  if (changes.length > 0) yield "";
  for (const [label, text] of changes) yield* labelled(label, paint.bold, text);
}

export function* reviewText(analysis: LocalAnalysis, screen: Screen): Generator<string, void> {
  const { paint, width } = screen;
  yield* overviewText(analysis, screen);
  const files = readingOrder(analysis.files);
  const { additions, deletions } = tally(files);
  if (files.length > 0) yield "";
  for (const file of files) {
    yield* fileLines(file, String(Math.max(additions, deletions)).length + 1, screen);
    for (const hunk of file.generated ? [] : file.hunks) {
      // A warning above has said these, and a hunk with nothing to read has been counted.
      const notes = hunk.notes.filter(
        ({ kind }) => kind !== "semantic-conflict" && kind !== "broken-reference",
      );
      if (notes.length === 0 && (file.status === "A" || file.status === "D")) continue;
      if (
        hunkToRead(hunk) === 0 &&
        notes.every(({ kind, weight }) => kind === "whitespace" || (weight === "echo" && kind === "repeated"))
      )
        continue;
      yield* wrap(`    ${spanLabel(hunk)} ${lineOf(describeHunk(hunk))}`, width, "      ");
      for (const { weight, text } of notes)
        yield* wrap(`      ${weight === "finding" ? "⚠ " : ""}${lineOf(text)}`, width, "        ").map(
          weight === "finding" ? paint.yellow : String,
        );
    }
  }
}

function fileLines(file: ChangedFile, digits: number, { paint, width }: Screen): string[] {
  const counted = (sign: string, lines: number | null): string =>
    (lines === null ? "-" : `${sign}${lines}`).padStart(digits);
  const name = visibleLine(file.oldPath === undefined ? file.path : `${file.oldPath} → ${file.path}`);
  const isWhole = file.status === "A" || file.status === "D";
  const remarks = [lineOf(remarksOn(file, fileToRead(file))), isWhole ? lineOf(describeNames(file)) : ""]
    .filter(Boolean)
    .join(" · ");
  const start = `${file.status} ${paint.green(counted("+", file.additions))} ${paint.red(counted("−", file.deletions))}  ${paint.bold(name)}`;
  const fits = 2 * digits + name.length + remarks.length + 7 <= width;
  return !remarks
    ? [start]
    : fits
      ? [`${start}  ${paint.dim(remarks)}`]
      : [start, ...wrap(`    ${remarks}`, width, "    ").map(paint.dim)];
}

/** The reading view, with each line's number in the margin. Folded lines are left out. */
export function* readingText(rows: Row[], { paint, width }: Screen): Generator<string, void> {
  const digits = String(rows.reduce((most, row) => Math.max(most, row.new ?? row.old ?? 0), 0)).length;
  const margin = " ".repeat(digits + 1);
  const tints = {
    title: String,
    file: paint.bold,
    hunk: paint.cyan,
    note: paint.blue,
    finding: paint.yellow,
    thread: paint.magenta,
    fold: paint.dim,
  };
  for (const row of rows) {
    const { kind, text, words = [] } = row;
    if (kind === "added" || kind === "removed" || kind === "context") {
      if (row.fold) continue;
      const cuts = [0, ...words.flat(), text.length];
      const marked = cuts
        .slice(1)
        .map((end, at) => (at % 2 === 1 ? paint.inverse : String)(text.slice(cuts[at], end)))
        .join("");
      const tint = { added: paint.green, removed: paint.red, context: String }[kind];
      yield `${paint.dim(String(row.new ?? row.old).padStart(digits))} ${tint(marked)}`;
    } else if (kind === "title") yield text;
    else if (kind === "file") yield* wrap(`━━ ${text}`, width, "   ").map(tints.file);
    else yield* wrap(margin + text, width, `${margin}${kind === "thread" ? "│   " : "  "}`).map(tints[kind]);
  }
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
