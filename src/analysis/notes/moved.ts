import { originalPath } from "../../git/patch.js";
import type { Comparison } from "../comparison.js";
import { MARK } from "../model.js";
import { findMoves, type Move } from "../move-finder.js";
import { count, type Phrase, type Place, say } from "../phrase.js";
import { type Spacing, spacingOf } from "../spacing.js";
import { describeSmallEdits, likeness, trimSpace } from "../words.js";
import { type ChangedLine, isUnmarked, lineAt, mark, sourceHunks } from "./lines.js";

type Pair = [old: ChangedLine, current: ChangedLine];

/** The context around a hunk shows no further than this. */
const LONGEST_SLIDE = 3;

export async function noteMoves(comparison: Comparison): Promise<void> {
  const { pace } = comparison;
  const moves = await findMoves(await sourceHunks(comparison), pace);
  const spacing = await spacingOf(comparison);
  const respaced = moves.filter((move) => needsSpacing(move));
  await spacing.load(
    respaced.flatMap(({ source, target }) => [
      { file: source.file, side: "old" } as const,
      { file: target.file, side: "new" } as const,
    ]),
  );

  for (const move of moves.sort(
    (one, other) => one.target.start + one.pairs[0]![1] - other.target.start - other.pairs[0]![1],
  )) {
    if (pace.due) await pace.rest();
    const pairs = move.pairs.map(([at, targetAt]): Pair => [oldLine(move, at), newLine(move, targetAt)]);
    const exact = pairs.filter(([old, current]) => old.text === current.text);
    // Within one hunk, lines that differ in indentation were shifted where they stand.
    if (move.source.hunk === move.target.hunk && exact.length * 2 <= pairs.length) continue;
    for (const [old, current] of pairs) {
      if (old.text === current.text || spacing.areEquivalent(old, current)) mark(MARK.moved, old, current);
    }
    markSeparators(move, spacing);
    addNotes(move, pairs);
  }
}

const oldLine = ({ source }: Move, offset: number): ChangedLine =>
  lineAt(source, source.block, "old", offset);
const newLine = ({ target }: Move, offset: number): ChangedLine =>
  lineAt(target, target.block, "new", offset);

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

function needsSpacing(move: Move): boolean {
  const { source, target, pairs } = move;
  const [old, current] = [source.block.index, target.block.index + target.block.removed];
  return (
    pairs.some(
      ([at, targetAt]) =>
        source.hunk.lines[old + at]!.slice(1) !== target.hunk.lines[current + targetAt]!.slice(1),
    ) || Object.values(margins(move)).some((lines) => lines.some(({ text }) => trimSpace(text) === ""))
  );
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

function addNotes(move: Move, pairs: Pair[]): void {
  const spanned = withEditedEnds(move, pairs);
  const [[firstOld, firstNew], [lastOld, lastNew]] = [spanned[0]!, spanned.at(-1)!];
  const from: Place = {
    path: originalPath(move.source.file),
    side: "old",
    line: firstOld.line,
    lastLine: lastOld.line,
  };
  const to: Place = { path: move.target.file.path, side: "new", line: firstNew.line, lastLine: lastNew.line };
  const how = describeEdits(spanned);
  const note = { kind: "moved", weight: "shortcut" } as const;
  move.target.hunk.notes.push({ ...note, text: say`Moved from ${{ place: from }}${how}.`, at: to });
  if (move.source.hunk === move.target.hunk) return;
  move.source.hunk.notes.push({ ...note, text: say`Moved to ${{ place: to }}${how}.`, at: from });
}

/** A block's first or last line may be the edited one, as when a function is renamed on the way. */
function withEditedEnds(move: Move, pairs: Pair[]): Pair[] {
  const similar = ([at, targetAt]: [number, number], step: number): Pair[] => {
    const [source, target] = [at + step, targetAt + step];
    if (Math.min(source, target) < 0 || source >= move.source.length || target >= move.target.length)
      return [];
    const pair: Pair = [oldLine(move, source), newLine(move, target)];
    return pair.every(isUnmarked) && likeness(trimSpace(pair[0].text), trimSpace(pair[1].text)) >= 0.6
      ? [pair]
      : [];
  };
  return [...similar(move.pairs[0]!, -1), ...pairs, ...similar(move.pairs.at(-1)!, 1)];
}

function describeEdits(pairs: Pair[]): Phrase {
  const edited: [string, string][] = [];
  const tally = { reindented: 0, added: 0, removed: 0 };
  pairs.forEach(([old, current], at) => {
    if (isUnmarked(old) && trimSpace(old.text) === trimSpace(current.text)) tally.reindented++;
    else if (isUnmarked(old)) edited.push([old.text, current.text]);
    const [nextOld, nextNew] = pairs[at + 1] ?? [];
    if (!nextOld || !nextNew) return;
    const [gone, come] = [nextOld.index - old.index - 1, nextNew.index - current.index - 1];
    const both = Math.min(gone, come);
    for (let step = 1; step <= both; step++) {
      edited.push([
        old.hunk.lines[old.index + step]!.slice(1),
        current.hunk.lines[current.index + step]!.slice(1),
      ]);
    }
    tally.removed += gone - both;
    tally.added += come - both;
  });
  const counts = Object.entries({ edited: edited.length, ...tally }).filter(([, lines]) => lines > 0);
  if (counts.length === 0)
    return pairs.every(([old, current]) => old.text === current.text)
      ? [", unchanged"]
      : [", with only white space changed"];
  const words = edited.length > 0 && describeSmallEdits(edited);
  const summary = counts.map(([what, lines]) => `${count(lines, "line")} ${what}`).join(", ");
  return say`, with ${summary}${words ? say`: ${words}` : ""}`;
}
