// REST does not list, add, edit or delete the comments of a pending review, so all of this is GraphQL.
import type { Client } from "./client.js";
import type { Anchor, Comment, Review } from "./conversation.js";
import type { ThreadState } from "./thread-states.js";

const PENDING_COMMENTS_QUERY = `
  query PendingComments($review: ID!, $after: String) {
    node(id: $review) {
      ... on PullRequestReview {
        comments(first: 100, after: $after) {
          nodes {
            id fullDatabaseId body url createdAt path subjectType
            replyTo { fullDatabaseId }
            commit { oid } line startLine
            originalCommit { oid } originalLine originalStartLine
          }
          pageInfo { hasNextPage endCursor }
        }
      }
    }
  }`;

const ADD_THREAD_MUTATION = `
  mutation AddPendingThread($input: AddPullRequestReviewThreadInput!) {
    addPullRequestReviewThread(input: $input) {
      thread { comments(first: 1) { nodes { fullDatabaseId body url } } }
    }
  }`;

const ADD_REPLY_MUTATION = `
  mutation AddPendingReply($input: AddPullRequestReviewThreadReplyInput!) {
    addPullRequestReviewThreadReply(input: $input) { comment { fullDatabaseId body url } }
  }`;

const EDIT_MUTATION = `
  mutation EditPendingComment($id: ID!, $body: String!) {
    updatePullRequestReviewComment(input: { pullRequestReviewCommentId: $id, body: $body }) { clientMutationId }
  }`;

const DELETE_MUTATION = `
  mutation DeletePendingComment($id: ID!) {
    deletePullRequestReviewComment(input: { id: $id }) { clientMutationId }
  }`;

interface CommentNode {
  fullDatabaseId: string;
  body: string;
  url: string;
}

interface PlacedNode extends CommentNode {
  id: string;
  createdAt: string;
  path: string;
  subjectType: "LINE" | "FILE";
  replyTo: { fullDatabaseId: string } | null;
  commit: { oid: string } | null;
  line: number | null;
  startLine: number | null;
  originalCommit: { oid: string } | null;
  originalLine: number | null;
  originalStartLine: number | null;
}

export type PendingComment = Comment & { node: PlacedNode };

interface Page {
  nodes: PlacedNode[];
  pageInfo: { hasNextPage: boolean; endCursor: string | null };
}

/** The comments of one pending review. */
export class PendingComments {
  constructor(
    private readonly client: Client,
    private readonly review: Review,
  ) {}

  async list(): Promise<PendingComment[]> {
    const all: PendingComment[] = [];
    let page: Page | undefined;
    do {
      const { node } = await this.client.graphql<{ node: { comments: Page } }>(PENDING_COMMENTS_QUERY, {
        review: this.review.nodeId,
        after: page?.pageInfo.endCursor ?? null,
      });
      page = node.comments;
      all.push(...page.nodes.map((one) => ({ ...this.toComment(one), node: one })));
    } while (page.pageInfo.hasNextPage);
    return all;
  }

  /**
   * Lines are those of the present head, whichever one the review began on. For a place that is not in
   * the diff, GitHub gives neither a thread nor an error.
   */
  async start(place: Anchor | { path: string }, body: string): Promise<Comment | undefined> {
    const input = { pullRequestReviewId: this.review.nodeId, body, ...threadFields(place) };
    const answer = await this.client.graphql<{
      addPullRequestReviewThread: { thread: { comments: { nodes: CommentNode[] } } | null } | null;
    }>(ADD_THREAD_MUTATION, { input });
    const node = answer.addPullRequestReviewThread?.thread?.comments.nodes[0];
    return node && this.toComment(node);
  }

  async reply(thread: ThreadState, body: string): Promise<Comment> {
    const input = { pullRequestReviewId: this.review.nodeId, pullRequestReviewThreadId: thread.id, body };
    const answer = await this.client.graphql<{ addPullRequestReviewThreadReply: { comment: CommentNode } }>(
      ADD_REPLY_MUTATION,
      { input },
    );
    return this.toComment(answer.addPullRequestReviewThreadReply.comment);
  }

  private toComment({ fullDatabaseId, body, url }: CommentNode): Comment {
    return { id: Number(fullDatabaseId), author: this.review.author, body, url };
  }
}

function threadFields(place: Anchor | { path: string }): object {
  if (!("line" in place)) return { path: place.path, subjectType: "FILE" };
  const { path, side, line, startLine = line } = place;
  return { path, side, line, ...(startLine < line && { startLine, startSide: side }) };
}

export async function editPendingComment(client: Client, nodeId: string, body: string): Promise<void> {
  await client.graphql(EDIT_MUTATION, { id: nodeId, body });
}

/** GitHub deletes the review with its last comment. */
export async function deletePendingComment(client: Client, nodeId: string): Promise<void> {
  await client.graphql(DELETE_MUTATION, { id: nodeId });
}
