import type { FilePatch } from "../git/patch.js";
import { groupBy } from "../group-by.js";
import type { Palette } from "./palette.js";
import { paintPatchLine } from "./patch.js";
import { commentLines, commentsOf, marksOf, placeOf, type ShownThread } from "./threads.js";
import { visibleLine } from "./visible.js";

/** One line of output, and what it is about. */
export interface DiffRow {
  text: string;
  path: string;
  /** Its number on each side that has it. */
  old?: number;
  new?: number;
  /** The head's line that is closest to it. */
  near: number;
  thread?: number;
  comment?: number;
}

/** No line of a patch starts like this. */
const GUTTER = "│";

/** `files` are those of `patch`, in its order, so no quoted header has to be parsed. */
function* patchRows(patch: string, files: FilePatch[], paint: Palette): Generator<DiffRow, void> {
  // A type change prints two sections.
  const paths = files.flatMap(({ path, status }) => (status === "T" ? [path, path] : [path]));
  let section = -1;
  let next: { old: number; new: number } | undefined;
  for (const line of patch.split("\n").slice(0, -1)) {
    if (line.startsWith("diff --git ")) [section, next] = [section + 1, undefined];
    const [, oldStart, newStart] = /^@@ -(\d+)\S* \+(\d+)/.exec(line) ?? [];
    if (oldStart) next = { old: Number(oldStart), new: Number(newStart) };
    const row: DiffRow = { text: paintPatchLine(line, paint), path: paths[section]!, near: next?.new || 1 };
    if (next && /^[ -]/.test(line)) row.old = next.old++;
    if (next && /^[ +]/.test(line)) row.new = next.new++;
    yield row;
  }
}

function threadRows(thread: ShownThread, near: number, paint: Palette, width: number): DiffRow[] {
  const { id, path } = thread;
  const title = `${visibleLine(placeOf(thread))} ${marksOf(thread)}`.trimEnd();
  const row = (text: string, comment?: number): DiffRow => ({ text, path, near, thread: id, comment });
  return [
    row(paint.magenta(`┌ ${title}`)),
    ...commentsOf(thread).flatMap((comment) =>
      commentLines(comment, paint, width - 2).map((line) =>
        row(`${paint.magenta(GUTTER)} ${line}`.trimEnd(), comment.id),
      ),
    ),
  ];
}

/** A patch with each thread under its line. One whose line the patch lacks follows its file, or else the patch. */
export function threadedDiff(
  patch: string,
  files: FilePatch[],
  threads: ShownThread[],
  paint: Palette,
  width: number,
): DiffRow[] {
  const waiting = new Map(
    [...groupBy(threads, ({ path }) => path)].map(([path, group]) => [path, new Set(group)]),
  );
  const take = (path: string, near: number | undefined, fits: (thread: ShownThread) => boolean): DiffRow[] =>
    [...(waiting.get(path) ?? [])].filter(fits).flatMap((thread) => {
      waiting.get(path)?.delete(thread);
      return threadRows(thread, near ?? thread.line ?? 1, paint, width);
    });
  const rest = (path: string): DiffRow[] => take(path, undefined, () => true);

  const rows = [...patchRows(patch, files, paint)].flatMap((row, index, all) => [
    row,
    ...take(row.path, row.near, ({ side, line, fate }) => fate !== "unknown" && row[side] === line),
    ...(all[index + 1]?.path === row.path ? [] : rest(row.path)),
  ]);
  return rows.concat([...waiting.keys()].flatMap(rest));
}
