import { allHunks, type Analysis, type FileHunk } from "../analysis/model.js";
import { rankHunks } from "../analysis/ranking.js";
import { claimsHold, hasMoved } from "./claims.js";
import type { Posted, PostedComment } from "./posted.js";
import type { SummaryState } from "./summary-comment.js";

/** The writes that make a pull request's hunk comments match an analysis. Empty when they already do. */
export interface CommentPlan {
  create: FileHunk[];
  /** The hunk is the same, but what there is to say of it is not. */
  refresh: (FileHunk & { comment: PostedComment })[];
  /** The hunk is gone, but someone has replied. */
  markGone: PostedComment[];
  withdraw: PostedComment[];
  twins: PostedComment[];
}

export function withdrawalOf(hunkId: string, reviewId: number | null): string {
  return `${hunkId}:${reviewId}`;
}

export type Upkeep = Omit<CommentPlan, "create">;

/** What becomes of the comments that are there. */
export function planUpkeep({ files, settings }: Analysis, posted: Posted): Upkeep {
  const present = new Map(allHunks(files).map((place) => [place.hunk.id, place]));
  const plan: Upkeep = { refresh: [], markGone: [], withdraw: [], twins: [] };
  // Past a size limit hunks are missing from the analysis, not from the pull request.
  const unsure = files.some((file) => file.hunks.length === 0 && Boolean(file.additions || file.deletions));

  const seen = new Set<string>();
  let room = settings.inline === "off" ? 0 : settings.max_comments;
  for (const comment of posted.comments) {
    const { marker, hasReplies } = comment;
    const place = present.get(marker.id);
    if (seen.has(marker.id) && !hasReplies) plan.twins.push(comment);
    else if (!place) {
      if (!unsure && !hasReplies) plan.withdraw.push(comment);
      else if (!unsure && !marker.gone) plan.markGone.push(comment);
    } else if (!hasReplies && (room <= 0 || place.file.generated || hasMoved(marker, place.hunk))) {
      plan.withdraw.push(comment);
    } else {
      room--;
      if (marker.gone || !claimsHold(marker, place.hunk)) plan.refresh.push({ ...place, comment });
    }
    seen.add(marker.id);
  }
  return plan;
}

/** The hunks that get a first comment, once `upkeep` is done and `state` has its withdrawals. */
export function planNewComments(
  { files, settings }: Analysis,
  posted: Posted,
  upkeep: Upkeep,
  { withdrawn, unanchored }: SummaryState,
): FileHunk[] {
  const said = new Set([
    ...posted.comments.filter((comment) => !upkeep.withdraw.includes(comment)).map(({ marker }) => marker.id),
    // A review's comment that is missing, and that threedot did not withdraw, was deleted by a person.
    ...posted.reviews.flatMap(({ id: review, marker }) =>
      marker.hunks.filter((id) => !withdrawn.includes(withdrawalOf(id, review))),
    ),
    ...unanchored,
  ]);
  // Deleted and refused comments keep their places, or each rerun would post another in their stead.
  const room = settings.max_comments - allHunks(files).filter(({ hunk }) => said.has(hunk.id)).length;
  const candidates = room > 0 ? rankHunks(files, settings.inline) : [];
  return candidates.filter(({ hunk }) => !said.has(hunk.id)).slice(0, room);
}
