import { checkBody, found, invalid, Refusal } from "./refusal.js";
import { checkJson, commentJson, lineCommentJson, pullJson } from "./shapes.js";

const [READ, WRITE] = ["pull_requests=read", "pull_requests=write"];
const MOST_FILES = 3000;
const MOST_COMMITS = 250;

export const pullOf = ({ repo, params }) =>
  found(repo.pulls.find(({ number }) => number === Number(params.pull_number ?? params.issue_number)));

/** The comment in a route, from the list of that name, and its pull request. REST knows no pending comment. */
export function commentOf({ repo, params }, list) {
  const matches = ({ id }) => id === Number(params.comment_id);
  const pull = found(repo.pulls.find((candidate) => candidate[list].some(matches)));
  const comment = pull[list].find(matches);
  return { pull, comment: found(!pull.isPending(comment) && comment) };
}

function ownComment(request, list) {
  const place = commentOf(request, list);
  const { login } = request.actor;
  if (place.comment.author !== login && !request.repo.writers.has(login))
    throw new Refusal(403, "Must have admin rights to Repository.");
  return place;
}

export function openForComments(request) {
  const pull = pullOf(request);
  if (pull.locked) throw new Refusal(403, "Unable to create comment because issue is locked.");
  return pull;
}

function editing(list, resource, toJson) {
  return {
    needs: WRITE,
    answer(request) {
      const { pull, comment } = ownComment(request, list);
      comment.body = checkBody(resource, request.body.body);
      pull.noteReferences(comment.body);
      return toJson(pull, comment);
    },
  };
}

function deleting(list) {
  return {
    needs: WRITE,
    answer(request) {
      const { pull, comment } = ownComment(request, list);
      pull[list] = pull[list].filter((other) => other !== comment);
    },
  };
}

function listing(list, toJson) {
  return {
    needs: READ,
    answer(request) {
      const pull = pullOf(request);
      return pull[list].filter((item) => !pull.isPending(item)).map((item) => toJson(pull, item));
    },
  };
}

function checkOutput({ output, status, conclusion }) {
  if (Buffer.byteLength(output?.summary ?? "") > 65_535)
    throw invalid("CheckRun", "summary", "summary exceeds a maximum bytesize of 65535");
  const annotations = output?.annotations ?? [];
  if (annotations.length > 50) throw invalid("CheckRun", "annotations", "only 50 are allowed per request");
  for (const { start_line, end_line, message } of annotations) {
    if (start_line < 1 || end_line < start_line)
      throw invalid("CheckRun", "annotations", "end_line must not be less than start_line, nor that than 1");
    if (message === "" || Buffer.byteLength(message) > 65_536)
      throw invalid("CheckRun", "annotations", "message is blank or exceeds 64 KB");
  }
  if (status === "completed" && !conclusion)
    throw invalid("CheckRun", "conclusion", "conclusion is required");
}

export const pullRoutes = {
  "pulls/get": { needs: READ, answer: (request) => pullJson(pullOf(request)) },

  "pulls/list": {
    needs: READ,
    answer: ({ repo, query: { state = "open", base, head, sort } }) =>
      repo.pulls
        .filter((pull) => (state === "all" || pull.state === state) && (!base || pull.base === base))
        // Without an owner, GitHub ignores the filter.
        .filter((pull) => !head?.includes(":") || head === `${pull.fork ?? repo.owner}:${pull.head}`)
        .reverse()
        .sort((one, other) => (sort === "updated" ? other.updatedAt - one.updatedAt : 0))
        .map(pullJson),
  },

  "pulls/list-commits": {
    needs: READ,
    answer(request) {
      const { repo, base, headOid } = pullOf(request);
      const oids = repo.git("rev-list", "--reverse", `refs/heads/${base}..${headOid}`).split("\n");
      return oids
        .filter(Boolean)
        .slice(0, MOST_COMMITS)
        .map((sha) => ({ sha }));
    },
  },

  "pulls/list-files": {
    needs: READ,
    answer(request) {
      const pull = pullOf(request);
      if (pull.diffTooLarge) throw invalid("PullRequest", "diff", "The diff is taking too long to generate.");
      return [...pull.patches()]
        .slice(0, MOST_FILES)
        .map(([filename, patch]) => ({ filename, patch: pull.withoutPatches ? undefined : patch }));
    },
  },

  "issues/list-comments": listing("comments", commentJson),
  "issues/update-comment": editing("comments", "IssueComment", commentJson),
  "issues/delete-comment": deleting("comments"),
  "issues/create-comment": {
    needs: WRITE,
    answer(request) {
      const pull = openForComments(request);
      return commentJson(
        pull,
        pull.addComment(request.actor.login, checkBody("IssueComment", request.body.body)),
      );
    },
  },

  "pulls/list-review-comments": listing("lineComments", lineCommentJson),
  "pulls/update-review-comment": editing("lineComments", "PullRequestReviewComment", lineCommentJson),
  "pulls/delete-review-comment": deleting("lineComments"),

  "repos/get-collaborator-permission-level": {
    needs: "metadata=read",
    answer: ({ repo, params }) => ({ permission: repo.writers.has(params.username) ? "write" : "read" }),
  },

  "git/get-ref": {
    needs: "contents=read",
    answer({ repo, params }) {
      const ref = `refs/${params.ref}`;
      const sha = found(repo.git("for-each-ref", "--format=%(objectname)", ref));
      return { ref, object: { type: "commit", sha } };
    },
  },

  "checks/list-for-ref": {
    needs: "checks=read",
    answer({ repo, params, query }) {
      const runs = repo.checks
        .filter(({ head_sha, name }) => head_sha === params.ref && name === (query.check_name ?? name))
        .reverse();
      return {
        total_count: runs.length,
        check_runs: runs.slice(0, query.filter === "all" ? undefined : 1).map(checkJson),
      };
    },
  },
  "checks/create": {
    needs: "checks=write",
    answer({ github, repo, actor, body }) {
      if (!actor.login.endsWith("[bot]")) throw new Refusal(403, "You must authenticate via a GitHub App.");
      if (![...repo.queueCommits, ...repo.pulls.flatMap(({ heads }) => heads)].includes(body.head_sha))
        throw new Refusal(422, `No commit found for SHA: ${body.head_sha}`);
      checkOutput(body);
      repo.queuedSuites.delete(body.head_sha);
      repo.checks.push({ ...body, id: github.nextId(), annotations: body.output?.annotations ?? [] });
      return checkJson(repo.checks.at(-1));
    },
  },
  "checks/update": {
    needs: "checks=write",
    answer({ repo, params, body }) {
      checkOutput(body);
      const run = found(repo.checks.find(({ id }) => id === Number(params.check_run_id)));
      repo.queuedSuites.delete(run.head_sha);
      // An update appends annotations, even equal ones, and nothing removes them.
      const annotations = [...(run.annotations ?? []), ...(body.output?.annotations ?? [])];
      return checkJson(Object.assign(run, body, { annotations }));
    },
  },
};
