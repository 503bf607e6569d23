import { analyzeLocal } from "../../src/analysis/local/analyze.js";
import { allHunks, MARK } from "../../src/report/model.js";
import { toReport } from "../../src/report/to-report.js";
import { Repo } from "./repo.js";

/** The report on `main...topic`, with `toRead`: the lines to read that are not blank, trimmed, with their signs. */
export async function reviewWithLines(repo) {
  const analysis = await analyzeLocal({ repo: repo.dir, range: ["main...topic"] });
  const toRead = allHunks(analysis.files).flatMap(({ hunk: { lines, marks } }) =>
    lines
      .filter((line, at) => line[0] !== " " && marks[at] === MARK.toRead && line.slice(1).trim())
      .map((line) => line[0] + line.slice(1).trim()),
  );
  return { ...toReport(analysis), toRead };
}

/** The report on a change from some files to others. `null` deletes a file. */
export function change(before, after) {
  const repo = Repo.create(before);
  repo.commit("Change", after);
  return reviewWithLines(repo);
}

/**
 * The files before and after a change that is drawn like a diff. `=== path` starts a file, and `=== old > new`
 * a renamed one. Other lines start with `-`, `+` or a space, after a margin that all share.
 */
export function sidesOf(drawing) {
  const [before, after] = [{}, {}];
  const margin = drawing.search(/\S/) - 1;
  let [old, current] = ["", ""];
  for (const whole of drawing.slice(1).trimEnd().split("\n")) {
    const line = whole.slice(margin);
    if (line.startsWith("=== ")) {
      [old, current = old] = line.slice(4).split(" > ");
      after[old] = null;
      continue;
    }
    if (line[0] !== "+") before[old] = `${before[old] ?? ""}${line.slice(1)}\n`;
    if (line[0] !== "-") after[current] = `${after[current] ?? ""}${line.slice(1)}\n`;
  }
  return [before, after];
}

export const sketch = (drawing) => change(...sidesOf(drawing));
