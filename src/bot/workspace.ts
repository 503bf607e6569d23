import type { InheritedFile, SettingsAddress } from "../settings/inheritance.js";
import { ThreedotError } from "../errors.js";
import type { Mirror, RepositoryCache } from "../git/cache.js";
import { FetchError } from "../git/fetch.js";
import { existingObjects } from "../git/revisions.js";
import type { Client } from "../github/client.js";
import type { Pull } from "../github/pulls.js";
import { started } from "../started.js";
import type { Crash } from "./draft.js";
import type { CutShort } from "./isolation/limits.js";
import type { AnalysisPool } from "./isolation/pool.js";
import type { MadePage } from "./page/made.js";
import { BRANCHES, type Fetched } from "./scene.js";
import { findStack } from "./stack.js";

/** What the bot works with. The App, the Action and `threedot pr` each make their own. */
export interface Bot {
  client: Client;
  token: string;
  /** The author of the comments that this token posts. */
  login: string;
  cache: RepositoryCache;
  cacheOwner: string;
  /** Only an App can have check runs, and hear commands. */
  appId?: number;
  /** Where the App serves a pull request's page, if it does. */
  pageUrlOf?: ((pull: Pull) => string) | undefined;
  signal?: AbortSignal | undefined;
  onProgress?: ((text: string) => void) | undefined;
  /** Hears of trouble that does not stop the job. */
  warn(message: string): void;
  onCrash(crash: Crash): void;
  onCutShort?: (error: CutShort) => void;
  /** Without one, analysis runs in this process, with no deadline. */
  pool?: AnalysisPool;
  /** For a bot that serves the page: takes the one that the summary's analysis gives. It does not reject. */
  keepPage?: ((pull: Pull, page: MadePage) => Promise<void>) | undefined;
  /** For a bot whose token opens only the pull request's own repository. */
  readInherited?: (address: SettingsAddress) => Promise<InheritedFile | undefined>;
}

export interface Workspace {
  mirror: Mirror;
  fetched: Fetched;
}

interface WorkspaceOptions {
  alsoFetch?: string[];
  /** What `recentOpenPulls` gives, from a caller that asks for it anyway. */
  recent?: Promise<Pull[]> | undefined;
}

/** How git tells of a 401, a 403 and a 404. */
const TOKEN_REFUSED =
  /could not read Username|Authentication failed|(error:|HTTP) 40[134]|repository .*not found/i;

/** Fetches a pull request from its base repository, which has it even when the fork is gone. */
export function withWorkspace<T>(
  bot: Bot,
  pull: Pull,
  work: (workspace: Workspace) => Promise<T>,
  { alsoFetch, recent }: WorkspaceOptions = {},
): Promise<T> {
  const stacked = started(findStack(bot.client, pull, recent));
  return withMirror(bot, pull, async (mirror) => {
    const pullRef = refOf(pull);
    const refs = await fetchPull(mirror, pull, alsoFetch);
    const baseOid = refs.get(BRANCHES + pull.baseBranch);
    if (!baseOid) {
      throw new ThreedotError(
        "base-deleted",
        `The base branch ${pull.baseBranch} no longer exists. Restore it, or choose another base.`,
      );
    }
    // The ref can lag behind the API.
    if (refs.get(pullRef) !== pull.headOid && !(await mirror.obtain(pull.headOid))) {
      throw new FetchError(`GitHub does not serve the head commit ${pull.headOid} yet.`);
    }
    const base = { name: pull.baseBranch, oid: baseOid };
    const head = { name: pull.headBranch, oid: pull.headOid };
    return work({ mirror, fetched: { pull: await stacked, refs, base, head } });
  });
}

/** For work that needs only the head and a given commit of the base. If the cache has both, nothing is fetched. */
export function withCommits<T>(
  bot: Bot,
  pull: Pull,
  baseOid: string,
  work: (workspace: Workspace) => Promise<T>,
): Promise<T> {
  const base = { name: pull.baseBranch, oid: baseOid };
  const head = { name: pull.headBranch, oid: pull.headOid };
  return withMirror(bot, pull, async (mirror) => {
    const present = await existingObjects(mirror.repository.git, [base.oid, head.oid]);
    const missing = [base, head].filter(({ oid }) => !present.has(oid));
    if (missing.length > 0) await fetchPull(mirror, pull);
    for (const { oid } of missing)
      if (!(await mirror.obtain(oid))) throw new FetchError(`GitHub does not serve the commit ${oid}.`);
    return work({ mirror, fetched: { pull, refs: new Map(), base, head } });
  });
}

/** The refs of a pull request's repository, with all branches as they are now. */
export function fetchBranches(bot: Bot, pull: Pull): Promise<Map<string, string>> {
  return withMirror(bot, pull, (mirror) => mirror.fetch([`+${BRANCHES}*:${BRANCHES}*`]));
}

export function withMirror<T>(
  bot: Bot,
  { repository }: Pull,
  work: (mirror: Mirror) => Promise<T>,
): Promise<T> {
  const { cache, cacheOwner, token, client, signal, onProgress } = bot;
  const remote = { url: repository.cloneUrl, token, serverUrl: client.host.serverUrl, onProgress };
  return cache.use({ id: repository.id, owner: cacheOwner, remote, signal }, (lent) =>
    work(outlastingLag(lent, bot, remote.url)),
  );
}

const refOf = ({ number }: Pull): string => `refs/pull/${number}/head`;

/** All branches cost the same one fetch, and tell whether another is the closer base. */
function fetchPull(mirror: Mirror, pull: Pull, alsoFetch: string[] = []): Promise<Map<string, string>> {
  return mirror.fetch([`${BRANCHES}*`, refOf(pull), ...alsoFetch].map((ref) => `+${ref}:${ref}`));
}

/** Git's servers can refuse a new token that the API already takes. */
function outlastingLag(mirror: Mirror, { client: { host, lag }, signal }: Bot, url: string): Mirror {
  // No other host is shown the token, so a refusal from one says nothing of it.
  if (!url.startsWith(`${host.serverUrl}/`)) return mirror;
  const isRefusal = (error: unknown): boolean =>
    error instanceof FetchError && TOKEN_REFUSED.test(error.message);
  const patiently = <T>(attempt: () => Promise<T>): Promise<T> => {
    if (!lag.lacks("contents", "read")) return lag.outlast(attempt, isRefusal, signal);
    return attempt().catch((error: unknown) => {
      if (!isRefusal(error)) throw error;
      throw new ThreedotError("permission", "GitHub refused the fetch. Grant the permission contents=read.");
    });
  };
  return {
    ...mirror,
    fetch: (...args) => patiently(() => mirror.fetch(...args)),
    obtain: (oid) => patiently(() => mirror.obtain(oid)),
  };
}
