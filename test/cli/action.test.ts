import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { ACTION, step } from "../support/action.js";
import { App } from "../support/app.js";
import { ROOT, run } from "../support/cli.js";
import { BEFORE, useScenes } from "../support/conversation.js";
import { edited, Repo } from "../support/repo.js";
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
  const scene = newScene();
  expect(await step(scene, WRITE)).toMatchObject({
    status: 0,
    log: [],
    summary: expect.stringContaining("+2 −2"),
  });
  await step(scene, WRITE);
  expect(scene.github.writes.map(({ id }) => id)).toEqual(["issues/create-comment", "pulls/create-review"]);
});

test("with a read-only token, writes the step summary and escaped annotations, and does not fail", async () => {
  const scene = newScene({ fork: "stranger", head: { "a,b:100%\n::error::x.txt": "one\ntwo\n" } });
  const { status, log, summary } = await step(scene, READ);
  expect([status, scene.pull.comments]).toEqual([0, []]);
  expect(summary).toContain("1 file, +2 −0");
  expect(log).toEqual([
    expect.stringMatching(/^::notice::This token cannot comment/),
    expect.stringContaining(
      "::notice title=threedot,file=a%2Cb%3A100%25\\n%3A%3Aerror%3A%3Ax.txt,line=1,endLine=2::",
    ),
  ]);
});

test("keeps to ten annotations of a level", async () => {
  const head = Object.fromEntries(Array.from({ length: 15 }, (_, index) => [`${index}.txt`, `${index}\n`]));
  expect((await step(newScene({ head }), READ)).log).toHaveLength(10);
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

test("the App and the Action each keep to their own comments", async () => {
  const scene = newScene();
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
