import type { Logger } from "pino";
import type { Bot } from "../bot/workspace.js";
import type { Metrics } from "./metrics.js";

export type Listeners = Pick<Bot, "warn" | "onCrash" | "onCutShort">;

/** Logs and counts the trouble that does not stop the bot's work. */
export function listenersOf(log: Logger, metrics: Metrics): Listeners {
  return {
    warn: (message) => log.warn(message),
    onCrash({ rule, stack }) {
      metrics.crashes.inc({ rule });
      log.error({ rule, stack }, "rule crashed");
    },
    onCutShort({ why, message, stderr }) {
      metrics.cutShort.inc({ cause: why });
      log.warn({ cause: why, reason: message, stderr }, "analysis cut short");
    },
  };
}
