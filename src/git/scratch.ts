import { setMaxListeners } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { lstat, readdir, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";

export const REMOVE = { recursive: true, force: true, maxRetries: 3 };

const PREFIX = "threedot-scratch-";
/** No job runs this long. */
const ABANDONED_MS = 24 * 60 * 60_000;

/** Lends a temporary directory, and a signal that stops whatever still runs in it when the work ends. */
export async function withScratch<T>(
  outer: AbortSignal | undefined,
  work: (dir: string, signal: AbortSignal) => Promise<T>,
): Promise<T> {
  outer?.throwIfAborted();
  const dir = mkdtempSync(join(tmpdir(), PREFIX));
  const controller = new AbortController();
  setMaxListeners(0, controller.signal);
  const abandon = (): void => {
    controller.abort(outer?.reason);
    // An interrupted command exits before any promise settles.
    try {
      rmSync(dir, REMOVE);
    } catch {
      // A dying git was still writing. A process that lives on removes the rest below.
    }
  };
  outer?.addEventListener("abort", abandon);
  try {
    return await work(dir, controller.signal);
  } finally {
    outer?.removeEventListener("abort", abandon);
    controller.abort();
    // Windows keeps a folder that a dying git is still in. That is no reason to lose the result.
    await rm(dir, REMOVE).catch(() => undefined);
  }
}

/** Removes the directories that killed processes left. Those of other users stay, as they cannot be removed. */
export async function removeAbandonedScratch(): Promise<void> {
  for (const name of (await readdir(tmpdir())).filter((one) => one.startsWith(PREFIX))) {
    const dir = join(tmpdir(), name);
    const stats = await lstat(dir).catch(() => undefined);
    if (stats && Date.now() - stats.mtimeMs > ABANDONED_MS) await rm(dir, REMOVE).catch(() => undefined);
  }
}
