import { rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { codeTexts } from "../support/html.js";
import { edited, lines, Repo } from "../support/repo.js";
import { summaryOf, useWorld } from "../support/world.js";

const world = useWorld();
const text = lines(60);

function oneEdit() {
  const repo = Repo.create({ "a.js": text });
  repo.commit("Mine", { "a.js": edited(text, { 5: "mine();" }) });
  return repo;
}

function pushBase(pull) {
  pull.repo.push("main");
  return world.settle(() => pull.repo.deliverPush("main"));
}

const dropCache = () => rmSync(join(world.app.dataDir, "repositories-v1"), { recursive: true });

test("a push to the base writes only when a finding changes, and only where there is a summary", async () => {
  const repo = oneEdit();
  const pull = await world.open(repo);
  const unseen = pull.repo.openPull();
  repo.commitOn("main", "Elsewhere", { "a.js": edited(text, { 50: "theirs();" }) });
  expect(await pushBase(pull)).toEqual([]);

  repo.commitOn("main", "Clash", { "a.js": edited(text, { 5: "theirs();" }) });
  expect(await pushBase(pull)).toEqual(["issues/update-comment", "checks/update", "pulls/create-review"]);
  expect([summaryOf(pull), pull.checks[0].output.summary, pull.lineComments[0].body]).toEqual(
    Array(3).fill(expect.stringMatching(/conflicts/i)),
  );

  repo.commitOn("main", "More", { "b.js": "b\n" });
  expect(await pushBase(pull)).toEqual([]);
  expect(unseen.comments).toEqual([]);
});

test("a burst of pushes to the base is one recheck", async () => {
  const pull = await world.open(oneEdit());
  const before = world.github.requests.length;
  await world.settle(() => Promise.all([1, 2, 3, 4].map(() => pull.repo.deliverPush("main"))));
  expect(
    world.github.requests.slice(before).filter(({ id }) => id === "pulls/list-reviews").length,
  ).toBeLessThanOrEqual(2);
});

test.each([
  ["a fork", "contributor"],
  ["the repository itself", undefined],
])("the repair in the summary works in a clone of %s", async (_, fork) => {
  const repo = oneEdit();
  repo.commit("Own", { "own.js": "1\n" });
  const clone = repo.clone();
  repo.squash("topic~");
  const pull = await world.open(repo, { fork });
  // The contributor's own way in to the base repository.
  clone.git("config", `url.${pull.repo.gitDir}.insteadOf`, `${pull.repo.url}.git`);
  clone.git("remote", "set-url", "origin", fork ? "/nonexistent" : `${pull.repo.url}.git`);
  expect(clone.shell(codeTexts(summaryOf(pull)).filter((code) => code.startsWith("git fetch"))).status).toBe(
    0,
  );
  expect([clone.oid("HEAD~"), clone.git("diff", "--numstat", "HEAD~", "HEAD")]).toEqual([
    repo.oid("main"),
    "1\t0\town.js",
  ]);
});

test("a force-push to the base is known from the summary's own record", async () => {
  const repo = Repo.create();
  repo.git("reset", "--hard", repo.commitOn("main", "Leak", { "key.txt": "secret\n" }));
  repo.commit("Own", { "own.js": "1\n" });
  const pull = await world.open(repo);
  repo.git("branch", "--force", "main", "main~");
  dropCache();
  await pushBase(pull);
  expect(summaryOf(pull)).toContain("**base-rewritten**");
  expect(await world.sync(pull)).toEqual([]);
});

test("a stack names the open pull request below it", async () => {
  const repo = oneEdit();
  repo.git("branch", "parent", repo.commit("Parent", { "b.js": "b\n" }));
  repo.commit("Own", { "own.js": "1\n" });
  const parent = await world.open(repo, { head: "parent" });
  const child = parent.repo.openPull();
  await world.sync(child, "opened");
  expect(summaryOf(child)).toContain("This is stacked on #1 (`parent`), which has 2 of these 3 commits");
  expect(await world.sync(parent)).toEqual([]);
});

test("the last push is shown without the rebase, and survives a rerun with no cache", async () => {
  const repo = oneEdit();
  const pull = await world.open(repo);
  repo.commitOn("main", "Theirs", { "a.js": edited(text, { 50: "theirs();" }) });
  repo.git("rebase", "main");
  repo.commit("Mine", { "b.js": "```\n<!-- /since -->\n" }, "--amend");
  pull.repo.push("main");
  await world.push(pull);
  expect(summaryOf(pull)).toContain(
    "Since the last push: 1 hunk in 1 file, +2 −0; the rest came from the base",
  );
  expect(summaryOf(pull)).not.toContain("theirs()");
  dropCache();
  expect(await world.sync(pull)).toEqual([]);
});

test("an old head that can no longer be fetched is said to be so", async () => {
  const repo = oneEdit();
  const pull = await world.open(repo);
  repo.commit("Mine", { "b.js": "b\n" }, "--amend");
  repo.git("reflog", "expire", "--expire=now", "--all");
  repo.git("gc", "--quiet", "--prune=now");
  pull.prunedHeads = [pull.headOid];
  dropCache();
  await world.push(pull);
  expect(summaryOf(pull)).toMatch(/the old head `\w+` can no longer be fetched/);
});
