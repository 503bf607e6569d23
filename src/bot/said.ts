import type { Marker } from "./markers.js";
import type { Posted } from "./posted.js";

// A comment that a person deleted or resolved must not come back, and one that threedot withdrew may.
// Each review lists its comments' keys for good. Once some are withdrawn, the summary's record takes over.

export type SaidRecord = Pick<Marker<"summary">, "said" | "upToReview">;

/** With this bound the marker fits in the room that the summary leaves for it. */
const MOST_RECORDED = 200;

function recordedKeys({ reviews }: Posted, { said, upToReview = 0 }: SaidRecord): string[] {
  return [...said, ...reviews.filter(({ id }) => id > upToReview).flatMap(({ marker }) => marker.hunks)];
}

/** The keys of the comments that are there, and then of those that people have dismissed. */
export function saidKeys(posted: Posted, record: SaidRecord): Set<string> {
  return new Set([...posted.comments.map(({ marker }) => marker.id), ...recordedKeys(posted, record)]);
}

/** The record in which `keys` are what has been said. It is the old one if that tells the same, to spare a write. */
export function recordOf(keys: Set<string>, posted: Posted, record: SaidRecord): SaidRecord {
  const recorded = new Set(recordedKeys(posted, record));
  if (recorded.size === keys.size && [...keys].every((key) => recorded.has(key))) return record;
  const live = new Set(posted.comments.map(({ marker }) => marker.id));
  // The oldest of the dismissed are the first to be forgotten.
  const said = [...keys].sort((one, other) => Number(live.has(one)) - Number(live.has(other)));
  return { said: said.slice(-MOST_RECORDED), upToReview: Math.max(0, ...posted.reviews.map(({ id }) => id)) };
}
