import type { Logger } from "pino";
import type { AnalysisPool } from "../../bot/isolation/pool.js";
import type { RepositoryCache } from "../../git/cache.js";
import type { Config } from "../config.js";
import type { Installations } from "../installations.js";
import type { Metrics } from "../metrics.js";
import type { Ledger } from "../queue/queue.js";
import { linesRoute } from "./more-lines.js";
import { pageRoute } from "./reading.js";
import type { PageStore } from "./store.js";
import type { Route } from "./visit.js";
import { conversationRoutes } from "./writes.js";

/** What the running App lends to the page. */
export interface PageParts {
  config: Config;
  installations: Installations;
  cache: RepositoryCache;
  pages: PageStore;
  pool: AnalysisPool;
  ledger: Ledger;
  metrics: Metrics;
  log: Logger;
  /** Aborts when the App begins to stop. */
  stopping: AbortSignal;
}

/** Every route under a pull request's path. The router checks the session and access before any of them. */
export function pullRoutes(parts: PageParts): Route[] {
  return [
    ...conversationRoutes(),
    { method: "GET", path: "", answer: pageRoute(parts) },
    { method: "GET", path: "/lines", answer: linesRoute(parts) },
  ];
}
