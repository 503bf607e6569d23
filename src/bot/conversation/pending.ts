import { ThreedotError } from "../../errors.js";
import type { LineRange } from "../../git/patch.js";
import type { Anchor, Comment } from "../../github/conversation.js";
import { findFiles } from "../../github/files.js";
import { PendingComments } from "../../github/pending-comments.js";
import { Reviews } from "../../github/reviews.js";
import { commentableRanges } from "../anchors.js";
import { createOnce } from "./once.js";
import type { Reviewer } from "./reviewer.js";

/** The hunks of GitHub's own diff on an anchor's side, unless GitHub lists the file without them. */
export async function listedRanges(
  { client, pull }: Reviewer,
  { path, side }: Anchor,
): Promise<LineRange[] | undefined> {
  const { patches, complete } = await findFiles(client, pull, [path]);
  const patch = patches.get(path);
  return patch || (complete && !patches.has(path)) ? commentableRanges(patch ?? "", side) : undefined;
}

export const holds = (ranges: LineRange[], { line, startLine = line }: Anchor): boolean =>
  ranges.some(({ first, last }) => first <= startLine && line <= last);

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
