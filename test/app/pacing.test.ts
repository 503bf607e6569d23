import { afterAll, expect, test } from "@jest/globals";
import { Pacing } from "../../src/app/pacing.js";
import { sqliteLedger } from "../../src/app/queue/sqlite-ledger.js";
import { Store } from "../../src/app/queue/sqlite-store.js";
import { quotaOf } from "../../src/github/quota.js";
import { scratch } from "../support/scratch.js";

const store = new Store(scratch("data"));
/** Two processes with one ledger. */
const [one, other] = [1, 2].map(() => new Pacing(sqliteLedger(store), 12));
afterAll(() => store.close());

const spendersOf = (installation) => [true, false].map((background) => ({ installation, background }));
const passes = (admission) =>
  admission.then(
    () => true,
    (error) => (expect(error.name).toBe("Postponed"), false),
  );
const quota = (resource, remaining, leftMs = 600_000) => ({
  resource,
  limit: 5000,
  remaining,
  resetsAt: Date.now() + leftMs,
});

test("each quota has its own reserve, which every process learns of and no late answer reopens", async () => {
  const [background, asked] = spendersOf(1);
  const admitted = (spender) =>
    Promise.all(
      [
        other.admitJob(spender),
        other.admitRequest(spender, "GET", "/pulls"),
        other.admitRequest(spender, "POST", "/graphql"),
      ].map(passes),
    );
  await one.noteQuota(1, quota("core", 1667));
  await one.noteQuota(1, quota("core", 0, -1000));
  await one.noteQuota(1, quota("graphql", 1666));
  expect(await admitted(background)).toEqual([true, true, false]);
  await one.noteQuota(1, quota("core", 1666));
  await one.noteQuota(1, quota("core", 1667));
  expect(await admitted(background)).toEqual([false, false, false]);
  expect(await admitted(asked)).toEqual([true, true, true]);
  expect(await admitted(spendersOf(2)[0])).toEqual([true, true, true]);
});

test.each([
  ["POST", 3, [8, 4]],
  ["PATCH", 4, [18, 9]],
])("background work leaves a third of the budget for a %s", async (method, installation, shares) => {
  const [background, asked] = spendersOf(installation);
  const spendAll = async (spender) => {
    let count = 0;
    while (await passes(one.admitRequest(spender, method, "/comments"))) count++;
    return count;
  };
  const first = await spendAll(background);
  expect([await passes(other.admitJob(background)), await passes(other.admitJob(asked))]).toEqual([
    false,
    true,
  ]);
  expect([first, await spendAll(asked)]).toEqual(shares);
});

test("headers that are missing or garbled tell of no quota, and an unnamed one is the request's own", () => {
  const headers = { "x-ratelimit-limit": "60", "x-ratelimit-remaining": "0", "x-ratelimit-reset": "5" };
  expect(quotaOf({ headers }, true)).toEqual({
    resource: "graphql",
    limit: 60,
    remaining: 0,
    resetsAt: 5000,
  });
  expect(quotaOf({ headers: {} }, false)).toBeUndefined();
  expect(quotaOf({ headers: { ...headers, "x-ratelimit-remaining": "" } }, false)).toBeUndefined();
});

test("writes are paced for each installation, by postponing", async () => {
  const [spent, fresh] = [101, 102].map((installation) => ({ installation, background: false }));
  const create = (spender) => passes(one.admitRequest(spender, "POST", "/issues/{issue_number}/comments"));
  for (let count = 0; count < 12; count++) expect(await create(spent)).toBe(true);
  expect([await create(spent), await passes(one.admitJob(spent))]).toEqual([false, false]);
  expect([await create(fresh), await passes(one.admitRequest(spent, "GET", "/app"))]).toEqual([true, true]);
});
