import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "@jest/globals";
import { parse } from "yaml";
import { ACTION, step } from "../support/action.js";
import { App } from "../support/app.js";
import { ROOT, run } from "../support/cli.js";
import { BEFORE, BOTH_COMMENTED, useScenes } from "../support/conversation.js";
import { commentOnAll, edited, Repo } from "../support/repo.js";
import { scratch } from "../support/scratch.js";

const newScene = useScenes();
const WRITE = { contents: "read", pull_requests: "write" };
const READ = { contents: "read", pull_requests: "read" };

test("action.yml runs on Node 24 with the workflow's token", () => {
  expect(ACTION).toMatchObject({
    runs: { using: "node24" },
    inputs: { token: { default: "${{ github.token }}" } },
  });
});

test("posts the summary and the review, and a second run writes nothing", async () => {
  const scene = newScene(BOTH_COMMENTED);
  expect(await step(scene, WRITE)).toMatchObject({
    status: 0,
    log: [],
    summary: expect.stringContaining("+2 −2"),
  });
  await step(scene, WRITE);
  expect(scene.github.writes.map(({ id }) => id)).toEqual(["issues/create-comment", "pulls/create-review"]);
});

test("with a read-only token, writes the step summary and escaped annotations, and does not fail", async () => {
  const name = "a,b:100%\n::error::x.txt";
  const base = { [name]: "old\n", ...commentOnAll() };
  const scene = newScene({ fork: "stranger", base, head: { [name]: "one\ntwo\n" } });
  const { status, log, summary } = await step(scene, READ);
  expect([status, scene.pull.comments]).toEqual([0, []]);
  expect(summary).toContain("1 file, +2 −1");
  expect(log).toEqual([
    expect.stringMatching(/^::notice::This token cannot comment/),
    expect.stringContaining(
      "::notice title=threedot,file=a%2Cb%3A100%25\\n%3A%3Aerror%3A%3Ax.txt,line=1,endLine=2::",
    ),
  ]);
});

test("annotates background in the run that a head starts, and in no other", async () => {
  const library = (factor) => ({ "lib.js": `export function scale(x) {\n  return x * ${factor};\n}\n` });
  const base = { ...library(1), "use.js": 'import { scale } from "./lib.js";\nscale(1);\n' };
  const scene = newScene({ base, head: library(2) });
  expect((await step(scene, WRITE)).log).toEqual([
    expect.stringMatching(
      /^::notice title=threedot,file=lib.js,line=2,endLine=2::`scale\(\)` is used at .*%0AReplaces/,
    ),
  ]);
  expect(scene.pull.lineComments).toEqual([]);
  for (const event of [
    { action: "labeled", pull_request: { number: 1 } },
    { action: "synchronize", pull_request: { number: 1, head: { sha: "1".repeat(40) } } },
    { issue: { number: 1, pull_request: {} } },
  ])
    expect(await step(scene, WRITE, event)).toMatchObject({ status: 0, log: [] });
  const quiet = newScene({
    base: { ...base, ".github/threedot.yml": "annotations: false\n" },
    head: library(2),
  });
  expect(await step(quiet, WRITE)).toMatchObject({ status: 0, log: [] });
});

test("keeps to ten annotations of a level", async () => {
  const files = (text) =>
    Object.fromEntries(Array.from({ length: 15 }, (_, index) => [`${index}.txt`, `${text}${index}\n`]));
  const scene = newScene({ base: { ...files("old"), ...commentOnAll() }, head: files("new") });
  expect((await step(scene, READ)).log).toHaveLength(10);
});

test.each([
  ["warning", 1],
  ["never", 0],
])("with fail_on: %s, a conflict gives exit code %i, whatever the token", async (failOn, status) => {
  const scene = newScene();
  scene.repo.commitOn("main", "Clash", {
    "src/a.ts": edited(BEFORE, { 10: "other();" }),
    ".github/threedot.yml": `fail_on: ${failOn}\n`,
  });
  scene.hosted.push("main");
  for (const permissions of [READ, WRITE]) {
    const stdout = expect.stringMatching(/^::\w+ title=threedot%3A conflicts::/m);
    expect(await step(scene, permissions)).toMatchObject({ status, stdout });
  }
});

