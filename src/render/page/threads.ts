import { count } from "../../phrase.js";
import type { ShownComment, ShownThread } from "../threads.js";
import { visibleLine } from "../visible.js";
import { type Content, exactly, type Html, markup, webLink } from "./html.js";
import { markdownHtml } from "./markdown.js";

/** Renders one person's words. */
export type Prose = (text: string) => Html;

/** Anyone who can comment can add text, and it is rendered for each request. */
const MOST_CHARACTERS = 500_000;

/** For one page, whose room for people's words they share. */
export function boundedProse(room = MOST_CHARACTERS): Prose {
  return (text) => {
    if (text.length > room)
      return markup`<p class="quiet">Left out, as this conversation is too long. Read it on GitHub.</p>`;
    room -= text.length;
    return markup`<div class="said" dir="auto">${markdownHtml(text)}</div>`;
  };
}

export const badge = (name: string): Html => markup` <span class="badge" data-badge="${name}">${name}</span>`;

export function commentHtml(comment: ShownComment, prose: Prose, canWrite = false): Html {
  const { id, author, createdAt, text, body, url, pending, verdict } = comment;
  const isOwn = canWrite && pending === true;
  return markup`
    <div class="remark" data-comment="${id}"${isOwn && markup` data-text="${exactly(body)}"`}>
      <p class="byline">
        <b>${visibleLine(author)}</b> ${!isOwn && webLink(url, createdAt?.slice(0, 10) ?? "on GitHub")}
        ${pending ? badge("pending") : verdict && verdict !== "commented" && badge(verdict)}
        ${isOwn && markup`<button data-write="edit">Edit</button><button data-write="delete">Delete</button>`}
      </p>
      ${text.trim() !== "" && prose(text)}
    </div>`;
}

function whereOf({ line, startLine, side }: ShownThread): string {
  if (line === null) return "the whole file";
  const lines = (startLine ?? line) < line ? `lines ${startLine}–${line}` : `line ${line}`;
  return side === "old" ? `old ${lines}` : lines;
}

/** The path shows only while the thread is not within its file. */
export function threadHtml(thread: ShownThread, prose: Prose, canWrite = false): Html {
  const { id, path, side, line, resolved, outdated, comments } = thread;
  const hasPending = comments.some(({ pending }) => pending);
  const badges: Content = [resolved && badge("resolved"), outdated && badge("outdated")];
  return markup`
    <details class="thread${hasPending && " pending"}"${(!resolved || hasPending) && " open"}
      ${markup` data-thread="${id}" data-path="${exactly(path)}" data-side="${side}"`}
      ${!outdated && line !== null && markup` data-line="${line}"`}>
      <summary>
        ${count(comments.length, "comment")} on ${outdated && "what was "}${whereOf(thread)}
        <span class="of"> of ${visibleLine(path)}</span>${badges}
      </summary>
      ${comments.map((comment) => commentHtml(comment, prose, canWrite))}
      ${canWrite && markup`<button data-write="reply">Reply</button>`}
    </details>`;
}
