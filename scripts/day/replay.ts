import { setTimeout as sleep } from "node:timers/promises";
import { watchQueue } from "../../test/support/clock.js";

export const MINUTE_MS = 60_000;
export const HOUR_MS = 60 * MINUTE_MS;
export const HOURS = 8;
/** The sixth hour has twice the events of any other. */
const SLOTS = [0, 1, 2, 3, 4, 5, 5, 6, 7];
/** The evening before, pull requests are opened in groups, which keeps both cores busy. */
const GROUP = { size: 10, everyMs: 15 * MINUTE_MS };

const repeated = (count, deed) => Array(Math.round(count)).fill(deed);

/** Deeds are names of the `Team`'s methods, and `atMs` counts from the plan's start. */
export function eveningBefore(pulls) {
  return repeated(pulls, "openPull").map((deed, at) => ({
    deed,
    atMs: Math.floor(at / GROUP.size) * GROUP.everyMs,
  }));
}

/** Six in ten pushes are merges, each followed within ten minutes by a new pull request. */
export function busyDay(pushes, random) {
  const merges = Math.round(pushes * 0.6);
  const kinds = [
    repeated(merges, "merge"),
    repeated(pushes - merges, "pushToBase"),
    repeated(pushes, "pushToPull"),
    repeated(pushes * 0.3, "command"),
  ];
  // Each kind is dealt out over the hours, so that no seed gets a day without its busy hour.
  const timeOf = (at, count) =>
    SLOTS[Math.floor(((at + 0.5) * SLOTS.length) / count)] * HOUR_MS + random.below(HOUR_MS);
  const events = kinds.flatMap((deeds) =>
    deeds.map((deed, at) => ({ deed, atMs: timeOf(at, deeds.length) })),
  );
  const openings = events
    .filter(({ deed }) => deed === "merge")
    .map(({ atMs }) => ({ deed: "openPull", atMs: atMs + random.below(10 * MINUTE_MS) }));
  return [...events, ...openings].sort((one, other) => one.atMs - other.atMs);
}

/** Lets time pass at its real speed while the App has a job to run, and skips it while the App has none. */
export class Replay {
  nextJobAt;

  constructor(
    app,
    public clock,
    public team,
  ) {
    this.nextJobAt = watchQueue(app);
  }

  /** Ends once the queue is empty. */
  async play(events) {
    const start = Date.now();
    for (const { deed, atMs } of events) {
      while (Date.now() < start + atMs) await this.passUntil(Math.min(this.nextJobAt(), start + atMs));
      await this.team[deed]();
    }
    const deadline = Date.now() + HOURS * HOUR_MS;
    for (let due; (due = this.nextJobAt()) < Infinity;) {
      if (Date.now() >= deadline)
        throw new Error(`Jobs are still queued ${HOURS} hours after the last event.`);
      await this.passUntil(due);
    }
  }

  async passUntil(due) {
    const idleMs = due - Date.now();
    if (idleMs > 0) this.clock.skip(idleMs);
    else await sleep(10);
  }
}
