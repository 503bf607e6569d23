import { ThreedotError, usageError } from "../../errors.js";
import { isObjectId } from "../../git/revisions.js";
import type { Review } from "../../github/conversation.js";
import { loginOf } from "../../github/identity.js";
import { PendingComments } from "../../github/pending-comments.js";
import { getPull } from "../../github/pulls.js";
import { Reviews, STATE_AFTER, type Verdict } from "../../github/reviews.js";
import { count, short } from "../../phrase.js";
import { paragraphs } from "../../render/markdown.js";
import type { MessageFlags } from "../arguments.js";
import { connect, type Connection, describeConnection } from "../connect/connect.js";
import { type Io, printJson, printLine, tell } from "../io.js";
import { withText } from "./draft.js";
import { asStored, sendOnce } from "./once.js";

export interface SubmitFlags extends MessageFlags {
  approve?: boolean;
  requestChanges?: boolean;
  comment?: boolean;
  discard?: boolean;
  commit?: string;
  dryRun?: boolean;
}

interface Standing {
  all: Review[];
  pending: Review | undefined;
  /** How many comments the pending review holds. */
  comments: number;
}

const DONE = { APPROVE: "Approved", REQUEST_CHANGES: "Requested changes", COMMENT: "Commented" };

/** The same review within this time is the same command, run again. Later it may answer a new request. */
const REPEAT_MS = 10 * 60_000;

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

async function standingOn({ client, pull }: Connection): Promise<Standing> {
  const all = await new Reviews(client, pull).list();
  const pending = all.find(({ submitted }) => !submitted);
  return { all, pending, comments: pending ? (await new PendingComments(client, pending).list()).length : 0 };
}

async function finish(
  io: Io,
  connection: Connection,
  verdict: Verdict,
  text: string,
  read: string,
): Promise<void> {
  const { client, pull } = connection;
  const reviews = new Reviews(client, pull);
  // Read afresh, as the browser may have been used while the text was written.
  const [{ all, pending, comments }, login] = await Promise.all([standingOn(connection), loginOf(client)]);
  // A body that is sent replaces the one that was drafted on GitHub.
  const drafted = asStored(pending?.body ?? "");
  const body = asStored(text).includes(drafted) ? text : paragraphs(drafted, text);
  const isThis = (review: Review): boolean =>
    review.author === login &&
    review.state === STATE_AFTER[verdict] &&
    asStored(review.body) === asStored(body);

  const last = all.findLast(({ author }) => author === login);
  const recent = Date.now() - Date.parse(last?.submittedAt ?? "") < REPEAT_MS;
  if (!pending && last && recent && last.commit === read && isThis(last))
    return printLine(io, `Already submitted: ${last.url}`);

  const before = new Set(all.filter(({ submitted }) => submitted).map(({ id }) => id));
  const { url, commit } = await sendOnce({
    send: () => (pending ? reviews.submit(pending, verdict, body) : reviews.create(read, verdict, body)),
    find: async () => (await reviews.list()).find((review) => !before.has(review.id) && isThis(review)),
    doubt: `The review may still appear, so look at ${pull.url} before you submit it again.`,
  });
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
