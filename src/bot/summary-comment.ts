import { createHash } from "node:crypto";
import type { Analysis } from "../analysis/model.js";
import type { Comment, Writes } from "../github/conversation.js";
import { unless } from "../github/errors.js";
import { renderSummary, type SummaryOptions } from "../render/summary.js";
import { type Marker, withMarker } from "./markers.js";

/** With these bounds the marker fits in the room that the summary leaves for it. */
const MOST_WITHDRAWN = 150;

export type SummaryState = Pick<Marker<"summary">, "withdrawn" | "unanchored">;

export function digestOfBase(branch: string): string {
  return createHash("sha256").update(branch).digest("hex").slice(0, 12);
}

export function summaryBody(
  analysis: Analysis,
  { withdrawn, unanchored }: SummaryState,
  options: SummaryOptions,
): string {
  const { head, base, forkPoint } = analysis;
  const marker = {
    head: head.oid,
    base: digestOfBase(base.name),
    forkPoint,
    withdrawn: withdrawn.slice(-MOST_WITHDRAWN),
    unanchored,
  };
  return withMarker("summary", marker, renderSummary(analysis, { ...options, unanchored }));
}

/** Edits the summary in place, or posts it if there is none or it has just been deleted. */
export async function writeSummary(
  writes: Writes,
  existing: Comment | undefined,
  body: string,
): Promise<Comment> {
  if (existing?.body === body) return existing;
  const edited =
    existing &&
    (await writes.editComment(existing.id, body).then(() => ({ ...existing, body }), unless(404)));
  return edited ?? writes.createComment(body);
}
