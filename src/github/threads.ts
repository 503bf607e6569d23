import type { Client } from "./client.js";
import { type Anchor, anchorFields, type Comment } from "./conversation.js";
import { PendingComments } from "./pending-comments.js";
import { PAGE, type PullAddress } from "./pulls.js";
import { Reviews } from "./reviews.js";
import { threadStates } from "./thread-states.js";

export interface ThreadComment extends Comment {
  bot: boolean;
  createdAt: string;
  /** While it is in the user's pending review, the id by which GraphQL reaches it. */
  pendingId?: string;
}

/** Lines of a thread's file at one head. On the left side they are those of that head's merge base. */
export interface Position {
  commit: string;
  line: number;
  startLine: number;
}

export interface Thread {
  path: string;
  side: Anchor["side"];
  /** Where it was written. A thread on a whole file has no line. */
  original: Pick<Position, "commit"> & Partial<Position>;
  /** Where GitHub shows it, unless it is outdated or on a whole file. */
  current: Position | undefined;
  comments: [ThreadComment, ...ThreadComment[]];
}

type Data = Awaited<ReturnType<Client["octokit"]["rest"]["pulls"]["getReviewComment"]>>["data"];

function toThreadComment({ id, user, body, html_url, created_at }: Data): ThreadComment {
  // The API's types omit that a deleted account is null.
  const { login = "ghost", type } = (user as typeof user | null) ?? {};
  return { id, author: login, bot: type === "Bot", body, url: html_url, createdAt: created_at };
}

/** Where a comment is, in REST's terms. */
type Whereabouts = Pick<
  Data,
  "path" | "side" | "start_side" | "subject_type" | "commit_id" | "original_commit_id"
> &
  Partial<Record<"line" | "start_line" | "original_line" | "original_start_line", number | null>>;

interface Entry {
  comment: ThreadComment;
  replyTo: number | undefined;
  where: Whereabouts;
}

function toThread({ comment, where }: Entry): Thread {
  const side = where.side ?? "RIGHT";
  // A range may start among removed lines and end among added ones, which are numbered apart.
  const at = (commit: string, line?: number | null, start?: number | null): Position | undefined =>
    line && where.subject_type !== "file"
      ? { commit, line, startLine: ((where.start_side ?? side) === side && start) || line }
      : undefined;
  const current = at(where.commit_id, where.line, where.start_line);
  const commit = where.original_commit_id;
  const original = at(commit, where.original_line, where.original_start_line) ?? current ?? { commit };
  return { path: where.path, side, original, current, comments: [comment] };
}

/** The review threads of one pull request. */
export class Threads {
  private readonly api: Client["octokit"]["rest"]["pulls"];
  private readonly pull: { owner: string; repo: string; pull_number: number };

  constructor(
    private readonly client: Client,
    private readonly address: PullAddress,
  ) {
    this.api = client.octokit.rest.pulls;
    this.pull = { owner: address.owner, repo: address.repo, pull_number: address.number };
  }

  /** All of them with all replies, oldest first, and with the user's pending comments. */
  async list(): Promise<Thread[]> {
    const entries = (await Promise.all([this.posted(), this.pending()])).flat();
    // A review that is submitted meanwhile has its comments in both lists.
    const distinct = [...new Map(entries.map((entry) => [entry.comment.id, entry])).values()];
    const byComment = new Map<number, Thread>();
    for (const entry of distinct.sort((one, other) => one.comment.id - other.comment.id)) {
      const { comment, replyTo } = entry;
      // Replies whose first comment was deleted still belong together.
      const first = replyTo ?? comment.id;
      const thread = byComment.get(first);
      thread?.comments.push(comment);
      byComment.set(first, thread ?? toThread(entry)).set(comment.id, byComment.get(first)!);
    }
    return [...new Set(byComment.values())];
  }

  private async posted(): Promise<Entry[]> {
    const all = await this.client.octokit.paginate(this.api.listReviewComments, { ...this.pull, ...PAGE });
    return all.map((data) => ({ comment: toThreadComment(data), replyTo: data.in_reply_to_id, where: data }));
  }

  private async pending(): Promise<Entry[]> {
    const { client, address } = this;
    const review = await new Reviews(client, address).pending();
    if (!review) return [];
    // Only its thread knows a comment's side.
    const [comments, states] = await Promise.all([
      new PendingComments(client, review).list(),
      threadStates(client, address),
    ]);
    return comments.map(({ node, ...comment }) => ({
      comment: {
        ...comment,
        bot: comment.author.endsWith("[bot]"),
        createdAt: node.createdAt,
        pendingId: node.id,
      },
      replyTo: node.replyTo ? Number(node.replyTo.fullDatabaseId) : undefined,
      where: {
        path: node.path,
        side: states.get(comment.id)?.diffSide,
        start_side: states.get(comment.id)?.startDiffSide,
        subject_type: node.subjectType === "FILE" ? "file" : "line",
        commit_id: node.commit?.oid ?? "",
        line: node.line,
        start_line: node.startLine,
        original_commit_id: node.originalCommit?.oid ?? "",
        original_line: node.originalLine,
        original_start_line: node.originalStartLine,
      },
    }));
  }

  /** Without a line, the thread is on the whole file. */
  async start(commit: string, place: Anchor | { path: string }, body: string): Promise<Comment> {
    const where = "line" in place ? anchorFields(place) : { path: place.path, subject_type: "file" as const };
    const { data } = await this.api.createReviewComment({ ...this.pull, ...where, commit_id: commit, body });
    return toThreadComment(data);
  }

  /** GitHub takes a reply only to a thread's first comment. */
  async reply({ comments: [first] }: Thread, body: string): Promise<Comment> {
    const { data } = await this.api.createReplyForReviewComment({ ...this.pull, comment_id: first.id, body });
    return toThreadComment(data);
  }
}
