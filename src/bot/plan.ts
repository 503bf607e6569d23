import { createHash } from "node:crypto";
import { allHunks, type Analysis, type FileHunk, type Hunk } from "../analysis/model.js";
import type { Part } from "../analysis/phrase.js";
import { rankHunks } from "../analysis/ranking.js";
import type { Posted, PostedComment } from "./posted.js";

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

export interface Circumstances {
  draft: boolean;
  withdrawn: string[];
  unanchored: string[];
}

/** A digest of what a comment claims, without the ids and line numbers that every rebase changes. */
export function claimsOf({ notes }: Hunk): string {
  const essence = (part: Part): string =>
    typeof part === "string" ? part : "code" in part ? part.code : "place" in part ? part.place.path : "";
  const claims = notes
    .filter(({ kind }) => kind !== "origin")
    .map(({ text }) =>
      text
        .map(essence)
        .join("")
        .replace(/line \d+/gi, ""),
    );
  return claims.length === 0 ? "" : createHash("sha256").update(claims.join("\n")).digest("hex").slice(0, 12);
}

export function withdrawalOf(hunkId: string, reviewId: number | null): string {
  return `${hunkId}:${reviewId}`;
}

export function planComments(
  analysis: Analysis,
  posted: Posted,
  { draft, withdrawn, unanchored }: Circumstances,
): CommentPlan {
  const present = new Map(allHunks(analysis.files).map((place) => [place.hunk.id, place]));
  const plan: CommentPlan = { create: [], refresh: [], markGone: [], withdraw: [], twins: [] };
  // Past a size limit hunks are missing from the analysis, not from the pull request.
  const unsure = analysis.files.some(
    (file) => file.hunks.length === 0 && Boolean(file.additions || file.deletions),
  );

  const said = new Set<string>();
  for (const comment of posted.comments) {
    const { id, notes, gone } = comment.marker;
    const place = present.get(id);
    if (said.has(id) && !comment.hasReplies) plan.twins.push(comment);
    else if (place && (gone || notes !== claimsOf(place.hunk))) plan.refresh.push({ ...place, comment });
    else if (!place && !unsure && !comment.hasReplies) plan.withdraw.push(comment);
    else if (!place && !unsure && !gone) plan.markGone.push(comment);
    said.add(id);
  }
  // A review's comment that is missing, and that threedot did not withdraw, was deleted by a person.
  for (const { id: reviewId, marker } of posted.reviews) {
    for (const id of marker.hunks) if (!withdrawn.includes(withdrawalOf(id, reviewId))) said.add(id);
  }
  for (const id of unanchored) said.add(id);

  // Deleted and refused comments keep their places, or each rerun would post another in their stead.
  const room = analysis.settings.max_comments - [...said].filter((id) => present.has(id)).length;
  const candidates = draft || room <= 0 ? [] : rankHunks(analysis.files, analysis.settings.inline);
  plan.create = candidates.filter(({ hunk }) => !said.has(hunk.id)).slice(0, room);
  return plan;
}
