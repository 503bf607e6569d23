import { decode, NO_NEWLINE, originalPath } from "../git/patch.js";
import { groupBy } from "../group-by.js";
import { count, joined, list, type Phrase, type Place, say } from "../phrase.js";
import { type Analysis, type ChangedFile, type Hunk, MARK, type Note } from "./model.js";
import { readingOrder } from "./ranking.js";
import { changedWords, type Span } from "./words.js";

// The reading view's model. The terminal, the page, the summary and Vim each draw it in their own way.

export interface Line {
  kind: "context" | "added" | "removed";
  text: string;
  /** Its number on each side that has it. */
  old?: number;
  new?: number;
  /** The closest line of the head. */
  near: number;
  words?: Span[];
  /** It is the file's last, with no line break after it. */
  unended?: boolean;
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
  files: { file: ChangedFile; items: Item[] }[];
}

/** A line that must not be folded, such as one that has a thread. */
export type IsPinned = (path: string, line: Line) => boolean;

const CONTEXT_LINES = 3;
const MOST_KEPT_WITH_REORDERING = 4;
/** Not one of `MARK`: the line is to be read, in the list of its group. */
const LISTED = -1;

type Marked = Line & { mark: number; follows?: Phrase[] | undefined };

export function readingOf(analysis: Analysis, isPinned: IsPinned = () => false): Reading {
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

  const files = readingOrder(analysis.files).map((file) => {
    const items: Item[] = [];
    const ends = [
      ...(moves.get(`old ${originalPath(file)}`) ?? []),
      ...(moves.get(`new ${file.path}`) ?? []),
    ];
    for (const hunk of file.generated ? [] : file.hunks) {
      const lines = linesOf(hunk);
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
      for (const item of itemsOf(hunk, lines, (line) => isPinned(file.path, line))) {
        const last = items.at(-1);
        // Hunks with nothing to read run together, unless that would hide where a move leads.
        if (item.kind === "fold" && last?.kind === "fold" && ![last, item].some(hasMoved))
          last.lines.push(...item.lines);
        else items.push(item);
      }
    }
    for (const item of items) if (item.kind === "fold") explain(item, ends);
    return { file, items };
  });
  return { groups: groups.filter(({ lines }) => lines.length > 0), files };
}

const isToRead = ({ kind, mark }: Marked): boolean => kind !== "context" && mark === MARK.toRead;
const hasMoved = ({ lines }: Fold): boolean => (lines as Marked[]).some(({ mark }) => mark === MARK.moved);

function linesOf({ lines, marks, follows, blocks, oldStart, newStart }: Hunk): Marked[] {
  let [old, current] = [oldStart, newStart];
  const all = lines.map((signed, index): Marked => {
    const kind = signed[0] === "+" ? "added" : signed[0] === "-" ? "removed" : "context";
    const unended = signed.endsWith(NO_NEWLINE);
    const line: Marked = {
      kind,
      text: decode(signed.slice(1, unended ? -1 : undefined)),
      near: Math.max(current, 1),
      mark: marks[index]!,
    };
    if (kind !== "added") line.old = old++;
    if (kind !== "removed") line.new = current++;
    if (line.mark === MARK.repeated) line.follows = follows;
    if (unended) line.unended = true;
    return line;
  });
  for (const { index, removed, added } of blocks) {
    const [before, after] = [
      all.slice(index, index + removed).filter(isToRead),
      all.slice(index + removed, index + removed + added).filter(isToRead),
    ];
    const words = changedWords(
      before.map(({ text }) => text),
      after.map(({ text }) => text),
    );
    for (const [side, spans] of words
      ? ([
          [before, words.old],
          [after, words.new],
        ] as const)
      : [])
      side.forEach((line, at) => spans[at]!.length > 0 && (line.words = spans[at]!));
  }
  return all;
}

/** A fold already says these. */
const isShown = ({ kind, weight, text }: Note): boolean =>
  text.at(-1) !== ", unchanged." && weight !== "echo" && kind !== "whitespace" && kind !== "on-base";

function itemsOf(hunk: Hunk, lines: Marked[], isPinned: (line: Line) => boolean): Item[] {
  const notes = hunk.notes.filter(isShown);
  const shown = lines.map((line) => isToRead(line) || isPinned(line));
  lines.forEach((line, index) => {
    for (const step of isToRead(line) ? [-1, 1] : [])
      for (
        let at = index + step;
        Math.abs(at - index) <= CONTEXT_LINES && lines[at]?.kind === "context";
        at += step
      )
        shown[at] = true;
  });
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

function explain(fold: Fold, ends: { here: Place; there: Place }[]): void {
  const byMark = groupBy(
    (fold.lines as Marked[]).filter(({ kind }) => kind !== "context"),
    ({ mark }) => mark,
  );
  const holds = ({ side, line, lastLine = line }: Place): boolean =>
    byMark
      .get(MARK.moved)
      ?.some((one) => one[side] !== undefined && one[side] >= line && one[side] <= lastLine) ?? false;
  const moves = ends.filter(({ here }) => holds(here));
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
