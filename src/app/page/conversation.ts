import { readDiscussion, threadsAsOnGitHub } from "../../bot/conversation/read.js";
import { neighbourhoodOf } from "../../bot/neighbours/record.js";
import { ownOf } from "../../bot/posted.js";
import { Postponed } from "../../errors.js";
import { type Comment, Conversation } from "../../github/conversation.js";
import { GitHubError, hasStatus } from "../../github/errors.js";
import type { FullState, PendingState, PullState } from "../../render/page/exchange.js";
import { type Content, exactly, markup } from "../../render/page/html.js";
import type { PageParts } from "../../render/page/page.js";
import type { Installations } from "../installations.js";
import { drawWords } from "./drawing.js";
import { json, type Reply, type Visit } from "./visit.js";

interface Drawn {
  description: Content;
  threads: Content;
  pending: PendingState | null;
}

function pullState({ person, pull, csrf }: Visit): PullState {
  return {
    login: person.login,
    csrf,
    head: pull.headOid,
    base: pull.baseBranch,
    key: `${person.id}:${pull.repository.id}:${pull.number}`,
    isOwn: pull.author === person.login,
    isOpen: pull.open,
    isLocked: pull.locked,
    isArchived: pull.repository.archived,
  };
}

async function draw(visit: Visit, allComments?: Promise<Comment[]>): Promise<Drawn> {
  const [threads, { pending, ...discussion }] = await Promise.all([
    threadsAsOnGitHub(visit),
    readDiscussion(visit, allComments),
  ]);
  const comments = threads.flatMap((thread) => thread.comments).filter((one) => one.pending).length;
  return {
    ...(await drawWords(visit.person, { discussion, threads })),
    pending: pending ? { id: pending.id, comments, text: pending.body } : null,
  };
}

/** The code is worth reading even when GitHub does not give the threads. */
async function drawWithout({ person, pull }: Visit, error: unknown): Promise<Drawn> {
  if (hasStatus(error, 401) || !(error instanceof GitHubError || error instanceof Postponed)) throw error;
  const discussion = { author: pull.author, description: pull.description, reviews: [], comments: [] };
  const { description } = await drawWords(person, { discussion, threads: [] });
  const notice = markup`
    <p id="no-threads" class="alert notice" role="note">
      <b>Partial</b> GitHub did not give the comments, so none is shown. Reload to try again.
    </p>`;
  return { description: [description, notice], threads: [], pending: null };
}

/** The page says what the summary does. */
async function besideIn(comments: Comment[], installations: Installations): Promise<PageParts["beside"]> {
  const beside = ownOf(comments, await installations.appLogin(), "summary")[0]?.marker.beside;
  return beside && neighbourhoodOf(beside);
}

/** The parts of the page that hold people's words, as this person may see them. */
export async function conversationParts(
  visit: Visit,
  installations: Installations,
): Promise<Pick<PageParts, "title" | "url" | "bar" | "beside" | "description" | "threads">> {
  const { title, number, url } = visit.pull;
  const comments = new Conversation(visit.client, visit.pull).comments();
  const [{ description, threads, pending }, beside] = await Promise.all([
    draw(visit, comments).catch((error) => drawWithout(visit, error)),
    // A failure to read the comments is told of above.
    comments.then((all) => besideIn(all, installations)).catch(() => undefined),
  ]);
  const state = exactly({ ...pullState(visit), pending });
  return {
    title: `${title} (#${number})`,
    url,
    beside,
    description,
    threads,
    bar: markup`<button id="review" data-action="review" aria-haspopup="dialog" data-state="${state}">Review</button>`,
  };
}

/** A page that only watches the head costs GitHub no request beyond the check of access. */
export async function answerState(visit: Visit): Promise<Reply> {
  if (visit.query.get("only") === "head") return json(pullState(visit));
  const { description, threads, pending } = await draw(visit);
  const html = markup`${description}${threads}`.source;
  return json({ ...pullState(visit), pending, html } satisfies FullState);
}
