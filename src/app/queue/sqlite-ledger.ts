import type { Budget, Ledger } from "./queue.js";
import { promised, Store } from "./sqlite-store.js";

export function sqliteLedger(store: Store): Ledger {
  const waitFor = ({ key, most }: Budget, now: number): number => {
    const sql =
      "SELECT expires_at FROM uses WHERE key = :key ORDER BY expires_at DESC LIMIT 1 OFFSET :most - 1";
    return (store.all<{ expires_at: number }>(sql, { key, most })[0]?.expires_at ?? now) - now;
  };
  return {
    get: (key) =>
      promised(() => {
        const sql = "SELECT value FROM facts WHERE key = :key AND expires_at > :now";
        return store.all<{ value: number }>(sql, { key, now: Date.now() })[0]?.value;
      }),
    set: (key, value, ttlMs) =>
      promised(() => {
        store.run("DELETE FROM facts WHERE expires_at <= :now", { now: Date.now() });
        store.run("REPLACE INTO facts VALUES (:key, :value, :expiry)", {
          key,
          value,
          expiry: Date.now() + ttlMs,
        });
      }),
    spend: (budgets) =>
      promised(() =>
        store.transaction(() => {
          const now = Date.now();
          store.run("DELETE FROM uses WHERE expires_at <= :now", { now });
          const wait = Math.max(0, ...budgets.map((budget) => waitFor(budget, now)));
          for (const { key, windowMs } of wait === 0 ? budgets : []) {
            store.run("INSERT INTO uses VALUES (:key, :expiry)", { key, expiry: now + windowMs });
          }
          return wait;
        }),
      ),
  };
}
