import { originalPath } from "../../git/patch.js";
import { groupBy } from "../../group-by.js";
import type { Hunk } from "../../report/model.js";
import { count, list, type Phrase, type Place, say } from "../../phrase.js";
import { type ChangedLine, isUnmarked, lineAt } from "./changed-lines.js";
import type { Move } from "./move-finder.js";
import { describeSmallEdits, likeness, trimSpace } from "../../report/words.js";

export type Pair = [old: ChangedLine, current: ChangedLine];

export const oldLine = ({ source }: Move, offset: number): ChangedLine =>
  lineAt(source, source.block, "old", offset);
export const newLine = ({ target }: Move, offset: number): ChangedLine =>
  lineAt(target, target.block, "new", offset);

export interface ToldMove {
  from: Place & { hunk: Hunk };
  to: Place & { hunk: Hunk };
  /** What changed on the way, apart from white space that means nothing. */
  changes: Phrase | undefined;
  respaced: boolean;
}

/** Describes a move whose mechanical lines have been marked. */
export function describeMove(move: Move, pairs: Pair[]): ToldMove {
  const spanned = withEditedEnds(move, pairs);
  const [[firstOld, firstNew], [lastOld, lastNew]] = [spanned[0]!, spanned.at(-1)!];
  const { source, target } = move;
  return {
    from: {
      hunk: source.hunk,
      path: originalPath(source.file),
      side: "old",
      line: firstOld.line,
      lastLine: lastOld.line,
    },
    to: {
      hunk: target.hunk,
      path: target.file.path,
      side: "new",
      line: firstNew.line,
      lastLine: lastNew.line,
    },
    changes: describeChanges(spanned),
    respaced: pairs.some(([old, current]) => old.text !== current.text),
  };
}

/** Each edited block gets a note at both ends. A hunk's other blocks share one, as a split file may have dozens. */
export function addMoveNotes(moves: ToldMove[]): void {
  for (const [here, there] of [
    ["to", "from"],
    ["from", "to"],
  ] as const) {
    const note = (at: ToldMove["to"], text: Phrase): void =>
      void at.hunk.notes.push({ kind: "moved", weight: "shortcut", text, at });
    const ends = moves.filter(({ from, to }) => here === "to" || from.hunk !== to.hunk);
    for (const move of ends) {
      if (move.changes)
        note(move[here], say`Moved ${there} ${{ place: move[there] }}, with ${move.changes}.`);
    }
    for (const blocks of groupBy(
      ends.filter(({ changes }) => !changes),
      (move) => move[here].hunk,
    ).values()) {
      const places = list(
        blocks.map((move) => ({ place: move[there] })),
        4,
      );
      const how = blocks.some(({ respaced }) => respaced) ? "with only white space changed" : "unchanged";
      note(blocks[0]![here], say`Moved ${there} ${places}, ${how}.`);
    }
  }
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

function describeChanges(pairs: Pair[]): Phrase | undefined {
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
  if (counts.length === 0) return undefined;
  const words = edited.length > 0 && describeSmallEdits(edited);
  const summary = counts.map(([what, lines]) => `${count(lines, "line")} ${what}`).join(", ");
  return say`${summary}${words ? say`: ${words}` : ""}`;
}
