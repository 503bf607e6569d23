import { readFileSync } from "node:fs";
import { buildClientSchema, graphql } from "graphql";
import { ROOT } from "../cli.js";
import {
  connection,
  failure,
  requirePermission,
  threadId,
  threadNode,
  threadsOf,
  unknownNode,
} from "./nodes.js";
import { pendingFields } from "./pending-fields.js";

let schema;

/** GitHub's own schema. It takes a moment to build, so that waits for the first query. */
export function githubSchema() {
  const file = `${ROOT}node_modules/@octokit/graphql-schema/schema.json`;
  return (schema ??= buildClientSchema(JSON.parse(readFileSync(file, "utf8")), { assumeValid: true }));
}

function resolving(github, actor, resolved) {
  return ({ input }) => {
    for (const pull of github.repos.flatMap(({ pulls }) => pulls)) {
      const thread = threadsOf(pull, actor).find(([opener]) => threadId(opener) === input.threadId);
      if (!thread) continue;
      requirePermission(actor, "contents", "write");
      if (!actor.permissions && actor.login !== pull.author && !pull.repo.writers.has(actor.login))
        throw failure("FORBIDDEN", `${actor.login} does not have the correct permissions`);
      thread[0].resolved = resolved;
      return { thread: threadNode(pull, thread) };
    }
    throw unknownNode(input.threadId);
  };
}

export async function answerGraphql(github, actor, { query, variables }) {
  const rootValue = {
    viewer: { login: actor.login },
    repository: ({ owner, name }) => ({
      pullRequest({ number }) {
        requirePermission(actor, "pull_requests", "read", "write");
        const pull = github
          .repoFor(actor, `${owner}/${name}`)
          .pulls.find((candidate) => candidate.number === number);
        if (!pull)
          throw failure("NOT_FOUND", `Could not resolve to a PullRequest with the number of ${number}.`);
        return { reviewThreads: connection(threadsOf(pull, actor), (thread) => threadNode(pull, thread)) };
      },
    }),
    ...pendingFields(github, actor),
    resolveReviewThread: resolving(github, actor, true),
    unresolveReviewThread: resolving(github, actor, false),
  };
  const { data, errors } = await graphql({
    schema: githubSchema(),
    source: query,
    variableValues: variables,
    rootValue,
  });
  return {
    data,
    errors: errors?.map(({ message, path, originalError }) => ({ type: originalError?.type, path, message })),
  };
}
