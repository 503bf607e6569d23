// The full fault run. Usage: npm run faults -- [sqlite | redis] [SEED]
import { faultRun } from "../test/support/fault-run.js";
import { startRedis } from "../test/support/redis.js";

const [backEnd = "sqlite", seed = "1"] = process.argv.slice(2);
const redis = backEnd === "redis" ? await startRedis() : undefined;
const result = await faultRun({
  pulls: 100,
  deliveries: 1000,
  kills: 3,
  seed: Number(seed),
  redisUrl: redis?.newUrl(),
});
await redis?.stop();
console.log(result);
process.exitCode = result.problems.length > 0 ? 1 : 0;
