import { createHash } from "node:crypto";
import { Queue as BullQueue, DelayedError, type Job, Worker } from "bullmq";
import { Redis } from "ioredis";
import { messageOf, ThreedotError } from "../../errors.js";
import { type Again, Attempts } from "./attempt.js";
import type { Entry, Handler, Ledger, Queue, QueueOptions } from "./queue.js";
import { redisLedger } from "./redis-ledger.js";

/** The version is part of every key. */
const PREFIX = "threedot:v1";
/** BullMQ runs the lowest priority first, and has 2^21 of them. */
const BACKGROUND = 2 ** 20;
const BACKLOG_TTL_S = 3600;
/** Shorter than Probot's 9 s, after which it would answer 202 for a job that was never stored. */
const COMMAND_DEADLINE_MS = 3000;
const TURN_MS = 100;
const LONGEST_TURN_MS = 5000;

const IF_HELD = (command: string): string =>
  `if redis.call("GET", KEYS[1]) == ARGV[1] then return redis.call(${command}) end return 0`;
const RENEW_LANE = IF_HELD('"PEXPIRE", KEYS[1], ARGV[2]');
const LEAVE_LANE = IF_HELD('"DEL", KEYS[1]');
const LEAVE_BACKLOG = `
  redis.call("SREM", KEYS[1], ARGV[1])
  if redis.call("SCARD", KEYS[1]) == 0 then redis.call("SREM", KEYS[2], ARGV[2]) end`;
/** Does what storing a job does: a script writes to keys of different cluster slots. They never exist. */
const PROBE = 'return redis.call("DEL", KEYS[1], KEYS[2])';

function whyUnfit(refusal: string): string {
  const otherwise = "or unset it to use SQLite.";
  if (/\b(CROSSSLOT|CLUSTERDOWN|MOVED)\b/.test(refusal))
    return `Redis is in cluster mode, which the queue cannot use. Set REDIS_URL to a Redis with "cluster-enabled no", ${otherwise}`;
  if (/\bREADONLY\b/.test(refusal))
    return `Redis is a read-only replica. Set REDIS_URL to the primary, ${otherwise}`;
  return `Redis cannot hold the queue: ${refusal.replace(/\.?\s*$/, "")}. Set REDIS_URL to a server, not a sentinel, and a user that may run scripts on ${PREFIX}:* keys, ${otherwise}`;
}

interface Stored<Payload> {
  entry: Entry<Payload>;
  failures: number;
}

/** Exists if the entry was added since its last run began. A running job cannot be promoted, so it looks here. */
function wantedKey({ key }: Entry<unknown>): string {
  return `${PREFIX}:wanted:${key}`;
}

/** The queue that any number of processes can share. */
export class RedisQueue<Payload> implements Queue<Payload> {
  readonly ledger: Ledger;
  private readonly jobs: BullQueue;
  private readonly attempts: Attempts<Payload>;
  private worker: Worker<Stored<Payload>> | undefined;
  private workerConnection: Redis | undefined;

  static async connect<Payload>(url: string, options: QueueOptions): Promise<RedisQueue<Payload>> {
    // While Redis is away a webhook must fail, so that GitHub records it for catching up.
    const redis = new Redis(url, {
      lazyConnect: true,
      enableOfflineQueue: false,
      commandTimeout: COMMAND_DEADLINE_MS,
    });
    let cause: unknown;
    redis.on("error", (error) => (cause = error));
    await redis.connect().catch((error: unknown) => {
      redis.disconnect();
      throw new ThreedotError(
        "no-redis",
        `Cannot reach Redis: ${messageOf(cause ?? error)}. Check REDIS_URL, or unset it to use SQLite.`,
      );
    });
    await redis.eval(PROBE, 2, `${PREFIX}:probe:a`, `${PREFIX}:probe:b`).catch((error: unknown) => {
      redis.disconnect();
      throw new ThreedotError("no-redis", whyUnfit(messageOf(error)));
    });
    return new RedisQueue(redis, options);
  }

  private constructor(
    private readonly redis: Redis,
    private readonly options: QueueOptions,
  ) {
    this.jobs = new BullQueue("jobs", { connection: redis, prefix: PREFIX });
    this.jobs.on("error", (error) => options.onError(error));
    this.ledger = redisLedger(redis, PREFIX);
    this.attempts = new Attempts(options);
  }

  async add(entry: Entry<Payload>): Promise<void> {
    const stored: Stored<Payload> = { entry, failures: 0 };
    if (entry.delayMs === 0) await this.redis.set(wantedKey(entry), 1, "EX", BACKLOG_TTL_S);
    const job = await this.jobs.add("job", stored, {
      deduplication: { id: createHash("sha256").update(entry.key).digest("hex"), keepLastIfActive: true },
      priority: (entry.background ? BACKGROUND : 0) + (await this.placeInLine(entry)),
      delay: entry.delayMs,
      removeOnComplete: true,
      removeOnFail: true,
    });
    // A new event should not sit out the backoff of the job that it joined. Any other job refuses this.
    if (entry.delayMs === 0) await job.promote().catch(() => undefined);
  }

