// The full fault run. Usage: npm run faults -- [sqlite | redis] [SEED] [--deliveries N] [--pushes N]
import { parseArgs } from "node:util";
import { faultRun } from "../test/support/fault-run.js";
import { startRedis } from "../test/support/redis.js";

const PULLS = 100;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { deliveries: { type: "string", default: "10000" }, pushes: { type: "string", default: "1000" } },
});
const [backEnd = "sqlite", seedText = "1"] = positionals;
const [seed, deliveries, pushes] = [seedText, values.deliveries, values.pushes].map(Number);
const areCounts = [seed, deliveries, pushes].every((number) => Number.isInteger(number) && number >= 0);
if (!["sqlite", "redis"].includes(backEnd) || !areCounts || deliveries < PULLS + pushes) {
  console.error(
    `Usage: npm run faults -- [sqlite | redis] [SEED] [--deliveries N] [--pushes N]\nThe numbers are whole, and deliveries must cover ${PULLS} pull requests and the pushes.`,
  );
  process.exit(2);
}

const redis = backEnd === "redis" ? await startRedis() : undefined;
const result = await faultRun({
  pulls: PULLS,
  deliveries,
  kills: 3,
  seed,
  pushShare: pushes / (deliveries - PULLS),
  pauseMs: 10,
  redisUrl: redis?.newUrl(),
});
await redis?.stop();
console.log({ ...result, seconds: Math.round(process.uptime()) });
process.exitCode = result.problems.length > 0 ? 1 : 0;
