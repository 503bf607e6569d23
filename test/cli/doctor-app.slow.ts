import { generateKeyPairSync, randomUUID } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, beforeEach, expect, test } from "@jest/globals";
import Database from "libsql";
import { App, freePort } from "../support/app.js";
import { threedot } from "../support/cli.js";
import { doctor, silentServer } from "../support/doctor.js";
import { LocalGitHub } from "../support/github/index.js";
import { scratch } from "../support/scratch.js";

const PUBLIC_URL = "https://threedot.example.com";
const HOOK = `${PUBLIC_URL}/api/github/webhooks`;
let github;
beforeAll(async () => void (github = await LocalGitHub.start()));
afterAll(() => github.stop());
beforeEach(() => {
  const appSettings = { hook: { url: HOOK }, installations: [{ id: 1, login: "example" }] };
  Object.assign(github, { appSettings, intercept: undefined, requests: [], deliveries: [] });
});

const examine = (env = {}, cwd = scratch(), args = []) =>
  doctor(cwd, { ...github.appEnv, ...env }, ["--only", "app", ...args]);

function record(status, { hoursAgo = 0, ...fields } = {}) {
  const at = new Date(Date.now() - hoursAgo * 3_600_000).toISOString();
  const delivery = { id: github.nextId(), guid: randomUUID(), event: "push", payload: {}, redelivery: false };
  github.deliveries.push({ ...delivery, status, at, ...fields });
}

test("an App made from app.yml passes, and nothing is written anywhere", async () => {
  record(200);
  const cwd = scratch();
  const env = { ...github.appEnv, THREEDOT_PUBLIC_URL: PUBLIC_URL, GITHUB_SERVER_URL: github.url };
  const { passed, skipped } = await doctor(cwd, env);
  expect(passed).toEqual([
    ...["git", "settings", "proxy", "host", "key", "permissions", "events", "installations", "webhook"],
    ...["deliveries", "queue", "data folder"],
  ]);
  expect(skipped).toEqual(["token", "page"]);
  expect(github.requests.filter(({ method }) => method !== "GET")).toEqual([]);
  expect(readdirSync(cwd)).toEqual([]);
});

test("the page's steps are given while it is off, and its settings are checked once it is on", async () => {
  const { clientId, clientSecret } = github.oauth;
  const off = await examine({ THREEDOT_PUBLIC_URL: HOOK });
  expect(off.said("page")).toContain(
    `/settings/apps/threedot, add the callback URL ${PUBLIC_URL}/auth/callback and generate a client secret. Set GITHUB_CLIENT_ID=${clientId}, GITHUB_CLIENT_SECRET=THAT-SECRET, THREEDOT_PAGE=on,`,
  );
  const on = {
    THREEDOT_PAGE: "on",
    THREEDOT_PUBLIC_URL: PUBLIC_URL,
    GITHUB_CLIENT_ID: clientId,
    GITHUB_CLIENT_SECRET: clientSecret,
  };
  const sound = await examine(on);
  expect([sound.failed, sound.warned, sound.said("page")]).toEqual([
    [],
    [],
    expect.stringContaining("accepts the client secret"),
  ]);
  expect(sound.stdout).not.toContain(clientSecret);
  for (const [change, name, words] of [
    [{ GITHUB_CLIENT_SECRET: undefined }, "settings", "GITHUB_CLIENT_SECRET is missing"],
    [{ GITHUB_CLIENT_SECRET: "another-secret" }, "page", "rejects GITHUB_CLIENT_SECRET"],
    [{ GITHUB_CLIENT_ID: "7" }, "page", `Set it to ${clientId}`],
  ]) {
    const { failed, said } = await examine({ ...on, ...change });
    expect([failed, said(name)]).toEqual([[name], expect.stringContaining(words)]);
  }
  const plain = await examine({ ...on, THREEDOT_PUBLIC_URL: PUBLIC_URL.replace("https", "http") });
  expect(plain.said("page")).toContain("plain HTTP");
});

