import { withoutMarker } from "../../bot/markers.js";
import { ThreedotError, usageError } from "../../errors.js";
import { type Comment, Conversation } from "../../github/conversation.js";
import { loginOf } from "../../github/identity.js";
import { threadStates } from "../../github/thread-states.js";
import { type Thread, Threads } from "../../github/threads.js";
import {
  type Placement,
  type ShownComment,
  type ShownThread,
  threadsQuickfix,
  threadsText,
  threadSummary,
} from "../../render/threads.js";
import type { PullFlags } from "../arguments.js";
import { connect, type Connection, describeConnection } from "../connect/connect.js";
import { type Io, paletteOf, printJson, printLines, tell } from "../io.js";
import { pathFromHere } from "../paths.js";
import { Checkout } from "./checkout.js";
import { asOnGitHub, placeThreads } from "./placement.js";
import { pullDiff, withJumps } from "./pull-diff.js";

export interface ListFlags extends PullFlags {
  format: "text" | "quickfix" | "json";
  unresolved?: boolean;
  bots: boolean;
  diff?: boolean;
  conversation?: boolean;
}

type Listed = Thread & { resolved: boolean };

export async function listThreads(io: Io, flags: ListFlags): Promise<void> {
  const { format } = flags;
  if (format === "quickfix" && (flags.diff ?? flags.conversation)) {
    throw usageError(
      "The quickfix format holds only threads. Leave out --diff and --conversation, or choose another format.",
    );
  }
  const connection = await connect(io, flags);
  const { client, pull, clone } = connection;
  if (flags.diff && !clone)
    throw new ThreedotError(
      "no-repository",
      "--diff needs a clone. Run threedot inside one, or give -C DIR.",
    );
  const [threads, conversation, viewer] = await Promise.all([
    readThreads(connection, flags),
    flags.conversation ? readConversation(connection, flags) : [],
    format === "json" ? loginOf(client).catch(() => null) : null,
  ]);
  const paint = paletteOf(io, format === "text");
  const shownAt = (places?: Map<Thread, Placement>): ShownThread[] =>
    threads.map((thread) => showThread(thread, places?.get(thread) ?? asOnGitHub(thread))).sort(inFileOrder);

  const { shown, diff } =
    clone && (flags.diff || threads.length > 0)
      ? await Checkout.use(io, connection, clone, async (checkout) => {
          const rows = flags.diff
            ? await pullDiff(io, checkout, { pull, threads, shownAt, paint })
            : undefined;
          if (rows && format === "text") return { shown: [], diff: rows };
          const places = await placeThreads(checkout, threads, checkout.toWorkTree);
          return { shown: shownAt(places), diff: rows && (await withJumps(checkout, rows)) };
        })
      : { shown: shownAt(), diff: undefined };

  if (format === "json") {
    return printJson(io, {
      ...describeConnection(connection),
      viewer,
      threads: shown.map((thread) => ({ ...thread, summary: threadSummary(thread) })),
      ...(flags.conversation && { conversation }),
      diff,
    });
  }
  if (diff)
    return printLines(
      io,
      diff.map(({ text }) => text),
    );
  const locate = (path: string): string => pathFromHere(clone, path);
  if (format === "quickfix") return printLines(io, threadsQuickfix(shown, locate), { paged: false });
  if (shown.length + conversation.length === 0) return tell(io, `${pull.url} has no threads to show.`);
  return printLines(io, threadsText(shown, conversation, locate, paint));
}

async function readThreads({ client, pull }: Connection, flags: ListFlags): Promise<Listed[]> {
  const [threads, states] = await Promise.all([new Threads(client, pull).list(), threadStates(client, pull)]);
  return threads
    .map((thread) => ({ ...thread, resolved: states.get(thread.comments[0].id)?.isResolved ?? false }))
    .filter(({ resolved }) => !(flags.unresolved && resolved))
    .filter(({ comments }) => flags.bots || comments.some(({ bot }) => !bot));
}

/** People's threads, each at its lines in the pull request's own diff. */
export async function threadsAsOnGitHub(connection: Connection): Promise<ShownThread[]> {
  const threads = await readThreads(connection, { format: "json", bots: false });
  return threads.map((thread) => showThread(thread, asOnGitHub(thread))).sort(inFileOrder);
}

async function readConversation({ client, pull }: Connection, { bots }: ListFlags): Promise<ShownComment[]> {
  const comments = await new Conversation(client, pull).comments();
  return comments.filter(({ author }) => bots || !author.endsWith("[bot]")).map(showComment);
}

function showComment(comment: Comment): ShownComment {
  return { ...comment, text: withoutMarker(comment.body) };
}

function showThread({ side, resolved, current, original, comments }: Listed, place: Placement): ShownThread {
  return {
    id: comments[0].id,
    ...place,
    side: side === "LEFT" ? "old" : "new",
    resolved,
    outdated: !current && original.line !== undefined,
    bot: comments[0].bot,
    comments: comments.map(showComment),
  };
}

function inFileOrder(one: ShownThread, other: ShownThread): number {
  return one.path === other.path ? (one.line ?? 0) - (other.line ?? 0) : one.path < other.path ? -1 : 1;
}
