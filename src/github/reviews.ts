import type { Client } from "./client.js";
import { Conversation, type Review, toReview } from "./conversation.js";
import { hasStatus } from "./errors.js";
import type { PullAddress } from "./pulls.js";

/** Each way to finish a review, and the state that the review then has. */
export const STATE_AFTER = {
  APPROVE: "APPROVED",
  REQUEST_CHANGES: "CHANGES_REQUESTED",
  COMMENT: "COMMENTED",
} as const;

export type Verdict = keyof typeof STATE_AFTER;

/** The reviews of one pull request, as the token's owner writes them. */
export class Reviews {
  private readonly api: Client["octokit"]["rest"]["pulls"];
  private readonly pull: { owner: string; repo: string; pull_number: number };
  private readonly conversation: Conversation;

  constructor(client: Client, address: PullAddress) {
    this.api = client.octokit.rest.pulls;
    this.pull = { owner: address.owner, repo: address.repo, pull_number: address.number };
    this.conversation = new Conversation(client, address);
  }

  list(): Promise<Review[]> {
    return this.conversation.reviews();
  }

  /** A user has one at most, and GitHub shows it to nobody else. */
  async pending(): Promise<Review | undefined> {
    return (await this.list()).find(({ submitted }) => !submitted);
  }

  /** Starts a pending review, or takes the one that the browser or a request with no answer has just started. */
  async start(commit: string): Promise<Review> {
    try {
      return toReview((await this.api.createReview({ ...this.pull, commit_id: commit })).data);
    } catch (error) {
      const started = hasStatus(error, 401, 403, 404)
        ? undefined
        : await this.pending().catch(() => undefined);
      if (started) return started;
      throw error;
    }
  }

  /** A whole review in one step, for a user who has no pending one. */
  async create(commit: string, event: Verdict, body: string): Promise<Review> {
    const { data } = await this.api.createReview({
      ...this.pull,
      commit_id: commit,
      event,
      ...(body && { body }),
    });
    return toReview(data);
  }

  async submit({ id }: Review, event: Verdict, body: string): Promise<Review> {
    const { data } = await this.api.submitReview({
      ...this.pull,
      review_id: id,
      event,
      ...(body && { body }),
    });
    return toReview(data);
  }

  async discard({ id }: Review): Promise<void> {
    await this.api.deletePendingReview({ ...this.pull, review_id: id });
  }
}
