import type { Client } from "./client.js";
import type { PullAddress } from "./pulls.js";

export const RESOLVED_THREADS_QUERY = `
  query ResolvedThreads($owner: String!, $repo: String!, $number: Int!, $after: String) {
    repository(owner: $owner, name: $repo) {
      pullRequest(number: $number) {
        reviewThreads(first: 100, after: $after) {
          pageInfo { hasNextPage endCursor }
          nodes { isResolved comments(first: 1) { nodes { fullDatabaseId } } }
        }
      }
    }
  }`;

interface Threads {
  pageInfo: { hasNextPage: boolean; endCursor: string | null };
  nodes: { isResolved: boolean; comments: { nodes: { fullDatabaseId: string }[] } }[];
}

interface Answer {
  repository: { pullRequest: { reviewThreads: Threads } };
}

/** The first comments of resolved threads. REST does not tell which they are. */
export async function resolvedCommentIds(
  client: Client,
  { owner, repo, number }: PullAddress,
): Promise<Set<number>> {
  const ids = new Set<number>();
  for (let after: string | null = null; ;) {
    const answer: Answer = await client.graphql(RESOLVED_THREADS_QUERY, { owner, repo, number, after });
    const { nodes, pageInfo } = answer.repository.pullRequest.reviewThreads;
    for (const { isResolved, comments } of nodes)
      if (isResolved) ids.add(Number(comments.nodes[0]?.fullDatabaseId));
    if (!pageInfo.hasNextPage) return ids;
    after = pageInfo.endCursor;
  }
}
