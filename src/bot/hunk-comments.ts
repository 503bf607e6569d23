import type { Commented } from "../report/comments.js";
import type { Analysis } from "../report/model.js";
import { addOrigins } from "../analysis/notes/origin.js";
import { count, short } from "../phrase.js";
import type { Git } from "../git/run.js";
import type { Client } from "../github/client.js";
import { type Anchor, isDueToPendingReview, type Writes } from "../github/conversation.js";
import { hasStatus, unless } from "../github/errors.js";
import { findFiles } from "../github/files.js";
import type { Pull } from "../github/pulls.js";
import { renderHunkComment } from "../render/hunk-comment.js";
import type { Links } from "../render/links.js";
import { codeSpan, linked } from "../render/markdown.js";
import { anchorOf, fitAnchor } from "./anchors.js";
import { withMarker, withoutMarker } from "./markers.js";
import { claimsOf, type CommentPlan } from "./plan.js";

export interface Commenting {
  client: Client;
  writes: Writes;
  git: Git;
  pull: Pull;
  analysis: Analysis;
  links: Links;
  summaryUrl: string;
  /** Throws if the pull request has moved on. */
  checkHead(): Promise<void>;
}

type Draft = Anchor & { id: string; key: string; body: string };

const GONE = "**No longer applies:** this hunk, or the code that it depends on, has since changed.";

/** Carries out a plan, and gives the ids of the hunks whose comments GitHub refused. */
export async function applyPlan(context: Commenting, plan: CommentPlan): Promise<string[]> {
  const { writes, links } = context;
  if (Object.values(plan).flat().length === 0) return [];
  const [create, refresh] = await Promise.all([
    withOrigins(context, plan.create),
    withOrigins(context, plan.refresh),
  ]);
  const bodyOf = (key: string, place: Commented): string =>
    withMarker("hunk", { id: key, notes: claimsOf(place.notes) }, renderHunkComment(place, links));

  await context.checkHead();
  for (const { id } of [...plan.twins, ...plan.withdraw]) await writes.deleteLineComment(id);
  for (const { id, marker, body } of plan.markGone) {
    const quoted = withoutMarker(body).replace(/^/gm, "> ");
    await writes
      .editLineComment(id, withMarker("hunk", { ...marker, gone: true }, `${GONE}\n\n${quoted}`))
      .catch(unless(404));
  }
  for (const place of refresh)
    await writes.editLineComment(place.comment.id, bodyOf(place.comment.marker.id, place)).catch(unless(404));
  return postReview(
    context,
    create.map((place) => ({
      ...anchorOf(place),
      id: place.hunk.id,
      key: place.key,
      body: bodyOf(place.key, place),
    })),
  );
}

/** Unless only the weightiest edits get context, each comment gets its blame. One with nothing to say is dropped. */
async function withOrigins<Place extends Commented>(
  { git, analysis }: Commenting,
  places: Place[],
): Promise<Place[]> {
  if (analysis.settings.inline === "auto") return places;
  // They go on copies: the summary, which may be written again, must not depend on who got a comment.
  const copies = places.map((place) => ({ ...place, hunk: { ...place.hunk, notes: [...place.notes] } }));
  await addOrigins(git, { ...analysis, partial: [] }, copies);
  return copies
    .map((place) => ({ ...place, notes: place.hunk.notes.filter(({ weight }) => weight !== "echo") }))
    .filter(({ notes }) => notes.length > 0);
}

/** One bad anchor gets a whole review refused, and GitHub does not say which. */
async function postReview(context: Commenting, drafts: Draft[]): Promise<string[]> {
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

async function postAccepted(context: Commenting, drafts: Draft[]): Promise<string[]> {
  return (await tryPosting(context, drafts)) ? drafts.map(({ id }) => id) : postHalves(context, drafts);
}

/** The last resort, when GitHub's patches allow an anchor that it still refuses. */
async function postHalves(context: Commenting, drafts: Draft[]): Promise<string[]> {
  if (drafts.length < 2) return [];
  const middle = drafts.length >> 1;
  return [
    ...(await postAccepted(context, drafts.slice(0, middle))),
    ...(await postAccepted(context, drafts.slice(middle))),
  ];
}

async function tryPosting({ writes, pull, summaryUrl }: Commenting, drafts: Draft[]): Promise<boolean> {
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
