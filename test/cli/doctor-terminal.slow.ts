import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { freePort } from "../support/app.js";
import { useScenes } from "../support/conversation.js";
import { doctor, pathWithGh, silentServer } from "../support/doctor.js";
import { LocalGitHub } from "../support/github/index.js";
import { PRIVATE_HOST, PrivateNetwork } from "../support/private-network.js";
import { scratch } from "../support/scratch.js";

const newScene = useScenes();
const examine = ({ repo, env }, more = {}, args = []) => doctor(repo.dir, { ...env, ...more }, args);

test("a sound terminal passes, by reading alone", async () => {
  const scene = newScene();
  const { passed, skipped, said, stdout } = await examine(scene);
  expect(passed).toEqual(["git", "proxy", "host", "token", "pull request"]);
  expect(skipped).toEqual(["key"]);
  expect(said("token")).toContain("from GH_TOKEN signs in as contributor");
  expect(said("pull request")).toContain(`/pull/${scene.pull.number} (topic into main)`);
  expect(stdout).not.toContain(scene.env.GH_TOKEN);
  expect(scene.github.requests.filter(({ method }) => method !== "GET")).toEqual([]);
});

test("with nothing set up and no repository, the text says how to start on either part", async () => {
  const scene = newScene();
  const env = { GH_TOKEN: "", PATH: pathWithGh() };
  const { status, stdout } = await scene.run(["doctor"], { cwd: scratch(), env });
  expect(status).toBe(1);
  expect(stdout).toMatch(/pass {2}host .*\n {2}FAIL {2}token +There is no token .*\n +→ Set GH_TOKEN/);
  expect(stdout).toMatch(/To register one, run threedot serve\.\n\n1 failure\.\n$/);
});

test("a rejected token is told by its source", async () => {
  const scene = newScene();
  const { failed, said } = await examine(scene, { GH_TOKEN: "", PATH: pathWithGh("echo stale-token") });
  expect(failed).toEqual(["token"]);
  expect(said("token")).toMatch(/rejects the token from gh.*gh auth login/);
});

test("a classic token without the repo scope is warned of", async () => {
  const scene = newScene();
  scene.github.server.prependListener("request", addScopes);
  const { warned, said } = await examine(scene).finally(() => scene.github.server.off("request", addScopes));
  expect(warned).toEqual(["token"]);
  expect(said("token")).toContain("cannot open private repositories");
});
const addScopes = (_, response) => response.setHeader("x-oauth-scopes", "gist, public_repo");

test("no pull request is a warning, unless one was named or the repository is out of sight", async () => {
  const scene = newScene();
  scene.repo.git("switch", "--quiet", "--create", "other");
  expect(await examine(scene)).toMatchObject({ failed: [], warned: ["pull request"] });
  expect((await examine(scene, {}, ["--pr", "999"])).failed).toEqual(["pull request"]);
  scene.github.tokens.get(scene.env.GH_TOKEN).repositories = [];
  const { failed, said } = await examine(scene);
  expect(failed).toEqual(["pull request"]);
  expect(said("pull request")).toContain(`cannot see ${scene.hosted.fullName}`);
});

test("outside a repository the pull request is skipped, or found by its link", async () => {
  const { env, hosted, pull } = newScene();
  expect(await doctor(scratch(), env, ["--only", "terminal"])).toMatchObject({
    failed: [],
    skipped: ["pull request"],
  });
  const link = `${hosted.url}/pull/${pull.number}`;
  expect((await doctor(scratch(), env, ["--pr", link])).passed).toContain("pull request");
});

test("a host that never answers ends the run, and does not hide a missing token", async () => {
  const url = `http://${await silentServer()}`;
  const started = Date.now();
  const { failed, said } = await doctor(scratch(), { GITHUB_SERVER_URL: url }, ["--timeout", "2"]);
  expect(failed).toEqual(["host", "token"]);
  expect(said("host")).toContain("No answer within 2 s");
  expect(Date.now() - started).toBeLessThan(20_000);
});

test("a server that is not GitHub is not shown the token", async () => {
  const scene = newScene();
  scene.github.intercept = () => ({ status: 404 });
  expect((await examine(scene)).failed).toEqual(["host"]);
  expect(scene.github.requests.map(({ actor }) => actor)).toEqual([undefined]);
});

test("a dead proxy is named without its password", async () => {
  const address = `127.0.0.1:${await freePort()}`;
  const scene = newScene();
  const proxy = { HTTP_PROXY: `http://someone:hunter2@${address}` };
  const { failed, said, stdout } = await examine(scene, proxy);
  expect(failed).toEqual(["proxy"]);
  expect(said("proxy")).toContain(`http://${address} cannot be reached`);
  expect(stdout).not.toMatch(/someone|hunter2/);
  expect((await examine(scene, { ...proxy, NO_PROXY: "127.0.0.1" })).failed).toEqual([]);
});

test("behind a proxy with a private authority, each missing setting is named, and .env can supply it", async () => {
  const github = await LocalGitHub.start();
  const network = await PrivateNetwork.around(github);
  try {
    const [cwd, env] = [scratch(), github.envFor("contributor")];
    const refused = await doctor(cwd, { ...env, HTTPS_PROXY: network.proxy("wrong-password") });
    expect(refused.said("host")).toMatch(/refused the user name and password.*USER:PASSWORD@/);
    const untrusted = await doctor(cwd, { ...env, HTTPS_PROXY: network.proxy() });
    expect(untrusted.said("host")).toContain("NODE_EXTRA_CA_CERTS");

    writeFileSync(
      join(cwd, ".env"),
      `HTTPS_PROXY=${network.proxy()}\nGIT_SSL_CAINFO=${network.authority.file}`,
    );
    const app = { ...github.appEnv, GHE_HOST: PRIVATE_HOST, GHE_PROTOCOL: "https" };
    const { passed, skipped } = await doctor(cwd, { ...env, ...app });
    expect(passed).toContain("key");
    expect(skipped).toContain("token");
  } finally {
    await network.stop();
    await github.stop();
  }
});

test("without git the token is still checked", async () => {
  const { failed, passed } = await examine(newScene(), { PATH: scratch() });
  expect(failed).toEqual(["git"]);
  expect(passed).toContain("token");
});

test("both parts are checked when both are set up, and .env is the App's alone", async () => {
  const scene = newScene();
  const trace = join(scratch(), "trace");
  const variables = { ...scene.github.appEnv, GIT_TRACE: trace, GITHUB_TOKEN: "from-the-file" };
  const lines = Object.entries(variables).map(([name, value]) => `${name}="${value}"\n`);
  scene.repo.write({ ".env": lines.join("") });
  const gh = pathWithGh(`test -z "$GIT_TRACE" && echo ${scene.env.GH_TOKEN}`);
  const { passed, said } = await examine(scene, { GH_TOKEN: "", PATH: gh });
  expect(passed).toEqual(expect.arrayContaining(["token", "pull request", "key", "installations"]));
  expect(said("token")).toContain("from gh");
  expect(existsSync(trace)).toBe(false);
});
