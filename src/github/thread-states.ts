import type { Client } from "./client.js";
import type { PullAddress } from "./pulls.js";

const THREAD_STATES_QUERY = `
  query ThreadStates($owner: String!, $repo: String!, $number: Int!, $after: String) {
    repository(owner: $owner, name: $repo) {
      pullRequest(number: $number) {
        reviewThreads(first: 100, after: $after) {
          nodes { id isResolved diffSide startDiffSide comments(first: 1) { nodes { fullDatabaseId } } }
          pageInfo { hasNextPage endCursor }
        }
      }
    }
  }`;

const RESOLVE_MUTATION = `
  mutation Resolve($threadId: ID!) {
    resolveReviewThread(input: { threadId: $threadId }) { thread { id isResolved } }
  }`;

const UNRESOLVE_MUTATION = `
  mutation Unresolve($threadId: ID!) {
    unresolveReviewThread(input: { threadId: $threadId }) { thread { id isResolved } }
  }`;

/** What REST does not tell of a thread. */
export interface ThreadState {
  id: string;
  isResolved: boolean;
  diffSide: "LEFT" | "RIGHT";
  startDiffSide: "LEFT" | "RIGHT" | null;
}

interface Page {
  nodes: (ThreadState & { comments: { nodes: { fullDatabaseId: string }[] } })[];
  pageInfo: { hasNextPage: boolean; endCursor: string | null };
}

/** By the id of each thread's first comment. */
export async function threadStates(
  client: Client,
  { owner, repo, number }: PullAddress,
): Promise<Map<number, ThreadState>> {
  const states = new Map<number, ThreadState>();
  let page: Page | undefined;
  do {
    const { repository } = await client.graphql<{ repository: { pullRequest: { reviewThreads: Page } } }>(
      THREAD_STATES_QUERY,
      { owner, repo, number, after: page?.pageInfo.endCursor ?? null },
    );
    page = repository.pullRequest.reviewThreads;
    for (const { comments, ...state } of page.nodes)
      states.set(Number(comments.nodes[0]?.fullDatabaseId), state);
  } while (page.pageInfo.hasNextPage);
  return states;
}

export async function setResolved(client: Client, { id }: ThreadState, resolved: boolean): Promise<void> {
  await client.graphql(resolved ? RESOLVE_MUTATION : UNRESOLVE_MUTATION, { threadId: id });
}
