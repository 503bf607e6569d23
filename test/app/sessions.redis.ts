import { afterAll, expect, test } from "@jest/globals";
import { expectSessionsToEnd } from "../support/ending-sessions.js";
import { LocalGitHub } from "../support/github/index.js";
import { startRedis } from "../support/redis.js";
import { startWithPage, Visitor } from "../support/visitor.js";

let redis, github;
const apps = [];
afterAll(async () => {
  await Promise.all(apps.map((app) => app.stop("SIGKILL")));
  await Promise.all([redis.stop(), github.stop()]);
});

test("two machines share sign-ins and their ends, and let nobody in but anyone out while Redis is down", async () => {
  [redis, github] = await Promise.all([startRedis(), LocalGitHub.start()]);
  const env = { REDIS_URL: redis.newUrl(), THREEDOT_PUBLIC_URL: "https://threedot.example.com" };
  apps.push(...(await Promise.all([startWithPage(github, env), startWithPage(github, env)])));
  await expectSessionsToEnd(github, apps[0], apps[1]);

  const beginner = new Visitor(apps[0]);
  const callback = await beginner.authorize("maintainer");
  const visitor = beginner.copy(apps[1]);
  expect((await visitor.get(callback)).status).toBe(302);

  github.intercept = undefined;
  const leaver = await Visitor.signedIn(apps[0], "leaver");
  await redis.stop();
  expect((await visitor.get("/example/none/pull/1")).status).toBe(500);
  expect((await leaver.get("/auth/sign-out")).text).toContain("You are signed in as leaver.");
  expect((await leaver.post("/auth/sign-out")).json).toEqual({ signedOut: true });
  expect(github.oauth.tokensOf("leaver")).toEqual([]);
});
