import { expect } from "@jest/globals";
import { analyzeLocal } from "../../src/analysis/local/analyze.js";
import { WARNING_CODES } from "../../src/settings/warning-codes.js";
import { toReport } from "../../src/report/to-report.js";
import { footprintsMeet } from "./footprints.js";

const analyses = new WeakMap();

/** The report, for which the helpers below can tell what ran. */
export function reportOn(analysis) {
  const report = toReport(analysis);
  analyses.set(report, analysis);
  return report;
}

/** Each conflict that any test finds must be one that footprints foretell, or the App would never look for it. */
export async function review(repo, range = "main...topic", options = {}) {
  const analysis = await analyzeLocal({ repo: repo.dir, range: range ? [range] : [], ...options });
  const { warnings, mergeBases, base, head, includesWork } = analysis;
  if (mergeBases.length === 1 && !includesWork && warnings.some(({ code }) => code.includes("conflict")))
    expect({ isForetold: await footprintsMeet(repo, mergeBases[0]!, base.oid, head.oid) }).toEqual({
      isForetold: true,
    });
  return reportOn(analysis);
}

/** Gives the report back if these rules ran and no file was left unparsed. Otherwise its silence shows nothing. */
export function afterRules(report, ...rules) {
  const { rulesRun, partial } = analyses.get(report);
  const notRun = rules.filter((rule) => !rulesRun.includes(rule));
  expect({ notRun, partial }).toEqual({ notRun: [], partial: [] });
  return report;
}

/** The rules that fold code on the strength of its syntax. */
export const MARKING_RULES = ["formatting", "moved", "repeated"];

/** By the kind of a note or a fold, where the rule has another name. */
const RULE_OF = {
  whitespace: "formatting",
  reordered: "moved",
  "semantic-conflict": "references",
  "broken-reference": "references",
};

export function expectNoFold(report, kind) {
  expect(afterRules(report, RULE_OF[kind] ?? kind).mechanical[kind]).toBe(0);
}

/** The warnings' codes. Like `warning` and `notesOf`, it gives nothing only after the rules have looked. */
export function codes(report) {
  if (report.warnings.length === 0) {
    const { warnings } = analyses.get(report).settings;
    afterRules(
      report,
      ...WARNING_CODES.filter((code) => code !== "no-merge-base" && warnings[code] !== "off"),
    );
  }
  return report.warnings.map(({ code }) => code);
}

export function warning(report, code) {
  const found = report.warnings.find((candidate) => candidate.code === code);
  if (!found) afterRules(report, code);
  return found;
}

export const short = (oid) => oid.slice(0, 7);

export const hunksOf = (report, path?) =>
  report.files.filter((file) => !path || file.path === path).flatMap(({ hunks }) => hunks);
export const kindsByHunk = (report, path?) =>
  hunksOf(report, path).map(({ notes }) => notes.map(({ kind }) => kind));

export function notesOf(report, kind, path?) {
  const found = hunksOf(report, path).flatMap(({ notes }) => notes.filter((note) => note.kind === kind));
  if (found.length === 0) afterRules(report, RULE_OF[kind] ?? kind);
  return found.map(({ message }) => message);
}

/** Runs a warning's repair, checks that the warning is gone, and gives the numstat that is left. */
export async function repair(repo, code, range = "main...topic") {
  const { status, stderr } = repo.shell(warning(await review(repo, range), code).fix);
  expect({ status, stderr: status === 0 ? "" : stderr }).toEqual({ status: 0, stderr: "" });
  expect(warning(await review(repo, range), code)).toBeUndefined();
  return repo.git("diff", "--numstat", range).split("\n");
}