  start(handler: Handler<Payload>): void {
    const { concurrency, leaseMs } = this.options;
    this.workerConnection = this.redis.duplicate({
      lazyConnect: false,
      enableOfflineQueue: true,
      commandTimeout: undefined,
      maxRetriesPerRequest: null,
    });
    this.worker = new Worker<Stored<Payload>>("jobs", (job, token = "") => this.work(handler, job, token), {
      connection: this.workerConnection,
      prefix: PREFIX,
      concurrency,
      lockDuration: leaseMs,
      stalledInterval: leaseMs / 2,
      // Stalls are counted as failures below, where giving up can be reported.
      maxStalledCount: Number.MAX_SAFE_INTEGER,
    });
    this.worker.on("error", (error) => this.options.onError(error));
  }

  async pending(): Promise<number> {
    return this.jobs.getJobCountByTypes("waiting", "prioritized", "delayed", "active");
  }

  async close(graceMs: number): Promise<void> {
    // With Redis away nothing can be handed back; the leases lapse instead.
    await this.attempts.finish(
      this.worker?.close(this.redis.status !== "ready") ?? Promise.resolve(),
      graceMs,
    );
    await this.jobs.close();
    this.workerConnection?.disconnect();
    this.redis.disconnect();
  }

  private backlogKeys({ installation, repository }: Entry<Payload>): [jobs: string, repositories: string] {
    return [`${PREFIX}:backlog:repository:${repository}`, `${PREFIX}:backlog:installation:${installation}`];
  }

  /** The round in which the entry would be served, if installations and their repositories took turns. */
  private async placeInLine(entry: Entry<Payload>): Promise<number> {
    const [jobs, repositories] = this.backlogKeys(entry);
    const join = this.redis.multi().sadd(jobs, entry.key).sadd(repositories, entry.repository);
    const replies = await join
      .expire(jobs, BACKLOG_TTL_S)
      .expire(repositories, BACKLOG_TTL_S)
      .scard(jobs)
      .scard(repositories)
      .exec();
    const [ownJobs = 1, busyRepositories = 1] = replies?.slice(-2).map(([, size]) => Number(size)) ?? [];
    return Math.min(ownJobs * busyRepositories, BACKGROUND - 1);
  }

  private async work(handler: Handler<Payload>, job: Job<Stored<Payload>>, token: string): Promise<void> {
    const { entry, failures } = job.data;
    const waitATurn = {
      delayMs: Math.min(TURN_MS * (job.priority % BACKGROUND), LONGEST_TURN_MS) + TURN_MS,
      failures,
    };
    // If this threw, BullMQ would drop the job.
    const again = await this.runInLane(handler, job, token, waitATurn).catch((error: unknown) => {
      this.options.onError(error);
      return waitATurn;
    });
    if (!again) {
      await this.redis
        .eval(LEAVE_BACKLOG, 2, ...this.backlogKeys(entry), entry.key, entry.repository)
        .catch(() => undefined);
      return;
    }
    const interrupted = again.failures + job.stalledCounter > 0;
    // A job that cannot be put back stays active, and is taken up as stalled.
    await job
      .updateData({ entry, failures: again.failures })
      // A job that was interrupted goes first, as its pull request may be half written.
      .then(() => (interrupted && !entry.background ? job.changePriority({ priority: 1 }) : undefined))
      .then(() => job.moveToDelayed(Date.now() + again.delayMs, token))
      .then(() => this.redis.exists(wantedKey(entry)))
      .then((wanted) => (wanted ? job.promote().catch(() => undefined) : undefined))
      .catch((error: unknown) => this.options.onError(error));
    throw new DelayedError();
  }

  private async runInLane(
    handler: Handler<Payload>,
    job: Job<Stored<Payload>>,
    token: string,
    waitATurn: Again,
  ): Promise<Again | undefined> {
    const { entry, failures } = job.data;
    const { leaseMs } = this.options;
    await this.redis.del(wantedKey(entry));
    const lane = `${PREFIX}:lane:${entry.lane}`;
    if ((await this.redis.set(lane, token, "PX", leaseMs, "NX")) === null) return waitATurn;
    try {
      const { installations, repositories } = this.attempts.saturated();
      if (installations.includes(entry.installation) || repositories.includes(entry.repository))
        return waitATurn;
      const renew = async (): Promise<boolean> =>
        (await this.redis.eval(RENEW_LANE, 1, lane, token, leaseMs)) === 1;
      const again = await this.attempts.run(handler, entry, failures + job.stalledCounter, renew);
      return again && { ...again, failures: again.failures - job.stalledCounter };
    } finally {
      await this.redis.eval(LEAVE_LANE, 1, lane, token).catch(() => undefined);
    }
  }
}
