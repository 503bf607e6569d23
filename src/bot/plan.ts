import { createHash } from "node:crypto";
import { allHunks, type Analysis, type FileHunk, type Hunk, type Note } from "../report/model.js";
import type { Settings } from "../settings/settings.js";
import type { Part } from "../phrase.js";
import { chooseComments, type Commented, isContext, MOST_CONTEXT_COMMENTS } from "../report/comments.js";
import { ICONS } from "../render/markdown.js";
import { isSamePlace, matchKeys, newKey } from "./comment-keys.js";
import type { PostedComment } from "./posted.js";

/** What becomes of the comments that are there. */
export interface Upkeep {
  /** The hunk is the same, but what there is to say of it is not. */
  refresh: (Commented & { comment: PostedComment })[];
  /** The hunk is gone, but someone has replied. */
  markGone: PostedComment[];
  withdraw: PostedComment[];
  twins: PostedComment[];
}

/** The writes that make a pull request's hunk comments match an analysis. Empty when they already do. */
export interface CommentPlan extends Upkeep {
  create: (Commented & { key: string })[];
}

/**
 * A digest of what a comment claims, without the ids and line numbers that every rebase changes. Context is
 * left out: it was true of the commit that it links to, and is not worth an edit.
 */
export function claimsOf(notes: Commented["notes"]): string {
  const essence = (part: Part): string =>
    typeof part === "string" ? part : "code" in part ? part.code : "place" in part ? part.place.path : "";
  const claims = notes
    .filter((note) => !isContext(note))
    .map(({ text }) =>
      text
        .map(essence)
        .join("")
        .replace(/line \d+/gi, ""),
    );
  return createHash("sha256").update(claims.join("\n")).digest("hex").slice(0, 12);
}

/** `said` has the keys of the comments that are there, and then of those that people have dismissed. */
export function planUpkeep(analysis: Analysis, comments: PostedComment[], said: Set<string>): Upkeep {
  const { files } = analysis;
  const matches = matchKeys(said, files);
  const plan: Upkeep = { refresh: [], markGone: [], withdraw: [], twins: [] };
  // Past a size limit hunks are missing from the analysis, not from the pull request.
  const unsure = files.some((file) => file.hunks.length === 0 && Boolean(file.additions || file.deletions));

  const { inline } = analysis.settings;
  const chosen = new Map(
    chooseComments(analysis, inline === "off" ? "all" : inline).map((one) => [one.hunk, one]),
  );
  const untaken = allHunks(files).filter(isNotAmong(matches));
  // Context is said once: its comment stays while the author goes on editing that place.
  const editedSince = ({ marker, path }: PostedComment): FileHunk | undefined =>
    marker.notes === claimsOf([]) && inline !== "all"
      ? untaken.find(
          ({ file, hunk }) =>
            file.path === path &&
            isSamePlace(marker.id, hunk) &&
            (chosen.get(hunk)?.notes ?? []).every(isContext),
        )
      : undefined;
  const seen = new Set<string>();
  const live: Upkeep["refresh"] = [];
  for (const comment of comments) {
    const { marker, hasReplies, body } = comment;
    const place = matches.get(marker.id) ?? editedSince(comment);
    const notes = place && (chosen.get(place.hunk)?.notes ?? stillTrue(place.hunk, comment, inline));
    // With nothing to say now, a comment stays if it claimed nothing that could have become untrue.
    const isHarmless = hasReplies
      ? marker.notes === claimsOf([]) || !body.includes(ICONS.warning)
      : marker.notes === claimsOf([]) && inline !== "findings";
    if (seen.has(marker.id) && !hasReplies) plan.twins.push(comment);
    else if (place && (notes || isHarmless) && (hasReplies || !place.file.generated))
      live.push({ ...place, notes: notes ?? [], comment });
    else if (!unsure && !hasReplies) plan.withdraw.push(comment);
    else if (!unsure && !marker.gone) plan.markGone.push(comment);
    seen.add(marker.id);
  }

  const excess = leastUseful(analysis, live, [...chosen.keys()]);
  plan.withdraw.push(...excess);
  plan.refresh = live.filter(
    ({ comment, hunk, notes }) =>
      (chosen.has(hunk) || notes.length > 0) &&
      !excess.includes(comment) &&
      (comment.marker.gone || comment.marker.notes !== claimsOf(notes)),
  );
  return plan;
}

