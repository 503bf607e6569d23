import { sendOnce } from "../../bot/conversation/once.js";
import { type Standing, standingOn, submitReview } from "../../bot/conversation/verdict.js";
import { ThreedotError, usageError } from "../../errors.js";
import { isObjectId } from "../../git/revisions.js";
import { loginOf } from "../../github/identity.js";
import { getPull } from "../../github/pulls.js";
import { Reviews, type Verdict } from "../../github/reviews.js";
import { count, short } from "../../phrase.js";
import type { MessageFlags } from "../arguments.js";
import { connect, type Connection, describeConnection } from "../connect/connect.js";
import { type Io, printJson, printLine, tell } from "../io.js";
import { withText } from "./draft.js";

export interface SubmitFlags extends MessageFlags {
  approve?: boolean;
  requestChanges?: boolean;
  comment?: boolean;
  discard?: boolean;
  commit?: string;
  dryRun?: boolean;
}

const DONE = { APPROVE: "Approved", REQUEST_CHANGES: "Requested changes", COMMENT: "Commented" };

export async function submit(io: Io, flags: SubmitFlags): Promise<void> {
  const verdict = verdictIn(flags);
  async function prepare(): Promise<[Connection, Standing]> {
    if (!verdict && !flags.discard)
      throw usageError("Say how the review ends: --approve, --request-changes, --comment or --discard.");
    if (flags.commit !== undefined && !isObjectId(flags.commit))
      throw usageError("--commit takes a commit's full id.");
    const connection = await connect(io, flags);
    const { client, pull } = connection;
    if (verdict && verdict !== "COMMENT" && (await loginOf(client)) === pull.author) {
      throw new ThreedotError(
        "own-pull",
        "GitHub lets nobody approve their own pull request, or request changes to it. Use --comment.",
      );
    }
    if (verdict === "APPROVE") requireHead(flags.commit ?? pull.headOid, pull.headOid);
    return [connection, await standingOn(connection)];
  }
  if (flags.dryRun) {
    const [connection, { pending, comments }] = await prepare();
    const held = pending ? { id: pending.id, body: pending.body, comments } : null;
    return printJson(io, { ...describeConnection(connection), pending: held });
  }
  if (flags.discard) return discard(io, ...(await prepare()));
  return withText(io, { message: flags.message, mayBeEmpty: true }, async () => {
    const [connection, { pending, comments }] = await prepare();
    return {
      optional: verdict === "APPROVE" || comments > 0 || Boolean(pending?.body),
      send: (text) => finish(io, connection, verdict!, text, flags.commit ?? connection.pull.headOid),
    };
  });
}

function verdictIn({ approve, requestChanges, comment }: SubmitFlags): Verdict | undefined {
  if (approve) return "APPROVE";
  if (requestChanges) return "REQUEST_CHANGES";
  return comment ? "COMMENT" : undefined;
}

function requireHead(read: string, head: string): void {
  if (read === head) return;
  throw new ThreedotError(
    "head-moved",
    `The pull request's head is now ${short(head)}, not ${short(read)}, so nothing was approved. Read what has changed, then submit again.`,
  );
}

async function finish(
  io: Io,
  connection: Connection,
  verdict: Verdict,
  text: string,
  read: string,
): Promise<void> {
  const { client, pull } = connection;
  const { review, comments, isRepeat } = await submitReview(connection, { verdict, text, read });
  const { url, commit } = review;
  if (isRepeat) return printLine(io, `Already submitted: ${url}`);
  await printLine(
    io,
    `${DONE[verdict]}${comments > 0 ? `, with ${count(comments, "comment")}` : ""}: ${url}`,
  );
  const { headOid } = await getPull(client, pull).catch(() => pull);
  if (commit && commit !== headOid)
    tell(
      io,
      `warning: your review is of ${short(commit)}, and the pull request's head is now ${short(headOid)}.`,
    );
}

async function discard(io: Io, { client, pull }: Connection, { pending, comments }: Standing): Promise<void> {
  if (!pending)
    throw new ThreedotError(
      "no-review",
      `You have no pending review on ${pull.url}, so nothing was discarded.`,
    );
  const reviews = new Reviews(client, pull);
  await sendOnce({
    send: () => reviews.discard(pending).then(() => true),
    find: async () => (await reviews.list()).every(({ id }) => id !== pending.id) || undefined,
    doubt: "Your review may still be pending. See it with threedot comments.",
  });
  await printLine(
    io,
    `Discarded your pending review${comments > 0 ? ` and its ${count(comments, "comment")}` : ""}.`,
  );
}
