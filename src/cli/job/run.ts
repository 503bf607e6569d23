import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Bot } from "../../bot/workspace.js";
import { messageOf, Postponed, usageError } from "../../errors.js";
import { RepositoryCache } from "../../git/cache.js";
import { FetchError } from "../../git/fetch.js";
import type { Client } from "../../github/client.js";
import { GitHubError } from "../../github/errors.js";
import { loginOf } from "../../github/identity.js";
import { type Io, progressOf, tellCrash } from "../io.js";

const PAUSES_MS = [500, 2000, 5000];
const DEFAULT_CACHE_GB = 5;

function mayPass(error: unknown): boolean {
  if (error instanceof Postponed) return error.delayMs === 0;
  return error instanceof FetchError || (error instanceof GitHubError && error.transient);
}

/** Runs a whole job again after a passing fault. That is safe because a job lists what is posted before it writes. */
export async function persistently<T>({ signal }: Io, warn: Bot["warn"], job: () => Promise<T>): Promise<T> {
  for (const pause of PAUSES_MS) {
    try {
      return await job();
    } catch (error) {
      if (!mayPass(error)) throw error;
      warn(`${messageOf(error).replace(/ Try again\.$/, "")} Trying again.`);
      await sleep(pause, undefined, { signal });
    }
  }
  return job();
}

/** The bot as a person's or a workflow's token makes it. */
export async function botWith(io: Io, parts: Pick<Bot, "client" | "token" | "warn">): Promise<Bot> {
  const cache = cacheFor(io, parts.client);
  const login = await loginOf(parts.client);
  return {
    ...parts,
    onCrash: (crash) => tellCrash(io, crash),
    login,
    cache,
    cacheOwner: login,
    signal: io.signal,
    onProgress: progressOf(io),
  };
}

function cacheFor({ env, cwd }: Io, { host }: Client): RepositoryCache {
  const gigabytes = Number(env.THREEDOT_CACHE_GB || DEFAULT_CACHE_GB);
  if (!(gigabytes > 0)) throw usageError("THREEDOT_CACHE_GB is not a size. Set it to a number above 0.");
  const usual: Partial<Record<NodeJS.Platform, string>> = {
    darwin: join(homedir(), "Library/Caches"),
    win32: env.LOCALAPPDATA,
  };
  const caches = env.XDG_CACHE_HOME || (usual[process.platform] ?? join(homedir(), ".cache"));
  // Repositories are kept by id, and two hosts give out the same ids.
  const folder = new URL(host.serverUrl).host.replace(/[^\w.-]/g, "_");
  const dir = resolve(cwd, env.THREEDOT_DATA_DIR || join(caches, "threedot"), folder);
  return new RepositoryCache(dir, gigabytes * 2 ** 30);
}

/** Why a run wrote nothing, although there may have been something to say. */
export const UNTOUCHED = {
  "review pending": "has a pending review of this account's",
  closed: "is closed",
  archived: "is in an archived repository",
  ignored: "is ignored by the repository's settings",
  "not seen": "has not been reviewed before",
};
