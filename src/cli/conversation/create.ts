import { createOnce } from "../../bot/conversation/once.js";
import { addPending } from "../../bot/conversation/pending.js";
import { ThreedotError, usageError } from "../../errors.js";
import { type Comment, Conversation, isDueToPendingReview } from "../../github/conversation.js";
import { hasStatus } from "../../github/errors.js";
import { Reviews } from "../../github/reviews.js";
import { Threads } from "../../github/threads.js";
import { paragraphs } from "../../render/markdown.js";
import { placeOf } from "../../render/threads.js";
import { visibleLine } from "../../render/visible.js";
import type { MessageFlags } from "../arguments.js";
import { connect, type Connection, describeConnection } from "../connect/connect.js";
import { type Io, printJson, printLine, tell } from "../io.js";
import { withText } from "./draft.js";
import { findThread, parseId, stateOf } from "./lookup.js";
import { onNewestHead } from "./pending.js";
import { suggest } from "./suggest.js";
import { aim, type AimFlags, type Target } from "./target.js";

export interface ReplyFlags extends MessageFlags {
  pending?: boolean;
}

export interface CommentFlags extends ReplyFlags, AimFlags {
  suggest?: boolean;
  dryRun?: boolean;
}

const UNTIL_SUBMITTED = "Only you see it until you submit your review.";

export async function comment(io: Io, typed: string | undefined, flags: CommentFlags): Promise<void> {
  async function locate(): Promise<{ connection: Connection; target?: Target; reviewing?: boolean }> {
    if (typed === undefined) {
      if (flags.side ?? flags.commit ?? flags.nearest ?? flags.suggest)
        throw usageError("--side, --commit, --nearest and --suggest are about lines. Give PATH:LINE.");
      if (flags.pending)
        throw usageError(
          "A pending comment goes on lines or a file. Give PATH:LINE, or give the review's own text to threedot submit.",
        );
      return { connection: await connect(io, flags) };
    }
    const connection = await connect(io, flags);
    const target = await (flags.suggest ? suggest(io, connection, typed) : aim(io, connection, typed, flags));
    const review = await new Reviews(connection.client, connection.pull).pending();
    return { connection, target, reviewing: review !== undefined };
  }
  if (flags.dryRun) {
    const { connection, target, reviewing } = await locate();
    const { commit, place, suggestion } = target ?? {};
    return printJson(io, { ...describeConnection(connection), commit, ...place, suggestion, reviewing });
  }
  return withText(io, { message: flags.message, mayBeEmpty: flags.suggest }, async () => {
    const { connection, target, reviewing } = await locate();
    if (!target) return { send: (text) => postPlain(io, connection, text) };
    if (reviewing && !flags.pending) throw blockedByReview();
    const start = flags.pending ? startPending : startThread;
    return {
      optional: flags.suggest,
      send: (text) => start(io, connection, target, paragraphs(text, target.suggestion)),
    };
  });
}

async function postPlain(io: Io, connection: Connection, text: string): Promise<void> {
  const conversation = new Conversation(connection.client, connection.pull);
  const list = (): Promise<Comment[]> => conversation.comments();
  const { id, url } = await createOnce(
    connection,
    { list, create: () => conversation.createComment(text) },
    text,
  );
  await printLine(io, `Posted ${id}: ${url}`);
}

async function startThread(io: Io, connection: Connection, target: Target, text: string): Promise<void> {
  const { client, pull } = connection;
  const list = (): Promise<Comment[]> => new Conversation(client, pull).lineComments();
  const create = (): Promise<Comment> => new Threads(client, pull).start(target.commit, target.place, text);
  const { id, url } = await createOnce(connection, { list, create }, text).catch(explain);
  await printLine(io, `Posted ${id}: ${url}`);
  tell(io, landing(target));
}

async function startPending(io: Io, connection: Connection, aimed: Target, text: string): Promise<void> {
  const target = await onNewestHead(io, connection, aimed);
  const { id, url } = await addPending(connection, text, async (comments) => {
    const created = await comments.start(target.place, text);
    if (created) return created;
    throw noPlace();
  }).catch(explain);
  await printLine(io, `Pending ${id}: ${url}`);
  tell(io, `${landing(target)} ${UNTIL_SUBMITTED}`);
}

/** The pull request's numbers need not be the work tree's. Programs read standard output, so this is told beside it. */
function landing({ place }: Target): string {
  if (!("line" in place)) return `It is on the whole of ${visibleLine(place.path)}.`;
  const lines = visibleLine(placeOf({ ...place, startLine: place.startLine ?? null }));
  return `It is on ${lines} ${place.side === "LEFT" ? "on the old side of" : "in"} the pull request.`;
}

export function reply(io: Io, typedId: string, flags: ReplyFlags): Promise<void> {
  return withText(io, { message: flags.message }, async () => {
    const id = parseId(typedId);
    const connection = await connect(io, flags);
    const { client, pull } = connection;
    const thread = await findThread(connection, id);
    return {
      async send(text) {
        // While a review is pending, GitHub takes a reply in no other way.
        if (flags.pending ?? (await new Reviews(client, pull).pending())) {
          const state = await stateOf(connection, thread);
          const held = await addPending(connection, text, (comments) => comments.reply(state, text));
          await printLine(io, `Pending ${held.id}: ${held.url}`);
          return tell(io, UNTIL_SUBMITTED);
        }
        const list = async (): Promise<Comment[]> => (await findThread(connection, id)).comments;
        const create = (): Promise<Comment> => new Threads(client, pull).reply(thread, text);
        const posted = await createOnce(connection, { list, create }, text).catch(explain);
        return printLine(io, `Posted ${posted.id}: ${posted.url}`);
      },
    };
  });
}

function blockedByReview(): ThreedotError {
  return new ThreedotError(
    "pending-review",
    "You have a pending review on this pull request, and GitHub takes no comment of yours outside it. Submit or discard it with threedot submit, or add --pending to join it.",
  );
}

function noPlace(): ThreedotError {
  return new ThreedotError(
    "outside-diff",
    "GitHub's diff has no place for a comment there; it may be too large or have just changed. Try again, or leave out the lines to comment on the whole file.",
  );
}

function explain(error: unknown): never {
  if (isDueToPendingReview(error)) throw blockedByReview();
  throw hasStatus(error, 422) && /could not be resolved|part of the|too large/i.test(error.message)
    ? noPlace()
    : error;
}
