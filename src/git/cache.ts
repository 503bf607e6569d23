import { mkdir, readdir } from "node:fs/promises";
import { join, resolve } from "node:path";
import { codeOf, messageOf, ThreedotError } from "../errors.js";
import { LIMITS } from "../limits.js";
import { CacheEntry, type EntryInfo } from "./cache-entry.js";
import { isolatedEnvironment } from "./environment.js";
import { FetchError, fetchInto, listRefs, type Remote } from "./fetch.js";
import { fetchPacked, foldsCase } from "./packed-refs.js";
import type { Repository } from "./repository.js";
import { existingObjects } from "./revisions.js";
import { Git, GitError } from "./run.js";
import { requireGit } from "./version.js";

/** A cached copy of a repository, lent for one job. It keeps every blob, so blame needs no network. */
export interface Mirror {
  repository: Repository;
  /** Fetches, and gives all refs as they were right after. */
  fetch(refspecs: string[]): Promise<Map<string, string>>;
  /** Whether the commit is here or can still be fetched, as one that was force-pushed away may not be. */
  obtain(oid: string): Promise<boolean>;
}

export interface Loan {
  id: number;
  owner: string;
  remote: Remote;
  signal?: AbortSignal | undefined;
}

const CENSUS_MS = 60_000;

/** Bare repositories by id, within a size bound. All of it may be deleted at any time. */
export class RepositoryCache {
  private readonly dir: string;
  /** The size as last counted, plus what this process has added. Counting reads every entry. */
  private census = { bytes: 0, takenAt: 0 };

  constructor(
    parent: string,
    private readonly mostBytes: number,
  ) {
    this.dir = resolve(parent, "repositories-v1");
  }

  /** `work` must be safe to repeat: if git fails in the copy, the copy is mended and `work` runs again. */
  async use<T>(loan: Loan, work: (mirror: Mirror) => Promise<T>): Promise<T> {
    const { signal } = loan;
    const entry = new CacheEntry(this.folderOf(loan.id));
    const git = new Git({ cwd: this.dir, env: { ...isolatedEnvironment(), GIT_DIR: entry.gitDir }, signal });
    const renew = (): Promise<void> =>
      entry.renew(() => git.bytes(["init", "--quiet", "--bare", "--template="]));
    let release: (() => Promise<void>) | undefined;
    try {
      await Promise.all([requireGit(), mkdir(this.dir, { recursive: true, mode: 0o700 })]);
      const generation = await entry.exclusively(signal, async () => {
        release = await entry.lease();
        if ((await entry.generation()) === "") await renew();
        await entry.record({ owner: loan.owner, usedAt: Date.now() });
        return entry.generation();
      });
      const mirror = mirrorOf(entry, git, loan);
      return await work(mirror).catch(async (error: unknown) => {
        if (!(error instanceof GitError) || isDiskFull(error) || error.stderr.startsWith("no answer"))
          throw error;
        await entry.exclusively(signal, async () => {
          // Another job may have met the same damage first.
          if ((await entry.generation()) === generation) await renew();
        });
        return work(mirror);
      });
    } catch (error) {
      if (!isDiskFull(error)) throw error;
      await this.shrinkTo(0).catch(() => undefined);
      throw new ThreedotError(
        "disk-full",
        "The disk that holds threedot's data is full. Free some space, or lower THREEDOT_CACHE_GB.",
      );
    } finally {
      // Upkeep that fails is done again after the next job.
      const growth = release ? await tidy(entry, git).catch(() => 0) : 0;
      this.census.bytes += growth;
      if (this.census.bytes > this.mostBytes || Date.now() - this.census.takenAt > CENSUS_MS) {
        await this.shrinkTo(this.mostBytes).catch(() => undefined);
      }
      await release?.();
    }
  }

  /** Whatever is put in a repository's folder goes when its copy does. */
  folderOf(id: number): string {
    return join(this.dir, String(id));
  }

  /** Removes the repositories that `isUnwanted` picks. Resolves to false if one was in use and is left. */
  async remove(isUnwanted: (id: number, info: EntryInfo) => Promise<boolean>): Promise<boolean> {
    let all = true;
    for (const { id, entry, info } of await this.entries())
      if (await isUnwanted(id, info)) all = (await entry.evict()) && all;
    return all;
  }

  async bytes(): Promise<number> {
    return (await this.entries()).reduce((sum, { info }) => sum + info.bytes, 0);
  }

  private async entries(): Promise<{ id: number; entry: CacheEntry; info: EntryInfo }[]> {
    const found = [];
    for (const name of (await readdir(this.dir).catch(() => [])).filter((one) => /^\d+$/.test(one))) {
      const entry = new CacheEntry(join(this.dir, name));
      found.push({ id: Number(name), entry, info: await entry.info() });
    }
    return found;
  }

  private async shrinkTo(bytes: number): Promise<void> {
    const entries = (await this.entries()).sort((one, other) => one.info.usedAt - other.info.usedAt);
    let total = entries.reduce((sum, { info }) => sum + info.bytes, 0);
    for (const { entry, info } of entries) if (total > bytes && (await entry.evict())) total -= info.bytes;
    this.census = { bytes: total, takenAt: Date.now() };
  }
}

function mirrorOf(entry: CacheEntry, git: Git, { remote, signal }: Loan): Mirror {
  const fetchOnce = (refspecs: string[]): Promise<void> =>
    foldsCase(entry.gitDir)
      ? fetchPacked(git, entry.gitDir, remote, refspecs)
      : fetchInto(git, remote, refspecs);
  const fetch = (refspecs: string[]): Promise<void> =>
    fetchOnce(refspecs).catch(async (error: unknown) => {
      if (!(error instanceof GitError) || isDiskFull(error)) throw error;
      await entry.removeGitLocks();
      await fetchOnce(refspecs);
    });
  const has = async (oid: string): Promise<boolean> => (await existingObjects(git, [oid])).has(oid);
  return {
    repository: { git, commonDir: entry.gitDir, objectFormat: "sha1", prefix: "" },
    fetch: (refspecs) => entry.exclusively(signal, () => fetch(refspecs).then(() => listRefs(git))),
    async obtain(oid) {
      if (await has(oid)) return true;
      await entry
        .exclusively(signal, () => fetch([oid]))
        .catch((error: unknown) => {
          if (!(error instanceof FetchError && error.refused)) throw error;
        });
      return has(oid);
    },
  };
}

/** Resolves to the number of bytes by which the entry has grown. */
function tidy(entry: CacheEntry, git: Git): Promise<number> {
  return entry.exclusively(git.setup.signal, async () => {
    await git.bytes(["-c", "gc.autoDetach=false", "gc", "--auto", "--quiet"], {
      deadlineMs: LIMITS.fetchDeadlineMs,
    });
    const sizes = (await git.text(["count-objects", "-v"])).matchAll(/^size\S*: (\d+)$/gm);
    const bytes = [...sizes].reduce((sum, [, kibibytes]) => sum + Number(kibibytes) * 1024, 0);
    const before = await entry.info();
    await entry.record({ bytes });
    return bytes - before.bytes;
  });
}

function isDiskFull(error: unknown): boolean {
  const said = error instanceof GitError ? error.stderr : messageOf(error);
  return (
    codeOf(error) === "ENOSPC" || /No space left on device|Disk quota exceeded|Out of diskspace/i.test(said)
  );
}
