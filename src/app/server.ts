import { type Logger, pino } from "pino";
import { Probot, ProbotOctokit, Server } from "probot";
import { AnalysisPool } from "../bot/isolation/pool.js";
import { codeOf, messageOf, ThreedotError } from "../errors.js";
import { RepositoryCache } from "../git/cache.js";
import { removeAbandonedScratch } from "../git/scratch.js";
import { requireGit } from "../git/version.js";
import { catchUp } from "./catch-up.js";
import type { Config } from "./config.js";
import { areAccepted } from "./credentials.js";
import { homeRoute } from "./home.js";
import { Installations } from "./installations.js";
import { entryOf, type Job } from "./jobs.js";
import { cannotListen, closerOf, KEEP_ALIVE_MS } from "./listening.js";
import { Metrics } from "./metrics.js";
import { Pacing } from "./pacing.js";
import { PageStore } from "./page/store.js";
import { CheckedStore } from "./pushes/checked-store.js";
import { Surveys } from "./pushes/surveys.js";
import { type Queue, type QueueOptions, Unwritable } from "./queue/queue.js";
import { operatorRoutes } from "./routes.js";
import { followChannel, type Webhook } from "./smee.js";
import { removeUninstalled } from "./uninstalled.js";
import { listen } from "./webhooks.js";
import { JobWorker } from "./worker.js";

/** What stored pages may take, on top of the repositories' bound. */
const PAGES_SHARE = 0.05;
const UPKEEP_MS = 5 * 60_000;
/** Within the 30 s that Kubernetes allows by default. */
const GRACE_MS = 20_000;
/** A GitHub that is slow to answer must not keep webhooks from being stored. */
const FIRST_ANSWER_MS = 5000;

/** Probot logs whole requests and answers. These parts hold a session, or the code of a sign-in. */
const NEVER_LOGGED = {
  paths: [
    "req.url",
    ...["cookie", "referer", "authorization", "x-csrf-token"].map((name) => `req.headers["${name}"]`),
    "res.headers",
  ],
  remove: true,
};

export interface Running {
  /** Resolves if it cannot go on, and should be stopped. */
  failed: Promise<Error>;
  stop(): Promise<void>;
}