test("fails with one error when it cannot read, or the event has no pull request", async () => {
  const scene = newScene();
  const error = (message) => ({ status: 2, stderr: "", log: [expect.stringMatching(message)] });
  expect(await step(scene, { contents: "read" })).toMatchObject(error(/^::error::.*pull_requests=read/));
  expect(await step(scene, WRITE, { ref: "refs/heads/main" })).toMatchObject(
    error(/^::error::.*not about a pull/),
  );
});

describe("the documented workflow", () => {
  const workflowIn = (path) => /```yaml\n(on:[^]*?)```/.exec(readFileSync(join(ROOT, path), "utf8"))[1];

  test("is the same in the README and the manual", () => {
    expect(workflowIn("README.md")).toBe(workflowIn("docs/action.md"));
  });

  test("runs on a new base, a label and a merge queue, whose commits do not cancel each other", () => {
    expect(parse(workflowIn("docs/action.md"))).toMatchObject({
      on: {
        pull_request: { types: expect.arrayContaining(["edited", "labeled", "unlabeled"]) },
        merge_group: null,
      },
      concurrency: expect.stringContaining("|| github.ref"),
    });
  });
});

describe("finds the pull request", () => {
  const runOf = ({ hosted, pull }, fields = {}) => ({
    workflow_run: {
      event: "pull_request",
      head_sha: pull.headOid,
      head_branch: pull.head,
      head_repository: { full_name: `${pull.fork ?? hosted.owner}/${hosted.name}` },
      pull_requests: pull.fork ? [] : [{ number: pull.number, base: { repo: { id: hosted.id } } }],
      ...fields,
    },
  });
  const elsewhere = [{ number: 2, base: { repo: { id: 1 } } }];

  test.each([
    ["of a comment", {}, ({ pull }) => ({ issue: { number: 1, pull_request: { url: pull.url } } })],
    ["of a run", {}, runOf],
    [
      "of a run that lists another repository's",
      { fork: "stranger" },
      (scene) => runOf(scene, { pull_requests: elsewhere }),
    ],
    [
      "of a fork's run that a push has overtaken",
      { fork: "stranger" },
      (scene) => runOf(scene, { head_sha: "1".repeat(40) }),
    ],
    [
      "of a deleted fork's run",
      { fork: "stranger", forkDeleted: true },
      (scene) => runOf(scene, { head_repository: null }),
    ],
  ])("%s", async (_, fields, eventOf) => {
    const scene = newScene(fields);
    const namesake = scene.hosted.openPull({ fork: "other", revision: "main" });
    expect(await step(scene, WRITE, eventOf(scene))).toMatchObject({ status: 0, log: [] });
    expect([scene.pull.summaries.length, namesake.comments]).toEqual([1, []]);
  });

  test("that the input names, whatever the event, and refuses any other text", async () => {
    const scene = newScene();
    const withInput = (INPUT_PULL, event) => step(scene, WRITE, event, { machine: { INPUT_PULL } });
    const reviewed = { status: 0, summary: expect.stringContaining("+2 −2") };
    expect(await withInput("1", { inputs: {} })).toMatchObject(reviewed);
    expect(await withInput(scene.pull.url, { pull_request: { number: 9 } })).toMatchObject(reviewed);
    for (const text of ["1\n::error::x", "http://127.0.0.1:1/example/project/pull/1"])
      expect(await withInput(text, {})).toMatchObject({
        status: 2,
        log: [expect.stringMatching(/^::error::The input pull/)],
      });
  });

  test.each([
    [/merge queue/, ({ pull }) => ({ action: "checks_requested", merge_group: pull.enqueue() })],
    [/merge queue/, (scene) => runOf(scene, { event: "merge_group" })],
    [/about an issue/, () => ({ issue: { number: 1 } })],
    [
      /no open pull/,
      (scene) => runOf(scene, { head_branch: "main", head_sha: "1".repeat(40), pull_requests: [] }),
    ],
  ])("or passes, and says %s", async (why, eventOf) => {
    const scene = newScene();
    const summary = expect.stringMatching(why);
    expect(await step(scene, WRITE, eventOf(scene))).toMatchObject({ status: 0, summary });
    expect(scene.github.writes).toEqual([]);
  });
});

