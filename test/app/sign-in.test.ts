import { describe, expect, test } from "@jest/globals";
import { readPageConfig } from "../../src/app/config.js";
import { until } from "../support/app.js";
import { expectSessionsToEnd } from "../support/ending-sessions.js";
import { Visitor } from "../support/visitor.js";
import { useWorld } from "../support/world.js";

const BASE = "https://threedot.example.com/review";
const SESSION = "__Host-threedot-session";
/** With a session it is a 404, and with none a redirect. */
const PAGE = "/example/none/pull/7";
const world = useWorld({ THREEDOT_PAGE: "on", THREEDOT_PUBLIC_URL: `${BASE}/`, LOG_LEVEL: "trace" });

async function expectRefused(visitor, callback, status, words) {
  const answer = await visitor.get(callback);
  expect([answer.status, answer.headers.get("location")]).toEqual([status, null]);
  expect(answer.text).toContain(words);
  expect(visitor.cookies.has(SESSION)).toBe(false);
  return answer;
}

describe("settings", () => {
  const env = { THREEDOT_PUBLIC_URL: BASE, GITHUB_CLIENT_ID: "id", GITHUB_CLIENT_SECRET: "secret" };

  test("credentials alone do not turn the page on", () => {
    expect(readPageConfig(env)).toBeUndefined();
  });

  test.each([
    ...Object.keys(env).map((name) => [{ [name]: " " }, `${name} is missing`]),
    [{ THREEDOT_PAGE: "yes" }, "Set it to on or off"],
    [{ THREEDOT_PUBLIC_URL: "example.com" }, "is not a web address"],
    [{ THREEDOT_PUBLIC_URL: `${BASE}?a` }, "may not have a password, a query"],
  ])("%j is refused", (change, words) => {
    expect(() => readPageConfig({ ...env, THREEDOT_PAGE: "on", ...change })).toThrow(words);
  });
});

test.each(["", "/review"])("a sign-in from behind the prefix '%s' returns to its page", async (prefix) => {
  const visitor = new Visitor(world.app);
  const asked = new URL((await visitor.get(prefix + PAGE)).headers.get("location"));
  expect(asked.origin + asked.pathname).toBe(`${world.github.url}/login/oauth/authorize`);
  expect(asked.searchParams.get("code_challenge_method")).toBe("S256");

  const callback = await visitor.authorize("maintainer", { path: `${prefix}${PAGE}?since=last` });
  const { headers } = await visitor.get(`${callback.replace("/review", prefix)}&return_to=//example.org`);
  expect(headers.get("location")).toBe(`${BASE}${PAGE}?since=last`);
  const [cookie, ...attributes] = headers.get("set-cookie").split("; ");
  expect(cookie).toMatch(new RegExp(`^${SESSION}=v1\\.`));
  expect(attributes.sort()).toEqual(["HttpOnly", "Max-Age=28800", "Path=/", "SameSite=Lax", "Secure"]);
  expect((await visitor.get(prefix + PAGE)).status).toBe(404);
});

test.each(["//example.org/pull/1", "/%2Fexample.org/a/pull/1", "/a/b%0D%0Ac/pull/1", "/a/b/pull/0"])(
  "%s begins no sign-in",
  async (path) => expect((await new Visitor(world.app).get(path)).status).toBe(404),
);

test("two tabs sign in side by side", async () => {
  const visitor = new Visitor(world.app);
  const callbacks = [await visitor.authorize("maintainer"), await visitor.authorize("maintainer")];
  for (const callback of callbacks) expect((await visitor.get(callback)).status).toBe(302);
});

test("tabs that open together, before any has a cookie, all sign in", async () => {
  const tabs = [new Visitor(world.app), new Visitor(world.app)];
  const callbacks = await Promise.all(tabs.map((tab) => tab.authorize("maintainer")));
  const visitor = new Visitor(world.app);
  visitor.cookies = new Map(tabs.flatMap((tab) => [...tab.cookies]));
  // A later tab adds no cookie.
  callbacks.push(await visitor.authorize("maintainer"));
  expect(visitor.cookies.size).toBe(2);
  for (const callback of callbacks) expect((await visitor.get(callback)).status).toBe(302);
});

test("a callback needs its own state, in the browser that began, and works once", async () => {
  const [visitor, other] = [new Visitor(world.app), new Visitor(world.app)];
  const callback = await visitor.authorize("maintainer");
  await expectRefused(other, callback, 400, "blocks cookies");
  const others = await other.authorize("maintainer");
  await expectRefused(other, callback, 400, "another browser");
  await expectRefused(visitor, callback.replace(/&state=.*/, ""), 400, "did not begin here");
  await expectRefused(visitor, callback.replace(/.{8}$/, "AAAAAAAA"), 400, "did not begin here");
  // The state is good, but its verifier is not that of this code.
  const swapped = callback.replace(/code=\w+/, /code=\w+/.exec(others)[0]);
  await expectRefused(visitor, swapped, 400, "used already");

  const replaying = visitor.copy();
  expect((await visitor.get(callback)).status).toBe(302);
  await expectRefused(replaying, callback, 400, "used already");
});

