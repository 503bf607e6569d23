import { randomUUID } from "node:crypto";
import type { Redis } from "ioredis";
import type { Ledger } from "./queue.js";

/** Each budget is a sorted set of its uses, scored by when they stop counting. */
const SPEND = `
  local now, wait = tonumber(ARGV[1]), 0
  for index, key in ipairs(KEYS) do
    redis.call("ZREMRANGEBYSCORE", key, 0, now)
    local place = -tonumber(ARGV[2 * index + 1])
    if redis.call("ZCARD", key) >= -place then
      wait = math.max(wait, redis.call("ZRANGE", key, place, place, "WITHSCORES")[2] - now)
    end
  end
  if wait > 0 then return wait end
  for index, key in ipairs(KEYS) do
    redis.call("ZADD", key, now + ARGV[2 * index + 2], ARGV[2])
    redis.call("PEXPIRE", key, ARGV[2 * index + 2])
  end
  return 0`;

export function redisLedger(redis: Redis, prefix: string): Ledger {
  return {
    async get(key) {
      const value = await redis.get(`${prefix}:fact:${key}`);
      return value === null ? undefined : Number(value);
    },
    async set(key, value, ttlMs) {
      await redis.set(`${prefix}:fact:${key}`, value, "PX", Math.ceil(ttlMs));
    },
    async spend(budgets) {
      const keys = budgets.map(({ key }) => `${prefix}:uses:${key}`);
      const limits = budgets.flatMap(({ most, windowMs }) => [most, windowMs]);
      return Number(await redis.eval(SPEND, keys.length, ...keys, Date.now(), randomUUID(), ...limits));
    },
  };
}