test("a pending review under its login is a warning, and the report and the verdict stand", async () => {
  const scene = newScene(BOTH_COMMENTED);
  scene.pull.addReview("github-actions[bot]", { state: "PENDING" });
  const { status, log, summary } = await step(scene, WRITE);
  expect([status, summary, scene.pull.summaries.length]).toEqual([0, expect.stringContaining("+2 −2"), 1]);
  expect(log.slice(0, 2)).toEqual([
    expect.stringMatching(/^::warning::.*github-actions\[bot\] has a pending review/),
    expect.stringContaining("file=src/a.ts,line=10"),
  ]);
});

test("retries a review that meets an internal error, and keeps the report when a write fails for good", async () => {
  const scene = newScene(BOTH_COMMENTED);
  scene.github.intercept = ({ id }) => (id === "issues/create-comment" ? { status: 410 } : undefined);
  expect(await step(scene, WRITE)).toMatchObject({ status: 2, summary: expect.stringContaining("+2 −2") });
  scene.github.intercept = undefined;
  scene.hosted.internalErrors["pulls/create-review"] = 1;
  expect((await step(scene, WRITE)).status).toBe(0);
  expect([scene.pull.reviews.length, scene.pull.lineComments.length]).toEqual([1, 2]);
});

test("an ignored pull request passes, even if its old summary cannot be marked", async () => {
  const scene = newScene({ base: { ".github/threedot.yml": "ignore: { labels: [skip] }\n" } });
  await step(scene, WRITE);
  scene.repo.commit("More", { "b.js": "b\n" });
  scene.pull.push();
  scene.pull.labels = ["skip"];
  expect(await step(scene, READ)).toMatchObject({
    status: 0,
    summary: expect.stringContaining("is ignored"),
  });
});

test("the App and the Action each keep to their own comments", async () => {
  const scene = newScene(BOTH_COMMENTED);
  const { pull, github } = scene;
  const said = (login) =>
    JSON.stringify([...pull.comments, ...pull.lineComments].filter(({ author }) => author === login));
  const app = await App.start(github);
  try {
    await step(scene, WRITE);
    const byAction = said("github-actions[bot]");
    scene.repo.commit("Rework", { "src/a.ts": edited(BEFORE, { 25: "reworked();" }) });
    pull.push();
    await pull.deliver();
    await app.idle();
    expect(said("github-actions[bot]")).toBe(byAction);

    const byApp = said("threedot[bot]");
    await step(scene, WRITE);
    expect(said("threedot[bot]")).toBe(byApp);
    expect(pull.summaries.map(({ author }) => author)).toEqual(["github-actions[bot]", "threedot[bot]"]);
    expect(pull.lineComments.map(({ line }) => line)).toEqual([25, 25]);
  } finally {
    await app.stop();
  }
});

test("a copy with no build makes one first, and shows the build no token", async () => {
  const copy = new Repo(scratch("action"));
  const entry = "console.log('runs with', process.env.INPUT_TOKEN)";
  const build = `import fs from "node:fs"; console.log("builds with", process.env.INPUT_TOKEN);
    fs.mkdirSync(".action"); fs.writeFileSync(".action/action.js", "${entry}");`;
  copy.write({ "package.json": '{ "type": "module" }', "scripts/build-action.js": build });
  cpSync(join(ROOT, ACTION.runs.main), join(copy.dir, ACTION.runs.main));
  const start = () =>
    run(process.execPath, [ACTION.runs.main], { cwd: copy.dir, env: { INPUT_TOKEN: "token" } });
  expect(await start()).toMatchObject({ stderr: "builds with undefined\n", stdout: "runs with token\n" });
  expect(await start()).toMatchObject({ stderr: "", stdout: "runs with token\n" });
});
