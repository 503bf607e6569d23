import { Check } from "../github/checks.js";
import { Conversation, type Writes } from "../github/conversation.js";
import { unless } from "../github/errors.js";
import { getPull, type Pull, type PullAddress, recentOpenPulls } from "../github/pulls.js";
import { keptNeighbours } from "../render/neighbours.js";
import { started } from "../started.js";
import { ignoredCheck } from "./check.js";
import type { Checked } from "./checked.js";
import { compute } from "./compute.js";
import type { Draft, DraftRequest, Ignored } from "./draft.js";
import { CutShort } from "./isolation/limits.js";
import { mayHaveNeighbours } from "./neighbours/look.js";
import { ownOf, type Posted, readPosted } from "./posted.js";
import { checkIfPossible, publish } from "./publish.js";
import type { Services } from "./scene.js";
import { mayCarryLayers } from "./stack.js";
import { markAbandoned } from "./summary-comment.js";
import { type Bot, withWorkspace, type Workspace } from "./workspace.js";

export interface SyncOptions {
  /** Leaves a pull request alone unless it already has a summary or a check run. */
  onlyIfSeen?: boolean;
  /** Someone has re-run the check, which is then written even if it is unchanged. */
  rerun?: boolean;
  /** Takes the writes in GitHub's place. A dry run also looks at a closed pull request. */
  dryRun?: Writes;
  onAnalysis?: Services["onAnalysis"];
  /** Hears that a pull request with no summary yet has others on its branch, which may have been opened before it. */
  onUnderlying?: (branch: string) => Promise<void>;
  /** Hears of a result once all of it is on GitHub. */
  onChecked?: (checked: Checked) => Promise<void>;
  /** Hears, just before the writes, whether a comparison with other pull requests should follow them. */
  onReviewed?: (reviewed: Reviewed) => void;
}

export interface Reviewed {
  pull: Pull;
  mayHaveNeighbours: boolean;
  /** The summary's section on them, which a review leaves as it is. It may be empty. */
  line: string;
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
  const work = async (workspace: Workspace): Promise<Outcome> => {
    const reading = early ?? readPosted(conversation, bot.login);
    early = undefined;
    const [posted, others] = await Promise.all([reading, openPulls]);
    const hasLayers = mayCarryLayers(pull) && others.some(({ baseBranch }) => baseBranch === pull.headBranch);
    if (hasLayers && posted.summaries.length === 0) await options.onUnderlying?.(pull.headBranch);
    const request = { posted, others, login: bot.login, takesCommands: bot.appId !== undefined };
    const page = { pageUrl: bot.pageUrlOf?.(pull), makesPage: Boolean(bot.keepPage) };
    const makesChecked = Boolean(options.onChecked);
    const draft = await draftOrCount(bot, workspace, { ...request, ...page, makesChecked }, options);
    const publisher = { ...bot, writes: options.dryRun ?? conversation, rerun: options.rerun };
    options.onReviewed?.({
      pull,
      mayHaveNeighbours:
        !("by" in draft) && Boolean(draft.wantsNeighbours) && mayHaveNeighbours(pull, others),
      line: keptNeighbours(posted.summaries[0]?.body ?? "") ?? "",
    });
    if ("by" in draft) {
      await checkIfPossible(publisher, pull, ignoredCheck(draft));
      await markAbandoned(publisher.writes, pull, posted.summaries[0]);
      if (draft.checked) await options.onChecked?.(draft.checked);
      return "ignored";
    }
    for (const crash of draft.crashes) bot.onCrash(crash);
    // Before the link to it is posted.
    if (draft.madePage) await bot.keepPage?.(pull, draft.madePage);
    const listing = (refused: string[]): Promise<string> =>
      redraftSummary(bot, workspace, { ...request, refused, pageUrl: draft.pageUrl }, draft);
    const outcome = await publish(publisher, pull, posted, draft, listing);
    if (outcome === "synced" && draft.checked) await options.onChecked?.(draft.checked);
    return outcome;
  };
  return withWorkspace(bot, pull, work, { recent: openPulls });
}

/** An analysis that is cut short would be so again, so the pull request gets its counts and the job is done. */
function draftOrCount(
  bot: Bot,
  workspace: Workspace,
  request: DraftRequest,
  { onAnalysis }: SyncOptions,
): Promise<Draft | Ignored> {
  return compute(bot, workspace, "draftReview", request, onAnalysis).catch((error: unknown) => {
    if (!(error instanceof CutShort)) throw error;
    return compute(bot, workspace, "draftCounts", { ...request, reason: error.message });
  });
}

/** GitHub seldom refuses a comment, so the analysis is not kept for that, but made again. */
async function redraftSummary(
  bot: Bot,
  workspace: Workspace,
  request: DraftRequest,
  first: Draft,
): Promise<string> {
  const again = await compute(bot, workspace, "draftReview", request).catch((error: unknown) => {
    if (error instanceof CutShort) return first;
    throw error;
  });
  return "by" in again ? first.summary : again.summary;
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
