import { codeOf, messageOf, ThreedotError } from "../../errors.js";
import { count, fail, failureOf, type Finding, pass, sentence, warn } from "./check.js";
import type { AppEnvironment } from "./environment.js";
import { hostOnly } from "./secrets.js";

/** BullMQ refuses anything older. */
const OLDEST_REDIS = 5;
const OR_SQLITE = "or unset it to use SQLite";

export function checkQueue(env: AppEnvironment, signal: AbortSignal): Promise<Finding | Finding[]> {
  const { redisUrl, dataDir } = env.read("REDIS_URL", "THREEDOT_DATA_DIR");
  return redisUrl ? checkRedis(redisUrl, signal) : checkSqlite(dataDir);
}

export function explainQueue({ variables: { REDIS_URL } }: AppEnvironment, error: unknown): Finding {
  if (!REDIS_URL || error instanceof ThreedotError) return failureOf(error, `Correct it, ${OR_SQLITE}.`);
  const refused = /^(NOAUTH|WRONGPASS|NOPERM)\b/.test(messageOf(error));
  return fail(
    `Redis at ${hostOnly(REDIS_URL)} cannot be used: ${sentence(messageOf(error) || codeOf(error))}`,
    refused ? "Correct the user and password in REDIS_URL." : `Start Redis, correct REDIS_URL, ${OR_SQLITE}.`,
  );
}

async function checkRedis(url: string, signal: AbortSignal): Promise<Finding | Finding[]> {
  // The client would take part of such a password for the host, look it up, and quote it in its error.
  if (!URL.canParse(url) || /^\w+:\/\/.*[/?#].*@/s.test(url))
    return fail("REDIS_URL is not a valid address.", "Percent-encode any / ? # or @ in its password.");
  const { probeRedis } = await import("../../app/queue/redis-probe.js");
  const { version, cluster, writable, evictionPolicy, appendOnly } = await probeRedis(url, signal);
  const redis = `Redis ${version} at ${hostOnly(url)}`;
  const findings = [
    parseInt(version) < OLDEST_REDIS && fail(`${redis} is too old.`, "Upgrade to Redis 6.2 or newer."),
    cluster &&
      fail(
        `${redis} is in cluster mode, which the queue cannot use.`,
        `Point REDIS_URL at a Redis that is not, ${OR_SQLITE}.`,
      ),
    !writable &&
      fail(`${redis} is a replica or a sentinel, which takes no jobs.`, "Point REDIS_URL at the primary."),
    evictionPolicy !== undefined &&
      evictionPolicy !== "noeviction" &&
      fail(
        `${redis} has the eviction policy ${evictionPolicy}, so it drops jobs when it is full.`,
        "Set maxmemory-policy noeviction in its configuration.",
      ),
    appendOnly === false &&
      warn(`${redis} loses recent jobs if it crashes.`, "Set appendonly yes in its configuration."),
  ].filter((finding) => finding !== false);
  return findings.length > 0 ? findings : pass(`${redis} answers, and suits the queue.`);
}

async function checkSqlite(dataDir: string): Promise<Finding> {
  const found = (await import("../../app/queue/sqlite-probe.js")).probeSqlite(dataDir);
  const { file } = found;
  switch (found.state) {
    case "absent":
      return pass("SQLite. The server will create its file in the data folder.");
    case "sound":
      return pass(`SQLite, with ${count(found.pending, "job")} pending in ${file}.`);
    case "newer":
      return fail(`${file} was written by a newer threedot.`, "Upgrade, or set another THREEDOT_DATA_DIR.");
    case "locked-out":
      return fail(
        `This user cannot write to the queue: ${sentence(found.cause)}`,
        "Run this as the server's user, or change the owner of the queue's files.",
      );
    case "damaged":
      return fail(
        `${file} cannot be read: ${sentence(found.cause)}`,
        "Stop the server and delete queue.sqlite with its -wal and -shm files. Only waiting jobs are lost.",
      );
  }
}
