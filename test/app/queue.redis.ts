import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { RedisQueue } from "../../src/app/queue/redis.js";
import { App, freePort, until } from "../support/app.js";
import { faultRun } from "../support/fault-run.js";
import { LocalGitHub } from "../support/github/index.js";
import { startRedis } from "../support/redis.js";
import { Repo } from "../support/repo.js";
import { queueContract } from "./queue-contract.js";

let redis;
beforeAll(async () => (redis = await startRedis()));
afterAll(() => redis.stop());

queueContract(() => {
  const url = redis.newUrl();
  return (options) => RedisQueue.connect(url, options);
});

test("a Redis that is not there is named", async () => {
  await expect(RedisQueue.connect(`redis://127.0.0.1:${await freePort()}`, {})).rejects.toThrow(
    /Cannot reach Redis.*REDIS_URL/,
  );
});

test.each([
  [
    "in cluster mode",
    async () => ["--cluster-enabled", "yes", "--cluster-port", String(await freePort())],
    /cluster mode.*REDIS_URL/,
  ],
  [
    "that is a replica",
    async () => ["--replicaof", "127.0.0.1", String(await freePort())],
    /replica.*primary/,
  ],
  [
    "that runs no scripts",
    () => ["--user", "default", "on", "nopass", "~*", "+@all", "-@scripting"],
    /NOPERM.*run scripts/,
  ],
])("a Redis %s is refused at start", async (_, flags, message) => {
  const [unfit, github] = await Promise.all([startRedis({ flags: await flags() }), LocalGitHub.start()]);
  const app = new App(github, { REDIS_URL: unfit.newUrl() });
  const outcome = await app.start().then(
    () => "It serves.",
    ({ message }) => message,
  );
  const [status] = await Promise.all([app.stop(), unfit.stop(), github.stop()]);
  expect([outcome, status]).toEqual([expect.stringMatching(message), 2]);
});

test("while Redis is away webhooks fail and health says so, and then work goes on", async () => {
  const [own, github] = await Promise.all([startRedis(), LocalGitHub.start()]);
  const app = await App.start(github, { REDIS_URL: own.newUrl() });
  const repo = Repo.create();
  repo.commit("Add", { "a.js": "a\n" });
  const pull = github.addRepo(repo.dir).openPull();
  await own.stop();
  expect([await pull.deliver(), (await fetch(`${app.url}/healthz`)).status]).toEqual([500, 503]);

  const restarted = await startRedis(own);
  await until(async () => (await pull.deliver()) === 200);
  await app.idle();
  expect([pull.summaries.length, await app.stop()]).toEqual([1, 0]);
  await Promise.all([restarted.stop(), github.stop()]);
});

test("through faults and kill -9 of one of two servers, each pull request ends with everything once", async () => {
  const { problems, faults, kills } = await faultRun({
    pulls: 10,
    deliveries: 80,
    kills: 1,
    seed: 2,
    redisUrl: redis.newUrl(),
  });
  expect({ problems, kills }).toEqual({ problems: [], kills: 1 });
  expect(faults).toBeGreaterThan(0);
}, 600_000);
