import { CONTEXT_LINES, originalPath } from "../git/patch.js";
import { groupBy } from "../group-by.js";
import { count, joined, list, type Phrase, type Place, say } from "../phrase.js";
import { isToRead, type Line, linesOf, type Marked, markMovedWords } from "./lines.js";
import { type Analysis, type ChangedFile, type ContextSize, type Hunk, MARK, type Note } from "./model.js";
import { readingOrder } from "./ranking.js";
import { recutHunks } from "./recut.js";
import { changedWords } from "./words.js";

// The reading view's model. The terminal, the page, the summary and Vim each draw it in their own way.

export type { Line };

/** One end of a move, and where it leads. */
export interface MoveEnd {
  here: Place;
  there: Place;
}

export interface Fold {
  kind: "fold";
  reason: Phrase;
  lines: Line[];
  /** The other end, if it holds moved lines. */
  otherEnd?: Place | undefined;
}

export type Item = Line | Fold | { kind: "hunk"; hunk: Hunk } | { kind: "note"; note: Note };

export interface Reading {
  /** Edits that are alike: each place's new line, with the changed words. */
  groups: { edit: Phrase; lines: (Line & { path: string })[] }[];
  files: { file: ChangedFile; items: Item[]; ends: MoveEnd[] }[];
}

/** A line that must not be folded, such as one that has a thread. */
export type IsPinned = (path: string, line: Line) => boolean;

const MOST_KEPT_WITH_REORDERING = 4;
/** Not one of `MARK`: the line is to be read, in the list of its group. */
const LISTED = -1;

export interface ReadingOptions {
  isPinned?: IsPinned;
  /** Each fold leads to one file at most, for a view in which it can be followed. */
  partsMoves?: boolean;
}

export function readingOf(analysis: Analysis, { isPinned, partsMoves }: ReadingOptions = {}): Reading {
  const { recut } = analysis;
  const groups: Reading["groups"] = analysis.alikeEdits.map(({ edit }) => ({ edit, lines: [] }));
  const alike = new Map(
    analysis.alikeEdits.flatMap(({ pairs }, at) =>
      pairs.map((pair) => [`${pair.new} ${pair.path}`, { ...pair, group: groups[at]! }]),
    ),
  );
  const moves = groupBy(
    analysis.moves.flatMap(({ from, to }) => [
      { here: from, there: to },
      { here: to, there: from },
    ]),
    ({ here }) => `${here.side} ${here.path}`,
  );

  const drafts = readingOrder(analysis.files).map((file) => {
    const cut = file.generated ? undefined : recut?.hunks.get(file.path);
    const hunks = file.generated
      ? []
      : cut?.length && file.hunks.length > 0
        ? recutHunks(file.hunks, cut)
        : file.hunks;
    return { file, hunks: hunks.map((hunk) => ({ hunk, lines: linesOf(hunk) })) };
  });
  markMoves(analysis.moves, drafts);

  const files = drafts.map(({ file, hunks }) => {
    const items: Item[] = [];
    const ends = [
      ...(moves.get(`old ${originalPath(file)}`) ?? []),
      ...(moves.get(`new ${file.path}`) ?? []),
    ];
    for (const { hunk, lines } of hunks) {
      const listed = lines.flatMap((line) => {
        const pair = line.kind === "added" && alike.get(`${line.new} ${file.path}`);
        const old = pair && lines.find((other) => other.kind === "removed" && other.old === pair.old);
        if (!pair || !old) return [];
        pair.group.lines.push({
          ...line,
          path: file.path,
          words: changedWords([old.text], [line.text])?.new[0],
        });
        return [old, line];
      });
      if (lines.filter(isToRead).length === listed.length) for (const line of listed) line.mark = LISTED;
      for (const item of itemsOf(hunk, lines, (line) => isPinned?.(file.path, line) ?? false, recut)) {
        const last = items.at(-1);
        // Hunks with nothing to read run together, unless that would hide where a move leads.
        if (item.kind === "fold" && last?.kind === "fold" && ![last, item].some(hasMoved))
          last.lines.push(...item.lines);
        else if (item.kind === "fold" && partsMoves) items.push(...partedByMove(item, ends));
        else items.push(item);
      }
    }
    for (const item of items) if (item.kind === "fold") explain(item, ends);
    return { file, items, ends };
  });
  return { groups: groups.filter(({ lines }) => lines.length > 0), files };
}

function markMoves(
  moves: Analysis["moves"],
  drafts: { file: ChangedFile; hunks: { lines: Marked[] }[] }[],
): void {
  const sides = new Map<string, Map<number | undefined, Marked>>();
  const wanted = new Set(moves.flatMap(({ from, to }) => [`old ${from.path}`, `new ${to.path}`]));
  for (const { file, hunks } of drafts)
    for (const [side, path] of [
      ["old", originalPath(file)],
      ["new", file.path],
    ] as const)
      if (wanted.has(`${side} ${path}`) && file.status !== (side === "old" ? "A" : "D"))
        sides.set(
          `${side} ${path}`,
          new Map(hunks.flatMap(({ lines }) => lines.map((line) => [line[side], line]))),
        );
  const linesAt = ({ side, path, line, lastLine = line }: Place): Marked[] =>
    Array.from(
      { length: lastLine - line + 1 },
      (_, at) => sides.get(`${side} ${path}`)?.get(line + at) ?? [],
    ).flat();
  for (const { from, to } of moves) markMovedWords(linesAt(from), linesAt(to));
}

