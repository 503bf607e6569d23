import { expect, test } from "@jest/globals";
import { BOTH_COMMENTED, Scene } from "../support/conversation.js";
import { summaryOf, useWorld } from "../support/world.js";

const world = useWorld();
const redirected = (since) =>
  world.github.requests.slice(since).flatMap(({ id, status }) => (status === 307 ? id : []));

test("a repository that is renamed between the reads and the writes gets each write once", async () => {
  const { pull, hosted } = new Scene(world.github, BOTH_COMMENTED);
  const before = world.github.requests.length;
  world.failNext("issues/create-comment", () => hosted.rename("renamed-before-writes"));
  await world.sync(pull);
  expect(redirected(before)).toEqual(["issues/create-comment", "checks/create", "pulls/create-review"]);
  expect([pull.summaries.length, pull.checks.length, pull.lineComments.length]).toEqual([1, 1, 2]);
});

test("the summary is found on a later page, which GitHub addresses by the repository's id", async () => {
  const { pull, hosted } = new Scene(world.github);
  for (let count = 0; count < 100; count++) pull.addComment("reviewer", "Hm.");
  await world.sync(pull);
  world.failNext("issues/list-comments", () => hosted.rename("renamed-between-pages"));
  expect(await world.sync(pull)).toEqual([]);
  expect(world.github.requests.map(({ path }) => path)).toContain(
    `/api/v3/repositories/${hosted.id}/issues/1/comments`,
  );
});

test("a fetch that is redirected starts again from the repository's new address", async () => {
  const { pull, hosted } = new Scene(world.github);
  const old = `/${hosted.fullName}.git`;
  world.github.intercept = ({ path }) => {
    if (!path.startsWith(old)) return undefined;
    hosted.transfer("new-owner");
    return { status: 301, headers: { location: `${hosted.url}.git${path.slice(old.length)}` } };
  };
  await world.sync(pull);
  expect(summaryOf(pull)).toContain(`/new-owner/${hosted.name}/commit/`);
});

test("a clone of a transferred repository still finds its branch's pull request, and posts there", async () => {
  const scene = new Scene(world.github);
  scene.repo.commit("Not pushed", { "b.js": "b\n" });
  scene.hosted.transfer("new-owner");
  expect(await scene.run(["pr", "--post"])).toMatchObject({ stdout: `Updated ${scene.pull.url}\n` });
});