test("every permission and event of app.yml is looked for", async () => {
  Object.assign(github.appSettings, { permissions: {}, events: [], installations: [], hook: null });
  const { checks, said } = await examine();
  const lines = (name) => checks.filter((check) => check.name === name && check.status !== "pass");
  expect(lines("permissions")).toHaveLength(Object.keys(github.permissions).length);
  expect(lines("events")).toHaveLength(6);
  expect(said("events")).toContain(`${github.url}/organizations/example/settings/apps/threedot/permissions`);
  expect(said("installations")).toMatch(/not installed anywhere.*threedot\/installations\/new/);
  expect(said("webhook")).toContain("has no webhook");
});

test("installations that are suspended or lag behind are named, on any page", async () => {
  const sound = Array.from({ length: 100 }, (_, id) => ({ id, login: `team-${id}` }));
  github.appSettings.installations = [
    ...sound,
    { id: 200, login: "paused", suspended: true },
    { id: 201, login: "behind", permissions: { ...github.permissions, checks: "read", contents: "write" } },
  ];
  const { failed, said } = await examine();
  expect(failed).toEqual(["installations", "installations"]);
  expect(said("installations")).toMatch(/paused is suspended.*\n.*behind has not accepted "Checks: write"\./);
});

test.each([
  ["a private address", { url: "http://localhost:3000/" }, {}, /cannot reach/],
  ["another host", { url: "https://old.example.com/" }, { THREEDOT_PUBLIC_URL: PUBLIC_URL }, /PUBLIC_URL/],
  ["another path", { url: HOOK }, { WEBHOOK_PATH: "/hooks" }, /listens at \/hooks/],
  ["a channel that nobody listens to", { url: "https://smee.io/channel-one" }, {}, /WEBHOOK_PROXY_URL/],
  [
    "another channel",
    { url: "https://relay.example.com/channel-one" },
    { WEBHOOK_PROXY_URL: "https://relay.example.com/channel-two" },
    /not the address in WEBHOOK_PROXY_URL/,
  ],
  [
    "form bodies",
    { url: `https://me:channel-one@example.com/?k=channel-two`, content_type: "form" },
    {},
    /JSON/,
  ],
  ["no secret", { url: HOOK, secret: undefined }, {}, /no secret/],
])("a webhook with %s fails", async (_, hook, env, expected) => {
  github.appSettings.hook = hook;
  const { failed, said, stdout } = await examine(env);
  expect(failed).toEqual(["webhook"]);
  expect(said("webhook")).toMatch(expected);
  expect(stdout).not.toMatch(/channel-(one|two)/);
});

test("a matching channel passes, unprinted", async () => {
  const url = "https://relay.example.com/abc";
  github.appSettings.hook = { url };
  const { failed, stdout } = await examine({ WEBHOOK_PROXY_URL: url });
  expect(failed).toEqual([]);
  expect(stdout).not.toContain("/abc");
});

test("a running server's wrong secret is found, and its queue is read but not changed", async () => {
  const app = await App.start(github);
  const env = { THREEDOT_DATA_DIR: app.dataDir };
  try {
    await github.deliver("star", {}, { secret: "another" });
    const { failed, said } = await examine(env);
    expect(failed).toEqual(["deliveries"]);
    expect(said("deliveries")).toMatch(/with 400 .*WEBHOOK_SECRET/);
    expect(said("queue")).toContain("0 jobs pending");
  } finally {
    await app.stop();
  }
  const file = join(app.dataDir, "queue.sqlite");
  const state = () => [readdirSync(app.dataDir), readFileSync(file).toString("hex")];
  const before = state();
  expect((await examine(env)).passed).toContain("queue");
  expect(state()).toEqual(before);
});