/** Starts the App. Credentials that GitHub has `justIssued` are not checked, as its API may not know them yet. */
export async function serve(config: Config, { justIssued = false } = {}): Promise<Running> {
  await requireGit();
  const log = pino({ level: config.logLevel, serializers: { err: messageOf }, redact: NEVER_LOGGED });
  const cache = new RepositoryCache(config.dataDir, config.cacheBytes);
  const pages = new PageStore(config.dataDir, config.cacheBytes * PAGES_SHARE);
  const queue = await openQueue(config, [cache, pages], log);
  const { ledger } = queue;
  const metrics = new Metrics({ pending: () => queue.pending(), cacheBytes: () => cache.bytes() });
  const pacing = new Pacing(ledger, config.writesPerMinute);
  const pool = new AnalysisPool(config.analysisLimits);
  const enqueue = (job: Job): Promise<void> => queue.add(entryOf(job, config.debounceMs));

  const server = createServer(config, log);
  const probot = await new Promise<Probot>((resolve, reject) => void server.load(resolve).catch(reject));
  const installations = new Installations({ probot, config, cache, pool, pacing, metrics });
  listen(probot, (job, event) => enqueue(job).then(() => metrics.webhooks.inc({ event })));
  server.addHandler(operatorRoutes(queue, metrics));
  server.addHandler(homeRoute(config.page !== undefined));
  // Apps that Probot's own page registered have their webhook at the root.
  const atRoot = await probot.getNodeMiddleware({ path: "/" });
  server.addHandler((request, response) => request.method === "POST" && atRoot(request, response));

  const stopping = new AbortController();
  if (config.page) {
    const { PageRouter } = await import("./page/router.js");
    const parts = {
      config,
      installations,
      cache,
      pages,
      pool,
      ledger,
      metrics,
      log,
      stopping: stopping.signal,
    };
    const router = new PageRouter(parts, config.page);
    server.addHandler((request, response) => router.handle(request, response));
    probot.on("github_app_authorization.revoked", ({ payload }) =>
      router.sessions.endAllOf(payload.sender.id),
    );
  }
  let accepted = justIssued;
  const checkCredentials = async (signal: AbortSignal): Promise<void> => {
    accepted ||= await areAccepted(await installations.asApp(signal), config);
  };
  let closeServer: () => Promise<void>;
  try {
    // Before any job runs, because one that GitHub refuses is given up for good.
    await checkCredentials(AbortSignal.timeout(FIRST_ANSWER_MS));
    if (config.webhookProxy) {
      const receive = (webhook: Webhook): Promise<void> => probot.webhooks.verifyAndReceive(webhook);
      await followChannel(config.webhookProxy, receive, log, stopping.signal);
    }
    const http = await server.start().catch(cannotListen(config));
    http.keepAliveTimeout = KEEP_ALIVE_MS;
    closeServer = closerOf(http);
  } catch (error) {
    stopping.abort();
    await queue.close(0);
    throw error;
  }

  queue.start(
    new JobWorker({
      installations,
      pacing,
      ledger,
      cache,
      pages,
      servesPages: Boolean(config.page),
      checked: new CheckedStore(cache, ledger, config.page?.baseUrl),
      surveys: new Surveys(ledger),
      metrics,
      log,
      enqueue,
    }),
  );
  log.info(
    { queue: config.redisUrl ? "redis" : "sqlite", dataDir: config.dataDir },
    `Listening on http://${config.host}:${config.port}`,
  );

  let fail: (error: Error) => void;
  const failed = new Promise<Error>((resolve) => (fail = resolve));
  const upkeep = async (): Promise<void> => {
    try {
      await Promise.all([
        removeUninstalled(ledger, cache, pages),
        removeAbandonedScratch().catch(() => undefined),
      ]);
      await checkCredentials(stopping.signal);
      const deliveries = await catchUp(await installations.asApp(stopping.signal), ledger);
      if (deliveries > 0) log.info({ deliveries }, "asked for failed deliveries again");
    } catch (error) {
      if (codeOf(error) === "credentials") fail(error as Error);
      else if (!stopping.signal.aborted)
        log.warn({ reason: messageOf(error) }, "could not catch up on deliveries");
    }
  };
  let lastUpkeep = upkeep();
  const timer = setInterval(() => void (lastUpkeep = lastUpkeep.then(upkeep)), UPKEEP_MS);

  const stop = async (): Promise<void> => {
    log.info("stopping");
    clearInterval(timer);
    stopping.abort();
    pool.windDown();
    await Promise.all([closeServer(), lastUpkeep]);
    await queue.close(GRACE_MS);
    await pool.close();
  };
  return { failed, stop };
}

async function openQueue(
  { redisUrl, dataDir, concurrency }: Config,
  caches: (RepositoryCache | PageStore)[],
  log: Logger,
): Promise<Queue<Job>> {
  const options: QueueOptions = {
    concurrency,
    // Ten attempts span about a minute. A dead process's jobs are taken up within two leases.
    leaseMs: 10_000,
    attempts: 10,
    backoffMs: 500,
    onError(error) {
      if (!(error instanceof Unwritable)) log.error({ reason: messageOf(error) }, "queue error");
    },
    onUnwritable(reason) {
      log.error({ reason }, "the queue cannot be written");
      // No job runs now, so none would make room. A repository can be fetched again, and a page made again.
      if (reason.includes("disk is full"))
        for (const cache of caches) cache.remove(() => Promise.resolve(true)).catch(() => undefined);
    },
    onNews: (message) => log.warn(message),
  };
  if (redisUrl) return (await import("./queue/redis.js")).RedisQueue.connect(redisUrl, options);
  const { SqliteQueue } = await import("./queue/sqlite.js");
  try {
    return new SqliteQueue(dataDir, options);
  } catch (error) {
    if (error instanceof ThreedotError) throw error;
    throw new ThreedotError(
      "config",
      `Cannot open the queue in ${dataDir}: ${messageOf(error)}. Set THREEDOT_DATA_DIR to a writable folder.`,
    );
  }
}

function createServer(
  { appId, privateKey, secret, github, host, port, webhookPath }: Config,
  log: Logger,
): Server {
  // Probot's client only signs tokens here. Its defaults would queue and repeat requests.
  const Octokit = ProbotOctokit.defaults((options: object) => ({
    ...options,
    throttle: { enabled: false },
    retry: { enabled: false },
  }));
  return new Server({
    host,
    port,
    webhookPath,
    // At "info" it would log every health check.
    log: log.child({ name: "probot" }, { level: log.level === "info" ? "warn" : log.level }),
    Probot: Probot.defaults({ appId, privateKey, secret, baseUrl: github.apiUrl, Octokit }),
  });
}
