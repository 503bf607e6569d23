import type { KnownFootprint } from "../../analysis/neighbours/index.js";
import { Conversation } from "../../github/conversation.js";
import { getPull, PAGE, type Pull, type PullAddress, pullsUpdatedSince } from "../../github/pulls.js";
import { compute } from "../compute.js";
import { CutShort } from "../isolation/limits.js";
import { ownOf, type Posted } from "../posted.js";
import { type Bot, withWorkspace } from "../workspace.js";
import { type Compared, NOT_COMPARED } from "./compare.js";

export const IDLE_MS = 30 * 24 * 60 * 60_000;
/** A request for each hundred. */
const MOST_LISTED = 500;

/** A pull request beside the other open ones, as they are now. */
export interface Look {
  pull: Pull;
  /** Those that are open and not idle, whatever their base. */
  active: Pull[];
  compared: Compared;
}

export const takesPart = ({ open, draft, byBot }: Pull): boolean => open && !draft && !byBot;

/** The analysis leaves out any that shares commits with it, so a stack's layers are not compared even on one base. */
function companyOf(pull: Pull, open: Pull[]): Pull[] {
  const isBeside = (other: Pull): boolean =>
    other.number !== pull.number && other.baseBranch === pull.baseBranch && takesPart(other);
  return takesPart(pull) ? open.filter(isBeside) : [];
}

/** From the one page that a review lists. Most pull requests of a quiet repository then need no comparison. */
export function mayHaveNeighbours(pull: Pull, recent: Pull[]): boolean {
  return takesPart(pull) && (recent.length >= PAGE.per_page || companyOf(pull, recent).length > 0);
}

export async function lookBeside(
  bot: Bot,
  address: PullAddress,
  footprintsOf?: (pulls: Pull[]) => Promise<KnownFootprint[]>,
): Promise<Look> {
  const { pulls: active, isCut } = await pullsUpdatedSince(bot.client, address, {
    since: Date.now() - IDLE_MS,
    most: MOST_LISTED,
  });
  const listed = active.find(({ number }) => number === address.number);
  const pull = listed ?? (await getPull(bot.client, address));
  const others = listed ? companyOf(pull, active) : [];
  if (others.length === 0 && !(isCut && listed && takesPart(pull)))
    return { pull, active, compared: NOT_COMPARED };

  const footprints = (await footprintsOf?.([pull, ...others])) ?? [];
  const compared = await withWorkspace(
    bot,
    pull,
    (workspace) => compute(bot, workspace, "compareNeighbours", { others, isCut, footprints }),
    // As a pattern, a ref that is missing does not fail the whole fetch.
    { alsoFetch: others.map(({ number }) => `refs/pull/${number}/head*`) },
  ).catch((error: unknown) => {
    if (!(error instanceof CutShort)) throw error;
    return { ...NOT_COMPARED, partial: ["The comparison with other pull requests was cut short."] };
  });
  return { pull, active, compared };
}

export async function readSummary(
  { client, login }: Bot,
  address: PullAddress,
): Promise<Posted["summaries"][number] | undefined> {
  return ownOf(await new Conversation(client, address).comments(), login, "summary")[0];
}
