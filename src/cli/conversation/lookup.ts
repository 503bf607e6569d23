import { ThreedotError, usageError } from "../../errors.js";
import { type Comment, Conversation } from "../../github/conversation.js";
import { type ThreadState, threadStates } from "../../github/thread-states.js";
import { type Thread, Threads } from "../../github/threads.js";
import type { Connection } from "../connect/connect.js";

export function parseId(text: string): number {
  if (/^#?[1-9]\d{0,14}$/.test(text)) return Number(text.replace("#", ""));
  throw usageError(`'${text}' is not a comment's number. Run threedot comments to see them.`);
}

/** Looks only within the pull request, so a mistyped number cannot touch a comment elsewhere. */
export async function findComment(
  { client, pull }: Connection,
  id: number,
): Promise<{ comment: Comment & { pendingId?: string }; thread?: Thread }> {
  for (const thread of await new Threads(client, pull).list()) {
    const comment = thread.comments.find((one) => one.id === id);
    if (comment) return { comment, thread };
  }
  const comment = (await new Conversation(client, pull).comments()).find((one) => one.id === id);
  if (comment) return { comment };
  throw new ThreedotError(
    "no-comment",
    `${pull.url} has no comment ${id}. Run threedot comments to see the numbers, or name another pull request with --pr N.`,
  );
}

export async function findThread(connection: Connection, id: number): Promise<Thread> {
  const { thread } = await findComment(connection, id);
  if (thread) return thread;
  throw new ThreedotError(
    "no-thread",
    `Comment ${id} is a plain comment, in no review thread. Answer it with threedot comment.`,
  );
}

export async function stateOf(
  { client, pull }: Connection,
  { comments: [first] }: Thread,
): Promise<ThreadState> {
  const state = (await threadStates(client, pull)).get(first.id);
  if (state) return state;
  throw new ThreedotError(
    "no-thread",
    `The thread of ${first.id} has just changed. Run threedot comments again.`,
  );
}
