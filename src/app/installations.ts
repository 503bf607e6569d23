import type { Probot } from "probot";
import type { InheritedFile, SettingsAddress } from "../settings/inheritance.js";
import type { AnalysisPool } from "../bot/isolation/pool.js";
import type { Bot } from "../bot/workspace.js";
import type { RepositoryCache } from "../git/cache.js";
import {
  createReadingToken,
  createToken,
  getAppLogin,
  type InstallationToken,
  JOB_PERMISSIONS,
} from "../github/app.js";
import { Client, type ClientOptions } from "../github/client.js";
import { hasStatus } from "../github/errors.js";
import type { Config } from "./config.js";
import { InheritedFiles } from "./inherited-files.js";
import { isBackground, type Job } from "./jobs.js";
import type { Metrics } from "./metrics.js";
import type { Pacing, Spender } from "./pacing.js";
import { pageUrlOf } from "./page/paths.js";

/** A token lives an hour. One with less than this left could expire during a long first fetch. */
const LEAST_TOKEN_LIFE_MS = 15 * 60_000;

type ClientFor = (granted: InstallationToken) => Client;

/** The App's ways into GitHub. Tokens stay in memory. */
export class Installations {
  private readonly tokens = new Map<string, InstallationToken>();
  private readonly inherited = new InheritedFiles();
  private login: string | undefined;

  constructor(
    private readonly parts: {
      probot: Probot;
      config: Config;
      cache: RepositoryCache;
      pool: AnalysisPool;
      pacing: Pacing;
      metrics: Metrics;
    },
  ) {}

  async asApp(signal?: AbortSignal): Promise<Client> {
    const octokit = await this.parts.probot.auth();
    const { token } = (await octokit.auth({ type: "app" })) as { token: string };
    return this.client({ token, signal });
  }

  /** The author of the App's comments. */
  async appLogin(signal?: AbortSignal): Promise<string> {
    return (this.login ??= await getAppLogin(await this.asApp(signal)));
  }

  async botFor(
    job: Job,
    signal: AbortSignal,
    listeners: Pick<Bot, "warn" | "onCrash" | "onCutShort" | "keepPage">,
    background = isBackground(job.task),
  ): Promise<Bot> {
    const { config, cache, pool } = this.parts;
    const { page } = config;
    const { installation } = job;
    for (const [key, { expiresAt }] of this.tokens)
      if (expiresAt - Date.now() < LEAST_TOKEN_LIFE_MS) this.tokens.delete(key);
    const [granted, login] = await Promise.all([
      this.tokens.get(keyOf(job)) ??
        this.asApp(signal).then((app) => createToken(app, installation, job.repository.id)),
      this.appLogin(signal),
    ]);
    this.tokens.set(keyOf(job), granted);
    this.inherited.notice(job);
    // The name may now be another repository's, which a token from before would not find.
    if (job.task.kind === "base") this.tokens.delete(readingKeyOf(job, job.repository.repo));
    const clientFor: ClientFor = (token) => this.clientFor({ installation, background }, token, signal);
    const client = clientFor(granted);
    return {
      client,
      token: granted.token,
      login,
      cache,
      cacheOwner: String(installation),
      appId: config.appId,
      pageUrlOf: page && ((pull) => pageUrlOf(page.baseUrl, pull)),
      signal,
      pool,
      ...listeners,
      readInherited: (address) => this.readInherited(job, address, client, clientFor, signal),
    };
  }

  /**
   * The token may be why a job failed: it can be revoked, and it lacks permissions granted after it. One
   * that is only new is kept, because the next would be newer still.
   */
  forgetToken(job: Job): void {
    const lag = this.tokens.get(keyOf(job))?.lag;
    if (lag?.over || Object.entries(JOB_PERMISSIONS).some(([name, level]) => lag?.lacks(name, level)))
      this.tokens.delete(keyOf(job));
  }

  private async readInherited(
    job: Job,
    address: SettingsAddress,
    fallback: Client,
    clientFor: ClientFor,
    signal: AbortSignal,
  ): Promise<InheritedFile | undefined> {
    const key = readingKeyOf(job, address.repo);
    const open = async (): Promise<Client | undefined> => {
      // A token is asked for by the repository's bare name, which for another owner would open a namesake.
      if (address.owner.toLowerCase() !== job.repository.owner.toLowerCase()) return undefined;
      const granted =
        this.tokens.get(key) ??
        (await createReadingToken(await this.asApp(signal), job.installation, address.repo));
      if (granted) this.tokens.set(key, granted);
      return granted && clientFor(granted);
    };
    const wasKept = this.tokens.has(key);
    return this.inherited.read(job, address, { open, fallback }).catch((error: unknown) => {
      if (!hasStatus(error, 401, 403)) throw error;
      // The job goes on without the file, so nothing else would replace a token that was revoked.
      this.tokens.delete(key);
      if (!wasKept) throw error;
      return this.inherited.read(job, address, { open, fallback });
    });
  }

  private clientFor(spender: Spender, { token, lag }: InstallationToken, signal: AbortSignal): Client {
    const { pacing } = this.parts;
    return this.client({
      token,
      lag,
      signal,
      before: (method, route) => pacing.admitRequest(spender, method, route),
      onQuota: (quota) => pacing.noteQuota(spender.installation, quota),
    });
  }

  private client(options: Omit<ClientOptions, "host">): Client {
    const { config, metrics } = this.parts;
    return new Client({
      ...options,
      host: config.github,
      after: (method, status) => metrics.requests.inc({ method, status: status ?? "none" }),
    });
  }
}

function keyOf({ installation, repository }: Job): string {
  return `${installation}/${repository.id}`;
}

function readingKeyOf({ installation }: Job, repositoryName: string): string {
  return `${installation} reads ${repositoryName.toLowerCase()}`;
}
