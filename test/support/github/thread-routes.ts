import { anchorFault } from "./anchors.js";
import { commentOf, openForComments } from "./pull-routes.js";
import { checkBody, found, invalid } from "./refusal.js";
import { lineCommentJson, repoJson } from "./shapes.js";

const RESOURCE = "PullRequestReviewComment";

/** A lone comment is a review of its own, which a pending one leaves no room for. */
function pullForLoneComment(request) {
  const pull = openForComments(request);
  checkBody(RESOURCE, request.body.body);
  if (pull.pendingReviewOf(request.actor.login))
    throw invalid(
      "PullRequestReview",
      "user_id",
      "user_id can only have one pending review per pull request",
    );
  return pull;
}

function checkPlace(pull, commit, fields) {
  const refuse = (field, message) => invalid(RESOURCE, `pull_request_review_thread.${field}`, message);
  if (!pull.heads.includes(commit)) throw refuse("end_commit_oid", "is not part of the pull request");
  const patches = pull.patches(commit);
  if (!patches.has(fields.path)) throw refuse("path", "could not be resolved");
  if (fields.subject_type === "file") {
    if (fields.line !== undefined) throw refuse("line", "is not permitted on a file");
    return;
  }
  if (pull.refusedPaths?.includes(fields.path)) throw refuse("path", "diff too large");
  const fault = anchorFault(patches, fields);
  if (fault)
    throw fault.startsWith("Line") ? refuse("line", "could not be resolved") : refuse("start_line", fault);
}

export const threadRoutes = {
  "pulls/create-review-comment": {
    needs: "pull_requests=write",
    answer(request) {
      const pull = pullForLoneComment(request);
      const { login } = request.actor;
      const { commit_id: commit, ...fields } = request.body;
      checkPlace(pull, commit, fields);
      return lineCommentJson(pull, pull.addLineComment(login, fields, pull.addReview(login, { commit })));
    },
  },

  "pulls/create-reply-for-review-comment": {
    needs: "pull_requests=write",
    answer(request) {
      const pull = pullForLoneComment(request);
      const { pull: home, comment } = commentOf(request, "lineComments");
      found(home === pull);
      if (pull.lineComments.some(({ id }) => id === comment.in_reply_to_id))
        throw invalid(RESOURCE, "in_reply_to", "Replies to replies are not supported");
      return lineCommentJson(pull, pull.addReply(request.actor.login, comment, request.body.body));
    },
  },

  // Set `parent` on a hosted repository to make it a fork.
  "repos/get": {
    needs: "metadata=read",
    answer: ({ repo }) => ({ ...repoJson(repo), parent: repo.parent && repoJson(repo.parent) }),
  },
};
