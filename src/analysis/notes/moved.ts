import { originalPath } from "../../git/patch.js";
import type { Comparison } from "../comparison.js";
import { type ChangedLine, isUnmarked, mark, sourceHunks } from "../lines/changed-lines.js";
import { findMoves, type Move } from "../lines/move-finder.js";
import {
  addMoveNotes,
  describeMove,
  newLine,
  oldLine,
  type Pair,
  type ToldMove,
} from "../lines/move-wording.js";
import { isProse } from "../lines/outline.js";
import { type Spacing, spacingOf } from "../lines/spacing.js";
import { MARK } from "../../report/model.js";

/** The context around a hunk shows no further than this. */
const LONGEST_SLIDE = 3;

export async function noteMoves(comparison: Comparison): Promise<void> {
  const { pace } = comparison;
  const moves = await findMoves(await sourceHunks(comparison), pace);
  const spacing = await spacingOf(comparison);
  await spacing.load(
    moves.flatMap(({ source, target }) => [
      { file: source.file, side: "old" } as const,
      { file: target.file, side: "new" } as const,
    ]),
  );

  const told: ToldMove[] = [];
  for (const move of moves.sort(
    (one, other) => one.target.start + one.pairs[0]![1] - other.target.start - other.pairs[0]![1],
  )) {
    if (pace.due) await pace.rest();
    const pairs = move.pairs.map(([at, targetAt]): Pair => [oldLine(move, at), newLine(move, targetAt)]);
    const exact = pairs.filter(([old, current]) => old.text === current.text);
    // Within one hunk, lines that differ in indentation were shifted where they stand.
    if (move.source.hunk === move.target.hunk && exact.length * 2 <= pairs.length) continue;
    // Code that went into prose, a comment or a string, or came out of one, has changed however equal its text.
    if (isProse(originalPath(move.source.file)) !== isProse(move.target.file.path)) continue;
    if (pairs.some(([old, current]) => spacing.differInRole(old, current) && /\w/.test(old.text))) continue;
    for (const [old, current] of pairs) {
      if (old.text === current.text || spacing.areEquivalent(old, current)) mark(MARK.moved, old, current);
    }
    markSeparators(move, spacing);
    told.push(describeMove(move, pairs));
  }
  addMoveNotes(told);
}

/** The lines of each block that come before and after the move. */
function margins(move: Move): Record<"oldBefore" | "oldAfter" | "newBefore" | "newAfter", ChangedLine[]> {
  const [first, last] = [move.pairs[0]!, move.pairs.at(-1)!];
  const few = (start: number, end: number, at: typeof oldLine): ChangedLine[] =>
    end - start > LONGEST_SLIDE
      ? []
      : Array.from({ length: end - start }, (_, offset) => at(move, start + offset)).filter(isUnmarked);
  return {
    oldBefore: few(0, first[0], oldLine),
    oldAfter: few(last[0] + 1, move.source.length, oldLine),
    newBefore: few(0, first[1], newLine),
    newAfter: few(last[1] + 1, move.target.length, newLine),
  };
}

/** The blank line or brace between two blocks can be counted to either, and git may choose differently at each end. */
function markSeparators(move: Move, spacing: Spacing): void {
  const { oldBefore, oldAfter, newBefore, newAfter } = margins(move);
  const slides = (lines: ChangedLine[], distance: number): boolean =>
    lines.every(({ hunk, index, text }) => hunk.lines[index + distance] === ` ${text}`);
  for (const [old, current, direction] of [
    [oldBefore, newAfter, 1],
    [oldAfter, newBefore, -1],
  ] as const) {
    const same = old.length === current.length && old.every(({ text }, at) => text === current[at]!.text);
    if (
      same &&
      (slides(old, direction * move.source.length) || slides(current, -direction * move.target.length))
    ) {
      mark(MARK.moved, ...old, ...current);
    }
  }
  for (const lines of [oldBefore, oldAfter, newBefore, newAfter]) {
    if (lines.every((line) => isUnmarked(line) && spacing.isFreeBlank(line))) mark(MARK.whitespace, ...lines);
  }
}
