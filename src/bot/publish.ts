import { setImmediate } from "node:timers/promises";
import type { Analysis } from "../analysis/model.js";
import { Postponed } from "../errors.js";
import { Check } from "../github/checks.js";
import type { Writes } from "../github/conversation.js";
import { hasStatus, unless } from "../github/errors.js";
import { getPull, type Pull } from "../github/pulls.js";
import { threadStates } from "../github/thread-states.js";
import type { Links } from "../render/links.js";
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

/** Makes the summary, the check run and the hunk comments match the findings, in that order. */
export async function publish(
  bot: Publisher,
  pull: Pull,
  { sandbox }: Workspace,
  posted: Posted,
  findings: Findings,
): Promise<void> {
  const { client, writes } = bot;
  const { analysis, links } = findings;
  const checkHead = async (): Promise<void> => {
    const now = await getPull(client, pull);
    if (now.headOid !== pull.headOid || now.baseBranch !== pull.baseBranch || now.open !== pull.open) {
      throw new Postponed(0, "The pull request changed while it was being analysed.");
    }
  };
  // A locked conversation takes no comments, but its check run may be required.
  if (pull.locked) return checkIfPossible(bot, pull, findings);

  const [existing, ...twins] = posted.summaries;
  const before = existing?.marker ?? { said: [], unanchored: [] };
  const sameRange = before.head === pull.headOid && before.base === digestOfBase(pull.baseBranch);
  const unanchored = sameRange ? before.unanchored : [];
  const said = saidKeys(posted, before);
  const upkeep = planUpkeep(analysis, posted.comments, said);
  for (const { marker } of await unresolved(bot, pull, upkeep.withdraw)) said.delete(marker.id);
  const plan = { ...upkeep, create: pull.draft ? [] : planNewComments(analysis, said, unanchored) };
  const state = { ...recordOf(said, posted, before), unanchored };

  // In a very large change, planning and rendering together would keep webhooks waiting.
  await setImmediate();
  const body = summaryBody(analysis, state, findings);
  if (body !== existing?.body) await checkHead();
  const summary = await writeSummary(writes, existing, body);
  for (const { id } of twins) await writes.deleteComment(id);
  await checkIfPossible(bot, pull, findings);

  const refused = await applyPlan(
    { client, writes, git: sandbox.git, pull, analysis, links, summaryUrl: summary.url, checkHead },
    plan,
  );
  if (refused.length === 0) return;
  await writeSummary(
    writes,
    summary,
    summaryBody(analysis, { ...state, unanchored: [...state.unanchored, ...refused] }, findings),
  );
}

/** A withdrawn comment may return with its hunk, unless a person had resolved it. */
async function unresolved({ client }: Bot, pull: Pull, comments: PostedComment[]): Promise<PostedComment[]> {
  const states =
    comments.length > 0 ? await threadStates(client, pull).catch(unless(403, 404, 422)) : undefined;
  return comments.filter(({ id }) => !states?.get(id)?.isResolved);
}

async function checkIfPossible(bot: Publisher, pull: Pull, { analysis, links }: Findings): Promise<void> {
  if (bot.appId === undefined) return;
  await new Check(bot.client, bot.appId, pull)
    .show(checkOf(analysis, links), bot.rerun)
    .catch((error: unknown) => {
      if (!hasStatus(error, 403)) throw error;
      bot.warn(`No check run was posted. ${error.message}`);
    });
}
