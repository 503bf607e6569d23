import { copyFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { withoutMarker } from "../../src/bot/markers.js";
import { edited, lines, Repo } from "../support/repo.js";
import { summaryOf, useWorld } from "../support/world.js";

const world = useWorld();
const text = lines(60);
const SETTINGS = ".github/threedot.yml";

function oneEdit(files = {}) {
  const repo = Repo.create({ "a.js": text, ...files });
  repo.commit("Mine", { "a.js": edited(text, { 5: "mine();" }) });
  return repo;
}

/** What a push of `main` costs: its requests, its writes, and how each recheck ended. */
async function pushBase({ repo }) {
  const [before, logged] = [world.github.requests.length, world.app.logs.length];
  const done = () => world.app.logs.slice(logged).filter(({ msg }) => msg === "job done");
  repo.push("main");
  const writes = await world.settle(() => repo.deliverPush("main"));
  await world.app.waitFor(() => {
    const count = /^\d+/.exec(done().find(({ kind }) => kind === "base")?.result)?.[0];
    return done().filter(({ kind }) => kind === "recheck").length === Number(count);
  });
  return {
    requests: world.github.requests.slice(before).filter(({ id }) => !/^git$|deliveries/.test(id)).length,
    writes,
    rechecks: done().flatMap(({ kind, result }) => (kind === "recheck" ? result : [])),
  };
}

const textOf = (pull) => withoutMarker(summaryOf(pull)).replaceAll(pull.repo.url, "");
const cacheOf = ({ repo }) => join(world.app.dataDir, "repositories-v1", String(repo.id));

test("with 200 open, a push costs at most 10 requests, whether it is ruled out or analysed", async () => {
  const repo = oneEdit();
  const first = await world.open(repo);
  // Most are from before the App was installed, which only spares this test their reviews.
  const pulls = Array.from({ length: 199 }, () => first.repo.openPull({ fork: "contributor" }));
  for (const pull of pulls.filter(({ number }) => number % 40 === 0)) await world.sync(pull, "opened");
  repo.commitOn("main", "Explain", { "README.md": "One\n" });
  await pushBase(first);

  repo.commitOn("main", "Explain more", { "README.md": "Two\n" });
  const ruledOut = await pushBase(first);
  expect(ruledOut).toMatchObject({ rechecks: [], writes: [] });
  repo.commitOn("main", "Edit far away", { "a.js": edited(text, { 50: "theirs();" }) });
  const analysed = await pushBase(first);
  expect(analysed).toMatchObject({ rechecks: Array(6).fill("unchanged"), writes: [] });
  expect(Math.max(ruledOut.requests, analysed.requests)).toBeLessThanOrEqual(10);
}, 600_000);

test.each([
  ["deleted", (pull) => rmSync(cacheOf(pull), { recursive: true })],
  [
    "damaged",
    (pull) => {
      const folder = join(cacheOf(pull), "checked-v1");
      for (const name of readdirSync(folder)) writeFileSync(join(folder, name), '{"build":');
    },
  ],
])("a cache that is %s changes no result", async (_, spoil) => {
  const repo = oneEdit();
  const [kept, spoilt] = [await world.open(repo), await world.open(repo)];
  for (const change of [
    { "README.md": "One\n" },
    { "a.js": edited(text, { 5: "theirs();" }) },
    { "a.js": text },
  ]) {
    repo.commitOn("main", "Move on", change);
    spoil(spoilt);
    expect((await pushBase(spoilt)).writes).toEqual((await pushBase(kept)).writes);
    expect(textOf(spoilt)).toBe(textOf(kept));
    expect(summaryOf(kept).includes("**conflicts**")).toBe(change["a.js"]?.includes("theirs") ?? false);
  }
});

test("what a machine remembers is not trusted once another result has been posted", async () => {
  const repo = oneEdit();
  const pull = await world.open(repo);
  const [file, aside] = [join(cacheOf(pull), "checked-v1", "1.json"), join(world.app.dataDir, "aside")];
  copyFileSync(file, aside);
  repo.commitOn("main", "Clash", { "a.js": edited(text, { 5: "theirs();" }) });
  await pushBase(pull);
  expect(summaryOf(pull)).toContain("**conflicts**");

  // This is now the disk of a machine that saw neither the clash nor the force-push that takes it back.
  copyFileSync(aside, file);
  repo.git("branch", "--force", "main", "main~");
  await pushBase(pull);
  expect(summaryOf(pull)).not.toContain("**conflicts**");
});

test("a head or a label whose webhook was lost is found at the next push", async () => {
  const repo = oneEdit({ [SETTINGS]: "ignore:\n  labels: [skip]\n" });
  const pull = await world.open(repo);
  repo.commit("More", { "b.js": "more();\n" });
  pull.push();
  expect((await pushBase(pull)).rechecks).toEqual(["synced"]);
  expect(summaryOf(pull)).toContain("b.js");
  pull.labels = ["skip"];
  expect((await pushBase(pull)).rechecks).toEqual(["ignored"]);

  repo.commitOn("main", "Clash", { "a.js": edited(text, { 5: "theirs();" }) });
  expect((await pushBase(pull)).rechecks).toEqual([]);
  repo.commitOn("main", "Ignore nothing", { [SETTINGS]: null });
  await pushBase(pull);
  expect(summaryOf(pull)).toContain("**conflicts**");
});

test("inherited settings that have changed are applied at the next push", async () => {
  const shared = Repo.create({ [SETTINGS]: "fail_on: never\n" });
  const hosted = world.github.addRepo(shared.dir, { name: "shared" });
  const repo = oneEdit({ [SETTINGS]: "_extends: shared\n" });
  repo.commitOn("main", "Clash", { "a.js": edited(text, { 5: "theirs();" }) });
  const pull = await world.open(repo);
  expect((await pushBase(pull)).rechecks).toEqual([]);
  shared.commitOn("main", "Be strict", { [SETTINGS]: "fail_on: warning\n" });
  hosted.push("main");
  await pushBase(pull);
  expect(pull.checks).toMatchObject([{ conclusion: "failure" }]);
});

test("a pull request that is opened below this one is named at the next push", async () => {
  const repo = oneEdit();
  repo.git("branch", "parent", repo.commit("Parent", { "b.js": "b\n" }));
  repo.commit("Own", { "own.js": "1\n" });
  const child = await world.open(repo);
  child.repo.openPull({ head: "parent" });
  await pushBase(child);
  expect(summaryOf(child)).toContain("#2");
});
