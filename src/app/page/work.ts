import { CutShort } from "../../bot/isolation/limits.js";
import type { MadePage } from "../../bot/page/made.js";
import { findStack, trunkNameOf } from "../../bot/stack.js";
import type { Bot } from "../../bot/workspace.js";
import { messageOf, Postponed, ThreedotError } from "../../errors.js";
import { GitHubError, hasStatus } from "../../github/errors.js";
import { getBaseSnapshot, getBranchTip } from "../../github/pulls.js";
import { jobOf } from "../jobs.js";
import { listenersOf } from "../listeners.js";
import type { PageParts } from "./parts.js";
import { Refusal, type Visit } from "./visit.js";

/** The installation's token fetches for a person whose access is already known. It decides nothing. */
export async function asInstallation<T>(
  { installations, metrics, log: all, stopping }: PageParts,
  { installation, pull }: Pick<Visit, "installation" | "pull">,
  work: (bot: Bot) => Promise<T>,
): Promise<T> {
  const { owner, repo, number } = pull;
  const repository = { owner, repo, id: pull.repository.id };
  const origin = { delivery: "page", receivedAt: Date.now(), installation, repository };
  const job = jobOf(origin, { kind: "review", pull: number });
  const log = all.child({ installation, repository: `${owner}/${repo}`, pull: number });
  try {
    stopping.throwIfAborted();
    // Anyone who can read the repository can cause this, so it must not use up what reviews need.
    const background = true;
    return await work(await installations.botFor(job, stopping, listenersOf(log, metrics), background));
  } catch (error) {
    if (stopping.aborted) throw new Postponed(0, "The server is stopping.");
    if (!(error instanceof Postponed || error instanceof CutShort)) installations.forgetToken(job);
    log.warn({ reason: messageOf(error) }, "page work failed");
    throw error;
  }
}

/** The commit that the head is compared with, unless the base branch is gone. */
export function baseOidOf({ client, pull }: Visit): Promise<string | undefined> {
  return pull.open ? getBranchTip(client, pull, pull.baseBranch) : getBaseSnapshot(client, pull);
}

/** The commits, beside the head, on which a page rests. */
export type Tips = Pick<MadePage, "baseOid" | "trunkOid">;

export async function tipsOf(visit: Visit): Promise<Tips | undefined> {
  const { client, pull } = visit;
  const [baseOid, trunk] = await Promise.all([baseOidOf(visit), findStack(client, pull).then(trunkNameOf)]);
  return baseOid ? { baseOid, trunkOid: trunk && (await getBranchTip(client, pull, trunk)) } : undefined;
}

export const hasMoved = (page: MadePage, tips: Tips | undefined): boolean =>
  tips !== undefined && (tips.baseOid !== page.baseOid || tips.trunkOid !== page.trunkOid);

/** For `.catch`, where the page can do without GitHub's answer. A dead token must still end the session. */
export function unlessUnanswered(error: unknown): undefined {
  if (hasStatus(error, 401) || !(error instanceof GitHubError || error instanceof Postponed)) throw error;
  return undefined;
}

/** What the reader is told of failed work. An error that threedot did not word may name the server's files. */
export function refusalOf(error: unknown, lead: string): Refusal {
  if (error instanceof Postponed) {
    const headers = { "retry-after": String(Math.max(Math.ceil(error.delayMs / 1000), 1)) };
    return new Refusal(503, "busy", `${lead} ${error.message}`, headers);
  }
  if (error instanceof CutShort)
    return new Refusal(
      500,
      error.code,
      `${lead} ${error.message} Read it on GitHub, or with threedot review.`,
    );
  if (error instanceof ThreedotError) return new Refusal(422, error.code, `${lead} ${error.message}`);
  const [status, reason] =
    error instanceof GitHubError ? [502, error.message] : [500, "The server's log says why."];
  return new Refusal(status, "failed", `${lead} ${reason} Reload in a moment to try again.`);
}

export function tooBusy(): Refusal {
  const message = "This server has too many pages to work on. Try again in 10 s.";
  return new Refusal(503, "busy", message, { "retry-after": "10" });
}
