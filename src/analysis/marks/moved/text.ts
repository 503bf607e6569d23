import { decode, originalPath } from "../../../git/patch.js";
import { clip, code, type Phrase, type Place, say } from "../../../phrase.js";
import { MARK } from "../../../report/model.js";
import { unparsedLines } from "../../change/versions.js";
import type { Comparison } from "../../comparison.js";
import { matchLines } from "../../matching/index.js";
import type { MovedLines } from "../../matching/lines.js";
import { LONGEST_QUOTE } from "./order.js";

/** Less than this could be chance, or says nothing: a brace, two swapped statements. */
const LEAST_MOVE = { leastLines: 3, leastLetters: 30 };
/** A rewritten catalogue is one hunk with thousands of moves. */
const FARTHEST_LINES = 300;
const PROSE = /\.(md|markdown|mdx|rst|adoc|txt|po|pot)$|(^|\/)[A-Z]+$/;
const ORDERED = /\.(ya?ml|sh|bash|sql|conf|mk)$|(^|\/)(Dockerfile|Makefile)[^/]*$/;

/** Where there is no syntax tree nothing is proved, so a move is pointed out and all its lines are to be read. */
export async function noteMovedText(comparison: Comparison): Promise<void> {
  const { hunks, isUnparsed } = await unparsedLines(comparison);
  const moves = matchLines(hunks, {
    ...LEAST_MOVE,
    isFree: ({ file, hunk }, index, side, line) =>
      hunk.marks[index] === MARK.toRead && isUnparsed(file, side, line),
  });
  for (const move of moves) {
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
      ? say`${isLater ? "after" : "before"} ${code(clip(passed, LONGEST_QUOTE))}`
      : say`${isLater ? "later" : "earlier"} in the file`;
    // The keys of a mapping have no order.
    const hasOrder = ORDERED.test(to.path) && passed !== undefined && !/^[\w"'./-]+:(\s|$)|^#/.test(passed);
    const weight = hasOrder ? "finding" : "shortcut";
    target.hunk.notes.push({
      kind: "reordered",
      weight,
      at: to,
      text: say`Now comes ${where}. It was at ${{ place: from }}.`,
    });
  }
}

function placeOf({ source, target, pairs }: MovedLines, side: "old" | "new"): Place {
  const [path, at] = side === "old" ? [originalPath(source.file), 0] : [target.file.path, 1];
  return { path, side, line: pairs[0]![at]!, lastLine: pairs.at(-1)![at]! };
}

/** The first unchanged line between a move's ends that is indented no deeper than the moved ones. */
function passedLine({ source, target, pairs }: MovedLines): string | undefined {
  const indentOf = (line: string): number => line.slice(1).search(/\S/);
  const { lines } = source.hunk;
  const [first, second] = [source, target].map(({ block }) => block.index).sort((one, other) => one - other);
  const indents = pairs.map(([line]) => indentOf(lines[source.block.index + line - source.line]!));
  const depth = indents.reduce((least, indent) => (indent < 0 ? least : Math.min(least, indent)), Infinity);
  const passed = lines
    .slice(first, Math.min(second!, first! + FARTHEST_LINES))
    .find((line) => line[0] === " " && /\w/.test(line) && indentOf(line) <= depth);
  return passed && decode(passed).trim();
}
