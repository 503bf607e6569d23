import { createHash } from "node:crypto";
import type { Analysis, FileHunk, Hunk } from "../report/model.js";
import type { Part } from "../phrase.js";
import { rankHunks } from "../report/ranking.js";
import { matchKeys, newKey } from "./comment-keys.js";
import type { PostedComment } from "./posted.js";

/** What becomes of the comments that are there. */
export interface Upkeep {
  /** The hunk is the same, but what there is to say of it is not. */
  refresh: (FileHunk & { comment: PostedComment })[];
  /** The hunk is gone, but someone has replied. */
  markGone: PostedComment[];
  withdraw: PostedComment[];
  twins: PostedComment[];
}

/** The writes that make a pull request's hunk comments match an analysis. Empty when they already do. */
export interface CommentPlan extends Upkeep {
  create: (FileHunk & { key: string })[];
}

/** A digest of what a comment claims, without the ids and line numbers that every rebase changes. */
export function claimsOf({ notes, scopes = [] }: Hunk): string {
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
  return createHash("sha256")
    .update([...scopes.map(({ shortLabel }) => shortLabel), ...claims].join("\n"))
    .digest("hex")
    .slice(0, 12);
}

/** `said` has the keys of the comments that are there, and then of those that people have dismissed. */
export function planUpkeep(analysis: Analysis, comments: PostedComment[], said: Set<string>): Upkeep {
  const { files } = analysis;
  const matches = matchKeys(said, files);
  const plan: Upkeep = { refresh: [], markGone: [], withdraw: [], twins: [] };
  // Past a size limit hunks are missing from the analysis, not from the pull request.
  const unsure = files.some((file) => file.hunks.length === 0 && Boolean(file.additions || file.deletions));

  const seen = new Set<string>();
  const live: Upkeep["refresh"] = [];
  for (const comment of comments) {
    const { marker, hasReplies } = comment;
    const place = matches.get(marker.id);
    if (seen.has(marker.id) && !hasReplies) plan.twins.push(comment);
    else if (place && (hasReplies || !place.file.generated)) live.push({ ...place, comment });
    else if (!unsure && !hasReplies) plan.withdraw.push(comment);
    else if (!unsure && !marker.gone) plan.markGone.push(comment);
    seen.add(marker.id);
  }

  const excess = leastTelling(analysis, live);
  plan.withdraw.push(...excess);
  plan.refresh = live.filter(
    ({ comment, hunk }) =>
      !excess.includes(comment) && (comment.marker.gone || comment.marker.notes !== claimsOf(hunk)),
  );
  return plan;
}

/** The comments for which the settings no longer have room. One with a reply always stays. */
function leastTelling({ files, settings }: Analysis, live: Upkeep["refresh"]): PostedComment[] {
  const excess = live.length - (settings.inline === "off" ? 0 : settings.max_comments);
  if (excess <= 0) return [];
  const ranks = new Map(rankHunks(files, "all").map(({ hunk }, rank) => [hunk, rank]));
  const rankOf = ({ hunk }: FileHunk): number => ranks.get(hunk) ?? ranks.size;
  return live
    .filter(({ comment }) => !comment.hasReplies)
    .sort((one, other) => rankOf(other) - rankOf(one))
    .slice(0, excess)
    .map(({ comment }) => comment);
}

/** The hunks that get a first comment. `said` no longer has the keys that are being withdrawn. */
export function planNewComments(
  { files, settings }: Analysis,
  said: Set<string>,
  unanchored: string[],
): CommentPlan["create"] {
  const matched = [...matchKeys(said, files).values()];
  // Dismissed and refused comments keep their places, or each rerun would post another in their stead.
  const covered = new Set([...matched.map(({ hunk }) => hunk.id), ...unanchored]);
  const room = settings.max_comments - covered.size;
  const taken = new Set(said);
  return (room > 0 ? rankHunks(files, settings.inline) : [])
    .filter(({ hunk }) => !covered.has(hunk.id))
    .slice(0, room)
    .map((place) => ({ ...place, key: newKey(place.hunk, taken) }));
}