function isNotAmong(matches: Map<string, FileHunk>): (place: FileHunk) => boolean {
  const matched = new Set([...matches.values()].map(({ hunk }) => hunk));
  return ({ hunk }) => !matched.has(hunk);
}

/** What a comment may go on saying, on a hunk that would not get one now. */
function stillTrue(
  { notes }: Hunk,
  { marker, hasReplies, body }: PostedComment,
  inline: Settings["inline"],
): Note[] | undefined {
  // A finding that another comment tells still applies here, so a discussion of it is not marked as over.
  const findings = notes.filter(({ weight }) => weight === "finding");
  if (hasReplies && findings.length > 0) return findings;
  // An earlier release told these apart, and its comments stay.
  if (findings.some(({ kind }) => kind === "undoes" || kind === "reordered")) return findings;
  if (inline === "findings" || marker.notes === claimsOf([]) || body.includes(ICONS.warning))
    return undefined;
  // Its email has been sent, so nothing is gained by deleting a shortcut that holds.
  const shortcuts = notes.filter(({ weight }) => weight === "shortcut");
  const told = shortcuts.find((note) => claimsOf([note]) === marker.notes);
  return told ? [told] : shortcuts.length > 0 ? shortcuts : undefined;
}

/** The comments for which the settings no longer have room. One with a reply always stays. */
function leastUseful({ settings }: Analysis, live: Upkeep["refresh"], ranked: Hunk[]): PostedComment[] {
  const excess = live.length - (settings.inline === "off" ? 0 : settings.max_comments);
  if (excess <= 0) return [];
  const ranks = new Map(ranked.map((hunk, rank) => [hunk, rank]));
  const rankOf = ({ hunk }: Commented): number => ranks.get(hunk) ?? ranks.size;
  return live
    .filter(({ comment }) => !comment.hasReplies)
    .sort((one, other) => rankOf(other) - rankOf(one))
    .slice(0, excess)
    .map(({ comment }) => comment);
}

/** The hunks that get a first comment. `said` no longer has the keys that are being withdrawn. */
export function planNewComments(
  analysis: Analysis,
  said: Set<string>,
  unanchored: string[],
): CommentPlan["create"] {
  const { files, settings } = analysis;
  const matches = matchKeys(said, files);
  const matched = [...matches.values()];
  const outdated = [...said].filter((key) => !matches.has(key));
  const wasSaid = ({ hunk, notes }: Commented): boolean =>
    settings.inline !== "all" && notes.every(isContext) && outdated.some((key) => isSamePlace(key, hunk));
  // Dismissed and refused comments keep their places, or each rerun would post another in their stead.
  const covered = new Set([...matched.map(({ hunk }) => hunk.id), ...unanchored]);
  const taken = new Set(said);
  const chosen = chooseComments(analysis, settings.inline);
  for (const { hunk } of chosen.filter(wasSaid)) covered.add(hunk.id);
  const room = Math.max(0, settings.max_comments - covered.size);
  // The weightiest edits change from push to push, and those of earlier pushes still count.
  const forMore = new Set(chosen.flatMap(({ hunk, notes }) => (notes.every(isContext) ? [] : hunk)));
  let contexts = [...matched, ...chosen.filter(wasSaid)].filter(({ hunk }) => !forMore.has(hunk)).length;
  return chosen
    .filter(({ hunk }) => !covered.has(hunk.id))
    .filter(
      ({ hunk }) => settings.inline !== "auto" || forMore.has(hunk) || ++contexts <= MOST_CONTEXT_COMMENTS,
    )
    .slice(0, room)
    .map((place) => ({ ...place, key: newKey(place.hunk, taken) }));
}
