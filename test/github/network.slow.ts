import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test } from "@jest/globals";
import { RepositoryCache } from "../../src/git/cache.js";
import { proxyFor } from "../../src/github/network.js";
import { App, freePort, until } from "../support/app.js";
import { Scene } from "../support/conversation.js";
import { doctor } from "../support/doctor.js";
import { LocalGitHub } from "../support/github/index.js";
import { newAuthority, PRIVATE_HOST, PrivateNetwork, PROXY_USER } from "../support/private-network.js";
import { PLAIN_GIT } from "../support/repo.js";
import { scratch } from "../support/scratch.js";

const SECRET = /p(@|%40)ss|wr0ng/;
const stranger = newAuthority();
const outerEnv = process.env;
let github, network, ca;

beforeAll(async () => {
  github = await LocalGitHub.start();
  network = await PrivateNetwork.around(github);
  ca = network.authority.file;
});
beforeEach(() => {
  github.url = `https://${PRIVATE_HOST}`;
  github.webhookUrls.clear();
  network.asked = [];
});
afterEach(() => void (process.env = outerEnv));
afterAll(async () => {
  await network.stop();
  await github.stop();
});

function gitConfig(text) {
  const file = join(scratch(), "gitconfig");
  writeFileSync(file, text);
  return { GIT_CONFIG_GLOBAL: file };
}

/** `pr --post` uses both the API and a fetch. */
async function post(env, scene = new Scene(github)) {
  const result = await scene.run(["pr", "--post"], { env });
  expect(result.stdout + result.stderr).not.toMatch(SECRET);
  return { ...result, summaries: scene.pull.comments.length };
}
const POSTED = { status: 0, stderr: "", summaries: 1 };

describe("the App", () => {
  const trusting = () => `HTTPS_PROXY=${network.proxy()}\nNODE_EXTRA_CA_CERTS=${ca}\n`;
  afterEach(() => network.present(network.authority));

  function appWith(dotEnv) {
    const app = new App(github, { GHE_PROTOCOL: "https", GIT_CONFIG_NOSYSTEM: "1" });
    writeFileSync(join(app.dataDir, ".env"), dotEnv);
    return app;
  }

  async function review(done, onceStarted = () => undefined) {
    const app = appWith(trusting());
    const { pull } = new Scene(github);
    await app.start();
    try {
      onceStarted();
      await pull.deliver("opened");
      await until(() => done(app), "the job to end", 30_000);
    } finally {
      await app.stop();
    }
    expect(app.output).not.toMatch(SECRET);
    return { pull, logs: app.logs };
  }

  test("reviews through a proxy with a private authority, both named in .env", async () => {
    const { pull } = await review((app) => app.output.includes("job done"));
    expect(pull.summaries[0].body).toContain("1 file");
    expect(pull.repo.checks).toMatchObject([{ status: "completed" }]);
  });

  test.each([
    ["a certificate", () => network.proxy(), "NODE_EXTRA_CA_CERTS"],
    ["a proxy password", () => network.proxy("wr0ng"), "Set HTTPS_PROXY"],
  ])("does not start with %s that is refused, and names the setting", async (_, proxy, setting) => {
    const app = appWith(`HTTPS_PROXY=${proxy()}\n`);
    await app.launch();
    const [status] = await once(app.child, "close");
    expect([status, app.output.trim().split("\n")]).toEqual([2, [expect.stringContaining(setting)]]);
    expect(app.output).not.toMatch(SECRET);
  });

  test("gives up at once on a certificate that changes to one it cannot trust, and names the setting", async () => {
    const isLast = ({ msg }) => msg === "job failed for good";
    const { logs } = await review(
      (app) => app.logs.some(isLast),
      () => network.present(stranger),
    );
    expect(logs.filter(({ msg }) => msg === "job failed")).toHaveLength(1);
    expect(logs.find(isLast).reason).toContain("NODE_EXTRA_CA_CERTS");
  });
});

