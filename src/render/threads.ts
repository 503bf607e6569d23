import { clip } from "../phrase.js";
import type { Traced } from "../git/line-trace.js";
import type { Palette } from "./palette.js";
import { quickfixLine } from "./quickfix.js";
import { visibleLine } from "./visible.js";
import { wrapProse } from "./wrap.js";

export interface ShownComment {
  id: number;
  author: string;
  body: string;
  /** The body without threedot's hidden marker. */
  text: string;
  url: string;
  /** The text as it is shown: links are their words, and nothing in it acts on a terminal. */
  plain: string;
  createdAt?: string | undefined;
  /** It is in the user's pending review, so nobody else sees it yet. */
  pending?: boolean;
  /** Of a review. */
  verdict?: "approved" | "changes requested" | "commented" | "dismissed" | "pending";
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
  /** Its first comment is pending. */
  pending?: boolean;
  outdated: boolean;
  bot: boolean;
  comments: ShownComment[];
}

/** Turns a path in the repository into one that the user can open. */
export type Locate = (path: string) => string;

const LONGEST_EXCERPT = 300;

export function marksOf({ pending, resolved, outdated, side, line, fate }: ShownThread): string {
  const marks = [
    pending && "pending",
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

/** The comments of a thread that is marked as pending are not marked again. */
export function commentsOf({ pending, comments }: ShownThread): ShownComment[] {
  return pending ? comments.map((comment) => ({ ...comment, pending: false })) : comments;
}

/** The body is indented, so that none of its lines can pass for a heading. */
export function commentLines(comment: ShownComment, paint: Palette, width = Infinity): string[] {
  const { id, author, createdAt, pending, verdict, plain } = comment;
  // No command takes a review's number.
  const heading = [...(verdict ? [] : [paint.yellow(id)]), paint.bold(visibleLine(author))];
  if (createdAt) heading.push(paint.dim(visibleLine(createdAt.slice(0, 10))));
  const tint = verdict === "approved" ? paint.green : verdict === "changes requested" ? paint.red : String;
  if (verdict ?? pending) heading.push(tint(`[${verdict ?? "pending"}]`));
  const body = plain === "" ? [] : wrapProse(plain, width - 2);
  return [heading.join(" "), ...body.map((line) => `  ${line}`.trimEnd())];
}

export interface Listing {
  threads: ShownThread[];
  reviews: ShownComment[];
  conversation: ShownComment[];
}

export function* threadsText(
  { threads, reviews, conversation }: Listing,
  locate: Locate,
  paint: Palette,
  width: number,
): Generator<string, void> {
  const sections = [
    ...threads.map((thread) => ({
      title: `${visibleLine(placeOf({ ...thread, path: locate(thread.path) }))} ${marksOf(thread)}`.trimEnd(),
      comments: commentsOf(thread),
    })),
    { title: "Reviews", comments: reviews },
    { title: "Conversation", comments: conversation },
  ].filter(({ comments }) => comments.length > 0);
  for (const [index, { title, comments }] of sections.entries()) {
    if (index > 0) yield "";
    yield paint.cyan(title);
    for (const comment of comments)
      yield* commentLines(comment, paint, width - 2).map((line) => line && `  ${line}`);
  }
}

const excerptOf = ({ plain }: ShownComment): string =>
  clip(plain.replace(/\s+/g, " ").trim(), LONGEST_EXCERPT);

/** A whole thread on one line, starting with its id, for a program to take apart. */
export function threadSummary(thread: ShownThread): string {
  const parts = commentsOf(thread).map((comment, index) => {
    const marks = index === 0 ? marksOf(thread) : comment.pending && "[pending]";
    return `${[comment.id, marks, comment.author].filter(Boolean).join(" ")}: ${excerptOf(comment)}`;
  });
  return visibleLine(parts.join(" ↳ "));
}

/** The same for a person, who reads the words first. A mark that is cut off the screen would mislead, so those lead. */
export function threadHeadline(thread: ShownThread): string {
  const parts = commentsOf(thread).map(
    (comment) => `${excerptOf(comment)} (${comment.author}${comment.pending ? ", pending" : ""})`,
  );
  return visibleLine(`${marksOf(thread)} ${parts.join(" ↳ ")}`.trimStart());
}

export function threadsQuickfix(threads: ShownThread[], locate: Locate): string[] {
  return threads.map((thread) => quickfixLine(locate(thread.path), thread.line ?? 1, threadSummary(thread)));
}
