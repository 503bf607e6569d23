import type { HLJSApi } from "highlight.js";
import type { Span } from "../../report/words.js";
import type { Contents, PageFile } from "./contents.js";
import { functionsOf, gapsOf } from "./gaps.js";
import { piecesOf, type Piece, rawLinesOf } from "./lines.js";

/** What a page on disk holds of a file, beyond the diff. */
export interface Carried {
  total: number;
  ranges: Span[];
  /** The lines of each range. */
  lines: Piece[][][];
}

function joinedRanges(ranges: Span[]): Span[] {
  const joined: Span[] = [];
  for (const [first, last] of ranges.toSorted(([one], [other]) => one - other)) {
    const previous = joined.at(-1);
    if (previous && first <= previous[1] + 1) previous[1] = Math.max(previous[1], last);
    else joined.push([first, last]);
  }
  return joined;
}

/** Fills the room that the diff has left: first with the changed functions of all files, then with whole files. */
export function carriedContext(
  { files, room }: Contents,
  blobs: Map<string, Buffer>,
  highlighter: HLJSApi,
): Map<PageFile, Carried> {
  const left = { ...room };
  const candidates = files.flatMap((shown) => {
    const content = shown.lines.length > 0 && blobs.get(shown.file.newOid);
    if (!content) return [];
    const all = rawLinesOf(content);
    const gaps = gapsOf(shown.file, all.length).map(({ first, last }): Span => [first, last]);
    return [{ shown, all, gaps, ranges: [] as Span[], cost: { lines: 0, bytes: 0 } }];
  });
  const take = (candidate: (typeof candidates)[number], ranges: Span[]): void => {
    const lines = ranges.flatMap(([first, last]) => candidate.all.slice(first - 1, last));
    const cost = { lines: lines.length, bytes: lines.reduce((sum, { length }) => sum + length + 1, 0) };
    const after = {
      lines: left.lines + candidate.cost.lines - cost.lines,
      bytes: left.bytes + candidate.cost.bytes - cost.bytes,
    };
    if (after.lines < 0 || after.bytes < 0) return;
    Object.assign(left, after);
    Object.assign(candidate, { ranges, cost });
  };
  for (const candidate of candidates) {
    const functions = joinedRanges(candidate.shown.file.hunks.flatMap(functionsOf));
    const overlaps = candidate.gaps.flatMap(([first, last]) =>
      functions.map(([start, end]): Span => [Math.max(first, start), Math.min(last, end)]),
    );
    take(
      candidate,
      overlaps.filter(([first, last]) => first <= last),
    );
  }
  for (const candidate of candidates) if (!candidate.shown.file.generated) take(candidate, candidate.gaps);

  return new Map(
    candidates.map(({ shown, all, ranges }) => {
      const lines = piecesOf(shown.file.path, all, ranges, highlighter);
      return [shown, { total: all.length, ranges, lines }];
    }),
  );
}
