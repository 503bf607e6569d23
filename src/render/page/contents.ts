import { originalPath } from "../../git/patch.js";
import { groupBy } from "../../group-by.js";
import { count, number, type Place } from "../../phrase.js";
import type { Analysis, ChangedFile } from "../../report/model.js";
import { readingOrder } from "../../report/ranking.js";
import { type Item, type Line, type Reading, readingOf } from "../../report/reading.js";
import { isThreadAt } from "../reading-rows.js";
import type { ShownThread } from "../threads.js";

/** What one page holds. Lines count with their context, folded or not. */
export const PAGE_LIMITS = { files: 2_000, lines: 60_000, bytes: 6 * 2 ** 20 };

export interface PageFile {
  id: string;
  file: ChangedFile;
  items: Item[];
  lines: Line[];
  threads: ShownThread[];
  /** Its lines did not fit on the page. */
  isLeftOut: boolean;
}

export interface Contents {
  files: PageFile[];
  groups: Reading["groups"];
  /** Those on files that the page does not have. */
  otherThreads: ShownThread[];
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

export function contentsOf(analysis: Analysis, threads: ShownThread[], limits = PAGE_LIMITS): Contents {
  const listed = readingOrder(analysis.files).slice(0, limits.files);
  const overflow = filesThatOverflow(listed, limits);
  const threadsOn = groupBy(threads, ({ path }) => path);
  const reading = readingOf(
    { ...analysis, files: listed.filter((file) => !overflow.has(file)) },
    (path, line) => threadsOn.get(path)?.some((thread) => isThreadAt(thread, line)) ?? false,
  );
  const itemsOf = new Map(reading.files.map(({ file, items }) => [file, items]));
  const files = listed.map((file, at): PageFile => {
    const items = itemsOf.get(file) ?? [];
    const lines = items.flatMap((item) => (item.kind === "fold" ? item.lines : "text" in item ? [item] : []));
    const hasLines = !file.generated && Boolean(file.additions || file.deletions);
    const isLeftOut = hasLines && lines.length === 0;
    return { id: `f${at + 1}`, file, items, lines, threads: threadsOn.get(file.path) ?? [], isLeftOut };
  });
  const byPath = {
    old: new Map(files.filter(({ file }) => file.status !== "A").map((one) => [originalPath(one.file), one])),
    new: new Map(files.map((one) => [one.file.path, one])),
  };
  const missing = analysis.files.length - listed.length + overflow.size;
  return {
    files,
    groups: reading.groups,
    otherThreads: threads.filter(({ path }) => !byPath.new.has(path)),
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
