import { type FilePatch, originalPath, type PatchHunk } from "../../git/patch.js";
import { count, number, type Place } from "../../phrase.js";
import type { Analysis, ChangedFile } from "../../report/model.js";
import { readingOrder } from "../../report/ranking.js";
import { type Item, type Line, type Reading, readingOf } from "../../report/reading.js";

/** What one page holds. Lines count with their context, folded or not. */
export const PAGE_LIMITS = { files: 2_000, lines: 60_000, bytes: 6 * 2 ** 20 };

export interface PageFile {
  id: string;
  file: ChangedFile;
  items: Item[];
  lines: Line[];
  /** By side, the hunks within which GitHub takes a comment. */
  commentable: Record<"old" | "new", PatchHunk[]>;
  /** Its lines did not fit on the page. */
  isLeftOut: boolean;
}

export interface Contents {
  files: PageFile[];
  groups: Reading["groups"];
  /** What did not fit, if anything. */
  partial: string | undefined;
  fileAt(place: Pick<Place, "path" | "side">): PageFile | undefined;
  /** The id of a place's first line on the page, or else of its file. */
  idOf(place: Place): string | undefined;
}

export const lineId = ({ id }: PageFile, line: Line): string =>
  line.new === undefined ? `${id}-L${line.old}` : `${id}-R${line.new}`;

/** In reading order, a file is in whole or not at all, so that none can pass for read when it was cut. */
function filesThatOverflow(files: ChangedFile[], limits: typeof PAGE_LIMITS): Set<ChangedFile> {
  let { lines, bytes } = limits;
  return new Set(
    files.filter(({ generated, hunks }) => {
      const own = generated ? [] : hunks.flatMap((hunk) => hunk.lines);
      const size = own.reduce((sum, { length }) => sum + length, 0);
      if (own.length > lines || size > bytes) return true;
      lines -= own.length;
      bytes -= size;
      return false;
    }),
  );
}

export function contentsOf(
  analysis: Analysis,
  limits: typeof PAGE_LIMITS,
  pullFiles?: FilePatch[],
): Contents {
  const listed = readingOrder(analysis.files).slice(0, limits.files);
  const overflow = filesThatOverflow(listed, limits);
  const pullHunks = pullFiles && new Map(pullFiles.map(({ path, hunks }) => [path, hunks]));
  const reading = readingOf({ ...analysis, files: listed.filter((file) => !overflow.has(file)) });
  const itemsOf = new Map(reading.files.map(({ file, items }) => [file, items]));
  const files = listed.map((file, at): PageFile => {
    const items = itemsOf.get(file) ?? [];
    const lines = items.flatMap((item) => (item.kind === "fold" ? item.lines : "text" in item ? [item] : []));
    const hasLines = !file.generated && Boolean(file.additions || file.deletions);
    const isLeftOut = hasLines && lines.length === 0;
    const commentable = pullHunks
      ? { old: [], new: pullHunks.get(file.path) ?? [] }
      : { old: file.hunks, new: file.hunks };
    return { id: `f${at + 1}`, file, items, lines, commentable, isLeftOut };
  });
  const byPath = {
    old: new Map(files.filter(({ file }) => file.status !== "A").map((one) => [originalPath(one.file), one])),
    new: new Map(files.map((one) => [one.file.path, one])),
  };
  const missing = analysis.files.length - listed.length + overflow.size;
  return {
    files,
    groups: reading.groups,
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
