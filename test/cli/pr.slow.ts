import { readdirSync } from "node:fs";
import { expect, test } from "@jest/globals";
import { AFTER, BOTH_COMMENTED, useScenes } from "../support/conversation.js";
import { scratch } from "../support/scratch.js";

const newScene = useScenes();

test("prints what it would write, and writes nothing", async () => {
  const scene = newScene(BOTH_COMMENTED);
  const { status, stdout, stderr } = await scene.run(["pr"]);
  expect(stdout).toMatch(
    /Would post the summary[^]*1 file, \+2 −2[^]*Would comment on src\/a.ts:10 [^]*a.ts:40 /,
  );
  expect([status, stderr, scene.github.writes]).toEqual([0, expect.stringContaining("--post"), []]);
  expect(readdirSync(`${scene.env.XDG_CACHE_HOME}/threedot`)).toEqual([
    `127.0.0.1_${new URL(scene.github.url).port}`,
  ]);
});

test("--post writes once, from outside a clone", async () => {
  const scene = newScene({ ...BOTH_COMMENTED, fork: "stranger" });
  const options = { cwd: scratch(), env: { THREEDOT_DATA_DIR: scratch("data") } };
  expect((await scene.run(["pr", scene.pull.url, "--post"], options)).stdout).toBe(
    `Updated ${scene.pull.url}\n`,
  );
  expect([scene.pull.comments.length, scene.pull.lineComments.length]).toEqual([1, 2]);
  const again = await scene.run(["pr", "1", "--repo", scene.hosted.fullName, "--post"], options);
  expect([again.stdout, scene.github.writes.length]).toEqual([`${scene.pull.url} is up to date.\n`, 2]);
  expect([readdirSync(options.env.THREEDOT_DATA_DIR).length, readdirSync(scene.env.XDG_CACHE_HOME)]).toEqual([
    1,
    [],
  ]);
});

test("runs again after a fault, and repeats no comment", async () => {
  const scene = newScene(BOTH_COMMENTED);
  const faults = new Set(["issues/create-comment", "pulls/create-review"]);
  scene.github.intercept = ({ id }) => (faults.delete(id) ? { status: 502, stored: true } : undefined);
  expect((await scene.run(["pr", "--post"])).status).toBe(0);
  expect([scene.pull.comments.length, scene.pull.reviews.length]).toEqual([1, 1]);
});

test("runs again when a push overtakes it", async () => {
  const scene = newScene();
  const newer = scene.repo.commit("More", { "src/a.ts": `${AFTER}end();\n` });
  scene.github.intercept = ({ id }) =>
    void (id === "git" && scene.pull.headOid !== newer && scene.pull.push());
  expect((await scene.run(["pr", "1", "--post"])).stderr).toMatch(/changed while .* Trying again/);
  expect(scene.pull.comments).toMatchObject([{ body: expect.stringContaining(newer) }]);
});

test("gives up on a lasting fault, and at once on a rate limit", async () => {
  const scene = newScene();
  scene.github.intercept = () => ({ status: 429, headers: { "retry-after": "90" } });
  expect(await scene.run(["pr", "1"])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/rate limit.*90 s/),
  });
  scene.github.intercept = () => ({ status: 503 });
  expect((await scene.run(["pr", "1"])).status).toBe(2);
  expect(scene.github.requests).toHaveLength(1 + 4);
});

test("leaves your pending review alone, and does not call the pull request up to date", async () => {
  const scene = newScene(BOTH_COMMENTED);
  scene.pull.addReview("contributor", { state: "PENDING" });
  expect(await scene.run(["pr", "1", "--post"])).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("pending review"),
  });
  expect((await scene.run(["pr", "1", "--post"])).stdout).toContain("has a pending review");
  expect(scene.pull.reviews).toMatchObject([{ state: "PENDING" }]);
});

test("looks at a closed pull request, but does not post there", async () => {
  const scene = newScene({ state: "closed" });
  expect((await scene.run(["pr", "1"])).stdout).toContain("Would post the summary");
  expect((await scene.run(["pr", "1", "--post"])).stdout).toContain("is closed, so nothing was written");
});

test("shows a first fetch's progress on a terminal", async () => {
  const { stdout } = await newScene().runOnTerminal("pr", { PAGER: "cat" });
  expect(stdout).toMatch(/objects: +100%[^]*Would post the summary/);
});
