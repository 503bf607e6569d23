import { analyzeRange } from "../analysis/analyze.js";
import type { BaseRules } from "../analysis/base-rules.js";
import type { Analysis } from "../report/model.js";
import { Check } from "../github/checks.js";
import { Conversation, type Writes } from "../github/conversation.js";
import { unless } from "../github/errors.js";
import { getPull, type Pull, type PullAddress, recentOpenPulls } from "../github/pulls.js";
import { type Links, pullLinks } from "../render/links.js";
import { started } from "../started.js";
import { ignoredCheck } from "./check.js";
import { ignoringOf } from "./ignore.js";
import { ownOf, type Posted, readPosted } from "./posted.js";
import { checkIfPossible, type Findings, publish } from "./publish.js";
import { rulesOf } from "./rules.js";
import { fenceSince, keptSince, renderSince, SINCE_BYTES } from "./since.js";
import { digestOfBase, markAbandoned } from "./summary-comment.js";
import { type Bot, surroundingsOf, withWorkspace, type Workspace } from "./workspace.js";

export interface SyncOptions {
  /** Leaves a pull request alone unless it already has a summary or a check run. */
  onlyIfSeen?: boolean;
  /** Someone has re-run the check, which is then written even if it is unchanged. */
  rerun?: boolean;
  /** Takes the writes in GitHub's place. A dry run also looks at a closed pull request. */
  dryRun?: Writes;
  /** Hears the result before anything is written. */
  onAnalysis?: (analysis: Analysis, links: Links) => void;
}

export type Outcome = "synced" | "review pending" | "closed" | "archived" | "ignored" | "not seen";

/** The bot's job: reads a pull request's present state and makes GitHub match it. A second run writes nothing. */
export async function syncPull(bot: Bot, address: PullAddress, options: SyncOptions = {}): Promise<Outcome> {
  const pull = await getPull(bot.client, address);
  const check = bot.appId === undefined ? undefined : new Check(bot.client, bot.appId, pull);
  if (!options.dryRun && pull.repository.archived) return "archived";
  if (!options.dryRun && !pull.open) {
    if (options.rerun) await check?.repeat();
    return "closed";
  }
  const conversation = new Conversation(bot.client, pull);
  if (options.onlyIfSeen && !(await wasSeen(bot, conversation, check))) return "not seen";

  // The API is read while git fetches. A second pass, after the cache was mended, must read it anew.
  let early: Promise<Posted> | undefined = started(readPosted(conversation, bot.login));
  const openPulls = started(recentOpenPulls(bot.client, pull));
  return withWorkspace(bot, pull, async (workspace) => {
    const reading = early ?? readPosted(conversation, bot.login);
    early = undefined;
    const [posted, others, rules] = await Promise.all([reading, openPulls, rulesOf(bot, pull, workspace)]);
    const publisher = { ...bot, writes: options.dryRun ?? conversation, rerun: options.rerun };
    const ignoring = ignoringOf(pull, rules.settings);
    if (ignoring) {
      await checkIfPossible(publisher, pull, () => ignoredCheck(ignoring));
      await markAbandoned(publisher.writes, pull, posted.summaries[0]);
      return "ignored";
    }
    const findings = await examine(pull, workspace, { posted, others, rules });
    options.onAnalysis?.(findings.analysis, findings.links);
    return publish(publisher, pull, workspace, posted, findings);
  });
}

/** An ignored, locked or failed pull request has only its check run, which a new base can outdate too. */
async function wasSeen(
  { login }: Bot,
  conversation: Conversation,
  check: Check | undefined,
): Promise<boolean> {
  if (ownOf(await conversation.comments(), login, "summary").length > 0) return true;
  return (await check?.exists().catch(unless(403))) ?? false;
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
  const analysis = await analyzeRange(sandbox, { base, head, rules, surroundings, mayBlame: true });
  const links = pullLinks(pull.repository.url, pull.number, {
    old: analysis.from ?? base.oid,
    new: head.oid,
  });

  const oldHead = before?.head === head.oid ? undefined : before?.head;
  const since = oldHead
    ? await renderSince(workspace, {
        title: "Since the last push",
        oldHead,
        oldForkPoint,
        rules,
        bytes: SINCE_BYTES,
        links,
      }).then(fenceSince)
    : keptSince(summary?.body ?? "");
  return { analysis, links, since };
}
