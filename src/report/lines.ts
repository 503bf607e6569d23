import { alignFromEnds, editsOf } from "../align.js";
import { decode, NO_NEWLINE } from "../git/patch.js";
import type { Phrase } from "../phrase.js";
import { spellingsOf } from "./lookalikes.js";
import { type Hunk, MARK } from "./model.js";
import { changedWords, type Span } from "./words.js";

export interface Line {
  kind: "context" | "added" | "removed";
  text: string;
  /** Its number on each side that has it. */
  old?: number;
  new?: number;
  /** The closest line of the head. */
  near: number;
  words?: Span[];
  /** The parts of `text` that stand for what cannot be seen, such as `\r`. They are among `words`. */
  spelled?: Span[];
  /** It is the file's last, with no line break after it. */
  unended?: boolean;
}

export type Marked = Line & { mark: number; follows?: Phrase[] | undefined };

/** Past this many edited lines, a move's two ends are not compared. */
const MOST_EDITED_LINES = 400;

export const isToRead = ({ kind, mark }: Marked): boolean => kind !== "context" && mark === MARK.toRead;

export function linesOf({ lines, marks, follows, blocks, oldStart, newStart }: Hunk): Marked[] {
  let [old, current] = [oldStart, newStart];
  const spellings = spellingsOf(lines, blocks);
  const all = lines.map((signed, index): Marked => {
    const kind = signed[0] === "+" ? "added" : signed[0] === "-" ? "removed" : "context";
    const unended = signed.endsWith(NO_NEWLINE);
    const spelling = spellings.get(index);
    const line: Marked = {
      kind,
      text: spelling?.text ?? decode(signed.slice(1, unended ? -1 : undefined)),
      near: Math.max(current, 1),
      mark: marks[index]!,
    };
    if (kind !== "added") line.old = old++;
    if (kind !== "removed") line.new = current++;
    if (line.mark === MARK.repeated) line.follows = follows;
    if (unended) line.unended = true;
    if (spelling) {
      line.spelled = spelling.spans;
      mark(line, []);
    }
    return line;
  });
  for (const { index, removed, added } of blocks)
    markWords(
      all.slice(index, index + removed).filter(isToRead),
      all.slice(index + removed, index + removed + added).filter(isToRead),
    );
  return all;
}

/** Sets a line's marked words. What is spelled out stays marked. */
function mark(line: Line, words: Span[]): void {
  const spans: Span[] = [];
  for (const [start, end] of [...words, ...(line.spelled ?? [])].sort(([one], [other]) => one - other)) {
    const last = spans.at(-1);
    if (last && start <= last[1]) last[1] = Math.max(last[1], end);
    else spans.push([start, end]);
  }
  if (spans.length > 0) line.words = spans;
  else delete line.words;
}

function markWords(before: Marked[], after: Marked[]): void {
  // Spelling out would split or join words that have not changed.
  const textsOf = (lines: Line[]): string[] =>
    lines.map(({ text, spelled = [] }) =>
      spelled.reduce(
        (rest, [start, end]) => rest.slice(0, start) + " ".repeat(end - start) + rest.slice(end),
        text,
      ),
    );
  const words = changedWords(textsOf(before), textsOf(after));
  before.forEach((line, at) => isToRead(line) && mark(line, words?.old[at] ?? []));
  after.forEach((line, at) => isToRead(line) && mark(line, words?.new[at] ?? []));
}

/** Marks the words of moved lines against the other end, and not against what happens to lie beside them. */
export function markMovedWords(before: Marked[], after: Marked[]): void {
  const both = [...before, ...after];
  if (!both.some(isToRead)) return;
  const [oldTexts, newTexts] = [before, after].map((lines) => lines.map(({ text }) => text.trim()));
  for (const line of both.filter(isToRead)) mark(line, []);
  const { pairs } = alignFromEnds(oldTexts!, newTexts!, MOST_EDITED_LINES);
  for (const [old, current] of editsOf(pairs, before, after)) markWords(old, current);
}
