import type { CandidateBase, Surroundings } from "../analysis/comparison.js";
import { shellWord } from "../analysis/repairs/commands.js";
import type { InheritedFile, SettingsAddress } from "../settings/inheritance.js";
import { isLongLived } from "../analysis/local/surroundings.js";
import { ThreedotError } from "../errors.js";
import type { Mirror, RepositoryCache } from "../git/cache.js";
import { FetchError } from "../git/fetch.js";
import type { Revision } from "../git/revisions.js";
import { type Sandbox, withSandbox } from "../git/sandbox.js";
import type { Client } from "../github/client.js";
import type { Pull } from "../github/pulls.js";

/** What the bot works with. The App, the Action and `threedot pr` each make their own. */
export interface Bot {
  client: Client;
  token: string;
  /** The author of the comments that this token posts. */
  login: string;
  cache: RepositoryCache;
  cacheOwner: string;
  /** Only an App can have check runs. */
  appId?: number;
  signal?: AbortSignal | undefined;
  onProgress?: ((text: string) => void) | undefined;
  /** Hears of trouble that does not stop the job. */
  warn(message: string): void;
  /** For a bot whose token opens only the pull request's own repository. */
  readInherited?: (address: SettingsAddress) => Promise<InheritedFile | undefined>;
}

export interface Workspace {
  mirror: Mirror;
  sandbox: Sandbox;
  refs: Map<string, string>;
  /** The base branch's live tip. */
  base: Revision;
  head: Revision;
}

const BRANCHES = "refs/heads/";
/** How git tells of a 401, a 403 and a 404. */
const TOKEN_REFUSED =
  /could not read Username|Authentication failed|(error:|HTTP) 40[134]|repository .*not found/i;

/** Fetches a pull request from its base repository, which has it even when the fork is gone. */
export function withWorkspace<T>(
  bot: Bot,
  pull: Pull,
  work: (workspace: Workspace) => Promise<T>,
  alsoFetch: string[] = [],
): Promise<T> {
  const { cache, cacheOwner, token, client, signal, onProgress } = bot;
  const remote = { url: pull.repository.cloneUrl, token, serverUrl: client.host.serverUrl, onProgress };
  return cache.use({ id: pull.repository.id, owner: cacheOwner, remote, signal }, async (lent) => {
    const mirror = outlastingLag(lent, bot, remote.url);
    const pullRef = `refs/pull/${pull.number}/head`;
    // All branches cost the same one fetch, and tell whether another is the closer base.
    const refs = await mirror.fetch([`${BRANCHES}*`, pullRef, ...alsoFetch].map((ref) => `+${ref}:${ref}`));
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
    return withSandbox(mirror.repository, (sandbox) => work({ mirror, sandbox, refs, base, head }));
  });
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

export function surroundingsOf(
  pull: Pull,
  { refs }: Workspace,
  openPulls: Pull[],
  formerBaseTip: string | undefined,
): Surroundings {
  const lasts = (name: string): boolean => name === pull.repository.defaultBranch || isLongLived(name);
  const isHead = (name: string): boolean => !pull.fromFork && name === pull.headBranch;
  const branches = [...refs]
    .filter(([ref]) => ref.startsWith(BRANCHES))
    .map(([ref, oid]): CandidateBase => ({ name: ref.slice(BRANCHES.length), oid, longLived: true }))
    .filter(({ name }) => lasts(name) && name !== pull.baseBranch && !isHead(name));
  const parents = openPulls
    .filter((other) => other.number !== pull.number && !isHead(other.baseBranch))
    .map((other) => ({
      name: other.headBranch,
      oid: other.headOid,
      longLived: false,
      pull: other.number,
      older: other.number < pull.number,
    }));
  // In a fork's clone no remote is sure to be the base repository, but its address always is.
  const source = pull.fromFork ? shellWord(pull.repository.cloneUrl) : "origin";
  return {
    // A long-lived head has topics merged into it and releases cut from it; it is based on neither.
    candidateBases: !pull.fromFork && lasts(pull.headBranch) ? [] : [...branches, ...parents],
    formerBaseTips: formerBaseTip ? [formerBaseTip] : [],
    formerTipsWerePublished: true,
    repair: { prepare: [`git fetch ${source} ${shellWord(BRANCHES + pull.baseBranch)}`], base: "FETCH_HEAD" },
  };
}
