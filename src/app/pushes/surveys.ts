import { randomInt } from "node:crypto";
import { LRUCache } from "lru-cache";
import { stackedAmong } from "../../bot/stack.js";
import type { Bot } from "../../bot/workspace.js";
import { findPulls, PAGE, type Pull, recentOpenPulls } from "../../github/pulls.js";
import type { InheritedFile } from "../../settings/inheritance.js";
import type { Job } from "../jobs.js";
import type { Ledger } from "../queue/queue.js";

/** What all the rechecks after a push would each ask of GitHub. */
export interface Survey {
  /** Each with its stack. */
  open: Pull[];
  /** Those that a review looks at for a closer base. */
  recent: Pull[];
  /** These are filled in by the first job that needs them. */
  refs?: Map<string, string>;
  inherited: Map<string, InheritedFile | undefined>;
}

const KEPT_MS = 30 * 60_000;
const MOST_PULLS = 5000;

const keyOf = ({ id }: Job["repository"]): string => `pushed:${id}`;

/** A survey serves until the next push, of which another machine may hear. So each push has a number in the ledger. */
export class Surveys {
  private readonly kept = new LRUCache<number, { push: number; survey: Survey }>({
    maxSize: MOST_PULLS,
    sizeCalculation: ({ survey }) => Math.min(survey.open.length + 1, MOST_PULLS),
    ttl: KEPT_MS,
    ttlAutopurge: true,
  });

  constructor(private readonly ledger: Ledger) {}

  async notePush(repository: Job["repository"]): Promise<number> {
    const push = randomInt(2 ** 47);
    await this.ledger.set(keyOf(repository), push, KEPT_MS);
    return push;
  }

  /** One that was begun after the last push that was noted. */
  async of({ client }: Bot, repository: Job["repository"]): Promise<Survey> {
    const push = (await this.ledger.get(keyOf(repository))) ?? (await this.notePush(repository));
    const kept = this.kept.get(repository.id);
    if (kept?.push === push) return kept.survey;
    const recent = await recentOpenPulls(client, repository);
    const open = recent.length < PAGE.per_page ? recent : await findPulls(client, repository, {});
    const survey = { open: open.map((pull) => stackedAmong(pull, open)), recent, inherited: new Map() };
    this.kept.set(repository.id, { push, survey });
    return survey;
  }
}

/** The bot, reading each inherited file once for the whole survey. */
export function sharingSettings(bot: Bot, { inherited }: Survey): Bot {
  return {
    ...bot,
    async readInherited(address) {
      const key = JSON.stringify(address);
      if (!inherited.has(key)) inherited.set(key, await bot.readInherited!(address));
      return inherited.get(key);
    },
  };
}
