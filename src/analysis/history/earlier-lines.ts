import { diffArrays } from "diff/lib/diff/array.js";
import { type FilePatch, originalPath, type PatchHunk } from "../../git/patch.js";
import { groupBy } from "../../group-by.js";
import { LIMITS } from "../../limits.js";

export interface NumberedLine {
  line: number;
  text: string;
  changed: boolean;
}

/** Lines of a commit's parent. */
export interface EarlierLines {
  path: string;
  lines: number[];
}

interface Word {
  text: string;
  line: number;
  /** A bracket that only holds wrapped lines together, which a formatter may add or drop. */
  wraps: boolean;
}

/** A hunk that differs in more words than this is no formatter's work. */
const MOST_EDITED_WORDS = 200;
/** As for git's blame: fewer letters and digits than these can be equal by chance. */
const LEAST_MOVED = { inFile: 20, acrossFiles: 40 };
const MOST_PLACES_TRIED = 20;

export function sideOf(hunk: PatchHunk, sign: "-" | "+"): NumberedLine[] {
  const first = sign === "-" ? hunk.oldStart : hunk.newStart;
  return hunk.lines
    .filter((text) => text[0] === " " || text[0] === sign)
    .map((text, at) => ({ line: first + at, text: text.slice(1), changed: text[0] === sign }));
}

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

function wordsOf(lines: NumberedLine[]): Word[] {
  return lines.flatMap(({ line, text }) =>
    (plain(text).match(/[\w\x80-\xff]+|[^\s,;]/g) ?? []).map((word, at, all) => ({
      text: word,
      line,
      wraps: (at === all.length - 1 && "({".includes(word)) || (at === 0 && ")}".includes(word)),
    })),
  );
}

/** For each line of a hunk's new side that was only formatted, the old lines that held its words. */
export function formattedLines(hunk: PatchHunk): Map<number, number[]> {
  const earlier = new Map<number, number[]>();
  if (hunk.lines.some(({ length }) => length > LIMITS.lineLength)) return earlier;
  const [old, current] = [wordsOf(sideOf(hunk, "-")), wordsOf(sideOf(hunk, "+"))];
  const textsOf = (words: Word[]): string[] => words.map(({ text }) => text);
  const parts = diffArrays(textsOf(old), textsOf(current), { maxEditLength: MOST_EDITED_WORDS });
  const edited = { old: new Set<number>(), current: new Set<number>() };
  let [oldAt, at, lostWord] = [0, 0, false];
  for (const { added, removed, count } of parts ?? []) {
    for (let left = count; left > 0; left--) {
      const was = added ? undefined : old[oldAt++];
      const is = removed ? undefined : current[at++];
      if (was && !is) lostWord ||= !was.wraps;
      if (was && is) {
        // A whole old line may have gone from the middle of this one.
        if (lostWord && current[at - 2]?.line === is.line) edited.current.add(is.line);
        lostWord = false;
        if (!earlier.has(is.line)) earlier.set(is.line, []);
        if (earlier.get(is.line)!.at(-1) !== was.line) earlier.get(is.line)!.push(was.line);
      } else if (was && !was.wraps) edited.old.add(was.line);
      else if (is && !is.wraps) edited.current.add(is.line);
      else if (is && !earlier.has(is.line) && oldAt > 0) earlier.set(is.line, [old[oldAt - 1]!.line]);
    }
  }
  for (const [line, sources] of earlier)
    if (edited.current.has(line) || sources.some((source) => edited.old.has(source))) earlier.delete(line);
  return earlier;
}

interface Changed {
  file: FilePatch;
  line: number;
  key: string;
  before?: Changed | undefined;
  after?: Changed | undefined;
}

/** The lines that are not blank, each linked to its neighbours in its hunk. The patch must have no context. */
function changedIn(file: FilePatch, sign: "-" | "+"): Changed[] {
  return file.hunks.flatMap((hunk) => {
    const run: Changed[] = sideOf(hunk, sign)
      .map(({ line, text }) => ({ file, line, key: squeezed(text) }))
      .filter(({ key }) => key !== "");
    run.forEach((one, at) => Object.assign(one, { before: run[at - 1], after: run[at + 1] }));
    return run;
  });
}

const letters = ({ key }: Changed): number => key.replace(/[^\w\x80-\xff]/g, "").length;

/** The letters in the equal lines around two equal lines. A hundred lines each way tell places apart. */
function sharedRun(added: Changed, removed: Changed): number {
  let size = letters(added);
  for (const way of ["before", "after"] as const) {
    let [one, other] = [added[way], removed[way]];
    for (let steps = 0; one && one.key === other?.key && steps < 100; steps++) {
      size += letters(one);
      [one, other] = [one[way], other[way]];
    }
  }
  return size;
}

/** Finds where a commit took an added line from. A copy is new code, so only lines that it removed count. */
export function moveFinder(files: FilePatch[], path: string): (line: number) => EarlierLines | undefined {
  const file = files.find((one) => one.path === path);
  const added = new Map((file ? changedIn(file, "+") : []).map((one) => [one.line, one]));
  const removed = groupBy(
    files.flatMap((one) => changedIn(one, "-")),
    ({ key }) => key,
  );
  return (line) => {
    const target = added.get(line);
    if (!target) return undefined;
    const [best] = (removed.get(target.key) ?? [])
      .slice(0, MOST_PLACES_TRIED)
      .map((source) => ({ source, size: sharedRun(target, source) }))
      .filter(({ source, size }) => size >= LEAST_MOVED[source.file === file ? "inFile" : "acrossFiles"])
      .sort((one, other) => other.size - one.size);
    return best && { path: originalPath(best.source.file), lines: [best.source.line] };
  };
}
