import type { Review } from "../../github/conversation.js";
import { loginOf } from "../../github/identity.js";
import { PendingComments } from "../../github/pending-comments.js";
import { Reviews, STATE_AFTER, type Verdict } from "../../github/reviews.js";
import { paragraphs } from "../../render/markdown.js";
import { asStored, sendOnce } from "./once.js";
import type { Reviewer } from "./reviewer.js";

export interface Standing {
  all: Review[];
  pending: Review | undefined;
  /** How many comments the pending review holds. */
  comments: number;
}

interface Submission {
  verdict: Verdict;
  text: string;
  /** The head that the person has read. */
  read: string;
  /** The id of the pending review that the person means to finish, if that is known. */
  finishes?: number | undefined;
}

/** The same review within this time is the same command, run again. Later it may answer a new request. */
const REPEAT_MS = 10 * 60_000;

export async function standingOn({ client, pull }: Reviewer): Promise<Standing> {
  const all = await new Reviews(client, pull).list();
  const pending = all.find(({ submitted }) => !submitted);
  return { all, pending, comments: pending ? (await new PendingComments(client, pending).list()).length : 0 };
}

/** Finishes the pending review, or makes a whole one. With `isRepeat`, it was there already and nothing was sent. */
export async function submitReview(
  reviewer: Reviewer,
  { verdict, text, read, finishes }: Submission,
): Promise<{ review: Review; comments: number; isRepeat: boolean }> {
  const { client, pull } = reviewer;
  const reviews = new Reviews(client, pull);
  // Read afresh, as the browser may have been used while the text was written.
  const [{ all, pending, comments }, login] = await Promise.all([standingOn(reviewer), loginOf(client)]);
  // A body that is sent replaces the one that was drafted on GitHub.
  const drafted = asStored(pending?.body ?? "");
  const body = asStored(text).includes(drafted) ? text : paragraphs(drafted, text);
  const isAlike = ({ author, state }: Review): boolean => author === login && state === STATE_AFTER[verdict];
  const isThis = (review: Review): boolean => isAlike(review) && asStored(review.body) === asStored(body);

  // A pending review keeps the head that it began on and the text that it had, so only its id tells it.
  const finished = all.find((one) => one.id === finishes && isAlike(one));
  if (finished && asStored(finished.body).includes(asStored(text)))
    return { review: finished, comments: 0, isRepeat: true };
  const last = all.findLast(({ author }) => author === login);
  const recent = Date.now() - Date.parse(last?.submittedAt ?? "") < REPEAT_MS;
  if (!pending && last && recent && last.commit === read && isThis(last))
    return { review: last, comments: 0, isRepeat: true };

  const before = new Set(all.filter(({ submitted }) => submitted).map(({ id }) => id));
  const review = await sendOnce({
    send: () => (pending ? reviews.submit(pending, verdict, body) : reviews.create(read, verdict, body)),
    find: async () => (await reviews.list()).find((one) => !before.has(one.id) && isThis(one)),
    doubt: `The review may still appear, so look at ${pull.url} before you submit it again.`,
  });
  return { review, comments, isRepeat: false };
}
