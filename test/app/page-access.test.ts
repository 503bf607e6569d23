import { beforeAll, expect, test } from "@jest/globals";
import { addressOf, RateLimit } from "../../src/app/page/rate-limit.js";
import { until } from "../support/app.js";
import { Repo } from "../support/repo.js";
import { pagePath, startWithPage, Visitor } from "../support/visitor.js";
import { useWorld } from "../support/world.js";

const world = useWorld({ THREEDOT_PAGE: "on" });
const READS = ["", "/lines", "/state"];
const WRITES = ["/comments", "/replies", "/review"];

let repo, maintainer, stranger;
beforeAll(async () => {
  repo = Repo.create({ "a.js": "before();\n" });
  repo.commit("Edit", { "a.js": "privateCode();\n" });
  maintainer = await Visitor.signedIn(world.app);
  stranger = await Visitor.signedIn(world.app, "stranger");
});

/** What each route answers, in all that does not change from one request to the next. */
async function answersAt(visitor, path) {
  const answers = await Promise.all([
    ...READS.map((rest) => visitor.get(path + rest)),
    ...WRITES.map((rest) => visitor.post(path + rest, { body: "Text" })),
  ]);
  const steady = (value) => value.replace(/(state|code_challenge|sign-in-[\w-]+)=[^&;]+/g, "");
  return answers.map(({ status, text, headers }) => ({
    ...{ status, text },
    headers: [...headers].filter(([name]) => name !== "date").map((pair) => steady(pair.join(": "))),
  }));
}
const statusOf = async (visitor, pull) => (await visitor.get(`${pagePath(pull)}/state`)).status;

test("with no session, every route answers alike whether or not the pull request exists", async () => {
  const before = world.github.requests.length;
  const real = await answersAt(new Visitor(world.app), pagePath(world.host(repo)));
  expect(real.map(({ status }) => status)).toEqual([302, 401, 401, 401, 401, 401]);
  expect(await answersAt(new Visitor(world.app), "/example/none/pull/1")).toEqual(real);
  expect(world.github.requests.slice(before).filter(({ path }) => path.includes("/repos/"))).toEqual([]);
});

test("no access, no such pull request and no installation are the same 404 on every route", async () => {
  const pull = world.host(repo);
  const uninstalled = world.host(repo, {}, { installation: null });
  uninstalled.repo.isPublic = true;
  const suspended = world.host(repo, {}, { installation: 2 });
  world.github.appSettings = { installations: [{ id: 2, suspended: true }] };
  // What another person was shown a moment ago must not matter.
  expect(await statusOf(maintainer, pull)).toBe(200);

  const denied = await answersAt(stranger, pagePath(pull));
  expect(denied.map(({ status }) => status)).toEqual(Array(6).fill(404));
  expect(denied[0].text).toContain("revoke this App");
  const absent = ["/example/none/pull/1", `${pagePath(pull)}9`, pagePath(uninstalled), pagePath(suspended)];
  for (const path of absent) expect(await answersAt(maintainer, path)).toEqual(denied);
  world.failNext(
    "pulls/get",
    { status: 403, message: "Resource protected by organization SAML enforcement." },
    6,
  );
  expect(await answersAt(maintainer, pagePath(pull))).toEqual(denied);
  expect(world.github.writes).toEqual([]);
});

test("access follows GitHub's answer from one request to the next", async () => {
  const pull = world.host(repo);
  pull.repo.readers.add("stranger");
  expect(await statusOf(stranger, pull)).toBe(200);
  pull.repo.readers.delete("stranger");
  expect(await statusOf(stranger, pull)).toBe(404);
  pull.repo.isPublic = true;
  expect(await statusOf(stranger, pull)).toBe(200);
  pull.repo.rename("renamed");
  expect((await stranger.get(`/${pull.repo.formerNames[0]}/pull/1/state`)).status).toBe(200);
});

test("when GitHub does not say, nobody is let in", async () => {
  const pull = world.host(repo);
  expect(await statusOf(maintainer, pull)).toBe(200);
  world.failNext("pulls/get", { drop: true }, 3);
  expect(await statusOf(maintainer, pull)).toBe(502);
  world.failNext("pulls/get", { status: 403, headers: { "retry-after": "17" } });
  const { status, headers } = await maintainer.get(pagePath(pull));
  expect([status, headers.get("retry-after")]).toEqual([429, "17"]);
});

