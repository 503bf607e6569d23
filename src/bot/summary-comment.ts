import { createHash } from "node:crypto";
import type { Analysis } from "../report/model.js";
import type { Comment, Writes } from "../github/conversation.js";
import { unless } from "../github/errors.js";
import type { Pull } from "../github/pulls.js";
import { renderSummary, type SummaryOptions } from "../render/summary.js";
import { type Marker, withMarker, withoutMarker } from "./markers.js";
import type { Posted } from "./posted.js";

type SummaryState = Pick<Marker<"summary">, "upToReview" | "said" | "unanchored" | "beside">;

export function digestOfBase(branch: string): string {
  return createHash("sha256").update(branch).digest("hex").slice(0, 12);
}

export function summaryBody(
  analysis: Analysis,
  { upToReview, said, unanchored, beside }: SummaryState,
  options: SummaryOptions,
): string {
  const { head, base, forkPoint } = analysis;
  const marker = {
    head: head.oid,
    base: digestOfBase(base.name),
    forkPoint,
    upToReview,
    said,
    unanchored,
    beside,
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

const ABANDONED =
  "**No longer updated:** the settings now ignore this pull request, so this summary and the comments on hunks are of an earlier push.";

/** An ignored pull request gets nothing new, but what was said before must not pass for current. */
export async function markAbandoned(
  writes: Writes,
  pull: Pull,
  summary: Posted["summaries"][number] | undefined,
): Promise<void> {
  if (!summary || pull.locked || summary.marker.head === pull.headOid) return;
  const text = withoutMarker(summary.body);
  if (text.startsWith(ABANDONED)) return;
  await writes
    .editComment(summary.id, withMarker("summary", summary.marker, `${ABANDONED}\n\n${text}`))
    // A token that cannot write must not fail a pull request that is ignored.
    .catch(unless(403, 404));
}
