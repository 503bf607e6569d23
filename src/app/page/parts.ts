import type { Logger } from "pino";
import type { AnalysisPool } from "../../bot/isolation/pool.js";
import type { RepositoryCache } from "../../git/cache.js";
import type { Config } from "../config.js";
import type { Installations } from "../installations.js";
import type { Metrics } from "../metrics.js";
import type { Ledger } from "../queue/queue.js";
import type { PageStore } from "./store.js";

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
