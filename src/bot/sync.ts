import { adoptBase, analyzeRange, type BaseRules } from "../analysis/analyze.js";
import { started } from "../analysis/comparison.js";
import type { Analysis } from "../analysis/model.js";
import { readingOrder } from "../analysis/ranking.js";
import { addScopes } from "../analysis/scopes.js";
import type { Settings } from "../analysis/settings.js";
import { Postponed } from "../errors.js";
import { publishCheck } from "../github/checks.js";
import { Conversation, type Writes } from "../github/conversation.js";
import { hasStatus, unless } from "../github/errors.js";
import { getPull, type Pull, type PullAddress, recentOpenPulls } from "../github/pulls.js";
import { threadStates } from "../github/thread-states.js";
import { type Links, pullLinks } from "../render/links.js";
import { checkOf } from "./check.js";
import { applyPlan } from "./hunk-comments.js";
import { planComments, withdrawalOf } from "./plan.js";
import { ownOf, type Posted, type PostedComment, readPosted } from "./posted.js";
import { fenceSince, keptSince, renderSince, SINCE_BYTES } from "./since.js";
import { digestOfBase, summaryBody, writeSummary } from "./summary-comment.js";
import { type Bot, surroundingsOf, withWorkspace, type Workspace } from "./workspace.js";

export interface SyncOptions {
  /** Leaves a pull request alone unless it already has a summary. */
  onlyIfSummarized?: boolean;
  /** Takes the writes in GitHub's place. A dry run also looks at a closed pull request. */
  dryRun?: Writes;
  /** Hears the result before anything is written. */
  onAnalysis?: (analysis: Analysis, links: Links) => void;
}

export type Outcome = "synced" | "closed" | "archived" | "ignored" | "not summarized";

interface Findings {
  analysis: Analysis;
  links: Links;
  since: string | undefined;
}

/** The bot's job: reads a pull request's present state and makes GitHub match it. A second run writes nothing. */
export async function syncPull(bot: Bot, address: PullAddress, options: SyncOptions = {}): Promise<Outcome> {
  const pull = await getPull(bot.client, address);
  if (!options.dryRun && !pull.open) return "closed";
  if (!options.dryRun && pull.repository.archived) return "archived";
  const conversation = new Conversation(bot.client, pull);
  if (options.onlyIfSummarized && ownOf(await conversation.comments(), bot.login, "summary").length === 0)
    return "not summarized";

  // The API is read while git fetches. A second pass, after the cache was mended, must read it anew.
  let early: Promise<Posted> | undefined = started(readPosted(conversation, bot.login));
  const openPulls = started(recentOpenPulls(bot.client, pull));
  return withWorkspace(bot, pull, async (workspace) => {
    const reading = early ?? readPosted(conversation, bot.login);
    early = undefined;
    const [posted, others, rules] = await Promise.all([
      reading,
      openPulls,
      adoptBase(workspace.sandbox, workspace.base.oid),
    ]);
    if (isIgnored(pull, rules.settings)) return "ignored";
    const findings = await examine(pull, workspace, { posted, others, rules });
    options.onAnalysis?.(findings.analysis, findings.links);
    await publish({ ...bot, writes: options.dryRun ?? conversation }, pull, workspace, posted, findings);
    return "synced";
  });
}

function isIgnored({ author, labels }: Pull, { ignore }: Settings): boolean {
  const among = (names: string[], name: string): boolean =>
    names.some((one) => one.toLowerCase() === name.toLowerCase());
  return (
    among(ignore.authors, author) ||
    among(ignore.authors, author.replace(/\[bot\]$/, "")) ||
    labels.some((label) => among(ignore.labels, label))
  );
}

async function examine(
  pull: Pull,
  workspace: Workspace,
  { posted, others, rules }: { posted: Posted; others: Pull[]; rules: BaseRules },
): Promise<Findings> {
  const { sandbox, base, head } = workspace;
  const [summary] = posted.summaries;
  const before = summary?.marker;
  const oldForkPoint = before?.base === digestOfBase(base.name) ? before.forkPoint : undefined;
  const surroundings = Promise.resolve(surroundingsOf(pull, workspace, others, oldForkPoint));
  const analysis = await analyzeRange(sandbox, { base, head, rules, surroundings });
  const links = pullLinks(pull.repository.url, pull.number, {
    old: analysis.from ?? base.oid,
    new: head.oid,
  });

  const oldHead = before?.head === head.oid ? undefined : before?.head;
  const [since] = await Promise.all([
    oldHead
      ? renderSince(workspace, {
          title: "Since the last push",
          oldHead,
          oldForkPoint,
          rules,
          bytes: SINCE_BYTES,
          links,
        }).then(fenceSince)
      : keptSince(summary?.body ?? ""),
    addScopes(sandbox.git, readingOrder(analysis.files)),
  ]);
  return { analysis, links, since };
}

async function publish(
  bot: Bot & { writes: Writes },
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
  const { withdrawn = [], unanchored = [], head, base } = existing?.marker ?? {};
  const sameRange = head === pull.headOid && base === digestOfBase(pull.baseBranch);
  const state = { withdrawn, unanchored: sameRange ? unanchored : [] };
  const plan = planComments(analysis, posted, { ...state, draft: pull.draft });
  state.withdrawn = [...new Set([...withdrawn, ...(await withdrawals(bot, pull, plan.withdraw))])];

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

/** A withdrawn comment may return with its hunk. One that a person had resolved is not recorded, so it may not. */
async function withdrawals({ client }: Bot, pull: Pull, comments: PostedComment[]): Promise<string[]> {
  const states =
    comments.length > 0 ? await threadStates(client, pull).catch(unless(403, 404, 422)) : undefined;
  return comments
    .filter(({ id }) => !states?.get(id)?.isResolved)
    .map(({ marker, reviewId }) => withdrawalOf(marker.id, reviewId));
}

async function checkIfPossible(bot: Bot, pull: Pull, { analysis, links }: Findings): Promise<void> {
  if (bot.appId === undefined) return;
  await publishCheck(bot.client, bot.appId, pull, checkOf(analysis, links)).catch((error: unknown) => {
    if (!hasStatus(error, 403)) throw error;
    bot.warn(`No check run was posted. ${error.message}`);
  });
}
