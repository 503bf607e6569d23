import { expect } from "@jest/globals";
import { analyze } from "../../src/index.js";

export const review = (repo, range = "main...topic", options = {}) =>
  analyze({ repo: repo.dir, range, ...options });
export const codes = (report) => report.warnings.map(({ code }) => code);
export const warning = (report, code) => report.warnings.find((candidate) => candidate.code === code);
export const short = (oid) => oid.slice(0, 7);

export const hunksOf = (report, path?) =>
  report.files.filter((file) => !path || file.path === path).flatMap(({ hunks }) => hunks);
export const kindsByHunk = (report, path?) =>
  hunksOf(report, path).map(({ notes }) => notes.map(({ kind }) => kind));

export function notesOf(report, kind, path?) {
  return hunksOf(report, path).flatMap(({ notes }) =>
    notes.filter((note) => note.kind === kind).map(({ message }) => message),
  );
}

/** Runs a warning's repair, checks that the warning is gone, and gives the numstat that is left. */
export async function repair(repo, code, range = "main...topic") {
  const { status, stderr } = repo.shell(warning(await review(repo, range), code).fix);
  expect({ status, stderr: status === 0 ? "" : stderr }).toEqual({ status: 0, stderr: "" });
  expect(codes(await review(repo, range))).not.toContain(code);
  return repo.git("diff", "--numstat", range).split("\n");
}