test("a write from another site, or without the session's value, reaches no route", async () => {
  const path = `${pagePath(world.host(repo))}/review`;
  const verdict = { event: "APPROVE" };
  const before = world.github.requests.length;
  for (const [headers, code] of [
    [{ origin: "https://example.org" }, "other-site"],
    [{ origin: "null" }, "other-site"],
    [{ origin: undefined, "sec-fetch-site": "same-site" }, "other-site"],
    [{ "x-csrf-token": undefined }, "csrf"],
    [{ "x-csrf-token": stranger.csrf }, "csrf"],
  ])
    expect(await maintainer.post(path, verdict, headers)).toMatchObject({ status: 403, json: { code } });
  expect((await maintainer.post(path, verdict, { "content-type": "text/plain" })).status).toBe(415);
  expect((await maintainer.post(path, { body: "x".repeat(2 ** 20) })).status).toBe(413);
  const headers = { "content-type": "application/json", "x-csrf-token": maintainer.csrf };
  expect((await maintainer.request("POST", path, { headers, body: "{" })).status).toBe(400);
  expect(world.github.requests.slice(before)).toEqual([]);
});

test("every kind of answer has the security headers, and none has a token", async () => {
  const path = pagePath(world.host(repo));
  const page = await until(() => maintainer.get(path).then((answer) => answer.status === 200 && answer));
  expect(page.text).toContain("privateCode");
  const others = [maintainer.get(`${path}/state`), stranger.get(path), new Visitor(world.app).get(path)];
  for (const { headers, text } of [page, ...(await Promise.all(others))]) {
    expect(Object.fromEntries(headers)).toMatchObject({
      "cache-control": "no-store",
      "x-content-type-options": "nosniff",
      "content-security-policy": expect.stringMatching(/^default-src 'none';.*frame-ancestors 'none'/),
    });
    expect(headers.get("content-security-policy")).not.toContain("unsafe");
    expect(text + [...headers].join()).not.toMatch(/gh[urs]_/);
  }
});

test("the rate limit is for each person and each address, and webhooks go on", async () => {
  const app = await startWithPage(world.github, { THREEDOT_PAGE_REQUESTS_PER_MINUTE: "5" });
  world.github.webhookUrls = new Set([`${app.url}/api/github/webhooks`]);
  try {
    const [busy, calm] = [await Visitor.signedIn(app), await Visitor.signedIn(app, "calm")];
    const burst = async (visitor, headers = {}) => {
      const answers = await Promise.all(Array.from({ length: 8 }, () => visitor.get("/a/b/pull/1", headers)));
      const refused = answers.filter(({ status }) => status === 429);
      for (const { headers } of refused) expect(Number(headers.get("retry-after"))).toBeGreaterThan(0);
      return answers.length - refused.length;
    };
    // Signing in took four of this address's requests.
    expect(await burst(busy)).toBe(5);
    expect(await burst(new Visitor(app))).toBe(1);
    expect(await burst(new Visitor(app), { "x-forwarded-for": "203.0.113.7" })).toBe(5);
    expect(await burst(calm)).toBe(5);
    expect(await world.host(repo).deliver("opened")).toBe(200);

    // A copy of the cookie, used elsewhere, cannot block the way out.
    for (let sent = 0; sent < 6; sent++)
      await busy.get("/auth/sign-out", { "x-forwarded-for": "203.0.113.7" });
    expect((await busy.post("/auth/sign-out")).json).toEqual({ signedOut: true });
  } finally {
    await app.stop("SIGKILL");
  }
});

test("one visitor's slow requests leave room for others", async () => {
  const limit = new RateLimit(1000);
  let finish;
  const slow = new Promise((resolve) => (finish = resolve));
  const running = Array.from({ length: 32 }, () => limit.run("slow", () => slow));
  await expect(limit.run("slow", async () => "done")).rejects.toMatchObject({ status: 429 });
  expect(await limit.run("other", async () => "done")).toBe("done");
  finish("done");
  await Promise.all(running);
  expect(await limit.run("slow", async () => "done")).toBe("done");
});

test.each([
  ["203.0.113.7", "198.51.100.1", "203.0.113.7"],
  ["::ffff:10.0.0.1", "198.51.100.1, 203.0.113.7, 10.0.0.2", "203.0.113.7"],
  ["::1", "nonsense", "::1"],
])("a request from %s, forwarded for %s, counts for %s", (remoteAddress, forwarded, address) => {
  expect(addressOf({ socket: { remoteAddress }, headers: { "x-forwarded-for": forwarded } })).toBe(address);
});
