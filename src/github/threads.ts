import type { Client } from "./client.js";
import { type Anchor, anchorFields, type Comment } from "./conversation.js";
import { PAGE, type PullAddress } from "./pulls.js";

export interface ThreadComment extends Comment {
  bot: boolean;
  createdAt: string;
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

function toThread(data: Data): Thread {
  const side = data.side ?? "RIGHT";
  // A range may start among removed lines and end among added ones, which are numbered apart.
  const at = (commit: string, line?: number | null, start?: number | null): Position | undefined =>
    line && data.subject_type !== "file"
      ? { commit, line, startLine: ((data.start_side ?? side) === side && start) || line }
      : undefined;
  const current = at(data.commit_id, data.line, data.start_line);
  const commit = data.original_commit_id;
  const original = at(commit, data.original_line, data.original_start_line) ?? current ?? { commit };
  return { path: data.path, side, original, current, comments: [toThreadComment(data)] };
}

/** The review threads of one pull request. */
export class Threads {
  private readonly api: Client["octokit"]["rest"]["pulls"];
  private readonly pull: { owner: string; repo: string; pull_number: number };

  constructor(
    private readonly client: Client,
    { owner, repo, number }: PullAddress,
  ) {
    this.api = client.octokit.rest.pulls;
    this.pull = { owner, repo, pull_number: number };
  }

  /** All of them with all replies, oldest first. */
  async list(): Promise<Thread[]> {
    const all = await this.client.octokit.paginate(this.api.listReviewComments, { ...this.pull, ...PAGE });
    const byComment = new Map<number, Thread>();
    for (const data of all.sort((one, other) => one.id - other.id)) {
      // Replies whose first comment was deleted still belong together.
      const first = data.in_reply_to_id ?? data.id;
      const thread = byComment.get(first);
      thread?.comments.push(toThreadComment(data));
      byComment.set(first, thread ?? toThread(data)).set(data.id, byComment.get(first)!);
    }
    return [...new Set(byComment.values())];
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
