import type { RepositoryCache } from "../git/cache.js";
import type { EntryInfo } from "../git/cache-entry.js";
import type { PageStore } from "./page/store.js";
import type { Ledger } from "./queue/queue.js";

const REMEMBERED_MS = 30 * 24 * 60 * 60_000;
const keyOf = (installation: number | string, repository: number): string =>
  `uninstalled:${installation}:${repository}`;

/** One machine gets the webhook, but any may hold a copy, so the fact goes where all can see it. Repository 0 means all. */
export function recordUninstall(ledger: Ledger, installation: number, repository: number): Promise<void> {
  return ledger.set(keyOf(installation, repository), Date.now(), REMEMBERED_MS);
}

/** Resolves to false if a copy was in use and is left. */
export async function removeUninstalled(
  ledger: Ledger,
  cache: RepositoryCache,
  pages: PageStore,
): Promise<boolean> {
  // A repository can have thousands of pages.
  const read = new Map<string, Promise<number | undefined>>();
  const timeOf = (key: string): Promise<number | undefined> =>
    read.get(key) ?? read.set(key, ledger.get(key)).get(key)!;
  const isUninstalled = async (id: number, { owner, usedAt }: EntryInfo): Promise<boolean> => {
    const times = await Promise.all([id, 0].map((repository) => timeOf(keyOf(owner, repository))));
    return times.some((time) => time !== undefined && time >= usedAt);
  };
  // A page is stored only while its repository is in use, so none can come after this.
  const isAllGone = await cache.remove(isUninstalled);
  await pages.remove(isUninstalled);
  return isAllGone;
}
