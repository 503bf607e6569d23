import type { Probot } from "probot";
import type { Bot } from "../bot/workspace.js";
import type { RepositoryCache } from "../git/cache.js";
import { createToken, getAppLogin, type InstallationToken } from "../github/app.js";
import { Client, type ClientOptions } from "../github/client.js";
import type { Config } from "./config.js";
import type { Job } from "./jobs.js";
import type { Metrics } from "./metrics.js";
import type { Pacing } from "./pacing.js";

/** A token lives an hour. One with less than this left could expire during a long first fetch. */
const LEAST_TOKEN_LIFE_MS = 15 * 60_000;

/** The App's ways into GitHub. Tokens stay in memory. */
export class Installations {
  private readonly tokens = new Map<string, InstallationToken>();
  private login: string | undefined;

  constructor(
    private readonly parts: {
      probot: Probot;
      config: Config;
      cache: RepositoryCache;
      pacing: Pacing;
      metrics: Metrics;
    },
  ) {}

  async asApp(signal?: AbortSignal): Promise<Client> {
    const octokit = await this.parts.probot.auth();
    const { token } = (await octokit.auth({ type: "app" })) as { token: string };
    return this.client({ token, signal });
  }

  async botFor(job: Job, signal: AbortSignal, warn: Bot["warn"]): Promise<Bot> {
    const { config, cache, pacing } = this.parts;
    const { installation } = job;
    for (const [key, { expiresAt }] of this.tokens)
      if (expiresAt - Date.now() < LEAST_TOKEN_LIFE_MS) this.tokens.delete(key);
    const [granted, login] = await Promise.all([
      this.tokens.get(keyOf(job)) ??
        this.asApp(signal).then((app) => createToken(app, installation, job.repository.id)),
      this.login ?? this.asApp(signal).then(getAppLogin),
    ]);
    this.tokens.set(keyOf(job), granted);
    this.login = login;
    const { token } = granted;
    const client = this.client({
      token,
      signal,
      before: (method, route) => pacing.admitRequest(installation, method, route),
    });
    return {
      client,
      token,
      login,
      cache,
      cacheOwner: String(installation),
      appId: config.appId,
      signal,
      warn,
    };
  }

  /** The token may be why a job failed: it can be revoked, and it lacks permissions granted after it. */
  forgetToken(job: Job): void {
    this.tokens.delete(keyOf(job));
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
