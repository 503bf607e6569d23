import { diffArrays } from "diff/lib/diff/array.js";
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
const MOST_SHOWN_EDITS = 3;
const MOST_SHOWN_LENGTH = 48;

type Word = RegExpExecArray;

function wordEdits(oldText: string, newText: string): WordEdit[] | undefined {
  if (Math.max(oldText.length, newText.length) > LIMITS.lineLength) return undefined;
  const [old, current] = [[...oldText.matchAll(WORD)], [...newText.matchAll(WORD)]];
  const changes = diffArrays(old, current, {
    maxEditLength: MOST_WORD_EDITS,
    comparator: (one, other) => one[0] === other[0],
  });
  const written = (words: Word[]): string =>
    words[0]!.input
      .slice(words[0]!.index, words.at(-1)!.index + words.at(-1)![0].length)
      .replace(/[ \t\r\n]+/g, " ");
  const edits: WordEdit[] = [];
  let open: WordEdit | undefined;
  let replaced = 0;
  for (const { value, added, removed } of changes ?? []) {
    if (!added && !removed) open = undefined;
    else {
      if (!open) edits.push((open = { from: "", to: "" }));
      open[added ? "to" : "from"] = written(value);
      if (removed) replaced += value.length;
    }
  }
  const isRewritten =
    replaced > 0 && (replaced === old.length || (replaced * 2 > old.length && old.length > 4));
  if (!changes || isRewritten) return undefined;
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
export function sketchOfEdits(oldText: string, newText: string): string {
  const balance = new Map<string, number>();
  for (const word of oldText.match(WORD) ?? []) balance.set(word, (balance.get(word) ?? 0) - 1);
  for (const word of newText.match(WORD) ?? []) balance.set(word, (balance.get(word) ?? 0) + 1);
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

const MOST_MARKED_EDITS = 80;
const MOST_MARKED_WORDS = 1500;

/** For each line, the words that the other side lacks. Nothing if most do: marks would then only be noise. */
export function changedWords(old: string[], current: string[]): Record<"old" | "new", Span[][]> | undefined {
  if (
    old.length === 0 ||
    current.length === 0 ||
    [...old, ...current].some(({ length }) => length > LIMITS.lineLength)
  )
    return undefined;
  const [before, after] = [old, current].map((lines) =>
    lines.flatMap((text, line) =>
      [...text.matchAll(WORD)].map(({ 0: word, index }) => ({ word, index, line })),
    ),
  );
  if (before!.length + after!.length > MOST_MARKED_WORDS) return undefined;
  const maxEditLength = Math.min(
    MOST_MARKED_EDITS,
    Math.max(4, Math.max(before!.length, after!.length) * 0.8),
  );
  const changes = diffArrays(before!, after!, {
    maxEditLength,
    comparator: (one, other) => one.word === other.word,
  });
  if (!changes?.some(({ added, removed }) => !added && !removed)) return undefined;
  const spans = { old: old.map((): Span[] => []), new: current.map((): Span[] => []) };
  for (const { value, added } of changes.filter((change) => change.added || change.removed)) {
    value.forEach(({ word, index, line }, at) => {
      const marked = spans[added ? "new" : "old"][line]!;
      if (value[at - 1]?.line === line) marked.at(-1)![1] = index + word.length;
      else marked.push([index, index + word.length]);
    });
  }
  return spans;
}
