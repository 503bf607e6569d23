import { type Delivery, listDeliveries, redeliver } from "../github/app.js";
import type { Client } from "../github/client.js";
import type { Ledger } from "./queue/queue.js";
import { isHandled } from "./webhooks.js";

/** GitHub redelivers nothing older. */
const KEPT_MS = 3 * 24 * 60 * 60_000;
/** A delivery is listed only once it has ended, which may be after a later one. */
const OVERLAP_MS = 60_000;
const MOST_ATTEMPTS = 5;
const CHECKPOINT = "caught-up-to";

/** Asks GitHub for each event that no attempt has delivered since the last look, and counts them. */
export async function catchUp(app: Client, ledger: Ledger): Promise<number> {
  const since = Math.max(((await ledger.get(CHECKPOINT)) ?? 0) - OVERLAP_MS, Date.now() - KEPT_MS);
  const delivered = new Set<string>();
  const failed = new Map<string, Delivery>();
  let newest: number | undefined;
  for await (const delivery of listDeliveries(app)) {
    if (delivery.deliveredAt < since) break;
    newest ??= delivery.deliveredAt;
    if (delivery.succeeded) delivered.add(delivery.guid);
    else if (isHandled(delivery.event, delivery.action) && !failed.has(delivery.guid))
      failed.set(delivery.guid, delivery);
  }

  let asked = 0;
  for (const delivery of [...failed.values()].reverse()) {
    if (delivered.has(delivery.guid)) continue;
    // An event that can never be delivered must not be asked for without end.
    const attempts = { key: `redeliveries:${delivery.guid}`, most: MOST_ATTEMPTS, windowMs: KEPT_MS };
    if ((await ledger.spend([attempts])) === 0 && (await redeliver(app, delivery))) asked++;
  }
  // By GitHub's clock, and only now: a run that failed part-way starts over.
  if (newest !== undefined) await ledger.set(CHECKPOINT, newest, KEPT_MS);
  return asked;
}
