import { ThreedotError, usageError } from "../../errors.js";
import { type Comment, Conversation } from "../../github/conversation.js";
import { GitHubError, hasStatus } from "../../github/errors.js";
import { loginOf } from "../../github/identity.js";
import { Threads } from "../../github/threads.js";
import type { MessageFlags } from "../arguments.js";
import { connect, type Connection, describeConnection } from "../connect/connect.js";
import { type Io, printJson, printLine } from "../io.js";
import { type Posting, withText } from "./draft.js";
import { findThread, parseId } from "./lookup.js";
import { aim, type AimFlags, type Target } from "./target.js";

export interface CommentFlags extends MessageFlags, AimFlags {
  dryRun?: boolean;
}

interface Creation {
  /** The comments among which the new one will be. */
  list: () => Promise<Comment[]>;
  create: (text: string) => Promise<Comment>;
}

export async function comment(io: Io, place: string | undefined, flags: CommentFlags): Promise<void> {
  async function locate(): Promise<[Connection, Target | undefined]> {
    if (place === undefined && (flags.side ?? flags.commit ?? flags.nearest))
      throw usageError("--side, --commit and --nearest are about lines. Give PATH:LINE.");
    const connection = await connect(io, flags);
    return [connection, place === undefined ? undefined : await aim(io, connection, place, flags)];
  }
  if (flags.dryRun) {
    const [connection, target] = await locate();
    return printJson(io, { ...describeConnection(connection), commit: target?.commit, ...target?.place });
  }
  return withText(io, flags.message, async () => {
    const [connection, target] = await locate();
    const conversation = new Conversation(connection.client, connection.pull);
    const threads = new Threads(connection.client, connection.pull);
    return posting(
      io,
      connection,
      target
        ? {
            list: () => conversation.lineComments(),
            create: (text) => threads.start(target.commit, target.place, text),
          }
        : { list: () => conversation.comments(), create: (text) => conversation.createComment(text) },
    );
  });
}

export function reply(io: Io, typedId: string, flags: MessageFlags): Promise<void> {
  return withText(io, flags.message, async () => {
    const id = parseId(typedId);
    const connection = await connect(io, flags);
    const thread = await findThread(connection, id);
    return posting(io, connection, {
      list: async () => (await findThread(connection, id)).comments,
      create: (text) => new Threads(connection.client, connection.pull).reply(thread, text),
    });
  });
}

/** Creates once. GitHub may store a comment and still fail to answer, so then it is looked for, not sent again. */
function posting(io: Io, { client, pull }: Connection, { list, create }: Creation): Posting {
  return {
    async send(text) {
      const before = new Set((await list()).map(({ id }) => id));
      const { id, url } = await create(text).catch(async (error: unknown) => {
        if (!(error instanceof GitHubError && error.transient)) throw explain(error, pull.url);
        const [now, login] = await Promise.all([list(), loginOf(client)]).catch(() => []);
        const same = (body: string): boolean =>
          body.replaceAll("\r", "").trim() === text.replaceAll("\r", "").trim();
        const stored = now?.find((one) => !before.has(one.id) && one.author === login && same(one.body));
        if (stored) return stored;
        throw new ThreedotError(
          "unanswered",
          `${error.message} The comment may still appear, so look at ${pull.url} before you send it again.`,
        );
      });
      await printLine(io, `Posted ${id}: ${url}`);
    },
  };
}

function explain(error: unknown, pullUrl: string): unknown {
  if (!hasStatus(error, 422)) return error;
  if (/pending review/i.test(error.message)) {
    return new ThreedotError(
      "pending-review",
      `You have a pending review on this pull request, and GitHub takes no other comment of yours until it is done. Submit or discard it at ${pullUrl}/files.`,
    );
  }
  if (!/could not be resolved|part of the|too large/i.test(error.message)) return error;
  return new ThreedotError(
    "outside-diff",
    "GitHub's diff has no place for a comment there; it may be too large or have just changed. Try again, or leave out the lines to comment on the whole file.",
  );
}