test("a refusal at GitHub ends in a page with a way back", async () => {
  const visitor = new Visitor(world.app);
  const cancelled = await visitor.authorize("maintainer", { path: PAGE, agree: false });
  const { text } = await expectRefused(visitor, cancelled, 403, "You cancelled");
  expect(text).toContain(`<a href="${BASE}${PAGE}">Try again</a>`);
  await expectRefused(visitor, cancelled.replace("access_denied", "Call+this+number"), 400, "unknown");

  world.failNext("oauth", { status: 503 });
  await expectRefused(visitor, await visitor.authorize("maintainer"), 502, "did not complete");

  const { oauth } = world.github;
  const { clientSecret } = oauth;
  oauth.clientSecret = "replaced";
  const answer = await visitor.get(await visitor.authorize("maintainer"));
  oauth.clientSecret = clientSecret;
  expect([answer.status, answer.text]).toEqual([502, expect.stringContaining("GITHUB_CLIENT_SECRET")]);
});

test("a cookie that is altered, of another version or sealed for another use is no session", async () => {
  const visitor = await Visitor.signedIn(world.app);
  const sealed = visitor.cookies.get(SESSION);
  const state = /state=(.*)/.exec(await new Visitor(world.app).authorize("maintainer"))[1];
  for (const value of [sealed.replace(/.{8}$/, "AAAAAAAA"), sealed.replace("v1", "v2"), state, "v1.%", "v1."])
    expect((await visitor.get(PAGE, { cookie: `${SESSION}=${value}` })).status).toBe(302);
  expect((await visitor.get(PAGE, { cookie: `threedot-session=${sealed}` })).status).toBe(302);
});

test("a session ends with its token's life, or after eight hours, and a script is not redirected", async () => {
  const { oauth, tokens } = world.github;
  const visitor = new Visitor(world.app);
  const signIn = async (seconds) => {
    oauth.tokenSeconds = seconds;
    visitor.cookies.clear();
    const { headers } = await visitor.get(await visitor.authorize("brief"));
    oauth.tokenSeconds = 8 * 3600;
    return headers.get("set-cookie");
  };
  expect(await signIn(undefined)).toContain("Max-Age=28800");

  // GitHub goes on taking the token, and this visitor on sending the cookie.
  const issue = tokens.set.bind(tokens);
  tokens.set = (token, actor) => issue(token, Object.assign(actor, { expiresAt: Infinity }));
  expect(await signIn(1)).toContain("Max-Age=1;");
  delete tokens.set;
  await until(async () => (await visitor.get(PAGE)).status === 302, "the session to expire", 5000);
  for (const headers of [{ accept: "application/json" }, { "sec-fetch-dest": "empty" }])
    expect(await visitor.get(PAGE, headers)).toMatchObject({ status: 401, json: { code: "signed-out" } });
});

test("a token that GitHub no longer takes ends the session, with no webhook", async () => {
  const visitor = await Visitor.signedIn(world.app, "quiet");
  world.github.oauth.revoke("quiet");
  expect((await visitor.get(PAGE, { accept: "application/json" })).status).toBe(401);
  expect((await visitor.get(PAGE)).status).toBe(302);
});

test("signing out takes the page's own form, clears the cookie and revokes the token", async () => {
  const visitor = await Visitor.signedIn(world.app, "leaver");
  const submit = (csrf, origin = "https://threedot.example.com") =>
    visitor.request("POST", "/auth/sign-out", { headers: { origin }, body: new URLSearchParams({ csrf }) });
  expect((await submit("wrong")).status).toBe(403);
  expect((await submit(visitor.csrf, "https://other.example.com")).status).toBe(403);
  expect(world.github.oauth.tokensOf("leaver")).toHaveLength(1);

  expect((await submit(visitor.csrf)).text).toContain("Signed out");
  expect(visitor.cookies.has(SESSION)).toBe(false);
  expect(world.github.oauth.tokensOf("leaver")).toEqual([]);
});

test("the log has no token, code, cookie or CSRF value, at any level", async () => {
  const visitor = new Visitor(world.app);
  const callback = await visitor.authorize("logged");
  await visitor.get(callback);
  const { csrf, cookies } = await Visitor.signedIn(world.app).then(async (writer) => {
    await writer.post("/auth/sign-out");
    return writer;
  });
  world.failNext("pulls/get", { status: 500 });
  expect((await visitor.get("/example/logged/pull/1")).status).toBe(502);
  await until(() => world.app.output.includes("/example/logged/pull/1 502"));
  const secrets = [/code=(\w+)/.exec(callback)[1], csrf, ...cookies.values(), ...visitor.cookies.values()];
  for (const secret of ["ghu_", "ghr_", "v1.ey", world.github.oauth.clientSecret, ...secrets])
    expect(world.app.output).not.toContain(secret);
});

test("signing out and revoking end copies of a session too, for good", async () => {
  const { github, app } = world;
  await expectSessionsToEnd(github, app, app, () => app.stop().then(() => app.start()));
});

test("with the page off, a session opens nothing", async () => {
  const visitor = await Visitor.signedIn(world.app);
  await world.app.stop();
  world.app.env.THREEDOT_PAGE = undefined;
  await world.app.start();
  for (const path of [PAGE, "/auth/callback", "/auth/sign-out"])
    expect(await visitor.get(path)).toMatchObject({ status: 404, text: "" });
});
