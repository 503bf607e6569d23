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

function threadNode(pull, opener) {
  const comments = pull.lineComments.filter(
    (comment) => comment === opener || comment.in_reply_to_id === opener.id,
  );
  return {
    isResolved: opener.resolved ?? false,
    comments: connection(comments, ({ id }) => ({ fullDatabaseId: String(id) })),
  };
}

export function answerGraphql(github, actor, { query, variables }) {
  const rootValue = {
    viewer: { login: actor.login },
    repository: ({ owner, name }) => ({
      pullRequest({ number }) {
        const pull = github
          .repoFor(actor, `${owner}/${name}`)
          .pulls.find((candidate) => candidate.number === number);
        const openers = pull.lineComments.filter((comment) => !comment.in_reply_to_id);
        return { reviewThreads: connection(openers, (opener) => threadNode(pull, opener)) };
      },
    }),
  };
  return graphql({ schema: githubSchema(), source: query, variableValues: variables, rootValue });
}
