import { type Size, sizeOf } from "../git/diff.js";
import { type ChangedFile, type Hunk, MARK, type MarkName } from "./model.js";

export type Tally = Size & Record<MarkName, number>;

const MARK_NAMES = Object.keys(MARK) as MarkName[];

export function hunkToRead({ marks, additions, deletions }: Hunk): number {
  let marked = 0;
  for (let index = 0; index < marks.length; index++) if (marks[index] !== MARK.toRead) marked++;
  return additions + deletions - marked;
}

export function isPartlyMechanical(hunk: Hunk): boolean {
  const toRead = hunkToRead(hunk);
  return toRead > 0 && toRead < hunk.additions + hunk.deletions;
}

type Span = [first: number, last: number];

/** The lines of a hunk that are to be read, on each side. */
export function rangesToRead({ blocks, marks }: Hunk): Record<"old" | "new", Span[]> {
  const ranges = { old: [] as Span[], new: [] as Span[] };
  for (const { index, removed, added, oldLine, newLine } of blocks) {
    for (let offset = 0; offset < removed + added; offset++) {
      if (marks[index + offset] !== MARK.toRead) continue;
      const side = offset < removed ? ranges.old : ranges.new;
      const line = offset < removed ? oldLine + offset : newLine + offset - removed;
      const last = side.at(-1);
      if (last?.[1] === line - 1) last[1] = line;
      else side.push([line, line]);
    }
  }
  return ranges;
}

/** Counted down from the file's total, so that lines whose hunks were left out are still to be read. */
export function fileToRead({ generated, additions, deletions, hunks }: ChangedFile): number {
  if (generated) return 0;
  const marked = hunks.reduce((sum, hunk) => sum + hunk.additions + hunk.deletions - hunkToRead(hunk), 0);
  return (additions ?? 0) + (deletions ?? 0) - marked;
}

/** Of a source file's lines to read, those in its own tests. */
export function inlineTestsToRead({ testSpans, hunks, generated }: ChangedFile): number {
  if (!testSpans || generated) return 0;
  let lines = 0;
  for (const ranges of hunks.map(rangesToRead))
    for (const side of ["old", "new"] as const)
      for (const [first, last] of ranges[side])
        for (const [start, end] of testSpans[side] ?? [])
          lines += Math.max(0, Math.min(last, end) - Math.max(first, start) + 1);
  return lines;
}

export function tally(files: ChangedFile[]): Tally {
  const counts = new Uint32Array(MARK_NAMES.length);
  for (const file of files) {
    if (file.generated) counts[MARK.generated]! += (file.additions ?? 0) + (file.deletions ?? 0);
    else
      for (const { marks } of file.hunks)
        for (let index = 0; index < marks.length; index++) counts[marks[index]!]!++;
  }
  const size = sizeOf(files);
  counts[MARK.toRead] =
    size.additions + size.deletions - counts.subarray(1).reduce((sum, lines) => sum + lines);
  const byName = Object.fromEntries(MARK_NAMES.map((name) => [name, counts[MARK[name]]]));
  return { ...size, ...(byName as Record<MarkName, number>) };
}
