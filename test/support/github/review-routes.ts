import { anchorFault } from "./anchors.js";
import { openForComments, pullOf } from "./pull-routes.js";
import { checkBody, found, Refusal } from "./refusal.js";
import { reviewJson } from "./shapes.js";

const [READ, WRITE] = ["pull_requests=read", "pull_requests=write"];
const STATES = { APPROVE: "APPROVED", REQUEST_CHANGES: "CHANGES_REQUESTED", COMMENT: "COMMENTED" };

const refuse = (reason) => new Refusal(422, "Unprocessable Entity", { errors: [reason] });

/** Only its author sees a pending review. */
const visibleReviews = (pull, { login }) =>
  pull.reviews.filter(({ state, author }) => state !== "PENDING" || author === login);

function reviewIn(pull, { actor, params }) {
  return found(visibleReviews(pull, actor).find(({ id }) => id === Number(params.review_id)));
}

function checkNotOwn(pull, { login }, event) {
  if (login !== pull.author) return;
  if (event === "APPROVE") throw refuse("Review Can not approve your own pull request");
  if (event === "REQUEST_CHANGES") throw refuse("Review Can not request changes on your own pull request");
}

export const reviewRoutes = {
  "pulls/list-reviews": {
    needs: READ,
    answer(request) {
      const pull = pullOf(request);
      return visibleReviews(pull, request.actor).map((review) => reviewJson(pull, review));
    },
  },

  "pulls/create-review": {
    needs: WRITE,
    answer(request) {
      const { actor, body } = request;
      const pull = openForComments(request);
      const { commit_id: commit = pull.headOid, comments = [], event } = body;
      if (pull.pendingReviewOf(actor.login))
        throw refuse("User can only have one pending review per pull request");
      if (!pull.heads.includes(commit)) throw refuse("The commitOID is not part of the pull request");
      checkNotOwn(pull, actor, event);
      if (body.body || event === "COMMENT" || event === "REQUEST_CHANGES")
        checkBody("PullRequestReview", body.body);
      const patches = pull.patches(commit);
      for (const comment of comments) {
        checkBody("PullRequestReviewComment", comment.body);
        const fault = pull.refusedPaths?.includes(comment.path)
          ? "Path diff too large"
          : anchorFault(patches, comment);
        if (fault) throw refuse(fault);
      }
      const state = STATES[event] ?? "PENDING";
      const review = pull.addReview(actor.login, { body: body.body ?? "", commit, state });
      for (const comment of comments) pull.addLineComment(actor.login, comment, review);
      return reviewJson(pull, review);
    },
  },

  /** A new body replaces the pending one. The review keeps the commit on which it began. */
  "pulls/submit-review": {
    needs: WRITE,
    answer(request) {
      const pull = openForComments(request);
      const review = reviewIn(pull, request);
      const { event, body = review.body } = request.body;
      if (review.state !== "PENDING") throw refuse("Review has already been submitted.");
      checkNotOwn(pull, request.actor, event);
      if (body) checkBody("PullRequestReview", body);
      else if (event !== "APPROVE" && pull.commentsIn(review).length === 0)
        throw refuse("You need to leave a comment indicating the requested changes.");
      Object.assign(review, { body, state: STATES[event], submittedAt: new Date().toISOString() });
      return reviewJson(pull, review);
    },
  },

  "pulls/delete-pending-review": {
    needs: WRITE,
    answer(request) {
      const pull = pullOf(request);
      const review = reviewIn(pull, request);
      if (review.state !== "PENDING") throw refuse("Can not delete a non-pending pull request review");
      pull.dropReview(review);
      return reviewJson(pull, review);
    },
  },
};