describe("the API and the fetch both work", () => {
  test.each([
    ["https_proxy and GIT_SSL_CAINFO", () => ({ https_proxy: network.proxy(), GIT_SSL_CAINFO: ca })],
    [
      "git's config for that address, which wins over the general one and the variable",
      () => ({
        ...gitConfig(
          `[http]\nsslCAInfo = ${stranger.file}\n[http "${github.url}"]\nproxy = ${network.proxy()}\nsslCAInfo = ~/ca.pem\n`,
        ),
        HOME: dirname(ca),
        HTTPS_PROXY: network.proxy("wr0ng"),
      }),
    ],
    [
      "two settings, of which NODE_EXTRA_CA_CERTS has the authority",
      () => ({ ALL_PROXY: network.proxy(), GIT_SSL_CAINFO: stranger.file, NODE_EXTRA_CA_CERTS: ca }),
    ],
    [
      "a folder of authorities",
      () => {
        const folder = scratch();
        copyFileSync(ca, join(folder, "ca.pem"));
        execFileSync("openssl", ["rehash", folder]);
        return { HTTPS_PROXY: network.proxy(), ...gitConfig(`[http]\nsslCAPath = ${folder}\n`) };
      },
    ],
    [
      "a proxy that itself speaks TLS",
      () => ({
        HTTPS_PROXY: network.proxy(PROXY_USER.password, `https://localhost:${network.ports.secureProxy}`),
        NODE_EXTRA_CA_CERTS: ca,
      }),
    ],
    [
      "HTTP_PROXY and plain http",
      () => ((github.url = `http://${PRIVATE_HOST}`), { HTTP_PROXY: network.proxy() }),
    ],
  ])("with %s", async (_, settings) => {
    expect(await post(settings())).toMatchObject(POSTED);
  });

  test("with the clone's own config, also from elsewhere by -C", async () => {
    const scene = new Scene(github);
    scene.repo.git("config", "http.proxy", network.proxy());
    scene.repo.git("config", "http.sslCAInfo", ca);
    expect(await post({}, scene)).toMatchObject(POSTED);
    expect(await scene.run(["-C", scene.repo.dir, "pr"], { cwd: scratch() })).toMatchObject({ status: 0 });
    const { passed } = await doctor(scene.repo.dir, scene.env);
    expect(passed).toEqual(expect.arrayContaining(["host", "token", "pull request"]));
  });

  test("past the proxy, with NO_PROXY", async () => {
    github.url = `https://localhost:${network.ports.front}`;
    const env = { HTTPS_PROXY: network.proxy(), NO_PROXY: `other.test, localhost:${network.ports.front}` };
    expect(await post({ ...env, ...gitConfig(`[http]\nsslCAInfo = ${ca}\n`) })).toMatchObject(POSTED);
    expect(network.asked).toEqual([]);
  });
});

test("a setting adds to the usual roots", async () => {
  const env = { HTTPS_PROXY: network.proxy(), NODE_EXTRA_CA_CERTS: stranger.file };
  // Each of the two is made to count the private authority among its usual ones.
  const forNode = { NODE_OPTIONS: "--use-openssl-ca", SSL_CERT_FILE: ca };
  expect(await new Scene(github).run(["comments"], { env: { ...env, ...forNode } })).toMatchObject({
    status: 0,
  });
  process.env = { ...PLAIN_GIT, ...env, GIT_SSL_CAINFO: ca };
  expect((await fetchWithGit()).has("refs/heads/main")).toBe(true);
});

