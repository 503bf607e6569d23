import { anchorFault } from "./anchors.js";
import {
  commentNode,
  connection,
  failure,
  requirePermission,
  threadId,
  threadNode,
  threadsOf,
  unknownNode,
} from "./nodes.js";
import { checkBody } from "./refusal.js";
import { nodeId } from "./shapes.js";

function checkedBody(body) {
  try {
    return checkBody("PullRequestReviewComment", body);
  } catch (refusal) {
    throw failure("UNPROCESSABLE", refusal.extra.errors[0].message);
  }
}

/** The part of GraphQL that reaches the comments of a pending review. */
export function pendingFields(github, actor) {
  const { login } = actor;

  function find(kind, id, itemsOf, levels = ["write"]) {
    requirePermission(actor, "pull_requests", ...levels);
    for (const pull of github.repos.flatMap(({ pulls }) => pulls)) {
      const item = itemsOf(pull).find((candidate) => nodeId(kind, candidate) === id);
      if (item) return [pull, item];
    }
    throw unknownNode(id);
  }
  const reviewsIn = (pull) =>
    pull.reviews.filter(({ state, author }) => state !== "PENDING" || author === login);
  const ownComment = (id) =>
    find("PRRC", id, (pull) => pull.lineComments.filter(({ author }) => author === login));

  function openReview(id) {
    const [pull, review] = find("PRR", id, reviewsIn);
    if (review.state !== "PENDING") throw failure("VALIDATION", "Review has already been submitted.");
    return [pull, review];
  }

  return {
    node({ id }) {
      const [pull, review] = find("PRR", id, reviewsIn, ["read", "write"]);
      const comments = connection(pull.commentsIn(review), (comment) => commentNode(pull, comment));
      return { __typename: "PullRequestReview", comments };
    },

    /** Lines are the present head's, whichever the review began on. A place outside the diff gives no thread, and no error. */
    addPullRequestReviewThread({ input }) {
      const [pull, review] = openReview(input.pullRequestReviewId);
      const { path, line, side, startLine, startSide } = input;
      const onFile = input.subjectType === "FILE" && line === undefined;
      const range = startLine !== undefined &&
        startLine !== line && { start_line: startLine, start_side: startSide };
      const body = checkedBody(input.body);
      const fields = onFile ? { path, body, subject_type: "file" } : { path, body, line, side, ...range };
      const patches = pull.patches();
      if (onFile ? !patches.has(path) : pull.refusedPaths?.includes(path) || anchorFault(patches, fields))
        return { thread: null };
      const comment = Object.assign(pull.addLineComment(login, fields, review), { commit: pull.headOid });
      return { thread: threadNode(pull, [comment]) };
    },

    addPullRequestReviewThreadReply({ input }) {
      const [pull, review] = openReview(input.pullRequestReviewId);
      const thread = threadsOf(pull, actor).find(
        ([first]) => threadId(first) === input.pullRequestReviewThreadId,
      );
      if (!thread) throw unknownNode(input.pullRequestReviewThreadId);
      const parent = { ...thread[0], id: thread[0].in_reply_to_id ?? thread[0].id };
      return { comment: commentNode(pull, pull.addReply(login, parent, checkedBody(input.body), review)) };
    },

    updatePullRequestReviewComment({ input }) {
      const [pull, comment] = ownComment(input.pullRequestReviewCommentId);
      comment.body = checkedBody(input.body);
      return { pullRequestReviewComment: commentNode(pull, comment) };
    },

    /** A pending review goes with its last comment. */
    deletePullRequestReviewComment({ input }) {
      const [pull, comment] = ownComment(input.id);
      pull.lineComments = pull.lineComments.filter((other) => other !== comment);
      const review = pull.pendingReviewOf(login);
      if (review?.id === comment.reviewId && pull.commentsIn(review).length === 0) pull.dropReview(review);
      return {};
    },
  };
}
