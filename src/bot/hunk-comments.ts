import { count, short } from "../phrase.js";
import type { Client } from "../github/client.js";
import { isDueToPendingReview, type Writes } from "../github/conversation.js";
import { hasStatus, unless } from "../github/errors.js";
import { findFiles } from "../github/files.js";
import type { Pull } from "../github/pulls.js";
import { codeSpan, linked } from "../render/markdown.js";
import { fitAnchor } from "./anchors.js";
import type { CommentWrites, NewComment } from "./draft-comments.js";
import { withMarker } from "./markers.js";

export interface Commenting {
  client: Client;
  writes: Writes;
  pull: Pull;
  summaryUrl: string;
  /** Throws if the pull request has moved on. */
  checkHead(): Promise<void>;
}

/** Gives the ids of the hunks whose comments GitHub refused. */
export async function writeComments(
  context: Commenting,
  { remove, edit, create }: CommentWrites,
): Promise<string[]> {
  const { writes } = context;
  if (remove.length + edit.length + create.length === 0) return [];
  await context.checkHead();
  for (const id of remove) await writes.deleteLineComment(id);
  for (const { id, body } of edit) await writes.editLineComment(id, body).catch(unless(404));
  return postReview(context, create);
}

/** One bad anchor gets a whole review refused, and GitHub does not say which. */
async function postReview(context: Commenting, drafts: NewComment[]): Promise<string[]> {
  if (await tryPosting(context, drafts)) return [];
  // A push that came in between is the commonest cause.
  await context.checkHead();
  const { patches, complete } = await findFiles(
    context.client,
    context.pull,
    drafts.map(({ path }) => path),
  );
  const fitted = drafts.flatMap((draft) =>
    complete || patches.has(draft.path) ? (fitAnchor(draft, patches.get(draft.path)) ?? []) : draft,
  );
  const unchanged = JSON.stringify(fitted) === JSON.stringify(drafts);
  const posted = unchanged ? await postHalves(context, fitted) : await postAccepted(context, fitted);
  return drafts.map(({ id }) => id).filter((id) => !posted.includes(id));
}

async function postAccepted(context: Commenting, drafts: NewComment[]): Promise<string[]> {
  return (await tryPosting(context, drafts)) ? drafts.map(({ id }) => id) : postHalves(context, drafts);
}

/** The last resort, when GitHub's patches allow an anchor that it still refuses. */
async function postHalves(context: Commenting, drafts: NewComment[]): Promise<string[]> {
  if (drafts.length < 2) return [];
  const middle = drafts.length >> 1;
  return [
    ...(await postAccepted(context, drafts.slice(0, middle))),
    ...(await postAccepted(context, drafts.slice(middle))),
  ];
}

async function tryPosting({ writes, pull, summaryUrl }: Commenting, drafts: NewComment[]): Promise<boolean> {
  if (drafts.length === 0) return true;
  const text = `Notes on ${count(drafts.length, "hunk")} of ${codeSpan(short(pull.headOid))}. ${linked("The summary", summaryUrl)} has the whole change.`;
  const body = withMarker("review", { hunks: drafts.map(({ key }) => key) }, text);
  const comments = drafts.toSorted((one, other) =>
    one.path === other.path ? one.line - other.line : one.path < other.path ? -1 : 1,
  );
  try {
    await writes.createReview({ commit: pull.headOid, body, comments });
    return true;
  } catch (error) {
    if (hasStatus(error, 422) && !isDueToPendingReview(error)) return false;
    throw error;
  }
}
