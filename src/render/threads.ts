import { clip } from "../phrase.js";
import type { Traced } from "../git/line-trace.js";
import type { Palette } from "./palette.js";
import { quickfixLine } from "./quickfix.js";
import { visibleLine, visibleText } from "./visible.js";

export interface ShownComment {
  id: number;
  author: string;
  body: string;
  /** The body without threedot's hidden marker. */
  text: string;
  url: string;
  createdAt?: string;
}

export interface Placement {
  path: string;
  /** Null for a thread on a whole file. */
  line: number | null;
  startLine: number | null;
  /** `unknown` if the commit that it was written on cannot be had; the line is then GitHub's. */
  fate: Traced["fate"] | "unknown";
}

export interface ShownThread extends Placement {
  id: number;
  /** `old` for a thread on the left side of the diff. */
  side: "old" | "new";
  resolved: boolean;
  outdated: boolean;
  bot: boolean;
  comments: ShownComment[];
}

/** Turns a path in the repository into one that the user can open. */
export type Locate = (path: string) => string;

const LONGEST_EXCERPT = 300;

export function marksOf({ resolved, outdated, side, line, fate }: ShownThread): string {
  const marks = [
    resolved && "resolved",
    outdated && "outdated",
    line === null && "whole file",
    side === "old" && line !== null && "old side",
    fate === "unknown" ? "position unknown" : fate !== "kept" && fate,
  ].filter(Boolean);
  return marks.length > 0 ? `[${marks.join(", ")}]` : "";
}

export function placeOf({ path, line, startLine }: Omit<Placement, "fate">): string {
  return line === null ? path : `${path}:${(startLine ?? line) < line ? `${startLine}-` : ""}${line}`;
}

/** The body is indented, so that none of its lines can pass for a heading. */
export function commentLines({ id, author, createdAt, text }: ShownComment, paint: Palette): string[] {
  const heading = [paint.yellow(id), paint.bold(visibleLine(author))];
  if (createdAt) heading.push(paint.dim(visibleLine(createdAt.slice(0, 10))));
  const body = visibleText(text).trimEnd().split("\n");
  return [heading.join(" "), ...body.map((line) => `  ${line}`.trimEnd())];
}

export function* threadsText(
  threads: ShownThread[],
  conversation: ShownComment[],
  locate: Locate,
  paint: Palette,
): Generator<string, void> {
  const sections = threads.map((thread) => ({
    title: `${visibleLine(placeOf({ ...thread, path: locate(thread.path) }))} ${marksOf(thread)}`.trimEnd(),
    comments: thread.comments,
  }));
  if (conversation.length > 0) sections.push({ title: "Conversation", comments: conversation });
  for (const [index, { title, comments }] of sections.entries()) {
    if (index > 0) yield "";
    yield paint.cyan(title);
    for (const comment of comments) yield* commentLines(comment, paint).map((line) => line && `  ${line}`);
  }
}

/** A whole thread on one line, starting with its id. */
export function threadSummary(thread: ShownThread): string {
  const parts = thread.comments.map(({ id, author, text }, index) => {
    const words = text.replace(/\]\(https?:[^\s)]*\)/g, "]").replace(/\s+/g, " ");
    const heading = [id, index === 0 && marksOf(thread), author].filter(Boolean).join(" ");
    return `${heading}: ${clip(words.trim(), LONGEST_EXCERPT)}`;
  });
  return visibleLine(parts.join(" ↳ "));
}

export function threadsQuickfix(threads: ShownThread[], locate: Locate): string[] {
  return threads.map((thread) => quickfixLine(locate(thread.path), thread.line ?? 1, threadSummary(thread)));
}
