import { mkdirSync, readdirSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { loadEnvFile } from "../../src/app/config.js";
import { until } from "../support/app.js";
import { threedot } from "../support/cli.js";
import { Repo } from "../support/repo.js";
import { scratch } from "../support/scratch.js";
import { useWorld } from "../support/world.js";

const world = useWorld();

function smallPull() {
  const repo = Repo.create();
  repo.commit("Add", { "a.js": "a\n" });
  return world.host(repo);
}

/** Holds the next fetch until the returned function is called. */
function holdFetch() {
  let release;
  const released = new Promise((resolve) => (release = () => resolve(undefined)));
  const reached = new Promise((resolve) => world.failNext("git", () => (resolve(undefined), released)));
  return { reached, release };
}

test.each([
  [{ WEBHOOK_SECRET: "" }, "WEBHOOK_SECRET is missing"],
  [{ WEBHOOK_SECRET: "development" }, "Probot's default"],
  [{ APP_ID: "" }, "APP_ID is missing"],
  [{ APP_ID: "seven" }, "APP_ID is 'seven'"],
  [{ PRIVATE_KEY: "not a key" }, "private key cannot be read"],
  [{ THREEDOT_CACHE_GB: "lots" }, "THREEDOT_CACHE_GB is 'lots'"],
  [{ THREEDOT_DATA_DIR: "/dev/null/data" }, "Set THREEDOT_DATA_DIR to a writable folder"],
  [{ WEBHOOK_PROXY_URL: "channel" }, "WEBHOOK_PROXY_URL is not a web address"],
  [{}, "the port is in use"],
])("it refuses to serve with %j", async (change, message) => {
  const env = {
    ...world.github.appEnv,
    HOST: "127.0.0.1",
    PORT: String(world.app.port),
    LOG_LEVEL: "silent",
    ...change,
  };
  expect(await threedot(scratch(), ["serve"], { env })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});

test(".env is read however it was saved, and the environment wins", () => {
  const file = join(scratch(), ".env");
  writeFileSync(file, Buffer.from('\ufeffAPP_ID=7\r\n  \r\nPORT=1\r\nPRIVATE_KEY="a\r\nb"\r\n', "utf16le"));
  const env = { PORT: "2" };
  loadEnvFile(env, file);
  expect(env).toEqual({ APP_ID: "7", PORT: "2", PRIVATE_KEY: "a\nb" });
});

test("a secret in .env is never cut short at a # in silence", () => {
  const file = join(scratch(), ".env");
  const read = (text, env = {}) => (writeFileSync(file, text), loadEnvFile(env, file), env);
  expect(() => read("WEBHOOK_SECRET=ab#cd")).toThrow(/^WEBHOOK_SECRET in .* Put the value in quotes/);
  expect(read("WEBHOOK_SECRET=ab#cd", { WEBHOOK_SECRET: "set" })).toEqual({ WEBHOOK_SECRET: "set" });
  expect(read('WEBHOOK_SECRET="ab#cd"')).toEqual({ WEBHOOK_SECRET: "ab#cd" });
  expect(read("WEBHOOK_SECRET=ab # mine\nPORT=1#low")).toEqual({ WEBHOOK_SECRET: "ab", PORT: "1" });
});

test("a bad signature does nothing", async () => {
  const pull = smallPull();
  expect(await pull.deliver("opened", {}, { secret: "guessed" })).toBe(400);
  expect([await world.app.pending(), pull.comments]).toEqual([0, []]);
  world.github.deliveries.pop();
});

test("an idle connection is kept for longer than a proxy keeps it, so that no webhook meets a hang-up", async () => {
  const { headers } = await fetch(`${world.app.url}/healthz`);
  expect(Number(/^timeout=(\d+)/.exec(headers.get("keep-alive"))[1])).toBeGreaterThan(600);
});

test("a webhook is answered before its work, which health, logs and metrics report", async () => {
  const pull = smallPull();
  const { reached, release } = holdFetch();
  expect(await pull.deliver("opened", {}, { guid: "first" })).toBe(200);
  await reached;
  expect(await world.app.pending()).toBe(1);
  release();
  const line = await until(() => world.app.logs.find(({ delivery }) => delivery === "first"));
  expect(line).toMatchObject({ repository: pull.repo.fullName, pull: 1, result: "synced" });
  expect(await (await fetch(`${world.app.url}/metrics`)).text()).toContain(
    'threedot_job_seconds_count{kind="review",outcome="done"} 1',
  );
});

test("SIGTERM lets the running job finish, and what is missed meanwhile is caught up on", async () => {
  const [running, missed] = [smallPull(), smallPull()];
  const { reached, release } = holdFetch();
  await running.deliver("opened");
  await reached;
  const stopped = world.app.stop();
  await until(() => world.app.output.includes("stopping"));
  release();
  expect([await stopped, running.summaries.length, await missed.deliver("opened")]).toEqual([0, 1, 0]);

  await world.app.start();
  await until(() => missed.summaries.length === 1);
  expect(world.github.deliveries.filter(({ redelivery }) => redelivery)).toHaveLength(1);
});

test("a delivery that GitHub refuses to send again does not hold up the others", async () => {
  const [refused, missed] = [smallPull(), smallPull()];
  await world.app.stop();
  for (const pull of [refused, missed]) await pull.deliver("opened");
  world.failNext("apps/redeliver-webhook-delivery", { status: 422 });
  await world.app.start();
  await until(() => missed.summaries.length === 1);
  expect(refused.summaries).toEqual([]);
});

test("temporary folders that a killed process left are removed after a day", async () => {
  const TMPDIR = scratch("tmp");
  const names = ["threedot-draft-old", "threedot-scratch-new", "threedot-scratch-old"];
  for (const name of names) {
    mkdirSync(join(TMPDIR, name));
    if (name.endsWith("old")) utimesSync(join(TMPDIR, name), 0, 0);
  }
  await world.app.stop();
  world.app.env.TMPDIR = TMPDIR;
  await world.app.start();
  await until(() => readdirSync(TMPDIR).length < 3);
  expect(readdirSync(TMPDIR)).toEqual(names.slice(0, 2));
});
