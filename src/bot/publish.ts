import { setImmediate } from "node:timers/promises";
import type { Analysis } from "../report/model.js";
import { Postponed } from "../errors.js";
import { Check, type CheckResult } from "../github/checks.js";
import { isDueToPendingReview, type Writes } from "../github/conversation.js";
import { hasStatus, unless } from "../github/errors.js";
import { getPull, type Pull } from "../github/pulls.js";
import { threadStates } from "../github/thread-states.js";
import type { Links } from "../render/links.js";
import { codeSpan } from "../render/markdown.js";
import { checkOf } from "./check.js";
import { applyPlan } from "./hunk-comments.js";
import { planNewComments, planUpkeep } from "./plan.js";
import type { Posted, PostedComment } from "./posted.js";
import { recordOf, saidKeys } from "./said.js";
import { digestOfBase, summaryBody, writeSummary } from "./summary-comment.js";
import type { Bot, Workspace } from "./workspace.js";

export type Publisher = Bot & { writes: Writes; rerun?: boolean | undefined };

export interface Findings {
  analysis: Analysis;
  links: Links;
  since: string | undefined;
}

/** The fields whose change makes an analysis stale, or forbids its comments. */
const WATCHED = ["headOid", "baseBranch", "open", "locked"] as const;

/** Makes the summary, the check run and the hunk comments match the findings, in that order. */
export async function publish(
  bot: Publisher,
  pull: Pull,
  { sandbox }: Workspace,
  posted: Posted,
  findings: Findings,
): Promise<"synced" | "review pending"> {
  const { client, writes } = bot;
  const { analysis, links } = findings;
  const checkHead = async (): Promise<void> => {
    const now = await getPull(client, pull);
    if (WATCHED.some((field) => now[field] !== pull[field])) {
      throw new Postponed(0, "The pull request changed while it was being analysed.");
    }
  };
  // A locked conversation takes no comments, but its check run may be required.
  if (pull.locked) {
    await checkIfPossible(bot, pull, () => checkOf(analysis, links));
    return "synced";
  }

  const [existing, ...twins] = posted.summaries;
  const before = existing?.marker ?? { said: [], unanchored: [] };
  const sameRange = before.head === pull.headOid && before.base === digestOfBase(pull.baseBranch);
  const unanchored = sameRange ? before.unanchored : [];
  const said = saidKeys(posted, before);
  const upkeep = planUpkeep(analysis, posted.comments, said);
  for (const { marker } of await unresolved(bot, pull, upkeep.withdraw)) said.delete(marker.id);
  const wanted = pull.draft ? [] : planNewComments(analysis, said, unanchored);
  let held = posted.hasPendingReview && wanted.length > 0;
  const plan = { ...upkeep, create: held ? [] : wanted };
  const state = { ...recordOf(said, posted, before), unanchored };

  // In a very large change, planning and rendering together would keep webhooks waiting.
  await setImmediate();
  const body = summaryBody(analysis, state, findings);
  if (body !== existing?.body) await checkHead();
  const summary = await writeSummary(writes, existing, body);
  for (const { id } of twins) await writes.deleteComment(id);
  const caveat = held ? pendingReviewWarning(codeSpan(bot.login)) : undefined;
  await checkIfPossible(bot, pull, () => checkOf(analysis, links, caveat));

  const refused = await applyPlan(
    { client, writes, git: sandbox.git, pull, analysis, links, summaryUrl: summary.url, checkHead },
    plan,
  ).catch((error: unknown) => {
    if (!isDueToPendingReview(error)) throw error;
    held = true;
    return [];
  });
  if (refused.length > 0) {
    const after = { ...state, unanchored: [...state.unanchored, ...refused] };
    await writeSummary(writes, summary, summaryBody(analysis, after, findings));
  }
  if (held) bot.warn(pendingReviewWarning(bot.login));
  return held ? "review pending" : "synced";
}

/** The review is not threedot's, which submits its own at once, so it is not threedot's to discard. */
function pendingReviewWarning(login: string): string {
  return `New comments on hunks are held back, because ${login} has a pending review on this pull request and GitHub allows only one. Submit or discard it as that account, and the next run posts them.`;
}

/** A withdrawn comment may return with its hunk, unless a person had resolved it. */
async function unresolved({ client }: Bot, pull: Pull, comments: PostedComment[]): Promise<PostedComment[]> {
  const states =
    comments.length > 0 ? await threadStates(client, pull).catch(unless(403, 404, 422)) : undefined;
  return comments.filter(({ id }) => !states?.get(id)?.isResolved);
}

/** Only an App has check runs, and it may not have been granted them. */
export async function checkIfPossible(bot: Publisher, pull: Pull, result: () => CheckResult): Promise<void> {
  if (bot.appId === undefined) return;
  await new Check(bot.client, bot.appId, pull).show(result(), bot.rerun).catch((error: unknown) => {
    if (!hasStatus(error, 403)) throw error;
    bot.warn(`No check run was posted. ${error.message}`);
  });
}
