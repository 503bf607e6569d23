import type { Comment, Conversation, LineComment } from "../github/conversation.js";
import { type Marker, type MarkerKind, readMarker } from "./markers.js";

export type Marked<Item, Kind extends MarkerKind> = Item & { marker: Marker<Kind> };
export type PostedComment = Marked<LineComment, "hunk"> & { hasReplies: boolean };

/** What threedot has said on a pull request so far. Oldest first. */
export interface Posted {
  summaries: Marked<Comment, "summary">[];
  reviews: Marked<Comment, "review">[];
  comments: PostedComment[];
  /** Something else that uses the same login has begun a review, and GitHub takes no second one. */
  hasPendingReview: boolean;
}

/** A comment is threedot's own only if both its author and its marker say so. */
export function ownOf<Item extends Comment, Kind extends MarkerKind>(
  items: Item[],
  login: string,
  kind: Kind,
): Marked<Item, Kind>[] {
  return items.flatMap((item) => {
    const marker = item.author === login ? readMarker(kind, item.body) : undefined;
    // GitHub may hand back other line ends than it was given.
    return marker ? [{ ...item, body: item.body.replaceAll("\r\n", "\n").trimEnd(), marker }] : [];
  });
}

export async function readPosted(conversation: Conversation, login: string): Promise<Posted> {
  const [comments, reviews, lineComments] = await Promise.all([
    conversation.comments(),
    conversation.reviews(),
    conversation.lineComments(),
  ]);
  const repliedTo = new Set(lineComments.map(({ replyTo }) => replyTo));
  const openers = lineComments.filter(({ replyTo }) => replyTo === undefined);
  return {
    summaries: ownOf(comments, login, "summary"),
    reviews: ownOf(reviews, login, "review"),
    hasPendingReview: reviews.some(({ author, submitted }) => author === login && !submitted),
    comments: ownOf(openers, login, "hunk").map((comment) => ({
      ...comment,
      hasReplies: repliedTo.has(comment.id),
    })),
  };
}
