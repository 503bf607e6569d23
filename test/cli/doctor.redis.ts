import { spawn } from "node:child_process";
import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { Redis } from "ioredis";
import { freePort, until } from "../support/app.js";
import { doctor } from "../support/doctor.js";
import { LocalGitHub } from "../support/github/index.js";
import { startRedis } from "../support/redis.js";
import { scratch } from "../support/scratch.js";

let github;
beforeAll(async () => void (github = await LocalGitHub.start()));
afterAll(() => github.stop());

async function queueAt(REDIS_URL) {
  const { checks, said, stdout } = await doctor(scratch(), { ...github.appEnv, REDIS_URL }, [
    "--only",
    "app",
  ]);
  expect(stdout).not.toContain("hunter");
  const statuses = checks.filter(({ name }) => name === "queue").map(({ status }) => status);
  return `${statuses.join()}: ${said("queue")}`;
}

test("Redis is judged by its settings and password, and left empty", async () => {
  const server = await startRedis();
  const address = `127.0.0.1:${server.port}`;
  const admin = new Redis(`redis://${address}`);
  try {
    expect(await queueAt(`redis://${address}`)).toMatch(/^pass:/);
    expect(await queueAt(`redis://${address}/99`)).toMatch(/^fail:.*out of range/);
    await admin.config(
      "SET",
      "maxmemory-policy",
      "allkeys-lru",
      "appendonly",
      "no",
      "requirepass",
      "hunter2",
    );
    expect(await queueAt(`redis://:hunter2@${address}`)).toMatch(/^fail,warn:.*noeviction.*appendonly yes/s);
    expect(await queueAt(`redis://:hunter3@${address}`)).toMatch(/^fail:.*password in REDIS_URL/);
    expect(await queueAt(`redis://:hunter/2@${address}`)).toMatch(/^fail:.*Percent-encode/);
    expect(await admin.dbsize()).toBe(0);
  } finally {
    admin.disconnect();
    await server.stop();
  }
});

test("cluster mode fails", async () => {
  const [port, busPort] = [await freePort(), await freePort()];
  const flags = `--bind 127.0.0.1 --port ${port} --cluster-enabled yes --cluster-port ${busPort} --appendonly yes`;
  const server = spawn("redis-server", flags.split(" "), { cwd: scratch("redis") });
  try {
    let output = "";
    server.stdout.on("data", (chunk) => (output += chunk));
    await until(() => output.includes("Ready to accept connections"), "Redis to start");
    expect(await queueAt(`redis://127.0.0.1:${port}/1`)).toMatch(/^fail:.*cluster mode/);
  } finally {
    server.kill("SIGKILL");
  }
});
