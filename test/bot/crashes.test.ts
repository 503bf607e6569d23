import { cpSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { step } from "../support/action.js";
import { App, until } from "../support/app.js";
import { ROOT, run } from "../support/cli.js";
import { LocalGitHub } from "../support/github/index.js";
import { Repo } from "../support/repo.js";
import { scratch } from "../support/scratch.js";

const LENIENT = { THREEDOT_STRICT: "" };
const STACK = /TypeError: a planted fault\n\s+at findDependencyChanges/;
const TOLD = new RegExp(`the rule "dependencies" crashed.*\n${STACK.source}`);

/** A copy of the built product in which one rule throws. */
function faultyBuild() {
  const root = scratch("build");
  for (const name of ["dist", "package.json", "scripts"])
    cpSync(join(ROOT, name), join(root, name), { recursive: true });
  symlinkSync(join(ROOT, "node_modules"), join(root, "node_modules"));
  for (const name of readdirSync(join(root, "dist"), { recursive: true }).filter((one) =>
    one.endsWith(".js"),
  )) {
    const file = join(root, "dist", name);
    const fault = '$& throw new TypeError("a planted fault");';
    writeFileSync(file, readFileSync(file, "utf8").replace(/function findDependencyChanges\(.*\{$/m, fault));
  }
  return root;
}

const root = faultyBuild();
const bin = join(root, "dist/cli/main.js");
const repo = Repo.create();
repo.commit("Add", { "a.txt": "a\n" });
let github;
beforeAll(async () => (github = await LocalGitHub.start()));
afterAll(() => github.stop());

async function withApp(env, work) {
  const app = new App(github, env, bin);
  await app.start();
  const pull = github.addRepo(repo.dir).openPull();
  await pull.deliver("opened");
  await work(app, pull).finally(() => app.stop());
  github.webhookUrls.clear();
}

test("the App logs and counts a rule that crashes, and posts the rest", () =>
  withApp(LENIENT, async (app, pull) => {
    await app.idle();
    expect(app.logs.filter(({ msg }) => msg === "rule crashed")).toMatchObject([
      { rule: "dependencies", stack: expect.stringMatching(STACK), pull: pull.number },
    ]);
    expect(await app.metrics()).toContain('threedot_rule_crashes_total{rule="dependencies"} 1');
    expect(pull.summaries[0].body).toMatch(/1 file, \+1[^]*Partial.*dependencies.*crashed/);
  }));

test("with THREEDOT_STRICT it fails the App's job", () =>
  withApp({}, async (app, pull) => {
    const { stack } = await until(() => app.logs.find(({ msg }) => msg === "job failed"));
    expect([stack, pull.summaries]).toEqual([expect.stringMatching(STACK), []]);
  }));

test("the commands print it on standard error", async () => {
  const pull = github.addRepo(repo.dir).openPull();
  const env = { ...LENIENT, ...github.envFor("reviewer"), THREEDOT_DATA_DIR: scratch("data") };
  for (const args of [
    ["review", "main"],
    ["review", "--pr", pull.url],
    ["pr", "--pr", pull.url],
  ]) {
    const { status, stderr } = await run(process.execPath, [bin, ...args], { cwd: repo.dir, env });
    expect([status, stderr]).toEqual([0, expect.stringMatching(TOLD)]);
  }
});

test("so does the Action", async () => {
  const hosted = github.addRepo(repo.dir);
  const scene = { github, hosted, pull: hosted.openPull() };
  const { status, stderr } = await step(scene, undefined, undefined, { root, machine: LENIENT });
  expect([status, stderr]).toEqual([0, expect.stringMatching(TOLD)]);
});
