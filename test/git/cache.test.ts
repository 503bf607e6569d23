import { randomBytes } from "node:crypto";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { RepositoryCache } from "../../src/git/cache.js";
import { Git } from "../../src/git/run.js";
import { until } from "../support/app.js";
import { PLAIN_GIT, Repo } from "../support/repo.js";
import { scratch } from "../support/scratch.js";

const source = Repo.create({ "noise.bin": randomBytes(400_000) });
const loan = (id) => ({
  id,
  owner: "1",
  remote: { url: source.dir, token: "unused", serverUrl: "http://127.0.0.1:1" },
});
const fetchAll = (mirror) => mirror.fetch(["+refs/heads/*:refs/heads/*"]);
const held = (dir) => readdirSync(join(dir, "repositories-v1")).sort();

test("the least recently used repository is evicted, and never one in use", async () => {
  const dir = scratch();
  const cache = new RepositoryCache(dir, 1_000_000);
  for (const id of [1, 2, 1, 3]) await cache.use(loan(id), fetchAll);
  expect(held(dir)).toEqual(["1", "3"]);
  await cache.use(loan(1), async () => {
    for (const id of [4, 5]) await new RepositoryCache(dir, 1_000_000).use(loan(id), fetchAll);
  });
  expect(held(dir)).toEqual(["1", "5"]);
});

test("many jobs can fetch one repository at once", async () => {
  const cache = new RepositoryCache(scratch(), 2 ** 30);
  const refs = await Promise.all([1, 2, 3, 4, 5, 6].map(() => cache.use(loan(1), fetchAll)));
  expect(refs.map((all) => all.get("refs/heads/main"))).toEqual(Array(6).fill(source.oid("main")));
});

test("a full disk is named, and room is made", async () => {
  const dir = scratch();
  const cache = new RepositoryCache(dir, 2 ** 30);
  await cache.use(loan(1), fetchAll);
  const writeToFullDisk = async (mirror) => {
    await fetchAll(mirror);
    return mirror.repository.git.bytes(["archive", "--output=/dev/full", "main"]);
  };
  await expect(cache.use(loan(2), writeToFullDisk)).rejects.toMatchObject({ code: "disk-full" });
  expect(held(dir)).toEqual(["2"]);
});

test("git and its children die at the deadline, and with their job", async () => {
  const hang = ["-c", "alias.hang=!echo $$ >&2; exec sleep 600", "hang"];
  const git = new Git({ cwd: source.dir, env: PLAIN_GIT });
  await expect(git.bytes(hang, { deadlineMs: 200 })).rejects.toThrow("no answer within 0.2 s");

  const controller = new AbortController();
  let child;
  const onStderr = (text) => {
    child = Number(text);
    controller.abort(new Error("Job ended"));
  };
  await expect(git.with({ signal: controller.signal }).bytes(hang, { onStderr })).rejects.toThrow(
    "Job ended",
  );
  await until(() => !/^[RS]/.test(source.shell([`ps -o stat= -p ${child}`]).stdout), "the child to die");
});
