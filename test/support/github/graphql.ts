import { readFileSync } from "node:fs";
import { buildClientSchema, graphql } from "graphql";
import { ROOT } from "../cli.js";

let schema;

/** GitHub's own schema. It takes a moment to build, so that waits for the first query. */
export function githubSchema() {
  const file = `${ROOT}node_modules/@octokit/graphql-schema/schema.json`;
  return (schema ??= buildClientSchema(JSON.parse(readFileSync(file, "utf8")), { assumeValid: true }));
}

function connection(items, toNode) {
  return ({ first, after }) => {
    if (!(first >= 1 && first <= 100))
      throw new Error("You must provide a `first` value from 1 to 100 to properly paginate the connection.");
    const start = Number(after ?? 0);
    const pageInfo = { hasNextPage: start + first < items.length, endCursor: String(start + first) };
    return { pageInfo, nodes: items.slice(start, start + first).map(toNode) };
  };
}

/** A failure as GitHub reports it: beside the data, with a `type`. */
function failure(type, message) {
  return Object.assign(new Error(message), { type });
}

function requirePermission({ permissions }, name, ...levels) {
  if (permissions && !levels.includes(permissions[name]))
    throw failure("FORBIDDEN", "Resource not accessible by integration");
}

const threadId = (opener) => `PRRT_${opener.id.toString(36)}`;

/** A thread outlives its first comment, and the oldest reply then stands for it. */
function threadsOf(pull) {
  const threads = new Map();
  for (const comment of pull.lineComments) {
    const key = comment.in_reply_to_id ?? comment.id;
    threads.set(key, [...(threads.get(key) ?? []), comment]);
  }
  return [...threads.values()];
}

function threadNode(comments) {
  const [opener] = comments;
  return {
    id: threadId(opener),
    isResolved: opener.resolved ?? false,
    comments: connection(comments, ({ id }) => ({ fullDatabaseId: String(id) })),
  };
}

function resolving(github, actor, resolved) {
  return ({ input }) => {
    for (const pull of github.repos.flatMap(({ pulls }) => pulls)) {
      const thread = threadsOf(pull).find(([opener]) => threadId(opener) === input.threadId);
      if (!thread) continue;
      requirePermission(actor, "contents", "write");
      if (!actor.permissions && actor.login !== pull.author && !pull.repo.writers.has(actor.login))
        throw failure("FORBIDDEN", `${actor.login} does not have the correct permissions`);
      thread[0].resolved = resolved;
      return { thread: threadNode(thread) };
    }
    throw failure("NOT_FOUND", `Could not resolve to a node with the global id of '${input.threadId}'`);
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
        return { reviewThreads: connection(threadsOf(pull), threadNode) };
      },
    }),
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
