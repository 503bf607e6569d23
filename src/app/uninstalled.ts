import type { RepositoryCache } from "../git/cache.js";
import type { Ledger } from "./queue/queue.js";

const REMEMBERED_MS = 30 * 24 * 60 * 60_000;
const keyOf = (installation: number | string, repository: number): string =>
  `uninstalled:${installation}:${repository}`;

/** One machine gets the webhook, but any may hold a copy, so the fact goes where all can see it. Repository 0 means all. */
export function recordUninstall(ledger: Ledger, installation: number, repository: number): Promise<void> {
  return ledger.set(keyOf(installation, repository), Date.now(), REMEMBERED_MS);
}

/** Resolves to false if a copy was in use and is left. */
export function removeUninstalled(ledger: Ledger, cache: RepositoryCache): Promise<boolean> {
  return cache.remove(async (id, { owner, usedAt }) => {
    const times = await Promise.all([id, 0].map((repository) => ledger.get(keyOf(owner, repository))));
    return times.some((time) => time !== undefined && time >= usedAt);
  });
}
