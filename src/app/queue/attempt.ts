import { setMaxListeners } from "node:events";
import { Postponed } from "../../errors.js";
import type { Entry, Handler, QueueOptions } from "./queue.js";

/** When to run a job again, and how many attempts it has used by then. */
export interface Again {
  delayMs: number;
  failures: number;
}

const LONGEST_BACKOFF_MS = 10_000;
const STOPPING = new Error("The server is stopping.");

/** What both queues do with a job that they have claimed, and the share of workers that its owner holds. */
export class Attempts<Payload> {
  private readonly running = new Map<Entry<Payload>, AbortController>();

  constructor(private readonly options: QueueOptions) {}

  get count(): number {
    return this.running.size;
  }

  /** Owners that may start no more now. However slow one's jobs are, a worker is left for the others. */
  saturated(): { installations: number[]; repositories: number[] } {
    const { concurrency } = this.options;
    const holding = (owner: "installation" | "repository", most: number): number[] => {
      const owners = [...this.running.keys()].map((entry) => entry[owner]);
      return owners.filter((id) => owners.filter((other) => other === id).length >= Math.max(most, 1));
    };
    return {
      installations: holding("installation", concurrency - 1),
      repositories: holding("repository", concurrency >> 1),
    };
  }

  /** Never rejects. `renew` resolves to false if the lease has been lost, which stops the job. */
  async run(
    handler: Handler<Payload>,
    entry: Entry<Payload>,
    failures: number,
    renew: () => Promise<boolean>,
  ): Promise<Again | undefined> {
    const controller = new AbortController();
    const { signal } = controller;
    const { leaseMs } = this.options;
    setMaxListeners(0, signal);
    this.running.set(entry, controller);
    // Also when the store cannot be reached: by then another worker may have the job.
    const lapse = setTimeout(() => controller.abort(new Error("The job's lease lapsed.")), leaseMs);
    const heartbeat = setInterval(() => {
      renew().then(
        (held) =>
          held
            ? this.running.has(entry) && lapse.refresh()
            : controller.abort(new Error("The job's lease was lost.")),
        (error: unknown) => this.options.onError(error),
      );
    }, leaseMs / 4);
    try {
      return await this.settle(handler, entry.payload, failures, signal);
    } finally {
      clearTimeout(lapse);
      clearInterval(heartbeat);
      this.running.delete(entry);
      controller.abort();
    }
  }

  private async settle(
    handler: Handler<Payload>,
    payload: Payload,
    failures: number,
    signal: AbortSignal,
  ): Promise<Again | undefined> {
    const { attempts, backoffMs } = this.options;
    try {
      // Only lapsed leases get this far, so the job may be what kills its process.
      if (failures >= attempts) throw new Error("The server stopped each time that it ran this job.");
      await handler.run(payload, signal);
      return undefined;
    } catch (error) {
      if (signal.aborted) return { delayMs: 0, failures: failures + Number(signal.reason !== STOPPING) };
      if (error instanceof Postponed) return { delayMs: error.delayMs, failures };
      if (failures + 1 < attempts && handler.isWorthRetrying(error)) {
        const delayMs = Math.min(backoffMs * 2 ** failures, LONGEST_BACKOFF_MS) * (0.75 + Math.random() / 2);
        return { delayMs: Math.round(delayMs), failures: failures + 1 };
      }
      return handler.giveUp(payload, error, signal).then(
        () => undefined,
        (cause: unknown) => {
          if (cause instanceof Postponed) return { delayMs: cause.delayMs, failures: 0 };
          this.options.onError(cause);
          return undefined;
        },
      );
    }
  }

  /** Waits for `drained`, stopping the jobs that are still running after `graceMs`. */
  async finish(drained: Promise<unknown>, graceMs: number): Promise<void> {
    const timer = setTimeout(() => {
      for (const controller of this.running.values()) controller.abort(STOPPING);
    }, graceMs);
    await drained.finally(() => clearTimeout(timer));
  }
}
