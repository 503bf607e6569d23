import { readConversation, readReviews, readThreads } from "../../bot/conversation/read.js";
import { asOnGitHub, inFileOrder, showThread } from "../../bot/conversation/shown.js";
import { ThreedotError, usageError } from "../../errors.js";
import { loginOf } from "../../github/identity.js";
import type { Thread } from "../../github/threads.js";
import {
  type Placement,
  type ShownThread,
  threadHeadline,
  threadsQuickfix,
  threadsText,
  threadSummary,
} from "../../render/threads.js";
import type { PullFlags } from "../arguments.js";
import { connect, describeConnection } from "../connect/connect.js";
import { type Io, paletteOf, printJson, printLines, tell } from "../io.js";
import { pathFromHere } from "../paths.js";
import { Checkout } from "./checkout.js";
import { placeThreads } from "./placement.js";
import { pullDiff, withJumps } from "./pull-diff.js";

export interface ListFlags extends PullFlags {
  format: "text" | "quickfix" | "json";
  unresolved?: boolean;
  bots: boolean;
  diff?: boolean;
  conversation?: boolean;
}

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
  const [threads, conversation, reviews, viewer] = await Promise.all([
    readThreads(connection, flags),
    flags.conversation ? readConversation(connection, flags) : [],
    flags.conversation ? readReviews(connection, flags) : [],
    format === "json" ? loginOf(client).catch(() => null) : null,
  ]);
  const paint = paletteOf(io, format === "text");
  const columns = (io.stdout.isTTY && io.stdout.columns) || Number(io.env.COLUMNS) || Infinity;
  const width = format === "text" ? columns : Infinity;
  const shownAt = (places?: Map<Thread, Placement>): ShownThread[] =>
    threads.map((thread) => showThread(thread, places?.get(thread) ?? asOnGitHub(thread))).sort(inFileOrder);

  const { shown, diff } =
    clone && (flags.diff || threads.length > 0)
      ? await Checkout.use(io, connection, clone, async (checkout) => {
          const rows = flags.diff
            ? await pullDiff(io, checkout, { pull, threads, shownAt, paint, width })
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
      threads: shown.map((thread) => ({
        ...thread,
        summary: threadSummary(thread),
        headline: threadHeadline(thread),
      })),
      ...(flags.conversation && { conversation, reviews }),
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
  if (shown.length + reviews.length + conversation.length === 0)
    return tell(io, `${pull.url} has no threads to show.`);
  return printLines(io, threadsText({ threads: shown, reviews, conversation }, locate, paint, width));
}
