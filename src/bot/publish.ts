import { Postponed } from "../errors.js";
import { Check, type CheckResult } from "../github/checks.js";
import { isDueToPendingReview, type Writes } from "../github/conversation.js";
import { hasStatus } from "../github/errors.js";
import { getPull, type Pull } from "../github/pulls.js";
import { pendingReviewWarning } from "./check.js";
import type { Draft } from "./draft.js";
import { writeComments } from "./hunk-comments.js";
import type { Posted } from "./posted.js";
import { writeSummary } from "./summary-comment.js";
import type { Bot } from "./workspace.js";

export type Publisher = Bot & { writes: Writes; rerun?: boolean | undefined };

/** The fields whose change makes an analysis stale, or forbids its comments. */
const WATCHED = ["headOid", "baseBranch", "open", "locked"] as const;

/**
 * Makes the summary, the check run and the hunk comments match a draft, in that order. `summaryListing` gives the
 * summary anew, with the hunks whose comments GitHub refused.
 */
export async function publish(
  bot: Publisher,
  pull: Pull,
  posted: Posted,
  draft: Draft,
  summaryListing: (refused: string[]) => Promise<string>,
): Promise<"synced" | "review pending"> {
  const { client, writes } = bot;
  const checkHead = async (): Promise<void> => {
    const now = await getPull(client, pull);
    if (WATCHED.some((field) => now[field] !== pull[field])) {
      throw new Postponed(0, "The pull request changed while it was being analysed.");
    }
  };
  // A locked conversation takes no comments, but its check run may be required.
  if (pull.locked) {
    await checkIfPossible(bot, pull, draft.check);
    return "synced";
  }

  const [existing, ...twins] = posted.summaries;
  if (draft.summary !== existing?.body) await checkHead();
  const summary = await writeSummary(writes, existing, draft.summary);
  for (const { id } of twins) await writes.deleteComment(id);
  await checkIfPossible(bot, pull, draft.check);

  let { held } = draft;
  const commenting = { client, writes, pull, summaryUrl: summary.url, checkHead };
  const refused = await writeComments(commenting, draft.comments).catch((error: unknown) => {
    if (!isDueToPendingReview(error)) throw error;
    held = true;
    return [];
  });
  if (refused.length > 0) await writeSummary(writes, summary, await summaryListing(refused));
  if (held) bot.warn(pendingReviewWarning(bot.login));
  return held ? "review pending" : "synced";
}

/** Only an App has check runs, and it may not have been granted them. */
export async function checkIfPossible(bot: Publisher, pull: Pull, result: CheckResult): Promise<void> {
  if (bot.appId === undefined) return;
  await new Check(bot.client, bot.appId, pull).show(result, bot.rerun).catch((error: unknown) => {
    if (!hasStatus(error, 403)) throw error;
    bot.warn(`No check run was posted. ${error.message}`);
  });
}
