import { ThreedotError } from "../../errors.js";
import type { Comment } from "../../github/conversation.js";
import { PendingComments } from "../../github/pending-comments.js";
import { Reviews } from "../../github/reviews.js";
import { createOnce } from "./once.js";
import type { Reviewer } from "./reviewer.js";

/** Adds a comment to the user's pending review, which is started if there is none. */
export async function addPending(
  reviewer: Reviewer,
  text: string,
  add: (comments: PendingComments) => Promise<Comment>,
): Promise<Comment> {
  const { client, pull } = reviewer;
  const reviews = new Reviews(client, pull);
  const open = await reviews.pending();
  const review = open ?? (await reviews.start(pull.headOid));
  const comments = new PendingComments(client, review);
  try {
    return await createOnce(reviewer, { list: () => comments.list(), create: () => add(comments) }, text);
  } catch (error) {
    // An empty review that was left behind would block the user's other comments.
    const mayArrive = error instanceof ThreedotError && error.code === "unanswered";
    if (!open && !mayArrive && review.body === "") {
      await comments
        .list()
        .then((left) => (left.length === 0 ? reviews.discard(review) : undefined))
        .catch(() => undefined);
    }
    throw error;
  }
}
