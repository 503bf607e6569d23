import { addOrigins } from "../analysis/notes/origin.js";
import type { Git } from "../git/run.js";
import type { Anchor } from "../github/conversation.js";
import { renderHunkComment } from "../render/hunk-comment.js";
import type { Links } from "../render/links.js";
import type { Commented } from "../report/comments.js";
import type { Analysis } from "../report/model.js";
import { anchorOf } from "./anchors.js";
import { withMarker, withoutMarker } from "./markers.js";
import { claimsOf, type CommentPlan } from "./plan.js";
import type { PostedComment } from "./posted.js";

/** `id` is the hunk's. */
export type NewComment = Anchor & { id: string; key: string; body: string };

export interface CommentWrites {
  remove: number[];
  edit: { id: number; body: string }[];
  create: NewComment[];
}

export const NO_WRITES: CommentWrites = { remove: [], edit: [], create: [] };

const GONE = "**No longer applies:** this hunk, or the code that it depends on, has since changed.";

/** Puts a plan into words. */
export async function draftComments(
  git: Git,
  analysis: Analysis,
  links: Links,
  plan: CommentPlan,
): Promise<CommentWrites> {
  const [create, refresh] = await Promise.all([
    withOrigins(git, analysis, plan.create),
    withOrigins(git, analysis, plan.refresh),
  ]);
  const bodyOf = (key: string, place: Commented): string =>
    withMarker("hunk", { id: key, notes: claimsOf(place.notes) }, renderHunkComment(place, links));
  return {
    remove: [...plan.twins, ...plan.withdraw].map(({ id }) => id),
    edit: [
      ...plan.markGone.map((comment) => ({ id: comment.id, body: markedGone(comment) })),
      ...refresh.map((place) => ({ id: place.comment.id, body: bodyOf(place.comment.marker.id, place) })),
    ],
    create: create.map((place) => ({
      ...anchorOf(place),
      id: place.hunk.id,
      key: place.key,
      body: bodyOf(place.key, place),
    })),
  };
}

function markedGone({ marker, body }: PostedComment): string {
  const quoted = withoutMarker(body).replace(/^/gm, "> ");
  return withMarker("hunk", { ...marker, gone: true }, `${GONE}\n\n${quoted}`);
}

/** With `inline: all` or `notable`, each comment gets its blame. One with nothing to say is dropped. */
async function withOrigins<Place extends Commented>(
  git: Git,
  analysis: Analysis,
  places: Place[],
): Promise<Place[]> {
  if (["auto", "findings"].includes(analysis.settings.inline)) return places;
  // They go on copies: the summary, which may be written again, must not depend on who got a comment.
  const copies = places.map((place) => ({ ...place, hunk: { ...place.hunk, notes: [...place.notes] } }));
  await addOrigins(git, { ...analysis, partial: [] }, copies);
  return copies
    .map((place) => ({ ...place, notes: place.hunk.notes.filter(({ weight }) => weight !== "echo") }))
    .filter(({ notes }) => notes.length > 0);
}
