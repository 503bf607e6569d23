import { type Comment, Conversation } from "../../github/conversation.js";
import { threadStates } from "../../github/thread-states.js";
import { Threads } from "../../github/threads.js";
import type { Discussion } from "../../render/page/discussion.js";
import type { ShownComment, ShownThread } from "../../render/threads.js";
import type { Reviewer } from "./reviewer.js";
import { asOnGitHub, inFileOrder, type Listed, showComment, showReviews, showThread } from "./shown.js";

interface Filter {
  unresolved?: boolean;
  bots: boolean;
}

export async function readThreads({ client, pull }: Reviewer, filter: Filter): Promise<Listed[]> {
  const [threads, states] = await Promise.all([new Threads(client, pull).list(), threadStates(client, pull)]);
  return threads
    .map((thread) => ({ ...thread, resolved: states.get(thread.comments[0].id)?.isResolved ?? false }))
    .filter(({ resolved }) => !(filter.unresolved && resolved))
    .filter(({ comments }) => filter.bots || comments.some(({ bot }) => !bot));
}

/** People's threads, each at its lines in the pull request's own diff. */
export async function threadsAsOnGitHub(reviewer: Reviewer): Promise<ShownThread[]> {
  const threads = await readThreads(reviewer, { bots: false });
  return threads.map((thread) => showThread(thread, asOnGitHub(thread))).sort(inFileOrder);
}

export async function readConversation(
  { client, pull }: Reviewer,
  { bots }: Filter,
  comments = new Conversation(client, pull).comments(),
): Promise<ShownComment[]> {
  return (await comments).filter(({ author }) => bots || !author.endsWith("[bot]")).map(showComment);
}

export async function readReviews({ client, pull }: Reviewer, { bots }: Filter): Promise<ShownComment[]> {
  const reviews = await new Conversation(client, pull).reviews();
  return showReviews(reviews.filter(({ author }) => bots || !author.endsWith("[bot]")));
}

/** What people have said outside the threads. The reader's own pending review is given apart. */
export async function readDiscussion(
  reviewer: Reviewer,
  allComments?: Promise<Comment[]>,
): Promise<Discussion & { pending: ShownComment | undefined }> {
  const people = { bots: false };
  const [reviews, comments] = await Promise.all([
    readReviews(reviewer, people),
    readConversation(reviewer, people, allComments),
  ]);
  const { author, description } = reviewer.pull;
  const pending = reviews.find((review) => review.pending);
  return { author, description, comments, reviews: reviews.filter((review) => review !== pending), pending };
}
