import { analyzeLocal } from "../../src/analysis/local/analyze.js";
import { allHunks, MARK } from "../../src/report/model.js";
import { Repo } from "./repo.js";
import { reportOn } from "./report.js";

const bare = (line) => line[0] + line.slice(1).trim();

/** The line of a hunk that a note is about, or else all that are changed. */
function linesAt({ lines, oldStart, newStart }, at) {
  if (!at) return lines.filter((line) => line[0] !== " ");
  const [start, otherSign] = at.side === "old" ? [oldStart, "+"] : [newStart, "-"];
  return lines.filter((line) => line[0] !== otherSign)[at.line - start] ?? [];
}

/**
 * The report on `main...topic`, with `toRead`, the lines to read that are not blank, and `pointedAt`, the lines
 * that findings are about. Both are trimmed, with their signs.
 */
export async function reviewWithLines(repo) {
  const analysis = await analyzeLocal({ repo: repo.dir, range: ["main...topic"] });
  const hunks = allHunks(analysis.files).map(({ hunk }) => hunk);
  const toRead = hunks.flatMap(({ lines, marks }) =>
    lines.filter((line, at) => line[0] !== " " && marks[at] === MARK.toRead && line.slice(1).trim()),
  );
  const pointedAt = hunks.flatMap((hunk) =>
    hunk.notes.filter(({ weight }) => weight === "finding").flatMap(({ at }) => linesAt(hunk, at)),
  );
  return Object.assign(reportOn(analysis), { toRead: toRead.map(bare), pointedAt: pointedAt.map(bare) });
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
