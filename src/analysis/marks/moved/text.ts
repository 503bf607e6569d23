import { decode, originalPath } from "../../../git/patch.js";
import { clip, code, type Phrase, type Place, say } from "../../../phrase.js";
import { parseChange, sourceHunks } from "../../change/versions.js";
import type { Comparison } from "../../comparison.js";
import { findMoves, type Move, type Run } from "../../matching/lines.js";

/** A rewritten catalogue is one hunk with thousands of moves. */
const FARTHEST_LINES = 300;
const PROSE = /\.(md|markdown|mdx|rst|adoc|txt|po|pot)$|(^|\/)[A-Z]+$/;
const ORDERED = /\.(ya?ml|sh|bash|sql|conf|mk)$|(^|\/)(Dockerfile|Makefile)[^/]*$/;

/** In files with no syntax tree nothing is proved, so a move is pointed out and all its lines are to be read. */
export async function noteMovedText(comparison: Comparison): Promise<void> {
  const { files } = await parseChange(comparison);
  const hunks = (await sourceHunks(comparison)).filter(({ file }) => !files.has(file));
  for (const move of await findMoves(hunks)) {
    const { source, target } = move;
    const [from, to] = [placeOf(move, "old"), placeOf(move, "new")];
    const inOneFile = source.file === target.file;
    const passed = source.hunk === target.hunk && !PROSE.test(to.path) ? passedLine(move) : undefined;
    // With nothing between them, the lines were only shifted where they stand.
    const isNear = Math.abs(source.block.index - target.block.index) < FARTHEST_LINES;
    if (source.hunk === target.hunk && isNear && !passed) continue;
    if (!inOneFile || PROSE.test(to.path)) {
      target.hunk.notes.push({
        kind: "moved",
        weight: "echo",
        at: to,
        text: say`Much the same lines were removed at ${{ place: from }}.`,
      });
      continue;
    }
    const isLater = target.block.oldLine > source.block.oldLine;
    const where: Phrase = passed
      ? say`${isLater ? "after" : "before"} ${code(clip(passed, 50))}`
      : say`${isLater ? "later" : "earlier"} in the file`;
    const weight = ORDERED.test(to.path) ? "finding" : "shortcut";
    target.hunk.notes.push({
      kind: "reordered",
      weight,
      at: to,
      text: say`Now comes ${where}. It was at ${{ place: from }}.`,
    });
  }
}

function placeOf({ source, target, pairs }: Move, side: "old" | "new"): Place {
  const [path, start, at] =
    side === "old"
      ? [originalPath(source.file), source.block.oldLine, 0]
      : [target.file.path, target.block.newLine, 1];
  return { path, side, line: start + pairs[0]![at]!, lastLine: start + pairs.at(-1)![at]! };
}

/** The first unchanged line between a move's ends that is indented no deeper than the moved ones. */
function passedLine({ source, target, pairs }: Move): string | undefined {
  const indentOf = (line: string): number => line.slice(1).search(/\S/);
  const { lines } = source.hunk;
  const [first, second] = [source, target]
    .map(({ block }: Run) => block.index)
    .sort((one, other) => one - other);
  const depth = Math.min(
    ...pairs
      .slice(0, 20)
      .map(([at]) => indentOf(lines[source.block.index + at]!))
      .filter((indent) => indent >= 0),
  );
  const passed = lines
    .slice(first, Math.min(second!, first! + FARTHEST_LINES))
    .find((line) => line[0] === " " && /\w/.test(line) && indentOf(line) <= depth);
  return passed && decode(passed).trim();
}
