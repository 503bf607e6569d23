import { groupBy } from "../../../group-by.js";
import { code, count, list, type Phrase, type Place, say } from "../../../phrase.js";
import { type Move, placeOf } from "../../matching/move.js";

/** A move that has been folded, with what there is to say of it. */
export interface FoldedMove {
  move: Move;
  kind: "moved" | "reordered";
  /** Of a declaration. */
  label?: string;
  isFinding: boolean;
  /** Lines folded, and lines edited on the way. */
  saves: number;
  edited: number;
  remark?: Phrase | undefined;
}

/** More names or places would not fit on a line. */
const MOST_NAMED = 4;
/** Declarations are commonly set apart by up to two blank lines. */
const WIDEST_GAP = 3;

/** Notes each move at its new place, and points there from the old one. A split file's moves share a note. */
export function addMoveNotes(all: FoldedMove[]): void {
  const isPlain = ({ kind, remark, edited }: FoldedMove): boolean =>
    kind === "moved" && !remark && edited === 0;
  for (const folded of all.filter((one) => !isPlain(one))) {
    const { move, kind, isFinding, saves } = folded;
    const weight = isFinding ? "finding" : saves > 1 ? "shortcut" : "echo";
    move.new.version.note(placeOf(move.new), { kind, weight, saves, text: describe(folded) });
  }
  for (const group of byHunk(all.filter(isPlain), "new")) {
    const { move } = group[0]!;
    const text = say`${labelsOf(group)} moved here from ${placesOf(group, "old")}, unchanged.`;
    const saves = group.reduce((sum, folded) => sum + folded.saves, 0);
    move.new.version.note(placeOf(move.new), { kind: "moved", weight: "shortcut", saves, text });
  }
  for (const group of byHunk(
    all.filter(({ move }) => hunkOf(move, "old") !== hunkOf(move, "new")),
    "old",
  )) {
    const { move } = group[0]!;
    move.old.version.note(placeOf(move.old), {
      kind: "moved",
      weight: "echo",
      text: say`Moved to ${placesOf(group, "new")}.`,
    });
  }
}

function describe({ move, kind, label, edited, remark }: FoldedMove): Phrase {
  const from = { place: placeOf(move.old) };
  const edits = edited > 0 ? `, with ${count(edited, "line")} edited` : "";
  if (kind === "reordered")
    return say`${remark!}. ${label ? code(label) : "It"} was at ${from}${edited > 0 ? `, and has ${count(edited, "line")} edited` : ""}.`;
  return say`${code(label!)} moved here from ${from}${edits}${remark ? say`; ${remark}` : ""}.`;
}

function hunkOf(move: Move, side: "old" | "new"): unknown {
  const { line, lastLine } = placeOf(move[side]);
  return move[side].version.blockAt(move[side].version.firstChanged(line, lastLine) ?? line)?.hunk;
}

const byHunk = (all: FoldedMove[], side: "old" | "new"): Iterable<FoldedMove[]> =>
  groupBy(all, ({ move }) => hunkOf(move, side)).values();
const labelsOf = (group: FoldedMove[]): Phrase =>
  list([...new Set(group.map(({ label }) => label!))].map(code), MOST_NAMED);

/** Neighbours that moved together are one place. */
function placesOf(group: FoldedMove[], side: "old" | "new"): Phrase {
  const places: (Place & { lastLine: number })[] = [];
  for (const place of group.map(({ move }) => placeOf(move[side]))) {
    const last = places.at(-1);
    if (last?.path === place.path && place.line > last.lastLine && place.line <= last.lastLine + WIDEST_GAP)
      last.lastLine = place.lastLine;
    else places.push(place);
  }
  return list(
    places.map((place) => ({ place })),
    MOST_NAMED,
  );
}
