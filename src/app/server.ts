import { type Logger, pino } from "pino";
import { Probot, ProbotOctokit, Server } from "probot";
import { codeOf, messageOf, ThreedotError } from "../errors.js";
import { RepositoryCache } from "../git/cache.js";
import { removeAbandonedScratch } from "../git/scratch.js";
import { requireGit } from "../git/version.js";
import { catchUp } from "./catch-up.js";
import type { Config } from "./config.js";
import { Installations } from "./installations.js";
import { entryOf, type Job } from "./jobs.js";
import { Metrics } from "./metrics.js";
import { Pacing } from "./pacing.js";
import type { Queue, QueueOptions } from "./queue/queue.js";
import { operatorRoutes } from "./routes.js";
import { removeUninstalled } from "./uninstalled.js";
import { listen } from "./webhooks.js";
import { JobWorker } from "./worker.js";

const UPKEEP_MS = 5 * 60_000;
/** Within the 30 s that Kubernetes allows by default. */
const GRACE_MS = 20_000;

/** Starts the App, and resolves to the function that stops it. */
export async function serve(config: Config): Promise<() => Promise<void>> {
  await requireGit();
  const log = pino({ level: config.logLevel, serializers: { err: messageOf } });
  const queue = await openQueue(config, log);
  const { ledger } = queue;
  const cache = new RepositoryCache(config.dataDir, config.cacheBytes);
  const metrics = new Metrics({ pending: () => queue.pending(), cacheBytes: () => cache.bytes() });
  const pacing = new Pacing(ledger, config.writesPerMinute);
  const enqueue = (job: Job): Promise<void> => queue.add(entryOf(job, config.debounceMs));

  const server = createServer(config, log);
  const probot = await new Promise<Probot>((resolve, reject) => void server.load(resolve).catch(reject));
  listen(probot, (job, event) => enqueue(job).then(() => metrics.webhooks.inc({ event })));
  server.addHandler(operatorRoutes(queue, metrics));
  // Probot's registration points the webhook at the root when it has no proxy.
  const atRoot = await probot.getNodeMiddleware({ path: "/" });
  server.addHandler((request, response) => request.method === "POST" && atRoot(request, response));
  await server.start().catch(async (error: unknown) => {
    await queue.close(0);
    const cause = codeOf(error) === "EADDRINUSE" ? "the port is in use" : messageOf(error);
    throw new ThreedotError(
      "config",
      `Cannot listen on ${config.host}:${config.port}: ${cause}. Set another PORT or HOST.`,
    );
  });

  const installations = new Installations({ probot, config, cache, pacing, metrics });
  queue.start(new JobWorker({ installations, pacing, ledger, cache, metrics, log, enqueue }));
  log.info(
    { queue: config.redisUrl ? "redis" : "sqlite", dataDir: config.dataDir },
    `Listening on http://${config.host}:${config.port}`,
  );

  const stopping = new AbortController();
  const upkeep = async (): Promise<void> => {
    try {
      await Promise.all([removeUninstalled(ledger, cache), removeAbandonedScratch().catch(() => undefined)]);
      const deliveries = await catchUp(await installations.asApp(stopping.signal), ledger);
      if (deliveries > 0) log.info({ deliveries }, "asked for failed deliveries again");
    } catch (error) {
      if (!stopping.signal.aborted)
        log.warn({ reason: messageOf(error) }, "could not catch up on deliveries");
    }
  };
  let lastUpkeep = upkeep();
  const timer = setInterval(() => void (lastUpkeep = lastUpkeep.then(upkeep)), UPKEEP_MS);

  return async () => {
    log.info("stopping");
    clearInterval(timer);
    stopping.abort();
    await Promise.all([server.stop(), lastUpkeep]);
    await queue.close(GRACE_MS);
  };
}

async function openQueue({ redisUrl, dataDir, concurrency }: Config, log: Logger): Promise<Queue<Job>> {
  const onError = (error: unknown): void => log.error({ reason: messageOf(error) }, "queue error");
  // Ten attempts span about a minute. A dead process's jobs are taken up within two leases.
  const options: QueueOptions = { concurrency, leaseMs: 10_000, attempts: 10, backoffMs: 500, onError };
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
  { appId, privateKey, secret, github, host, port, webhookPath, webhookProxy }: Config,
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
    webhookProxy,
    // At "info" it would log every health check.
    log: log.child({ name: "probot" }, { level: log.level === "info" ? "warn" : log.level }),
    Probot: Probot.defaults({ appId, privateKey, secret, baseUrl: github.apiUrl, Octokit }),
  });
}
