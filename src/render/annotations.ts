import { clip, say } from "../phrase.js";
import { chooseAnnotations } from "../report/annotations.js";
import { chooseComments, type Commented } from "../report/comments.js";
import type { Analysis } from "../report/model.js";
import { isPartlyMechanical } from "../report/tally.js";
import type { Severity } from "../report/report.js";
import { lineOf, visibleLine, visibleText } from "./visible.js";
import { changedSpan, describeHunk, describeLinesToRead } from "./wording/hunk.js";

export interface Annotation {
  level: Severity;
  message: string;
  properties?: { title?: string; file?: string; line?: number; endLine?: number };
}

/** GitHub shows this many of each level for a step, and drops the others without a word. */
const MOST_PER_LEVEL = 10;
/** Together these keep a message within GitHub's 64 KB. */
const MOST_NOTES = 6;
const LONGEST_NOTE = 2000;

/** One line of a workflow's log that the runner obeys. Nothing in it can start another. */
export function workflowCommand({ level, message, properties = {} }: Annotation): string {
  const fields = Object.entries(properties).map(
    ([name, value]) => `${name}=${visibleLine(String(value)).replace(/[%:,]/g, encodeURIComponent)}`,
  );
  const data = visibleText(message).replace(/[%\n]/g, encodeURIComponent);
  return `::${level}${fields.length > 0 ? ` ${fields.join(",")}` : ""}::${data}`;
}

export function warningAnnotations({ warnings, settingsProblems }: Analysis): Annotation[] {
  return [
    ...warnings.map(({ severity, code, text, fix = [] }) => ({
      level: severity,
      message: [lineOf(text), ...fix].join("\n"),
      properties: { title: `threedot: ${code}` },
    })),
    ...settingsProblems.map((problem) => ({
      level: "warning" as const,
      message: lineOf(problem),
      properties: { title: "threedot: settings" },
    })),
  ];
}

/** An annotation on lines of the head. */
export interface HunkAnnotation extends Annotation {
  properties: { title: string; file: string; line: number; endLine: number };
}

function annotationOf({ file, hunk, notes }: Commented): HunkAnnotation {
  const { side, line, lastLine } = changedSpan(hunk);
  // Removed lines are not on the head, so the line after them stands in, or at the file's end the one before.
  const beside = Math.max(1, Math.min(hunk.blocks[0]!.newLine, hunk.newStart + hunk.newLines - 1));
  const lines = side === "new" ? { line, endLine: lastLine } : { line: beside, endLine: beside };
  const texts = notes.length > 0 ? notes.slice(0, MOST_NOTES).map(({ text }) => text) : [describeHunk(hunk)];
  if (notes.some(({ weight }) => weight === "shortcut") && isPartlyMechanical(hunk))
    texts.push(say`In this hunk, ${describeLinesToRead(hunk)}.`);
  return {
    level: notes.some(({ weight }) => weight === "finding") ? "warning" : "notice",
    message: texts.map((text) => clip(lineOf(text), LONGEST_NOTE)).join("\n"),
    properties: { title: "threedot", file: file.path, ...lines },
  };
}

/** What the comments on hunks would have said, the weightiest first. */
export function commentAnnotations(analysis: Analysis): HunkAnnotation[] {
  const { annotations, inline } = analysis.settings;
  return (annotations ? chooseComments(analysis, inline) : [])
    .filter(({ file }) => file.status !== "D")
    .map(annotationOf);
}

export const backgroundAnnotations = (analysis: Analysis): HunkAnnotation[] =>
  chooseAnnotations(analysis).map(annotationOf);

/** The first of each level, as many as GitHub shows. */
export function withinLimits(annotations: Annotation[]): Annotation[] {
  const seen = { error: 0, warning: 0, notice: 0 };
  return annotations.filter(({ level }) => ++seen[level] <= MOST_PER_LEVEL);
}
