import { randomUUID } from "node:crypto";
import { type Again, Attempts } from "./attempt.js";
import type { Entry, Handler, Ledger, Queue, QueueOptions } from "./queue.js";
import { sqliteLedger } from "./sqlite-ledger.js";
import { promised, Store } from "./sqlite-store.js";

const POLL_MS = 100;

const ADD = `
  INSERT INTO jobs (key, lane, installation, repository, background, entry, run_at)
  VALUES (:key, :lane, :installation, :repository, :background, :entry, :runAt)
  ON CONFLICT (key) DO UPDATE SET
    entry = :entry,
    run_at = min(run_at, :runAt),
    again_at = CASE WHEN lease IS NOT NULL THEN coalesce(again_at, :runAt) END`;

/**
 * Round robin: the installation that has waited longest, and within it the repository that has.
 * There, a job that was interrupted goes first, as its pull request may be half written.
 */
const NEXT = `
  SELECT key, entry, failures + (lease IS NOT NULL) AS failures FROM jobs
  LEFT JOIN turns AS by_installation ON by_installation.owner = 'installation ' || installation
  LEFT JOIN turns AS by_repository ON by_repository.owner = 'repository ' || repository
  WHERE run_at <= :now
    AND lane NOT IN (SELECT lane FROM jobs WHERE lease_until > :now)
    AND installation NOT IN (SELECT value FROM json_each(:installations))
    AND repository NOT IN (SELECT value FROM json_each(:repositories))
  ORDER BY background, coalesce(by_installation.turn, 0), coalesce(by_repository.turn, 0),
    jobs.failures = 0 AND lease IS NULL, run_at, jobs.rowid
  LIMIT 1`;

interface Claim {
  key: string;
  entry: string;
  failures: number;
  lease: string;
}

/** The default queue, in a file of the data folder. */
export class SqliteQueue<Payload> implements Queue<Payload> {
  readonly ledger: Ledger;
  private readonly store: Store;
  private readonly attempts: Attempts<Payload>;
  private readonly working = new Set<Promise<void>>();
  private handler: Handler<Payload> | undefined;
  private poll: NodeJS.Timeout | undefined;

  constructor(
    dataDir: string,
    private readonly options: QueueOptions,
  ) {
    this.store = new Store(dataDir, options);
    this.ledger = sqliteLedger(this.store);
    this.attempts = new Attempts(options);
  }

  add(entry: Entry<Payload>): Promise<void> {
    const { key, lane, installation, repository, background, delayMs } = entry;
    const row = {
      key,
      lane,
      installation,
      repository,
      background: Number(background),
      entry: JSON.stringify(entry),
    };
    return promised(() => {
      this.store.run(ADD, { ...row, runAt: Date.now() + delayMs });
      // Not at once, so that the webhook is answered before the work starts.
      setImmediate(() => this.dispatch());
    });
  }

  start(handler: Handler<Payload>): void {
    this.handler = handler;
    this.poll = setInterval(() => this.dispatch(), POLL_MS);
  }

  pending(): Promise<number> {
    if (this.store.fault) return Promise.reject(this.store.fault);
    return promised(() => this.store.all<{ jobs: number }>("SELECT count(*) AS jobs FROM jobs")[0]!.jobs);
  }

  async close(graceMs: number): Promise<void> {
    this.handler = undefined;
    clearInterval(this.poll);
    await this.attempts.finish(Promise.all(this.working), graceMs);
    this.store.close();
  }

  private dispatch(): void {
    try {
      if (this.handler) this.store.lookAfter();
      while (this.handler && !this.store.fault && this.attempts.count < this.options.concurrency) {
        const claim = this.store.transaction(() => this.claim());
        if (!claim) return;
        const work = this.work(this.handler, claim)
          .catch((error: unknown) => this.options.onError(error))
          .finally(() => {
            this.working.delete(work);
            this.dispatch();
          });
        this.working.add(work);
      }
    } catch (error) {
      this.options.onError(error);
    }
  }

  private claim(): Claim | undefined {
    const { installations, repositories } = this.attempts.saturated();
    const now = Date.now();
    const busy = { installations: JSON.stringify(installations), repositories: JSON.stringify(repositories) };
    const [row] = this.store.all<Omit<Claim, "lease">>(NEXT, { now, ...busy });
    if (!row) return undefined;

    const { key, failures } = row;
    const lease = randomUUID();
    const sql =
      "UPDATE jobs SET lease = :lease, lease_until = :until, failures = :failures, again_at = NULL WHERE key = :key";
    this.store.run(sql, { key, lease, failures, until: now + this.options.leaseMs });
    const { installation, repository } = JSON.parse(row.entry) as Entry<Payload>;
    for (const owner of [`installation ${installation}`, `repository ${repository}`]) {
      this.store.run("REPLACE INTO turns VALUES (:owner, (SELECT coalesce(max(turn), 0) + 1 FROM turns))", {
        owner,
      });
    }
    return { ...row, lease };
  }

  private async work(handler: Handler<Payload>, { key, entry, failures, lease }: Claim): Promise<void> {
    const renew = (): Promise<boolean> =>
      promised(() => {
        const until = Date.now() + this.options.leaseMs;
        return (
          this.store.run("UPDATE jobs SET lease_until = :until WHERE key = :key AND lease = :lease", {
            key,
            lease,
            until,
          }) > 0
        );
      });
    const again = await this.attempts.run(handler, JSON.parse(entry) as Entry<Payload>, failures, renew);
    this.store.transaction(() => this.release(key, lease, again));
  }

  private release(key: string, lease: string, again: Again | undefined): void {
    if (!again)
      this.store.run("DELETE FROM jobs WHERE key = :key AND lease = :lease AND again_at IS NULL", {
        key,
        lease,
      });
    // An event during the run cuts the wait short, as one just after it would.
    this.store.run(
      `UPDATE jobs SET run_at = coalesce(min(:runAt, again_at), :runAt, again_at),
         failures = :failures, lease = NULL, lease_until = 0, again_at = NULL
       WHERE key = :key AND lease = :lease`,
      { key, lease, runAt: again ? Date.now() + again.delayMs : null, failures: again?.failures ?? 0 },
    );
    this.store.run("DELETE FROM turns WHERE NOT EXISTS (SELECT 1 FROM jobs)");
  }
}