const isWithin = ({ side, line, lastLine = line }: Place, one: Line): boolean =>
  one[side] !== undefined && one[side] >= line && one[side] <= lastLine;

function partedByMove({ lines }: Fold, ends: MoveEnd[]): Fold[] {
  const parts: Line[][] = [[]];
  let leadsTo: string | undefined;
  for (const line of lines as Marked[]) {
    const path =
      line.mark === MARK.moved ? ends.find(({ here }) => isWithin(here, line))?.there.path : undefined;
    if (path !== undefined && leadsTo !== undefined && path !== leadsTo) parts.push([]);
    leadsTo = path ?? leadsTo;
    parts.at(-1)!.push(line);
  }
  return parts.map((part) => ({ kind: "fold", reason: [], lines: part }));
}

const hasMoved = ({ lines }: Fold): boolean => (lines as Marked[]).some(({ mark }) => mark === MARK.moved);

/** A fold already says these. */
const isShown = ({ kind, weight, text }: Note): boolean =>
  text.at(-1) !== ", unchanged." && weight !== "echo" && kind !== "whitespace" && kind !== "on-base";

function itemsOf(
  hunk: Hunk,
  lines: Marked[],
  isPinned: (line: Line) => boolean,
  asked?: ContextSize,
): Item[] {
  const notes = hunk.notes.filter(isShown);
  const shown = lines.map((line) => isToRead(line) || isPinned(line));
  const reach = asked?.wholeFunction ? Infinity : (asked?.lines ?? CONTEXT_LINES);
  for (const indexes of [[...lines.keys()], [...lines.keys()].reverse()]) {
    let left = 0;
    for (const at of indexes) {
      if (isToRead(lines[at]!)) left = reach;
      else if (lines[at]!.kind === "context") shown[at] = left-- > 0 || shown[at]!;
      // Context that was asked for goes on past a fold.
      else if (!asked) left = 0;
    }
  }
  const isAt = ({ at }: Note, line: Line): boolean =>
    at !== undefined && line[at.side] === at.line && line.kind !== "context";
  const loose = notes.filter((note) => !lines.some((line) => isAt(note, line)));
  const items: Item[] =
    shown.includes(true) || notes.length > 0
      ? [{ kind: "hunk", hunk }, ...loose.map((note) => ({ kind: "note" as const, note }))]
      : [];
  for (let start = 0, end = 0; start < lines.length; start = end) {
    do end++;
    while (!shown[start] && end < lines.length && !shown[end]);
    const run = lines.slice(start, end);
    // Folding one line would save nothing, and the few lines that change their order are what the note is about.
    const last = items.at(-1);
    const followsReordering = last?.kind === "note" && last.note.kind === "reordered";
    const changed = run.filter(({ kind }) => kind !== "context").length;
    const hides =
      !shown[start] &&
      !(followsReordering && run[0]!.kind === "added" && changed <= MOST_KEPT_WITH_REORDERING) &&
      (run.length > 1 || !shown.includes(true)) &&
      run.some(({ kind, text }) => kind !== "context" && (text.trim() !== "" || !shown.includes(true)));
    items.push(...(hides ? [{ kind: "fold" as const, reason: [], lines: run }] : run));
    for (const note of notes) if (run.some((line) => isAt(note, line))) items.push({ kind: "note", note });
  }
  return items;
}

function explain(fold: Fold, ends: MoveEnd[]): void {
  const byMark = groupBy(
    (fold.lines as Marked[]).filter(({ kind }) => kind !== "context"),
    ({ mark }) => mark,
  );
  const moves = ends.filter(({ here }) => byMark.get(MARK.moved)?.some((line) => isWithin(here, line)));
  // Both ends of a move within one fold are told once.
  const told = moves.filter(
    ({ here, there }) => here.side === "new" || !moves.some((other) => other.here === there),
  );
  const ways = (["old", "new"] as const).flatMap((side) => {
    const places = told.filter(({ here }) => here.side === side).map(({ there }) => ({ place: there }));
    return places.length > 0 ? [say` ${side === "old" ? "to" : "from"} ${list(places, 2)}`] : [];
  });
  const reasons: Record<number, Phrase> = {
    [MARK.whitespace]: ["only reformatted"],
    [MARK.moved]: say`moved${joined(ways, " and")}`,
    [MARK.repeated]: say`repeating an edit (${list([...new Set(byMark.get(MARK.repeated)?.flatMap(({ follows = [] }) => follows))], 2)})`,
    [MARK.onBase]: ["already on the base"],
    [LISTED]: ["listed with the edits that are alike"],
  };
  fold.otherEnd = told[0]?.there;
  fold.reason = joined(
    [...byMark].map(([mark, lines]) => say`${count(lines.length, "line")} ${reasons[mark] ?? []}`),
    ", ",
  );
}
