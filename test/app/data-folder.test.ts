import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { SqliteQueue } from "../../src/app/queue/sqlite.js";
import { until } from "../support/app.js";
import { Repo } from "../support/repo.js";
import { scratch } from "../support/scratch.js";
import { useWorld } from "../support/world.js";

// A full disk sends no signal, as the limit below does.
const world = useWorld({ NODE_OPTIONS: "--import=data:text/javascript,process.on('SIGXFSZ',()=>{})" });
const health = async () => (await fetch(`${world.app.url}/healthz`)).status;

function smallPull() {
  const repo = Repo.create();
  repo.commit("Add", { "a.txt": "a\n" });
  return world.host(repo);
}

// A limit on the size of the process's files stands in for a full disk, which takes root to make.
(process.platform === "linux" ? test : test.skip)(
  "while the queue cannot be written the App is unhealthy, says why once, and then recovers",
  async () => {
    const limitFiles = (bytes) =>
      execFileSync("prlimit", [`--pid=${world.app.child.pid}`, `--fsize=${bytes}:`]);
    const pull = smallPull();
    limitFiles(statSync(join(world.app.dataDir, "queue.sqlite-wal")).size);
    for (const failing = Date.now(); Date.now() - failing < 1500;)
      expect([await pull.deliver("opened"), await health()]).toEqual([500, 503]);
    limitFiles("unlimited");

    await until(async () => (await health()) === 200, "health");
    await world.sync(pull, "opened");
    expect(pull.summaries).toHaveLength(1);
    expect(world.app.output.match(/disk I\/O error|disk is full/g)).toHaveLength(1);
    expect(world.app.output).not.toContain("rollback");
  },
);

test("jobs from before and after the data folder is emptied outlive a kill", async () => {
  const [before, after] = [smallPull(), smallPull()];
  const { dataDir } = world.app;
  world.github.intercept = ({ id }) => (id === "pulls/get" ? new Promise(() => undefined) : undefined);
  expect(await before.deliver("opened")).toBe(200);
  for (const name of readdirSync(dataDir)) rmSync(join(dataDir, name), { recursive: true });
  await until(() => world.app.output.includes("files were deleted"), "it to notice");
  expect(await after.deliver("opened")).toBe(200);
  await world.app.stop("SIGKILL");

  world.github.intercept = undefined;
  await world.app.start();
  await world.app.idle();
  expect([before.summaries.length, after.summaries.length]).toEqual([1, 1]);
});

test("a job that is fetching when the data folder is emptied is still done", async () => {
  const pull = smallPull();
  const { dataDir } = world.app;
  world.failNext("git", () => {
    for (const name of readdirSync(dataDir)) rmSync(join(dataDir, name), { recursive: true });
  });
  await world.sync(pull, "opened");
  expect([pull.summaries.length, pull.checks.at(-1).conclusion]).toEqual([1, "success"]);
});

test.each(["", "queue.sqlite", "queue.sqlite-wal", "queue.sqlite-shm"])(
  "a job is on disk when it is accepted, although data/%s has just been deleted",
  async (name) => {
    const dir = join(scratch(), "data");
    const options = { concurrency: 1, leaseMs: 1000, attempts: 1, backoffMs: 1, onError: () => undefined };
    const entry = (key) => ({
      key,
      lane: key,
      installation: 1,
      repository: 1,
      background: false,
      delayMs: 0,
    });
    const queue = new SqliteQueue(dir, options);
    await queue.add(entry("before"));
    await queue.ledger.set("fact", 7, 60_000);
    rmSync(join(dir, name), { recursive: true });
    await queue.add(entry("after"));

    expect(existsSync(join(dir, name))).toBe(true);
    const restarted = new SqliteQueue(dir, options);
    expect([await restarted.pending(), await restarted.ledger.get("fact")]).toEqual([2, 7]);
    await Promise.all([queue.close(0), restarted.close(0)]);
  },
);
