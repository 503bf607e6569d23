import { type FilePatch, originalPath, type PatchHunk } from "../../git/patch.js";
import { count, number, type Place } from "../../phrase.js";
import type { Analysis, ChangedFile } from "../../report/model.js";
import { readingOrder } from "../../report/ranking.js";
import { linesOf } from "../../report/lines.js";
import { type Item, type Line, type MoveEnd, type Reading, readingOf } from "../../report/reading.js";

/** What one page holds. Lines count with their context, folded or not. */
export const PAGE_LIMITS = { files: 2_000, lines: 60_000, bytes: 6 * 2 ** 20 };

type Room = Record<"lines" | "bytes", number>;

export interface PageFile {
  id: string;
  file: ChangedFile;
  items: Item[];
  lines: Line[];
  ends: MoveEnd[];
  /** By side, the hunks within which GitHub takes a comment. */
  commentable: Record<"old" | "new", PatchHunk[]>;
  /** Its lines did not fit on the page. */
  isLeftOut: boolean;
}

export interface Contents {
  files: PageFile[];
  groups: Reading["groups"];
  /** What is left of the limits. */
  room: Room;
  /** What did not fit, if anything. */
  partial: string | undefined;
  fileAt(place: Pick<Place, "path" | "side">): PageFile | undefined;
  /** The id of a place's first line on the page, or else of its file. */
  idOf(place: Place): string | undefined;
}

export const lineId = ({ id }: PageFile, line: Line): string =>
  line.new === undefined ? `${id}-L${line.old}` : `${id}-R${line.new}`;

/** In reading order, a file is in whole or not at all, so that none can pass for read when it was cut. */
function filesThatOverflow(files: ChangedFile[], room: Room): Set<ChangedFile> {
  return new Set(
    files.filter(({ hunks }) => {
      const own = hunks.flatMap((hunk) => hunk.lines);
      const size = own.reduce((sum, { length }) => sum + length, 0);
      if (own.length > room.lines || size > room.bytes) return true;
      room.lines -= own.length;
      room.bytes -= size;
      return false;
    }),
  );
}

/** Whoever opens a generated file wants all of its lines, with none folded. */
function itemsOfGenerated({ hunks }: ChangedFile): Item[] {
  return hunks.flatMap((hunk) => [
    { kind: "hunk", hunk },
    ...linesOf({ ...hunk, marks: new Uint8Array(hunk.lines.length) }),
  ]);
}

export function contentsOf(
  analysis: Analysis,
  limits: typeof PAGE_LIMITS,
  pullFiles?: FilePatch[],
): Contents {
  const listed = readingOrder(analysis.files).slice(0, limits.files);
  const room = { lines: limits.lines, bytes: limits.bytes };
  const overflow = filesThatOverflow(
    listed.filter(({ generated }) => !generated),
    room,
  );
  // Generated files leave half of what remains for context.
  const spare = { lines: Math.floor(room.lines / 2), bytes: Math.floor(room.bytes / 2) };
  const [before, closed] = [
    { ...spare },
    filesThatOverflow(
      listed.filter(({ generated }) => generated),
      spare,
    ),
  ];
  room.lines -= before.lines - spare.lines;
  room.bytes -= before.bytes - spare.bytes;
  const pullHunks = pullFiles && new Map(pullFiles.map(({ path, hunks }) => [path, hunks]));
  const reading = readingOf(
    { ...analysis, files: listed.filter((file) => !overflow.has(file)) },
    { partsMoves: true },
  );
  const readings = new Map(reading.files.map((one) => [one.file, one]));
  const files = listed.map((file, at): PageFile => {
    const { items: toRead = [], ends = [] } = readings.get(file) ?? {};
    const items = file.generated && !closed.has(file) ? itemsOfGenerated(file) : toRead;
    const lines = items.flatMap((item) => (item.kind === "fold" ? item.lines : "text" in item ? [item] : []));
    const hasLines = Boolean(file.additions || file.deletions);
    const isLeftOut = hasLines && lines.length === 0;
    const commentable = pullHunks
      ? { old: [], new: pullHunks.get(file.path) ?? [] }
      : { old: file.hunks, new: file.hunks };
    return { id: `f${at + 1}`, file, items, lines, ends, commentable, isLeftOut };
  });
  const byPath = {
    old: new Map(files.filter(({ file }) => file.status !== "A").map((one) => [originalPath(one.file), one])),
    new: new Map(files.map((one) => [one.file.path, one])),
  };
  const missing = analysis.files.length - listed.length + overflow.size;
  return {
    files,
    groups: reading.groups,
    room,
    partial:
      missing > 0
        ? `This page lacks the lines of ${count(missing, "file")}. It holds ${count(limits.files, "file")}, ${number(limits.lines)} lines and ${number(limits.bytes / 2 ** 20)} MiB of code at most. Name some paths after --, or use --patch.`
        : undefined,
    fileAt: ({ path, side }) => byPath[side].get(path),
    idOf({ path, side, line, lastLine = line, commit }) {
      const file = commit ? undefined : byPath[side].get(path);
      const first = file?.lines.find((one) => (one[side] ?? 0) >= line && one[side]! <= lastLine);
      return file && first ? lineId(file, first) : file?.id;
    },
  };
}
