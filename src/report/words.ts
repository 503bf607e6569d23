import { align, balanceOf, editsOf } from "../align.js";
import { LIMITS } from "../limits.js";
import { code, joined, type Phrase, say } from "../phrase.js";

/** One place where two texts differ. */
export interface WordEdit {
  from: string;
  to: string;
}

/** A version such as 1.2.3 is one word. White space is none, so wrapping is never an edit. */
const WORD = /\d+(?:\.\d+)+(?:-[\w.]+)?|[\p{L}\p{M}\p{N}_$]+|[<>=!&|+*/%^~?:-]+|[^ \t\r\n]/gu;
/** Past this many inserted and removed words, two texts are simply different. */
const MOST_WORD_EDITS = 12;
/** More edits, or longer ones, are quicker to read in the diff itself. */
const MOST_SHOWN_EDITS = 3;
const MOST_SHOWN_LENGTH = 48;

/** In so few words, replacing most of them is still a small edit. */
const FEW_WORDS = 4;

type Word = RegExpExecArray;

const wordsIn = (text: string): Word[] => [...text.matchAll(WORD)];
const textsOf = (words: Word[]): string[] => words.map(([text]) => text);
const endOf = (word: Word): number => word.index + word[0].length;
const asWritten = (words: Word[]): string =>
  words[0]?.input.slice(words[0].index, endOf(words.at(-1)!)).replace(/[ \t\r\n]+/g, " ") ?? "";

export function wordEdits(oldText: string, newText: string): WordEdit[] | undefined {
  if (Math.max(oldText.length, newText.length) > LIMITS.lineLength) return undefined;
  const [old, current] = [wordsIn(oldText), wordsIn(newText)];
  const pairs = align(textsOf(old), textsOf(current), MOST_WORD_EDITS);
  if (!pairs) return undefined;
  const isRewritten = old.length > FEW_WORDS ? pairs.length * 2 < old.length : pairs.length === 0;
  if (isRewritten && old.length > 0) return undefined;
  const edits = editsOf(pairs, old, current).map(([from, to]) => ({
    from: asWritten(from),
    to: asWritten(to),
  }));
  return (edits.length > 1 && changedPath(oldText, newText)) || edits;
}

/** Several edits to one path or address read better as one. */
function changedPath(oldText: string, newText: string): WordEdit[] | undefined {
  const [old, current] = [oldText, newText].map((text) => text.split(/[\s"'`]+/)) as [string[], string[]];
  const edits = old.flatMap((from, at) => (from === current[at] ? [] : { from, to: current[at] ?? "" }));
  return old.length === current.length && edits.length === 1 && edits[0]!.from.includes("/")
    ? edits
    : undefined;
}

/** Equal for two pairs of texts that have the same edits, and far cheaper than those. */
export function keyOfEdits(oldText: string, newText: string): string {
  const balance = balanceOf(oldText.match(WORD) ?? [], newText.match(WORD) ?? []);
  const changed: string[] = [];
  for (const [word, count] of balance) if (count !== 0) changed.push(count > 0 ? `+${word}` : `-${word}`);
  return changed.sort().join(" ");
}

/** The distinct edits between pairs of texts, if they are few and small enough to take in at a glance. */
export function smallEdits(pairs: [oldText: string, newText: string][]): WordEdit[] | undefined {
  const distinct = new Map<string, WordEdit>();
  for (const pair of pairs) {
    const edits = wordEdits(...pair);
    if (!edits) return undefined;
    for (const edit of edits) distinct.set(`${edit.from}\0${edit.to}`, edit);
  }
  // Text in another encoding would be shown as something that it is not.
  const canShow = (text: string): boolean => text.length <= MOST_SHOWN_LENGTH && !text.includes("\ufffd");
  const edits = [...distinct.values()];
  return edits.length <= MOST_SHOWN_EDITS && edits.every(({ from, to }) => canShow(from) && canShow(to))
    ? edits
    : undefined;
}

export function describeEdits(edits: WordEdit[]): Phrase {
  const describe = ({ from, to }: WordEdit): Phrase =>
    from === ""
      ? say`adds ${code(to)}`
      : to === ""
        ? say`removes ${code(from)}`
        : say`${code(from)} → ${code(to)}`;
  return joined(edits.map(describe), ", ");
}

export type Span = [start: number, end: number];

/** These two bound the work for one block. */
const MOST_MARKED_EDITS = 80;
const MOST_MARKED_WORDS = 1500;
/** With more edits for each word, marks would only be noise. */
const MOST_EDITED_SHARE = 0.8;

/** For each line, the words that the other side lacks. Nothing if most do. */
export function changedWords(old: string[], current: string[]): Record<"old" | "new", Span[][]> | undefined {
  if (old.length === 0 || current.length === 0) return undefined;
  if ([...old, ...current].some(({ length }) => length > LIMITS.lineLength)) return undefined;
  const spans = { old: old.map((): Span[] => []), new: current.map((): Span[] => []) };
  const wordsOf = (lines: string[], marks: Span[][]): { word: Word; marked: Span[] }[] =>
    lines.flatMap((text, line) => wordsIn(text).map((word) => ({ word, marked: marks[line]! })));
  const [before, after] = [wordsOf(old, spans.old), wordsOf(current, spans.new)];
  if (before.length + after.length > MOST_MARKED_WORDS) return undefined;
  const tolerated = Math.max(FEW_WORDS, Math.max(before.length, after.length) * MOST_EDITED_SHARE);
  const [oldTexts, newTexts] = [before, after].map((words) => words.map(({ word }) => word[0]));
  const pairs = align(oldTexts!, newTexts!, Math.min(MOST_MARKED_EDITS, tolerated));
  if (!pairs?.length) return undefined;
  for (const run of editsOf(pairs, before, after).flat()) {
    run.forEach(({ word, marked }, at) => {
      if (run[at - 1]?.marked === marked) marked.at(-1)![1] = endOf(word);
      else marked.push([word.index, endOf(word)]);
    });
  }
  return spans;
}
