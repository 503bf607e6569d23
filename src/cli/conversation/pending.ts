import { ThreedotError } from "../../errors.js";
import type { Anchor, Comment } from "../../github/conversation.js";
import { PendingComments } from "../../github/pending-comments.js";
import { getPull } from "../../github/pulls.js";
import { Reviews } from "../../github/reviews.js";
import type { Connection } from "../connect/connect.js";
import type { Io } from "../io.js";
import { Checkout } from "./checkout.js";
import { checkInDiff } from "./in-diff.js";
import { createOnce } from "./once.js";
import { keptRange } from "./span.js";
import type { Target } from "./target.js";

/** Adds a comment to the user's pending review, which is started if there is none. */
export async function addPending(
  connection: Connection,
  text: string,
  add: (comments: PendingComments) => Promise<Comment>,
): Promise<Comment> {
  const { client, pull } = connection;
  const reviews = new Reviews(client, pull);
  const open = await reviews.pending();
  const review = open ?? (await reviews.start(pull.headOid));
  const comments = new PendingComments(client, review);
  try {
    return await createOnce(connection, { list: () => comments.list(), create: () => add(comments) }, text);
  } catch (error) {
    // An empty review that was left behind would block the user's other comments.
    const mayArrive = error instanceof ThreedotError && error.code === "unanswered";
    if (!open && !mayArrive && review.body === "") {
      await comments
        .list()
        .then((left) => (left.length === 0 ? reviews.discard(review) : undefined))
        .catch(() => undefined);
    }
    throw error;
  }
}

/** GitHub counts a pending comment's lines at the newest head, and a push may have come while it was written. */
export async function onNewestHead(io: Io, earlier: Connection, target: Target): Promise<Target> {
  const connection = { ...earlier, pull: await getPull(earlier.client, earlier.pull) };
  const { clone, pull } = connection;
  const { commit, place } = target;
  if (!("line" in place)) return { commit: pull.headOid, place };
  const now =
    commit === pull.headOid
      ? place
      : clone && (await Checkout.use(io, connection, clone, (checkout) => follow(checkout, commit, place)));
  if (now) {
    await checkInDiff(io, connection, now);
    return { commit: pull.headOid, place: now };
  }
  throw new ThreedotError(
    "head-moved",
    "The pull request has a newer head, in which those lines are changed or cannot be followed, and a pending comment can go only on the newest. Read the diff again, and choose lines in it.",
  );
}

async function follow(checkout: Checkout, commit: string, place: Anchor): Promise<Anchor | undefined> {
  const { path, side, line, startLine = line } = place;
  if ((await checkout.obtain([commit])).length === 0) return undefined;
  if (side === "LEFT") {
    const [then, now] = [await checkout.mergeBase(commit), await checkout.mergeBase(await checkout.head())];
    return then && then === now ? place : undefined;
  }
  const kept = keptRange(await checkout.toHead(commit, [path]), path, { first: startLine, last: line });
  return kept && { path: kept.path, side, startLine: kept.first, line: kept.last };
}
