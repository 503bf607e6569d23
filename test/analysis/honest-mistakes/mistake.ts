import { expect } from "@jest/globals";
import { afterRules, hunksOf, MARKING_RULES } from "../../support/report.js";
import { sidesOf, sketch } from "../../support/sketch.js";

/** A title, parts of the lines that would show the mistake (none if it is a blank line), and the change. */
export type Mistake = [title: string, telling: string[], drawing: string];

/** The rules that could fold a mistake away, or raise an alarm about it. */
export const RULES = [...MARKING_RULES, "references", "broken-reference"];

export const findingsOf = (report) =>
  hunksOf(report).flatMap(({ notes }) => notes.filter(({ finding }) => finding));

const linesWarnedOf = ({ warnings }, files) =>
  warnings
    .flatMap(({ message }) => [...message.matchAll(/`([^`]+):(\d+)`/g)])
    .map(([, path, line]) => files[path].split("\n")[line - 1]);

/** A telling line is left to read, or an alarm points at one. An alarm about any other line does not count. */
export async function expectShown(telling, drawing) {
  const report = afterRules(await sketch(drawing), ...RULES);
  const { toRead, additions, deletions } = report.totals;
  if (telling.length === 0) return expect(toRead).toBe(additions + deletions);

  const shown = [...report.toRead, ...report.pointedAt, ...linesWarnedOf(report, sidesOf(drawing)[1])];
  expect(shown.filter((line) => telling.some((part) => line.includes(part)))).not.toEqual([]);
}
