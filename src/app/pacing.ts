import { Postponed } from "../errors.js";
import type { Quota } from "../github/quota.js";
import type { Budget, Ledger } from "./queue/queue.js";

const MINUTE_MS = 60_000;
const HOUR_MS = 60 * MINUTE_MS;
/** GitHub allows 80 new comments and reviews a minute, 500 an hour, and 180 writes of any kind a minute. */
const HOURLY_TO_MINUTELY = 500 / 80;
const WRITES_TO_CREATES = 180 / 80;
/** The share of each quota and budget that background work leaves. Of the least quota, it is 100 first reviews. */
const RESERVE = 1 / 3;
const AT_LIMIT = "The installation is at its rate limit.";
const RESERVED = "What is left of the installation's rate limit is kept for reviews and commands.";

/** Whose quota a piece of work uses, and whether it must leave the reserve. */
export interface Spender {
  installation: number;
  background: boolean;
}

/** Keeps each installation within GitHub's limits by postponing its jobs. No worker ever sleeps. */
export class Pacing {
  constructor(
    private readonly ledger: Ledger,
    private readonly createsPerMinute: number,
  ) {}

  /** GitHub has said to stop, which goes for all of the installation's jobs. */
  hold(installation: number, delayMs: number): Promise<void> {
    return this.close(`hold:${installation}`, delayMs);
  }

  /** A quota only falls until its reset, so answers may come in any order, and to any process. */
  async noteQuota(installation: number, { resource, limit, remaining, resetsAt }: Quota): Promise<void> {
    if (remaining > limit * RESERVE) return;
    await this.close(`reserve:${resource}:${installation}`, Math.min(resetsAt - Date.now(), HOUR_MS));
  }

  /** Also postpones a job that could only stop at its first write, after fetching and analysing. */
  admitJob(spender: Spender): Promise<void> {
    return this.pass(spender, ["hold", "spent"], ["reserve:core", "reserve:writes"]);
  }

  async admitRequest(spender: Spender, method: string, route: string): Promise<void> {
    const { installation, background } = spender;
    const isGraphql = route.endsWith("/graphql");
    await this.pass(spender, ["hold"], [isGraphql ? "reserve:graphql" : "reserve:core"]);
    if (method === "GET" || isGraphql) return;
    const budget = (name: string, share: number, windowMs: number): Budget => {
      const all = Math.floor(this.createsPerMinute * share);
      return {
        key: `${name}:${installation}`,
        most: background ? all - Math.floor(all * RESERVE) : all,
        windowMs,
      };
    };
    const creates = method === "POST" && !route.endsWith("/check-runs");
    const waitMs = await this.ledger.spend([
      budget("writes", WRITES_TO_CREATES, MINUTE_MS),
      ...(creates
        ? [budget("creates", 1, MINUTE_MS), budget("hourly-creates", HOURLY_TO_MINUTELY, HOUR_MS)]
        : []),
    ]);
    if (waitMs === 0) return;
    await this.close(`${background ? "reserve:writes" : "spent"}:${installation}`, waitMs);
    throw new Postponed(waitMs, background ? RESERVED : AT_LIMIT);
  }

  private async close(gate: string, delayMs: number): Promise<void> {
    if (delayMs > 0) await this.ledger.set(gate, Date.now() + delayMs, delayMs);
  }

  /** Postpones work until the gates are open. Only background work stops at those of the `reserves`. */
  private async pass(
    { installation, background }: Spender,
    limits: string[],
    reserves: string[],
  ): Promise<void> {
    const gates = background ? [...limits, ...reserves] : limits;
    const ends = await Promise.all(
      gates.map(async (gate) => (await this.ledger.get(`${gate}:${installation}`)) ?? 0),
    );
    const last = Math.max(...ends);
    const delayMs = last - Date.now();
    if (delayMs > 0) throw new Postponed(delayMs, ends.indexOf(last) < limits.length ? AT_LIMIT : RESERVED);
  }
}
