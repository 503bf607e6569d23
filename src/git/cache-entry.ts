import { randomUUID } from "node:crypto";
import { existsSync } from "node:fs";
import { mkdir, readdir, readFile, rename, rm, stat, utimes, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import lockfile from "proper-lockfile";
import { codeOf } from "../errors.js";
import { REMOVE } from "./scratch.js";

/** A lock or lease that has not been touched for this long belongs to a dead process. */
const STALE_MS = 10_000;

export interface EntryInfo {
  /** Who the repository was fetched for, such as an installation's id. */
  owner: string;
  bytes: number;
  usedAt: number;
}

/** One repository's folder in the cache. Processes that share it coordinate through the file system alone. */
export class CacheEntry {
  readonly gitDir: string;

  constructor(private readonly dir: string) {
    this.gitDir = join(dir, "repository.git");
  }

  /** Runs `work` as the only one that changes the entry. */
  async exclusively<T>(signal: AbortSignal | undefined, work: () => Promise<T>): Promise<T> {
    for (;;) {
      const release = await this.tryLock();
      if (!release) {
        await sleep(20 + Math.random() * 60, undefined, { signal });
        continue;
      }
      try {
        return await work();
      } finally {
        await release();
      }
    }
  }

  private async tryLock(): Promise<(() => Promise<void>) | undefined> {
    // Losing the lock is survivable: git's own locks still guard each ref.
    const options = { stale: STALE_MS, realpath: false, onCompromised: (): void => undefined };
    try {
      const release = await lockfile.lock(this.dir, options);
      return () => release().catch(() => undefined);
    } catch (error) {
      if (codeOf(error) === "ELOCKED") return undefined;
      throw error;
    }
  }

  /** Keeps the entry from eviction until the returned function is called. Call it under the lock. */
  async lease(): Promise<() => Promise<void>> {
    const file = join(this.dir, `lease-${randomUUID()}`);
    await mkdir(this.dir, { recursive: true });
    await writeFile(file, "");
    const touch = (): void => void utimes(file, new Date(), new Date()).catch(() => undefined);
    const heartbeat = setInterval(touch, STALE_MS / 4).unref();
    return () => {
      clearInterval(heartbeat);
      return rm(file, REMOVE);
    };
  }

  /** Removes the entry unless someone is using it. */
  async evict(): Promise<boolean> {
    const release = await this.tryLock();
    if (!release) return false;
    try {
      const leases = (await readdir(this.dir).catch(() => [])).filter((name) => name.startsWith("lease-"));
      const touched = await Promise.all(
        leases.map((name) =>
          stat(join(this.dir, name)).then(
            ({ mtimeMs }) => mtimeMs,
            () => 0,
          ),
        ),
      );
      if (touched.some((time) => Date.now() - time < STALE_MS)) return false;
      await rm(this.dir, REMOVE);
      return true;
    } finally {
      await release();
    }
  }

  /** Changes whenever the repository is made anew. */
  generation(): Promise<string> {
    return readFile(join(this.gitDir, "generation"), "utf8").catch(() => "");
  }

  async renew(init: () => Promise<unknown>): Promise<void> {
    await rm(this.gitDir, REMOVE);
    await mkdir(this.gitDir, { recursive: true });
    await init();
    await writeFile(join(this.gitDir, "generation"), randomUUID());
  }

  /** Under the entry's lock, any of git's own must have been left by a killed process. */
  async removeGitLocks(): Promise<void> {
    if (!existsSync(this.gitDir)) return;
    const names = await readdir(this.gitDir, { recursive: true });
    await Promise.all(
      names
        .filter((name) => /\.lock$|(^|[/\\])tmp_\w+$|^packed-refs\.new$/.test(name))
        .map((name) => rm(join(this.gitDir, name), REMOVE)),
    );
  }

  async info(): Promise<EntryInfo> {
    const unknown = { owner: "", bytes: 0, usedAt: 0 };
    const text = readFile(join(this.dir, "info.json"), "utf8");
    return text
      .then((json) => ({ ...unknown, ...(JSON.parse(json) as Partial<EntryInfo>) }))
      .catch(() => unknown);
  }

  async record(change: Partial<EntryInfo>): Promise<void> {
    const draft = join(this.dir, "info.draft");
    await writeFile(draft, JSON.stringify({ ...(await this.info()), ...change }));
    await rename(draft, join(this.dir, "info.json"));
  }
}
