import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import Database from "libsql";
import { ROOT } from "./cli.js";
import { scratch } from "./scratch.js";

const realNow = Date.now;

/**
 * A `Date.now` that runs at the real speed and can skip ahead, for this process and for an App that is given `env`.
 * Timers do not skip. It starts in the past, so that no skip makes a file that is in use look abandoned.
 */
export class Clock {
  file = join(scratch("clock"), "offset");
  offsetMs = 0;

  constructor(mostSkippedMs) {
    writeFileSync(this.file, "");
    this.skip(-mostSkippedMs);
    Date.now = () => realNow() + this.offsetMs;
  }

  get env() {
    const preload = pathToFileURL(`${ROOT}test/support/clock-preload.js`);
    return { NODE_OPTIONS: `--import=${preload.href}`, CLOCK_FILE: this.file };
  }

  /** A job that is running would lose its lease. */
  skip(ms) {
    this.offsetMs += Math.ceil(ms);
    writeFileSync(this.file, new Float64Array([this.offsetMs]), { flag: "r+" });
  }

  stop() {
    Date.now = realNow;
  }
}

/** Gives a function that tells up to when the clock may skip: the time of the App's next job. One that runs is due. */
export function watchQueue(app) {
  const queue = new Database(join(app.dataDir, "queue.sqlite"), { timeout: 5000 });
  const next = queue.prepare("SELECT min(CASE WHEN lease IS NULL THEN run_at ELSE 0 END) AS due FROM jobs");
  return () => next.all()[0].due ?? Infinity;
}
