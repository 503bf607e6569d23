import type { Comment, Review } from "../../github/conversation.js";
import type { Thread } from "../../github/threads.js";
import { readable } from "../../render/readable.js";
import type { Placement, ShownComment, ShownThread } from "../../render/threads.js";
import { readMarker, withoutMarker } from "../markers.js";

export type Listed = Thread & { resolved: boolean };

const VERDICTS: Record<string, ShownComment["verdict"]> = {
  APPROVED: "approved",
  CHANGES_REQUESTED: "changes requested",
  DISMISSED: "dismissed",
  PENDING: "pending",
};

export function showComment({ pendingId, ...comment }: Comment & { pendingId?: string }): ShownComment {
  const text = withoutMarker(comment.body);
  // What the summary folds away is the diff and its comments again.
  const shown = readMarker("summary", comment.body)
    ? text.replace(/(?<=^<details><summary>.*<\/summary>$)[^]*?^<\/details>$/gm, " (folded on GitHub)")
    : text;
  return { ...comment, text, plain: readable(shown), pending: pendingId !== undefined };
}

/** GitHub wraps each lone comment in a review with no text, and threedot's own only announces its comments. */
export function showReviews(reviews: Review[]): ShownComment[] {
  return reviews
    .filter(({ state, body }) => state !== "COMMENTED" || (body.trim() !== "" && !readMarker("review", body)))
    .map(({ id, author, body, url, state, submittedAt }) => ({
      ...showComment({ id, author, body, url }),
      createdAt: submittedAt,
      pending: state === "PENDING",
      verdict: VERDICTS[state] ?? "commented",
    }));
}

/** Where GitHub says that a thread is. For an outdated one that is only where it was. */
export function asOnGitHub({ path, current, original }: Thread): Placement {
  const { line = null, startLine = null } = current ?? original;
  return { path, line, startLine, fate: current || line === null ? "kept" : "unknown" };
}

export function showThread(
  { side, resolved, current, original, comments }: Listed,
  place: Placement,
): ShownThread {
  return {
    id: comments[0].id,
    ...place,
    side: side === "LEFT" ? "old" : "new",
    resolved,
    pending: comments[0].pendingId !== undefined,
    outdated: !current && original.line !== undefined,
    bot: comments[0].bot,
    comments: comments.map(showComment),
  };
}

export function inFileOrder(one: ShownThread, other: ShownThread): number {
  return one.path === other.path ? (one.line ?? 0) - (other.line ?? 0) : one.path < other.path ? -1 : 1;
}
