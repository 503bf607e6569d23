import { randomBytes } from "node:crypto";
import { existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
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

test("on a disk that folds case, an old cache keeps Fix and fix apart, and no branch is a file", async () => {
  const origin = Repo.create();
  const [one, two, three] = ["1", "2", "3"].map((name) => origin.commit(name, { name }));
  origin.git("tag", "--annotate", "--message=Release", "v1", one);
  const setRefs = (refs) => {
    const lines = Object.entries(refs).map(([ref, oid]) => `${oid} refs/${ref}\n`);
    origin.write({ ".git/refs/heads": null, ".git/packed-refs": lines.join("") });
    return new Map(Object.entries(refs).map(([ref, oid]) => [`refs/${ref}`, oid]));
  };
  const dir = scratch();
  const gitDir = join(dir, "repositories-v1/1/repository.git");
  const fetch = (...refs) =>
    new RepositoryCache(dir, 2 ** 30).use(
      { ...loan(1), remote: { ...loan(1).remote, url: origin.dir } },
      (mirror) => mirror.fetch(refs.map((ref) => `+refs/${ref}:refs/${ref}`)),
    );
  setRefs({ "heads/fix": one, "heads/gone": one, "pull/1/head": one });
  await fetch("heads/*", "pull/1/head");
  const generation = readFileSync(join(gitDir, "generation"), "utf8");
  // This is how such a disk is recognised.
  if (!existsSync(join(gitDir, "CoNfIg"))) symlinkSync("config", join(gitDir, "CoNfIg"));

  const refs = setRefs({ "heads/Fix": two, "heads/fix": three, "heads/FIX/a": one, "pull/1/head": two });
  expect(await fetch("heads/*", "pull/1/head")).toEqual(refs);
  expect(readdirSync(join(gitDir, "refs/heads"))).toEqual([]);

  const fewer = setRefs({ "heads/Fix": three, "pull/1/head": two }).set("refs/tags/v1", origin.oid("v1"));
  expect(await fetch("heads/*", "tags/*")).toEqual(fewer);
  expect(new Repo(gitDir).tryGit("fsck", "--connectivity-only").status).toBe(0);
  expect(readFileSync(join(gitDir, "generation"), "utf8")).toBe(generation);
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
