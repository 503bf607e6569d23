import type { Phrase, Place } from "../phrase.js";
import type { Analysis, Note } from "../report/model.js";
import { readingOrder } from "../report/ranking.js";
import { hunkToRead } from "../report/tally.js";
import { lineOf, visibleLine } from "./visible.js";
import { remarksOn } from "./wording/file.js";
import { describeHunk } from "./wording/hunk.js";
import { describeNeighbours } from "./wording/neighbours.js";

export function quickfixLine(path: string, line: number, text: string): string {
  return `${visibleLine(path)}:${Math.max(line, 1)}:1: ${visibleLine(text)}`;
}

const firstPlaceInHead = (text: Phrase): Place | undefined =>
  text
    .flatMap((part) => (typeof part === "object" && "place" in part ? part.place : []))
    .find(({ side, commit }) => side === "new" && !commit);

const hasSomethingToTell = ({ kind, weight }: Note): boolean => weight !== "echo" && kind !== "whitespace";

/** One entry per hunk with something to read or tell, in reading order. `locate` turns a path in the repository into one that an editor can open. */
export function* reviewQuickfix(
  analysis: Analysis,
  locate: (path: string) => string,
): Generator<string, void> {
  const files = readingOrder(analysis.files);
  // Every entry needs a line, even a warning that names none.
  const anywhere = locate(files[0]?.path ?? ".");
  for (const { severity, code, text } of analysis.warnings) {
    const place = firstPlaceInHead(text);
    const message = `${severity} [${code}] ${lineOf(text)}`;
    yield quickfixLine(place ? locate(place.path) : anywhere, place?.line ?? 1, message);
  }
  const beside = analysis.beside && describeNeighbours(analysis.beside, Infinity);
  if (beside) yield quickfixLine(anywhere, 1, `Beside it: ${lineOf(beside)}`);
  for (const omission of analysis.partial) yield quickfixLine(anywhere, 1, `partial: ${omission}`);
  for (const file of files) {
    if (file.hunks.length === 0 || file.generated) {
      yield quickfixLine(locate(file.path), 1, lineOf(remarksOn(file, Infinity)) || "changed");
      continue;
    }
    for (const hunk of file.hunks) {
      if (hunkToRead(hunk) === 0 && !hunk.notes.some(hasSomethingToTell)) continue;
      const text = [describeHunk(hunk), ...hunk.notes.map((note) => note.text)].map(lineOf).join(" · ");
      yield quickfixLine(locate(file.path), hunk.blocks[0]!.newLine, text);
    }
  }
}
