import { ThreedotError } from "../../errors.js";
import type { Comment } from "../../github/conversation.js";
import { GitHubError } from "../../github/errors.js";
import { loginOf } from "../../github/identity.js";
import type { Reviewer } from "./reviewer.js";

interface Write<Result> {
  send: () => Promise<Result>;
  /** Looks on GitHub for what `send` would have left. */
  find: () => Promise<Result | undefined>;
  /** What to tell a user whose write was neither answered nor found. */
  doubt: string;
}

/** GitHub may carry out a write and still fail to answer, so then it is looked for, not sent again. */
export async function sendOnce<Result>({ send, find, doubt }: Write<Result>): Promise<Result> {
  try {
    return await send();
  } catch (error) {
    if (!(error instanceof GitHubError && error.transient)) throw error;
    const stored = await find().catch(() => undefined);
    if (stored !== undefined) return stored;
    throw new ThreedotError("unanswered", `${error.message} ${doubt}`);
  }
}

/** GitHub may hand back other line ends than it was given. */
export const asStored = (text: string): string => text.replaceAll("\r", "").trim();

export interface Creation {
  /** The comments among which the new one will be. */
  list: () => Promise<Comment[]>;
  create: (text: string) => Promise<Comment>;
}

export async function createOnce(
  { client, pull }: Reviewer,
  { list, create }: Creation,
  text: string,
): Promise<Comment> {
  const before = new Set((await list()).map(({ id }) => id));
  return sendOnce({
    send: () => create(text),
    async find() {
      const [now, login] = await Promise.all([list(), loginOf(client)]);
      return now.find(
        ({ id, author, body }) => !before.has(id) && author === login && asStored(body) === asStored(text),
      );
    },
    doubt: `The comment may still appear, so look at ${pull.url} before you send it again.`,
  });
}
