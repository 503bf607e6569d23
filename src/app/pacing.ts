import { Postponed } from "../errors.js";
import type { Budget, Ledger } from "./queue/queue.js";

const MINUTE_MS = 60_000;
/** GitHub allows 80 new comments and reviews a minute, 500 an hour, and 180 writes of any kind a minute. */
const HOURLY_TO_MINUTELY = 500 / 80;
const WRITES_TO_CREATES = 180 / 80;

/** Keeps each installation within GitHub's limits by postponing its jobs. No worker ever sleeps. */
export class Pacing {
  constructor(
    private readonly ledger: Ledger,
    private readonly createsPerMinute: number,
  ) {}

  /** GitHub has said to stop, which goes for all of the installation's jobs. */
  hold(installation: number, delayMs: number): Promise<void> {
    return this.ledger.set(`hold:${installation}`, Date.now() + delayMs, delayMs);
  }

  /** Also postpones a job that could only stop at its first write, after fetching and analysing. */
  async admitJob(installation: number): Promise<void> {
    const until = await Promise.all(
      ["hold", "spent"].map((why) => this.ledger.get(`${why}:${installation}`)),
    );
    postponeFor(Math.max(...until.map((time) => time ?? 0)) - Date.now());
  }

  async admitRequest(installation: number, method: string, route: string): Promise<void> {
    postponeFor(((await this.ledger.get(`hold:${installation}`)) ?? 0) - Date.now());
    if (method === "GET" || route.endsWith("/graphql")) return;
    const budget = (name: string, share: number, windowMs: number): Budget => ({
      key: `${name}:${installation}`,
      most: Math.floor(this.createsPerMinute * share),
      windowMs,
    });
    const creates = method === "POST" && !route.endsWith("/check-runs");
    const waitMs = await this.ledger.spend([
      budget("writes", WRITES_TO_CREATES, MINUTE_MS),
      ...(creates
        ? [budget("creates", 1, MINUTE_MS), budget("hourly-creates", HOURLY_TO_MINUTELY, 60 * MINUTE_MS)]
        : []),
    ]);
    if (waitMs > 0) await this.ledger.set(`spent:${installation}`, Date.now() + waitMs, waitMs);
    postponeFor(waitMs);
  }
}

function postponeFor(delayMs: number): void {
  if (delayMs > 0) throw new Postponed(delayMs, "The installation is at its rate limit.");
}
