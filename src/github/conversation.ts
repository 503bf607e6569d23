import type { Client } from "./client.js";
import { hasStatus, unless } from "./errors.js";
import { PAGE, type PullAddress, type RepositoryName } from "./pulls.js";

export interface Comment {
  id: number;
  author: string;
  body: string;
  url: string;
}

export interface LineComment extends Comment {
  path: string;
  replyTo: number | undefined;
}

export interface Review extends Comment {
  commit: string | null;
  submitted: boolean;
  submittedAt: string | undefined;
  /** As GitHub spells it: APPROVED, CHANGES_REQUESTED, COMMENTED, DISMISSED or PENDING. */
  state: string;
  nodeId: string;
}

/** A line, or the lines from `startLine`, on one side of one hunk of GitHub's diff. */
export interface Anchor {
  path: string;
  side: "LEFT" | "RIGHT";
  line: number;
  startLine?: number | undefined;
}

export interface NewReview {
  commit: string;
  body: string;
  comments: (Anchor & { body: string })[];
}

/** All that the bot ever changes in a conversation. A dry run supplies its own. */
export interface Writes {
  createComment(body: string): Promise<Comment>;
  editComment(id: number, body: string): Promise<void>;
  deleteComment(id: number): Promise<void>;
  createReview(review: NewReview): Promise<void>;
  editLineComment(id: number, body: string): Promise<void>;
  deleteLineComment(id: number): Promise<void>;
}

/** GitHub takes no review from an account that has a pending one. */
export function isDueToPendingReview(error: unknown): boolean {
  return hasStatus(error, 422) && /pending review/i.test(error.message);
}

function toComment(data: {
  id: number;
  user: { login: string } | null;
  body?: string | null;
  html_url: string;
}): Comment {
  return { id: data.id, author: data.user?.login ?? "ghost", body: data.body ?? "", url: data.html_url };
}

export function toReview(
  data: Awaited<ReturnType<Client["octokit"]["rest"]["pulls"]["getReview"]>>["data"],
): Review {
  const { state, commit_id: commit, submitted_at: submittedAt, node_id: nodeId } = data;
  return { ...toComment(data), commit, submitted: state !== "PENDING", submittedAt, state, nodeId };
}

export function anchorFields({ path, side, line, startLine }: Anchor): {
  path: string;
  side: Anchor["side"];
  line: number;
  start_line?: number;
  start_side?: Anchor["side"];
} {
  // GitHub refuses a range of one line.
  return {
    path,
    side,
    line,
    ...(startLine !== undefined && startLine < line && { start_line: startLine, start_side: side }),
  };
}

/** The comments and reviews of one pull request. Lists are whole, oldest first. */
export class Conversation implements Writes {
  private readonly octokit: Client["octokit"];
  private readonly name: RepositoryName & Record<string, unknown>;
  private readonly number: number;

  constructor(client: Client, { owner, repo, number }: PullAddress) {
    this.octokit = client.octokit;
    this.name = { owner, repo };
    this.number = number;
  }

  async comments(): Promise<Comment[]> {
    const all = await this.octokit.paginate(this.octokit.rest.issues.listComments, {
      ...this.name,
      issue_number: this.number,
      ...PAGE,
    });
    return all.map(toComment);
  }

  async lineComments(): Promise<LineComment[]> {
    const all = await this.octokit.paginate(this.octokit.rest.pulls.listReviewComments, {
      ...this.name,
      pull_number: this.number,
      ...PAGE,
    });
    return all
      .map((data) => ({
        ...toComment(data),
        path: data.path,
        replyTo: data.in_reply_to_id ?? undefined,
      }))
      .sort((one, other) => one.id - other.id);
  }

  async reviews(): Promise<Review[]> {
    const all = await this.octokit.paginate(this.octokit.rest.pulls.listReviews, {
      ...this.name,
      pull_number: this.number,
      ...PAGE,
    });
    return all.map(toReview);
  }

  async createComment(body: string): Promise<Comment> {
    return toComment(
      (await this.octokit.rest.issues.createComment({ ...this.name, issue_number: this.number, body })).data,
    );
  }

  async editComment(id: number, body: string): Promise<void> {
    await this.octokit.rest.issues.updateComment({ ...this.name, comment_id: id, body });
  }

  async deleteComment(id: number): Promise<void> {
    await this.octokit.rest.issues.deleteComment({ ...this.name, comment_id: id }).catch(unless(404));
  }

  async createReview({ commit, body, comments }: NewReview): Promise<void> {
    await this.octokit.rest.pulls.createReview({
      ...this.name,
      pull_number: this.number,
      commit_id: commit,
      body,
      event: "COMMENT",
      comments: comments.map((comment) => ({ ...anchorFields(comment), body: comment.body })),
    });
  }

  async editLineComment(id: number, body: string): Promise<void> {
    await this.octokit.rest.pulls.updateReviewComment({ ...this.name, comment_id: id, body });
  }

  async deleteLineComment(id: number): Promise<void> {
    await this.octokit.rest.pulls.deleteReviewComment({ ...this.name, comment_id: id }).catch(unless(404));
  }
}
