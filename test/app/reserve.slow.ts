import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { until } from "../support/app.js";
import { Clock, watchQueue } from "../support/clock.js";
import { LocalGitHub } from "../support/github/index.js";
import { Quota } from "../support/github/quota.js";
import { edited, lines, Repo } from "../support/repo.js";
import { pagePath, startWithPage, Visitor } from "../support/visitor.js";
import { summaryOf } from "../support/world.js";

const HOUR_MS = 3_600_000;
const LIMIT = 120;
const text = lines(20);

let clock, github, app, nextJobAt;
beforeAll(async () => {
  clock = new Clock(2 * HOUR_MS);
  github = await LocalGitHub.start();
  github.quota = new Quota(LIMIT);
  app = await startWithPage(github, clock.env);
  nextJobAt = watchQueue(app);
});
afterAll(async () => {
  await app.stop();
  clock.stop();
  await github.stop();
});

const logged = (msg, kind) => app.logs.filter((line) => line.msg === msg && line.kind === kind);

async function passReset() {
  // A job is logged as postponed before it is put back, and its wait counts from then.
  await until(() => nextJobAt() > Date.now() + HOUR_MS / 2, "every job to wait for the reset");
  clock.skip(HOUR_MS);
  await app.idle();
}

test("background work and the page leave a reserve for a new pull request and a command, until the reset", async () => {
  const repo = Repo.create({ "a.js": text });
  repo.commit("Mine", { "a.js": edited(text, { 5: "mine();" }) });
  const hosted = github.addRepo(repo.dir);
  const first = hosted.openPull();
  await first.deliver("opened");
  await app.idle();

  // Each takes a request to learn that no pull request is based on it.
  const after = first.headOid;
  for (let branch = 0; branch < LIMIT; branch++)
    await hosted.deliver("push", { ref: `refs/heads/other-${branch}`, after, deleted: false });
  const ended = () => logged("job done", "base").length + logged("job postponed", "base").length;
  await until(() => ended() === LIMIT, "the quota to run down");
  repo.commitOn("main", "Clash", { "a.js": edited(text, { 5: "theirs();" }) });
  hosted.push("main");
  await hosted.deliverPush("main");
  await until(() => ended() === LIMIT + 1, "the push to be postponed");
  expect(summaryOf(first)).not.toContain("**conflicts**");

  const reader = await Visitor.signedIn(app);
  const { used } = github.quota.hourOf(1, "core");
  const unmade = hosted.openPull({ fork: "contributor", draft: true });
  const refusal = await until(async () => {
    const answer = await reader.get(pagePath(unmade));
    return answer.status >= 400 && answer;
  }, "the page to be refused");
  expect(refusal).toMatchObject({ status: 503, text: expect.stringContaining("kept for reviews") });
  expect(Number(refusal.headers.get("retry-after"))).toBeGreaterThan(60);
  expect(github.quota.hourOf(1, "core").used).toBe(used);

  repo.on("second", () => repo.commit("Second", { "b.js": "second();\n" }), "main");
  const second = hosted.openPull({ head: "second" });
  await second.deliver("opened");
  await until(() => logged("job done", "review").length === 2, "the new pull request's review");
  await second.deliverComment(second.addComment("maintainer", "/threedot help"));
  await until(() => logged("job done", "command").length === 1, "the command");
  expect([second.summaries.length, second.checks.length, second.comments.length]).toEqual([1, 1, 3]);
  expect([...logged("job postponed", "review"), ...logged("job postponed", "command")]).toEqual([]);
  expect(summaryOf(first)).not.toContain("**conflicts**");

  await passReset();
  expect(summaryOf(first)).toContain("**conflicts**");
  expect(logged("job done", "base")).toHaveLength(LIMIT + 1);
  expect((await reader.get(pagePath(first))).status).toBeLessThan(400);
  expect(github.quota.refusals).toBe(0);
}, 300_000);

test("a quota that something else has spent is refused once, and the review follows the reset", async () => {
  const repo = Repo.create();
  repo.commit("Mine", { "a.js": text });
  const pull = github.addRepo(repo.dir, { installation: 2 }).openPull();
  github.quota.hourOf(2, "core").used = LIMIT;
  await pull.deliver("opened");
  await until(() => logged("job postponed", "review").length === 1, "the refusal");
  await passReset();
  expect([github.quota.refusals, pull.summaries.length]).toEqual([1, 1]);
});
