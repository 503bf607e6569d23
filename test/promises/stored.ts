// Writes down, and puts back, what a release leaves on GitHub, on disk and in Redis.
import { isUtf8 } from "node:buffer";
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gunzipSync, gzipSync } from "node:zlib";
import { Redis } from "ioredis";

export const FIXTURES = fileURLToPath(new URL("fixtures", import.meta.url));
export const COMMENTS = fileURLToPath(new URL("comments", import.meta.url));
/** Stands for the local GitHub, whose port changes. */
export const SERVER = "https://github.example.com";

/** The commits that have a fixture of this name. */
export const releasesWith = (name) =>
  readdirSync(FIXTURES).filter((release) => existsSync(join(FIXTURES, release, `${name}.json`)));

export function readFixture(release, name, serverUrl = SERVER) {
  return JSON.parse(
    readFileSync(join(FIXTURES, release, `${name}.json`), "utf8").replaceAll(SERVER, serverUrl),
  );
}

export function dumpGitHub(repo) {
  const pulls = repo.pulls.map(({ head, heads, comments, lineComments, reviews }) => ({
    ...{ head, heads, comments, lineComments, reviews },
  }));
  const state = { id: repo.id, lastId: repo.github.lastId, pulls, checks: repo.checks };
  return JSON.parse(JSON.stringify(state).replaceAll(repo.github.url, SERVER));
}

export function restoreGitHub(github, source, { id, lastId, pulls, checks }) {
  const repo = Object.assign(github.addRepo(source), { id, checks });
  for (const state of pulls)
    Object.assign(repo.openPull({ head: state.head, revision: state.heads.at(-1) }), state);
  github.lastId = lastId;
  return repo;
}

/** Each path under `dir` that `wanted` matches, with its text, its compressed bytes, or null for a folder. */
export function dumpFolder(dir, wanted = /./) {
  const contentOf = (path) => {
    if (statSync(path).isDirectory()) return null;
    const bytes = readFileSync(path);
    return isUtf8(bytes) && !bytes.includes(0)
      ? bytes.toString()
      : { gzip: gzipSync(bytes).toString("base64") };
  };
  const names = readdirSync(dir, { recursive: true }).filter((name) => wanted.test(name));
  return Object.fromEntries(names.sort().map((name) => [name, contentOf(join(dir, name))]));
}

export const bytesOf = (content) =>
  content.gzip ? gunzipSync(Buffer.from(content.gzip, "base64")) : Buffer.from(content);

export function restoreFolder(dir, entries) {
  for (const [name, content] of Object.entries(entries)) {
    if (content === null) mkdirSync(join(dir, name));
    else writeFileSync(join(dir, name), bytesOf(content));
  }
}

/** By type, not with DUMP, whose format an older Redis refuses. */
const TYPES = {
  string: { read: ["GET"], write: (value) => [["SET", value]] },
  hash: { read: ["HGETALL"], write: (fields) => [["HSET", ...fields]] },
  list: { read: ["LRANGE", 0, -1], write: (items) => [["RPUSH", ...items]] },
  set: { read: ["SMEMBERS"], write: (members) => [["SADD", ...members]] },
  zset: { read: ["ZRANGE", 0, -1, "WITHSCORES"], write: (pairs) => [["ZADD", ...pairs.toReversed()]] },
  stream: {
    read: ["XRANGE", "-", "+"],
    write: (entries) => entries.map(([id, fields]) => ["XADD", id, ...fields]),
  },
};

async function withRedis(url, work) {
  const redis = new Redis(url);
  const call = (key, [command, ...args]) => redis.call(command, key, ...args);
  return work(redis, call).finally(() => redis.disconnect());
}

export function dumpRedis(url) {
  return withRedis(url, async (redis, call) => {
    const keys = [];
    for (const key of (await redis.keys("*")).sort()) {
      const [type, ttlMs] = await Promise.all([redis.type(key), redis.pttl(key)]);
      if (type in TYPES) keys.push({ key, type, ttlMs, value: await call(key, TYPES[type].read) });
      else if (type !== "none") throw new Error(`${key} is a ${type}. Add that type to TYPES.`);
    }
    return keys;
  });
}

export function restoreRedis(url, keys) {
  return withRedis(url, async (redis, call) => {
    for (const { key, type, ttlMs, value } of keys) {
      for (const command of TYPES[type].write(value)) await call(key, command);
      if (ttlMs >= 0) await redis.pexpire(key, ttlMs);
    }
  });
}
