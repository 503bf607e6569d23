import type { Analysis } from "../report/model.js";
import { chooseComments } from "../report/comments.js";
import type { Severity } from "../report/report.js";
import { lineOf, visibleLine, visibleText } from "./visible.js";
import { changedSpan, describeHunk } from "./wording/hunk.js";

export interface Annotation {
  level: Severity;
  message: string;
  properties?: { title?: string; file?: string; line?: number; endLine?: number };
}

/** GitHub shows this many of each level for a step, and drops the others without a word. */
const MOST_PER_LEVEL = 10;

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

/** What the comments on hunks would have said, the weightiest first. */
export function hunkAnnotations(analysis: Analysis): Annotation[] {
  return chooseComments(analysis, analysis.settings.inline)
    .filter(({ file }) => file.status !== "D")
    .map(({ file, hunk, notes }) => {
      const { side, line, lastLine } = changedSpan(hunk);
      // An annotation can only be on the head's lines.
      const lines = side === "new" ? { line, endLine: lastLine } : { line: hunk.blocks[0]!.newLine };
      return {
        level: notes.some(({ weight }) => weight === "finding") ? "warning" : "notice",
        message: (notes.length > 0 ? notes.map(({ text }) => text) : [describeHunk(hunk)])
          .map(lineOf)
          .join("\n"),
        properties: { title: "threedot", file: file.path, ...lines },
      };
    });
}

/** The first of each level, as many as GitHub shows. */
export function withinLimits(annotations: Annotation[]): Annotation[] {
  const seen = { error: 0, warning: 0, notice: 0 };
  return annotations.filter(({ level }) => ++seen[level] <= MOST_PER_LEVEL);
}
