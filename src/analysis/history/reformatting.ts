import { align } from "../../align.js";
import type { PatchHunk } from "../../git/patch.js";
import { LIMITS } from "../../limits.js";

interface Word {
  text: string;
  line: number;
  /** A bracket that only holds wrapped lines together, which a formatter may add or drop. */
  wraps: boolean;
}

/** A hunk that differs in more words than this is no formatter's work. */
const MOST_EDITED_WORDS = 200;

/** A line without what formatters choose: quotes, closing commas and semicolons, and brackets before `=>`. */
function plain(text: string): string {
  return text
    .slice(0, LIMITS.lineLength)
    .trim()
    .replace(/\\?['"]/g, '"')
    .replace(/[,;]$|,(?= ?[)\]}])| \\$/g, "")
    .replace(/\((\w+)\)(?= ?=>)/g, "$1");
}

/** Equal for two lines that differ only in their formatting. */
export const squeezed = (text: string): string => plain(text).replace(/\s+/g, "");

function wordsOf(hunk: PatchHunk, sign: "-" | "+"): Word[] {
  const first = sign === "-" ? hunk.oldStart : hunk.newStart;
  const lines = hunk.lines.filter((text) => text[0] === " " || text[0] === sign);
  return lines.flatMap((text, offset) =>
    (plain(text.slice(1)).match(/[\w\x80-\xff]+|[^\s,;]/g) ?? []).map((word, at, all) => ({
      text: word,
      line: first + offset,
      wraps: (at === all.length - 1 && "({".includes(word)) || (at === 0 && ")}".includes(word)),
    })),
  );
}

/** For each line of a hunk's new side that was only formatted, the old lines that held its words. */
export function formattedLines(hunk: PatchHunk): Map<number, number[]> {
  const earlier = new Map<number, number[]>();
  if (hunk.lines.some(({ length }) => length > LIMITS.lineLength)) return earlier;
  const [old, current] = [wordsOf(hunk, "-"), wordsOf(hunk, "+")];
  const textsOf = (words: Word[]): string[] => words.map(({ text }) => text);
  const pairs = align(textsOf(old), textsOf(current), MOST_EDITED_WORDS);
  if (!pairs) return earlier;
  const edited = { old: new Set<number>(), current: new Set<number>() };
  let [oldStart, start] = [0, 0];
  for (const [oldAt, at] of [...pairs, [old.length, current.length] as const]) {
    const lost = old.slice(oldStart, oldAt).filter(({ wraps }) => !wraps);
    for (const { line } of lost) edited.old.add(line);
    for (const { line, wraps } of current.slice(start, at)) {
      if (!wraps) edited.current.add(line);
      else if (!earlier.has(line) && oldAt > 0) earlier.set(line, [old[oldAt - 1]!.line]);
    }
    [oldStart, start] = [oldAt + 1, at + 1];
    const [was, is] = [old[oldAt], current[at]];
    if (!was || !is) break;
    // A whole old line may have gone from the middle of this one.
    if (lost.length > 0 && current[at - 1]?.line === is.line) edited.current.add(is.line);
    const sources = earlier.get(is.line) ?? [];
    if (sources.at(-1) !== was.line) earlier.set(is.line, [...sources, was.line]);
  }
  for (const [line, sources] of earlier)
    if (edited.current.has(line) || sources.some((source) => edited.old.has(source))) earlier.delete(line);
  return earlier;
}