describe("a fault names its setting, and is tried once", () => {
  test.each([
    [
      "an unknown authority",
      () => ({ HTTPS_PROXY: network.proxy(), GIT_SSL_CAINFO: "/no/such.pem" }),
      /GIT_SSL_CAINFO \(\/no\/such.pem\) cannot be read.*NODE_EXTRA_CA_CERTS or git's http.sslCAInfo/,
    ],
    [
      "a wrong password",
      () => ({ HTTPS_PROXY: network.proxy("wr0ng") }),
      /refused the user name and password. Set HTTPS_PROXY/,
    ],
    ["an address that is none", () => ({ https_proxy: "http://a:12/wr0ng@127.0.0.1" }), /https_proxy is not/],
  ])("%s", async (_, settings, message) => {
    const { status, stderr } = await post(settings());
    expect([status, stderr.trim().split("\n")]).toEqual([2, [expect.stringMatching(message)]]);

    process.env = { ...PLAIN_GIT, ...settings() };
    await expect(fetchWithGit()).rejects.toMatchObject({
      name: "ThreedotError",
      message: expect.stringMatching(message),
    });
  });
});

function fetchWithGit() {
  const { hosted, env } = new Scene(github);
  const remote = { url: `${hosted.url}.git`, token: env.GH_TOKEN, serverUrl: github.url };
  return new RepositoryCache(scratch(), 2 ** 30).use({ id: 1, owner: "1", remote }, (mirror) =>
    mirror.fetch(["+refs/heads/*:refs/heads/*"]),
  );
}

test("a proxy that is down is named, and is a passing fault", async () => {
  const address = `http://127.0.0.1:${await freePort()}`;
  process.env = { ...PLAIN_GIT, HTTPS_PROXY: network.proxy(PROXY_USER.password, address) };
  const named = `through the proxy ${address}, from HTTPS_PROXY`;
  await expect(fetchWithGit()).rejects.toMatchObject({
    name: "FetchError",
    message: expect.stringContaining(named),
  });
  const { stderr } = await new Scene(github).run(["comments"], { env: process.env });
  expect(stderr).toContain(named);
  expect(stderr).not.toMatch(SECRET);
});

describe("proxyFor", () => {
  const PROXY = "http://proxy.test:3128";

  test.each([
    [{ HTTPS_PROXY: "user:secret@proxy.test:3128" }, PROXY],
    [{ HTTPS_PROXY: "http://other.test", https_proxy: PROXY }, PROXY],
    [{ HTTPS_PROXY: PROXY, https_proxy: "" }, PROXY],
    [{ HTTPS_PROXY: "http://proxy.test" }, "http://proxy.test:80"],
    [{ HTTP_PROXY: PROXY }, undefined],
    [{ HTTPS_PROXY: PROXY, no_proxy: "*" }, undefined],
    [gitConfig(`[http "https://github.com"]\nproxy = ${PROXY}\n`), PROXY],
    [gitConfig(`[http "https://other.test"]\nproxy = ${PROXY}\n`), undefined],
    [{ HTTPS_PROXY: PROXY, ...gitConfig("[http]\nproxy =\n") }, undefined],
  ])("case %#", async (env, expected) => {
    process.env = { ...PLAIN_GIT, ...env };
    expect(await proxyFor("https://api.github.com/user")).toBe(expected);
  });

  test.each([
    [
      "git.corp.test",
      ["corp.test", ".corp.test", "*.CORP.test", "a, git.corp.test:443"],
      ["orp.test", "corp.test:80", ","],
    ],
    ["10.1.2.3", ["10.1.2.3", "10.0.0.0/8"], ["2.3", "10.2.0.0/16", "10.0.0.0/99", "10.0.0.0/", "::1"]],
    ["[::1]:8443", ["::1", "[::1]", "[::1]:8443"], ["[::1]:443"]],
  ])("NO_PROXY and %s", async (host, covering, others) => {
    for (const NO_PROXY of [...covering, ...others]) {
      process.env = { ...PLAIN_GIT, HTTPS_PROXY: PROXY, NO_PROXY };
      expect([NO_PROXY, await proxyFor(`https://${host}`)]).toEqual([
        NO_PROXY,
        others.includes(NO_PROXY) ? PROXY : undefined,
      ]);
    }
  });
});
