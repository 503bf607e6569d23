import type { Logger } from "pino";
import type { Bot } from "../bot/workspace.js";
import { messageOf, Postponed, ThreedotError } from "../errors.js";
import type { RepositoryCache } from "../git/cache.js";
import { GitHubError, RateLimited } from "../github/errors.js";
import type { Installations } from "./installations.js";
import { isBackground, type Job, jobOf, NEWEST_VERSION } from "./jobs.js";
import { listenersOf } from "./listeners.js";
import type { Metrics } from "./metrics.js";
import { Lines } from "./neighbours/lines.js";
import type { Pacing } from "./pacing.js";
import type { PageStore } from "./page/store.js";
import type { CheckedStore } from "./pushes/checked-store.js";
import { Rechecks } from "./pushes/rechecks.js";
import type { Surveys } from "./pushes/surveys.js";
import type { Handler, Ledger } from "./queue/queue.js";
import { perform, type TaskParts, tellFailure } from "./tasks.js";
import { recordUninstall, removeUninstalled } from "./uninstalled.js";

export interface WorkerParts {
  installations: Installations;
  pacing: Pacing;
  ledger: Ledger;
  cache: RepositoryCache;
  /** It may hold some from before the page was turned off. */
  pages: PageStore;
  servesPages: boolean;
  checked: CheckedStore;
  surveys: Surveys;
  metrics: Metrics;
  log: Logger;
  enqueue: (job: Job) => Promise<void>;
}

const MINUTE_MS = 60_000;
/** A job is not dropped while GitHub is too broken to be told so. */
const OUTAGE = { pauseMs: 5 * MINUTE_MS, longestMs: 24 * 60 * MINUTE_MS };
const COMMANDS = { perMinute: 20, perHour: 60 };

/** Admits, times and logs the queue's jobs, and decides which to try again. */
export class JobWorker implements Handler<Job> {
  constructor(private readonly parts: WorkerParts) {}

  async run(job: Job, signal: AbortSignal): Promise<void> {
    const { metrics, pacing, installations } = this.parts;
    const log = this.logOf(job);
    const end = metrics.jobs.startTimer({ kind: job.task.kind });
    try {
      const result = await this.perform(job, signal);
      log.info({ result, seconds: end({ outcome: "done" }) }, "job done");
    } catch (error) {
      if (error instanceof RateLimited) await pacing.hold(job.installation, error.delayMs);
      if (error instanceof Postponed) {
        log.info({ reason: error.message, seconds: end({ outcome: "postponed" }) }, "job postponed");
      } else {
        installations.forgetToken(job);
        // Only the message and stack: a library's error may carry a request with its token.
        const stack =
          error instanceof Error && !(error instanceof GitHubError || error instanceof ThreedotError)
            ? error.stack
            : undefined;
        log.warn({ reason: messageOf(error), stack, seconds: end({ outcome: "failed" }) }, "job failed");
      }
      throw error;
    }
  }

  isWorthRetrying(error: unknown): boolean {
    return error instanceof GitHubError
      ? error.transient || error.status === 401
      : !(error instanceof ThreedotError);
  }

  async giveUp(job: Job, error: unknown, signal: AbortSignal): Promise<void> {
    const untold = await this.tellFailure(job, error, signal).catch((cause: unknown) => cause);
    const outage = untold instanceof Postponed || (untold instanceof GitHubError && untold.transient);
    if (outage && Date.now() - job.receivedAt < OUTAGE.longestMs)
      throw new Postponed(OUTAGE.pauseMs, "GitHub is not answering.");
    this.parts.metrics.abandoned.inc();
    this.logOf(job).error({ reason: messageOf(error), told: untold === undefined }, "job failed for good");
  }

  /** Rejects if there is no place to tell it. */
  private async tellFailure(job: Job, error: unknown, signal: AbortSignal): Promise<void> {
    if (job.task.kind === "forget") throw error;
    await tellFailure(await this.partsFor(job, signal), job.task, error);
  }

  private async perform(job: Job, signal: AbortSignal): Promise<string> {
    const { ledger, cache, pages, pacing } = this.parts;
    const { task, repository, installation } = job;
    if (job.version > NEWEST_VERSION)
      throw new Postponed(MINUTE_MS, "The job was stored by a newer threedot.");
    if (task.kind === "forget") {
      await recordUninstall(ledger, installation, repository.id);
      if (await removeUninstalled(ledger, cache, pages)) return "removed";
      throw new Postponed(2000, "The repository is in use.");
    }
    // A merge queue times out, so its one check run does not wait for the budget of comments.
    if (task.kind !== "queued") await pacing.admitJob({ installation, background: isBackground(task) });
    return perform(await this.partsFor(job, signal), task);
  }

  private async partsFor(job: Job, signal: AbortSignal): Promise<TaskParts> {
    const { installations, enqueue, metrics, pages, servesPages } = this.parts;
    const log = this.logOf(job);
    const begunAt = Date.now();
    const keepPage: Bot["keepPage"] = (pull, page) =>
      pages
        .put({ installation: job.installation, pull }, page, begunAt)
        .catch((error: unknown) => log.warn({ reason: messageOf(error) }, "the page could not be stored"));
    const bot = await installations.botFor(job, signal, {
      ...listenersOf(log, metrics),
      keepPage: servesPages ? keepPage : undefined,
    });
    const enqueueTask: TaskParts["enqueue"] = (task) => enqueue(jobOf(job, task));
    const lines = new Lines(bot, job.repository, enqueueTask, this.parts);
    return {
      bot,
      lines,
      rechecks: new Rechecks(bot, job.repository, { ...this.parts, lines }),
      repository: job.repository,
      enqueue: enqueueTask,
      admitCommand: (author, comment) => this.admitCommand(`${job.repository.id}:${author}`, comment),
    };
  }

  /** A command is counted once, however often its job is tried. */
  private async admitCommand(person: string, comment: number): Promise<boolean> {
    const { ledger } = this.parts;
    const key = `command:${comment}`;
    const decided = await ledger.get(key);
    if (decided !== undefined) return decided === 1;
    const waitMs = await ledger.spend([
      { key: `commands:${person}`, most: COMMANDS.perMinute, windowMs: MINUTE_MS },
      { key: `hourly-commands:${person}`, most: COMMANDS.perHour, windowMs: 60 * MINUTE_MS },
    ]);
    await ledger.set(key, Number(waitMs === 0), 24 * 60 * MINUTE_MS);
    return waitMs === 0;
  }

  private logOf({ delivery, installation, repository: { owner, repo }, task }: Job): Logger {
    return this.parts.log.child({
      delivery,
      installation,
      repository: repo ? `${owner}/${repo}` : undefined,
      ...task,
      // It quotes the repository's code.
      entry: undefined,
    });
  }
}