test("failed deliveries are told by cause, without those that are old or made up for", async () => {
  record(415, { hoursAgo: 80 });
  record(413, { guid: "again" });
  record(404);
  record(200, { guid: "again" });
  record(0);
  record(502);
  record(504, { outcome: "timed out" });
  const { failed, warned, said } = await examine();
  expect([failed, warned]).toEqual([["deliveries", "deliveries"], ["deliveries"]]);
  expect(said("deliveries").split("\n")).toEqual([
    expect.stringMatching(/^1 of 5 .*GitHub's 10 s/),
    expect.stringMatching(/^2 of 5 .*down or out of reach/),
    expect.stringMatching(/^1 of 5 .*that path\. Later deliveries arrived/),
  ]);
});

test("one call that fails hides no other check", async () => {
  github.intercept = ({ id }) => (id === "apps/list-installations" ? { status: 502 } : undefined);
  const { failed, passed } = await examine();
  expect(failed).toEqual(["installations"]);
  expect(passed).toContain("webhook");
});

test("a rejected key is told apart from a wrong clock", async () => {
  const { privateKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
  const other = await examine({ PRIVATE_KEY: privateKey.export({ type: "pkcs1", format: "pem" }) });
  expect(other.failed).toEqual(["key"]);
  expect(other.said("key")).toContain("rejects the key for App 7");
  expect(other.passed).toEqual(expect.arrayContaining(["host", "queue", "data folder"]));

  const message = "'Expiration time' claim ('exp') is too far in the future";
  github.intercept = ({ id }) => (id === "apps/get-authenticated" ? { status: 401, message } : undefined);
  expect((await examine()).said("key")).toContain("clock");
});

test("all mistakes in the variables are told at once, and none quotes a secret", async () => {
  const cwd = scratch();
  writeFileSync(join(cwd, "taken"), "");
  const { PRIVATE_KEY } = github.appEnv;
  const { failed, stdout } = await examine(
    {
      ...{ PRIVATE_KEY: "", PRIVATE_KEY_PATH: PRIVATE_KEY, PORT: github.secret, LOG_LEVEL: "loud" },
      ...{ REDIS_URL: `redis://:hunter2@127.0.0.1:${await freePort()}`, THREEDOT_DATA_DIR: "taken/data" },
    },
    cwd,
  );
  expect(failed).toEqual(["settings", "settings", "key", "queue", "data folder"]);
  for (const secret of [PRIVATE_KEY.split("\n")[1], github.secret, "hunter2"])
    expect(stdout).not.toContain(secret);
});

test("a mistake in a variable does not keep GitHub from being asked", async () => {
  const { failed, passed } = await examine({ WEBHOOK_SECRET: "" });
  expect(failed).toEqual(["settings"]);
  expect(passed).toContain("installations");
});

test("a damaged or newer queue file fails", async () => {
  const [damaged, newer] = [scratch(), scratch()];
  writeFileSync(join(damaged, "queue.sqlite"), "not a database ".repeat(100));
  new Database(join(newer, "queue.sqlite")).exec("PRAGMA user_version = 99");
  expect((await examine({ THREEDOT_DATA_DIR: damaged })).said("queue")).toContain("cannot be read");
  expect((await examine({ THREEDOT_DATA_DIR: newer })).said("queue")).toContain("newer threedot");
});

test("a GitHub and a Redis that never answer end the run", async () => {
  const address = await silentServer();
  const env = { GHE_HOST: address, REDIS_URL: `redis://${address}` };
  const { failed, passed } = await examine(env, scratch(), ["--timeout", "2"]);
  expect(failed).toEqual(["host", "queue"]);
  expect(passed).toContain("data folder");
});

test("text from GitHub cannot drive the terminal", async () => {
  github.appSettings.installations = [{ id: 1, login: "a\x1b[2J\nb" }];
  const { stdout } = await threedot(scratch(), ["doctor", "--only", "app"], { env: github.appEnv });
  expect(stdout).toContain("a\\x1b[2J\\nb");
});
