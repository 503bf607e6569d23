import { once } from "node:events";
import { mkdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { afterEach, beforeEach, expect, test } from "@jest/globals";
import { parse } from "dotenv";
import { readSetup } from "../../src/app/config.js";
import { reachOf } from "../../src/app/registration/reach.js";
import { chooseWebhookAddress, webhookBesidePage } from "../../src/app/registration/webhook-address.js";
import { App, until } from "../support/app.js";
import { ROOT } from "../support/cli.js";
import { LocalGitHub } from "../support/github/index.js";
import { Repo } from "../support/repo.js";
import { scratch } from "../support/scratch.js";
import { LocalSmee } from "../support/smee.js";

const PUBLIC_URL = "https://threedot.example.com";
const HOOK = `${PUBLIC_URL}/api/github/webhooks`;
const CALLBACK = `${PUBLIC_URL}/auth/callback`;
/** Only the page is fetched with these, so nothing is sent there. */
const GITHUB_COM = { GHE_HOST: undefined, GHE_PROTOCOL: undefined };

let github, smee, app;
beforeEach(async () => void ([github, smee] = await Promise.all([LocalGitHub.start(), LocalSmee.start()])));
afterEach(async () => {
  await app?.stop();
  await Promise.all([github.stop(), smee.stop()]);
});

async function start(env = {}, files = {}) {
  app = await App.unregistered(github, env, files);
  github.internet.set(PUBLIC_URL, app.url);
}

const ENTITIES = { quot: '"', lt: "<", gt: ">", amp: "&", "#39": "'" };
const unescaped = (html) => html.replace(/&(#?\w+);/g, (_, name) => ENTITIES[name]);
const envFile = () => join(app.dataDir, ".env");
const visit = (url) => fetch(url, { redirect: "manual" });

async function openPage(headers = {}) {
  const html = await (await fetch(app.url, { headers })).text();
  const [, action, manifest] = /action="(.*?)".*?value="(.*?)"/s.exec(html)?.map(unescaped) ?? [];
  return { html, action, manifest: manifest && JSON.parse(manifest) };
}

function post(url, fields) {
  return fetch(url, { method: "POST", body: new URLSearchParams(fields), redirect: "manual" });
}

/** Goes through GitHub's pages, and gives the address to which they send the browser back. */
async function createApp(headers = {}) {
  const { action, manifest } = await openPage(headers);
  expect((await post(action, { manifest: JSON.stringify(manifest) })).status).toBe(200);
  const fields = { registration: String(github.registrations.length - 1), name: manifest.name };
  return (await post(`${github.url}/settings/apps`, fields)).headers.get("location");
}

async function expectReview() {
  const repo = Repo.create();
  repo.commit("Add", { "a.js": "a\n" });
  const pull = github.addRepo(repo.dir).openPull();
  expect(await pull.deliver("opened")).toBe(200);
  await until(() => pull.summaries.length === 1, "a summary", 30_000);
  return pull.summaries[0].body;
}

test("the same process registers, saves to .env, leads to installing and reviews", async () => {
  const before = `${readFileSync(`${ROOT}.env.example`, "utf8")}WEBHOOK_SECRET=development\nMINE="a # b" # kept`;
  await start({ THREEDOT_PUBLIC_URL: `${PUBLIC_URL}/`, GH_ORG: "example" }, { ".env": before });
  const answer = await visit(await createApp());
  expect(answer.headers.get("location")).toBe(`${github.url}/apps/${github.slug}/installations/new`);
  expect(github.registrations).toMatchObject([
    {
      owner: "example",
      manifest: { hook_attributes: { url: HOOK }, callback_urls: [CALLBACK], public: false },
    },
  ]);
  expect(await expectReview()).toContain(`](${PUBLIC_URL}/example/project-1/pull/1)`);
  expect(github.deliveries.map(({ event, status }) => `${event} ${status}`)).toEqual([
    "ping 200",
    "pull_request 200",
  ]);

  const saved = readFileSync(envFile(), "utf8");
  expect(parse(saved)).toMatchObject({
    ...github.appEnv,
    MINE: "a # b",
    THREEDOT_PUBLIC_URL: PUBLIC_URL,
    THREEDOT_PAGE: "on",
  });
  expect(saved.startsWith(before.replace("APP_ID=", "APP_ID=7"))).toBe(true);
  expect(statSync(envFile()).mode & 0o777).toBe(0o600);
  expect(app.output).not.toMatch(new RegExp(`${github.secret}|PRIVATE KEY|Unset`));

  expect(await app.stop()).toBe(0);
  await app.start();
  await expectReview();
});

test.each([
  ["at the address where it was opened", {}, "on"],
  ["but not turned on against the settings", { THREEDOT_PAGE: "off" }, undefined],
])("the page is set up %s", async (_, env, saved) => {
  await start(env, { "app.yml": "callback_urls: [https://mine.example.com/back]" });
  const headers = { "x-forwarded-host": "threedot.example.com", "x-forwarded-proto": "https" };
  const back = await createApp(headers);
  await fetch(back.replace(PUBLIC_URL, app.url), { headers, redirect: "manual" });
  expect(github.registrations[0].manifest.callback_urls).toEqual([CALLBACK, "https://mine.example.com/back"]);
  const { THREEDOT_PUBLIC_URL, THREEDOT_PAGE } = parse(readFileSync(envFile()));
  expect([THREEDOT_PUBLIC_URL, THREEDOT_PAGE]).toEqual([PUBLIC_URL, saved]);
});

test("with no public address a smee channel is made and followed, through bad messages and outages", async () => {
  github.acceptsPrivateHooks = true;
  await start({ THREEDOT_SMEE_URL: smee.url });
  const [channel] = smee.channels;
  await visit(await createApp());
  expect([...github.webhookUrls]).toEqual([channel]);
  expect(github.registrations[0].manifest.callback_urls).toBeUndefined();
  expect(readFileSync(envFile(), "utf8")).not.toContain("THREEDOT_P");
  await fetch(channel, { method: "POST" });
  await github.deliver("pull_request", { action: "opened" }, { secret: "guessed" });
  await until(() => app.logs.filter(({ msg }) => msg?.startsWith("dropped")).length === 2);
  await expectReview();

  smee.failures = 1;
  smee.server.closeAllConnections();
  await until(() => smee.failures === 0 && smee.listeners.size === 1);
  await expectReview();

  // Now from WEBHOOK_PROXY_URL, and with a smee server that is down at first.
  expect(await app.stop()).toBe(0);
  expect(parse(readFileSync(envFile())).WEBHOOK_PROXY_URL).toBe(channel);
  smee.failures = 1;
  await app.start();
  github.webhookUrls = new Set([channel]);
  await until(() => smee.failures === 0 && smee.listeners.size === 1);
  await expectReview();
  expect(app.output).not.toContain(channel);
});

test.each([
  ["NO_SMEE_SETUP is set", () => ({})],
  ["gave no channel", () => ((smee.failures = 1), { THREEDOT_SMEE_URL: smee.url })],
])("with no address as %s, it says what to do and offers no manifest", async (cause, env) => {
  await start({ ...GITHUB_COM, ...env() });
  const { html, manifest } = await openPage();
  for (const text of [html, app.output])
    expect(text).toMatch(new RegExp(`${cause}.*Set THREEDOT_PUBLIC_URL`));
  expect(manifest).toBeUndefined();

  const behindProxy = await openPage({
    "x-forwarded-host": "threedot.example.com",
    "x-forwarded-proto": "https",
  });
  expect(behindProxy).toMatchObject({
    action: expect.stringMatching(/^https:\/\/github\.com\/settings\/apps\/new\?state=\w{32}$/),
    manifest: { hook_attributes: { url: HOOK }, redirect_url: `${PUBLIC_URL}/probot/setup` },
  });
  expect(await app.stop()).toBe(0);
});

test("an address that GitHub would refuse stops it at once", async () => {
  const manifest = {
    url: PUBLIC_URL,
    redirect_url: PUBLIC_URL,
    hook_attributes: { url: "http://localhost:3000" },
  };
  const refusal = await post(`${github.url}/settings/apps/new`, { manifest: JSON.stringify(manifest) });
  expect(await refusal.text()).toContain("isn't reachable over the public Internet");
  await expect(start({ ...GITHUB_COM, THREEDOT_PUBLIC_URL: "http://localhost:3000" })).rejects.toThrow(
    /THREEDOT_PUBLIC_URL points at localhost.*public internet/,
  );
});

const choose = (env, manifest = {}) =>
  chooseWebhookAddress({ NO_SMEE_SETUP: "true", ...env }, readSetup(env), manifest);

test.each([
  [{ THREEDOT_PUBLIC_URL: HOOK }, HOOK],
  [{ THREEDOT_PUBLIC_URL: `${PUBLIC_URL}/bot/`, WEBHOOK_PATH: "/in" }, `${PUBLIC_URL}/bot/in`],
  [{ THREEDOT_PUBLIC_URL: PUBLIC_URL, WEBHOOK_PROXY_URL: "https://smee.example.com/a" }, HOOK],
  [{ WEBHOOK_PROXY_URL: "https://smee.example.com/a" }, "https://smee.example.com/a"],
  [{ THREEDOT_PUBLIC_URL: "http://bot", GHE_HOST: "github.example.com" }, "http://bot/api/github/webhooks"],
])("%j puts the webhook at %s", async (env, url) => {
  expect(await choose(env)).toMatchObject({ url });
});

test.each([
  [{ THREEDOT_PUBLIC_URL: "threedot.example.com" }, {}, "not a web address"],
  [{ THREEDOT_PUBLIC_URL: `${PUBLIC_URL}/?a` }, {}, "may not have"],
  [{ THREEDOT_PUBLIC_URL: "http://bot", GHE_HOST: "example.ghe.com" }, {}, "public internet"],
  [{ WEBHOOK_PROXY_URL: "http://127.0.0.1/a" }, {}, "WEBHOOK_PROXY_URL points at"],
  [{}, { hook_attributes: { url: "http://192.168.1.2" } }, "in app.yml points at"],
])("%j with the manifest %j is refused", async (env, manifest, message) => {
  await expect(choose(env, manifest)).rejects.toThrow(message);
});

test("addresses are told apart by their form", () => {
  const hosts = {
    machine: ["LOCALHOST.", "a.localhost", "127.1", "2130706433", "0.0.0.0", "[::1]", "[::ffff:127.0.0.1]"],
    network: [
      "10.1.2.3",
      "172.31.0.1",
      "100.64.0.1",
      "[fd00::1]",
      "[fe80::1]",
      "bot",
      "a.local",
      "a.internal",
    ],
    internet: ["172.32.0.1", "[2001:db8::1]", "localhost.example.com", "10.example.com"],
  };
  for (const [reach, names] of Object.entries(hosts))
    expect(names.filter((name) => reachOf(`http://${name}`) !== reach)).toEqual([]);
  const besidePage = (url, env) => webhookBesidePage(url, readSetup(env)) !== undefined;
  const server = { GHE_HOST: "github.example.com" };
  expect([
    besidePage("http://bot", {}),
    besidePage("http://bot", server),
    besidePage("http://localhost", server),
  ]).toEqual([false, true, false]);
});

test("a local app.yml is used, and its text stays text", async () => {
  const description = `'"><b>bold</b>`;
  const files = { "app.yml": JSON.stringify({ name: "<i>ours", description }) };
  await start({ THREEDOT_PUBLIC_URL: PUBLIC_URL, WEBHOOK_SECRET: "old" }, files);
  const { html, manifest } = await openPage();
  expect(manifest).toMatchObject({ name: "<i>ours", description, default_permissions: { checks: "write" } });
  expect(html).not.toMatch(/<[bi]>/);
  expect(app.output).toContain("Unset WEBHOOK_SECRET");
});

test("a code outlives a wrong state, a failing GitHub and an unwritable .env", async () => {
  const TMPDIR = scratch();
  await start({ THREEDOT_PUBLIC_URL: PUBLIC_URL, TMPDIR });
  const callback = await createApp();
  const stranger = await visit(callback.replace(/state=.*/, "state=other"));
  expect([stranger.status, github.requests]).toEqual([400, []]);
  expect(new URL(unescaped(/href="(.*?)"/.exec(await stranger.text())[1]), callback).href).toBe(callback);
  expect(await (await visit(callback.replace("code=", "code=0"))).text()).toContain("over an hour old");

  github.intercept = () => ({ status: 502 });
  expect(await (await visit(callback)).text()).toContain("Reload the page");
  github.intercept = undefined;

  mkdirSync(envFile());
  rmSync(TMPDIR, { recursive: true });
  expect(await (await visit(callback)).text()).toContain("Leave threedot running");
  mkdirSync(TMPDIR);
  const [, file] = /They are in (.*?);/.exec(await (await visit(callback)).text());
  expect(parse(readFileSync(file))).toMatchObject(github.appEnv);
  expect(statSync(file).mode & 0o777).toBe(0o600);
  rmSync(envFile(), { recursive: true });
  await expectReview();
});

test("credentials are saved even if the App then cannot start", async () => {
  await start({ THREEDOT_PUBLIC_URL: PUBLIC_URL, THREEDOT_DATA_DIR: "/dev/null/data" });
  const exited = once(app.child, "exit");
  expect(await (await visit(await createApp())).text()).toMatch(/THREEDOT_DATA_DIR.*installations\/new/s);
  expect(await exited).toEqual([2, null]);
  expect(parse(readFileSync(envFile()))).toMatchObject(github.appEnv);
});

test("a stop waits for credentials that are on their way", async () => {
  await start({ THREEDOT_PUBLIC_URL: PUBLIC_URL });
  const callback = await createApp();
  let stopped;
  github.intercept = async () => {
    stopped = app.stop();
    await until(() =>
      visit(app.url).then(
        () => false,
        () => true,
      ),
    );
  };
  await visit(callback);
  expect(await stopped).toBe(0);
  expect(parse(readFileSync(envFile()))).toMatchObject(github.appEnv);
});
