import { setTimeout as sleep } from "node:timers/promises";
import { LRUCache } from "lru-cache";
import { compute } from "../../bot/compute.js";
import { CutShort } from "../../bot/isolation/limits.js";
import type { MadePage } from "../../bot/page/made.js";
import { readPosted } from "../../bot/posted.js";
import { type Bot, withCommits, withWorkspace, type Workspace } from "../../bot/workspace.js";
import { findMergeBases } from "../../git/history.js";
import { Conversation } from "../../github/conversation.js";
import { recentOpenPulls } from "../../github/pulls.js";
import { started } from "../../started.js";
import { Lane } from "./lane.js";
import type { PageParts } from "./parts.js";
import { endsOf, type PageKey } from "./store.js";
import { asInstallation, hasMoved, refusalOf, type Tips, tooBusy } from "./work.js";

const MAKING = { running: 2, waiting: 16 };
/** A page that reached a limit would do so again, but other failures pass. Either is kept until the reader has seen it. */
const FAILURE_KEPT_MS = { cutShort: 15 * 60_000, other: 10_000 };
/** How long a reader waits to learn whether a base that has moved gives another diff. */
const MERGE_BASE_WAIT_MS = 1000;

interface Making {
  /** Resolves once a stored page whose merge base no longer holds is gone. */
  checked: Promise<void>;
  /** Never rejects. */
  ended: Promise<void>;
}

/** Finds stored pages, and makes those that are missing, a few at a time and apart from the queue's jobs. */
export class PageMaker {
  private readonly lane = new Lane(MAKING);
  private readonly makings = new Map<string, Making>();
  private readonly failures = new LRUCache<string, Error>({ max: 1000, ttl: FAILURE_KEPT_MS.other });

  constructor(private readonly parts: PageParts) {}

  /** Undefined while it is being made, and a `Refusal` if it cannot be. `tips` is undefined if they are not known. */
  async find(key: PageKey, tips: Tips | undefined): Promise<MadePage | undefined> {
    const baseOid = tips?.baseOid;
    const { pages } = this.parts;
    // A making that ends while the store is read must not be taken for none.
    const wasMaking = this.makings.has(idOf(key));
    const stored = await pages.get(key);
    if (!stored) return void (wasMaking || this.start(key, baseOid));
    if (!hasMoved(stored, tips)) return stored;
    try {
      await this.within(MERGE_BASE_WAIT_MS, this.start(key, baseOid, stored).checked);
    } catch {
      // A page for an earlier base is better than none.
      return stored;
    }
    return pages.get(key);
  }

  /** Resolves when the page is made or has failed, or after `ms`. */
  wait(key: PageKey, ms: number): Promise<void> {
    return this.within(ms, this.makings.get(idOf(key))?.ended);
  }

  private async within(ms: number, event: Promise<void> | undefined): Promise<void> {
    const timer = new AbortController();
    // A making ends when the App stops, so this holds up no shutdown.
    await Promise.race([event, sleep(ms, undefined, timer).catch(() => undefined)]);
    timer.abort();
  }

  private start(key: PageKey, baseOid: string | undefined, stored?: MadePage): Making {
    const id = idOf(key);
    const [under, failure] = [this.makings.get(id), this.failures.get(id)];
    if (under) return under;
    if (failure) throw failure;
    if (this.lane.isFull) throw tooBusy();
    let onChecked = (): void => undefined;
    const checked = new Promise<void>((resolve) => (onChecked = resolve));
    const check = async ({ mirror, fetched: { base, head } }: Workspace): Promise<void> => {
      if (stored && (await findMergeBases(mirror.repository.git, base.oid, head.oid))[0] !== stored.mergeBase)
        await this.parts.pages.delete(key);
      onChecked();
    };
    const ended = this.lane
      .run(() => asInstallation(this.parts, key, (bot) => this.make(bot, key, baseOid, check)))
      .catch((error: unknown) => {
        const ttl = FAILURE_KEPT_MS[error instanceof CutShort ? "cutShort" : "other"];
        this.failures.set(id, refusalOf(error, "This page could not be made."), { ttl });
      })
      .finally(() => this.makings.delete(id));
    const making = { checked: Promise.race([checked, ended]), ended };
    this.makings.set(id, making);
    return making;
  }

  private make(
    bot: Bot,
    key: PageKey,
    baseOid: string | undefined,
    onFetched: (workspace: Workspace) => Promise<void>,
  ): Promise<void> {
    const { pull, since } = key;
    const begunAt = Date.now();
    const recent = pull.open && !since ? recentOpenPulls(bot.client, pull) : undefined;
    const reading = started(
      Promise.all([readPosted(new Conversation(bot.client, pull), bot.login), recent ?? []]),
    );
    const work = async (workspace: Workspace): Promise<void> => {
      await onFetched(workspace);
      const [posted, others] = await reading;
      const { page, crashes } = await compute(bot, workspace, "makePage", { posted, others, since });
      for (const crash of crashes) bot.onCrash(crash);
      await this.parts.pages.put(key, page, begunAt);
    };
    // The live tip may have a closed pull request's head in it, which would leave no diff.
    return !pull.open && baseOid
      ? withCommits(bot, pull, baseOid, work)
      : withWorkspace(bot, pull, work, { recent });
  }
}

function idOf(key: PageKey): string {
  return [key.installation, key.pull.repository.id, key.pull.number, endsOf(key), key.since].join(" ");
}
