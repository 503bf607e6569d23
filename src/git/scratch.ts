import { setMaxListeners } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";

export const REMOVE = { recursive: true, force: true, maxRetries: 3 };

/** Lends a temporary directory, and a signal that stops whatever still runs in it when the work ends. */
export async function withScratch<T>(
  outer: AbortSignal | undefined,
  work: (dir: string, signal: AbortSignal) => Promise<T>,
): Promise<T> {
  outer?.throwIfAborted();
  const dir = mkdtempSync(join(tmpdir(), "threedot-"));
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
    await rm(dir, REMOVE);
  }
}
