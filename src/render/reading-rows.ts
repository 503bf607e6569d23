import { groupBy } from "../group-by.js";
import { count } from "../phrase.js";
import type { Analysis, ChangedFile } from "../report/model.js";
import { type Item, type Line, readingOf } from "../report/reading.js";
import { fileToRead } from "../report/tally.js";
import type { Span } from "../report/words.js";
import { palette } from "./palette.js";
import { commentLines, commentsOf, marksOf, placeOf, type ShownThread } from "./threads.js";
import { lineOf, visibleLine, visibleText } from "./visible.js";
import { remarksOn } from "./wording/file.js";
import { describeScopes, spanLabel } from "./wording/hunk.js";

/** One line of the reading view as text. An editor gets these as JSON. */
export interface Row {
  text: string;
  kind: "title" | "file" | "hunk" | "note" | "finding" | "thread" | "fold" | Line["kind"];
  path?: string;
  old?: number | undefined;
  new?: number | undefined;
  near?: number | undefined;
  /** A fold and the lines that it hides have the same number. */
  fold?: number;
  words?: Span[] | undefined;
  thread?: number;
  comment?: number;
}

const SIGNS = { context: " ", added: "+", removed: "-" };

const isThreadAt = ({ side, line, outdated }: ShownThread, at: Line): boolean =>
  !outdated && at[side] === line;

export function* readingRows(analysis: Analysis, threads: ShownThread[] = []): Generator<Row, void> {
  const byPath = groupBy(threads, ({ path }) => path);
  const { groups, files } = readingOf(analysis, {
    isPinned: (path, line) => byPath.get(path)?.some((thread) => isThreadAt(thread, line)) ?? false,
  });
  for (const { edit, lines } of groups) {
    yield* [
      { kind: "title", text: "" },
      { kind: "file", text: `One edit on ${count(lines.length, "line")}: ${lineOf(edit)}` },
    ] as Row[];
    for (const line of lines) {
      const indent = line.text.search(/\S/);
      const words = line.words?.map(([start, end]): Span => [start - indent, end - indent]);
      yield codeRow(
        line.path,
        { ...line, text: line.text.slice(indent), words },
        `+ ${visibleLine(line.path)}:${line.new}  `,
      );
    }
  }
  let folds = 0;
  for (const { file, items } of files) {
    const { path } = file;
    const waiting = new Set(byPath.get(path));
    byPath.delete(path);
    yield* [
      { kind: "title", text: "" },
      { kind: "file", text: fileHeading(file), path, near: file.hunks[0]?.blocks[0]?.newLine ?? 1 },
    ] as Row[];
    let near = 1;
    for (const item of items) {
      near =
        item.kind === "hunk"
          ? item.hunk.blocks[0]!.newLine
          : item.kind === "fold"
            ? item.lines[0]!.near
            : item.kind === "note"
              ? near
              : item.near;
      const fold = item.kind === "fold" ? { fold: ++folds } : {};
      for (const row of itemRows(path, item)) yield { path, near, ...row, ...fold };
      for (const thread of waiting)
        if ("near" in item && isThreadAt(thread, item) && waiting.delete(thread)) yield* threadRows(thread);
    }
    for (const thread of waiting) yield* threadRows(thread);
  }
  for (const thread of [...byPath.values()].flat()) yield* threadRows(thread);
}

export function fileHeading(file: ChangedFile): string {
  const name = visibleLine(file.oldPath === undefined ? file.path : `${file.oldPath} → ${file.path}`);
  const status = { A: "added", D: "deleted", M: "", R: "", T: "" }[file.status];
  return [name, status, lineOf(remarksOn(file, fileToRead(file)))].filter(Boolean).join(" · ");
}

function itemRows(path: string, item: Item): Row[] {
  switch (item.kind) {
    case "hunk":
      return [
        { kind: "hunk", text: `@@ ${spanLabel(item.hunk)} ${lineOf(describeScopes(item.hunk))}`.trimEnd() },
      ];
    case "note": {
      const isFinding = item.note.weight === "finding";
      return [
        { kind: isFinding ? "finding" : "note", text: `${isFinding ? "⚠" : "»"} ${lineOf(item.note.text)}` },
      ];
    }
    case "fold":
      return [
        { kind: "fold", text: `⋯ ${lineOf(item.reason)}` },
        ...item.lines.map((line) => codeRow(path, line)),
      ];
    default:
      return [
        codeRow(path, item),
        ...(item.unended && item.kind !== "context"
          ? [{ kind: "note" as const, text: "\\ No newline at end of file" }]
          : []),
      ];
  }
}

/** Spelling out a control character moves the words after it. */
function codeRow(path: string, line: Line, prefix = SIGNS[line.kind]): Row {
  const shown = (end?: number): string => prefix + visibleText(line.text.slice(0, end).replace(/\r$/, ""));
  const words = line.words?.map(([start, end]): Span => [shown(start).length, shown(end).length]);
  return { kind: line.kind, text: shown(), path, old: line.old, new: line.new, near: line.near, words };
}

function threadRows(thread: ShownThread): Row[] {
  const row = (text: string): Row => ({
    kind: "thread",
    text: text.trimEnd(),
    path: thread.path,
    near: thread.line ?? 1,
    thread: thread.id,
  });
  return [
    row(`┌ ${visibleLine(placeOf(thread))} ${marksOf(thread)}`),
    ...commentsOf(thread).flatMap((comment) =>
      commentLines(comment, palette(false)).map((line) => ({ ...row(`│ ${line}`), comment: comment.id })),
    ),
  ];
}
