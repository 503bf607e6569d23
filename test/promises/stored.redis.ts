import { test } from "@jest/globals";
import { App } from "../support/app.js";
import { LocalGitHub } from "../support/github/index.js";
import { startRedis } from "../support/redis.js";
import { readFixture, releasesWith, restoreRedis } from "./stored.js";
import { expectStrandedJobsDone, hostAsLeft } from "./upgrade.js";

test.each(releasesWith("redis"))("the jobs that %s left in Redis are done", async (release) => {
  const [github, redis] = await Promise.all([LocalGitHub.start(), startRedis()]);
  const app = new App(github, { REDIS_URL: redis.newUrl() });
  try {
    const { hosted } = hostAsLeft(github, release);
    await restoreRedis(app.env.REDIS_URL, readFixture(release, "redis"));
    await app.start();
    await expectStrandedJobsDone(app, hosted);
  } finally {
    await app.stop();
    await Promise.all([github.stop(), redis.stop()]);
  }
});
