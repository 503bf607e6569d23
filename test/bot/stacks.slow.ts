import { expect, test } from "@jest/globals";
import { step } from "../support/action.js";
import { until } from "../support/app.js";
import { threedot } from "../support/cli.js";
import { edited, lines } from "../support/repo.js";
import { scratch } from "../support/scratch.js";
import { openLayers, stackedRepo, stackLineOf } from "../support/stacks.js";
import { pagePath, Visitor } from "../support/visitor.js";
import { summaryOf, useWorld } from "../support/world.js";

const world = useWorld({ THREEDOT_PAGE: "on" });
const text = lines(60);
/** Neighbours make requests of their own. */
const failOn = (level) => ({ ".github/threedot.yml": `fail_on: ${level}\nneighbours: false\n` });
const verdictOf = (pull) => pull.repo.verdictOn(pull.headOid);

/** The lower layer turns the check off and hides the upper's file. `clash` makes the trunk conflict with the upper. */
function lenientStack(more = {}) {
  const repo = stackedRepo(
    { "a.js": text, ...failOn("warning") },
    {
      lower: { ...failOn("never"), ".gitattributes": "a.js -diff linguist-generated\n" },
      upper: { "a.js": edited(text, { 50: "upper();" }) },
      ...more,
    },
  );
  const hosted = world.github.addRepo(repo.dir);
  const [lower, upper, top] = openLayers(hosted, ["lower", "upper", ...Object.keys(more)]);
  const clash = () => {
    repo.commitOn("main", "Clash", { "a.js": edited(text, { 50: "trunk();" }) });
    hosted.push("main");
  };
  return { repo, hosted, lower, upper, top, clash };
}

async function requestsOf(work) {
  const before = world.github.requests.length;
  await work();
  return world.github.requests.slice(before).map(({ id }) => id);
}

test("a layer has the trunk's settings and attributes, its own diff, and its own conflicts", async () => {
  const { lower, upper, top, clash } = lenientStack({ top: { "c.js": "c();\n" } });
  clash();
  for (const pull of [lower, upper, top]) await world.sync(pull);
  expect([lower, upper, top].map(verdictOf)).toEqual(["success", "failure", "success"]);
  expect([lower, upper, top].map(stackLineOf)).toEqual([
    "layer 1 of 3, below `#2`. It lands on `main`.",
    "layer 2 of 3, above `#1` and below `#3`. It lands on `main`.",
    "layer 3 of 3, above `#2`. It lands on `main`.",
  ]);
  expect(summaryOf(upper)).toMatch(/\*\*1 file, \+1 −1\*\*[^]*conflicts with `main` in `a.js`/);
  expect(summaryOf(upper)).not.toMatch(/generated|git merge/);
  expect(upper.lineComments).toMatchObject([
    { line: 50, body: expect.stringContaining("Conflicts with `main`") },
  ]);
  expect(await world.sync(upper)).toEqual([]);
});

test("GitHub's own stack holds after the layer below is merged, and whatever its branch is called", async () => {
  const { repo, hosted, lower, clash } = lenientStack();
  hosted.push("next", "lower");
  lower.head = "next";
  const upper = hosted.openPull({ head: "upper", base: "next" });
  hosted.pulls[1].state = "closed";
  hosted.stack(lower, upper);
  lower.state = "closed";
  repo.commitOn("main", "Other work", { "d.js": "d();\n" });
  clash();
  await world.sync(upper);
  expect([stackLineOf(upper), verdictOf(upper)]).toEqual(["layer 2 of 2. It lands on `main`.", "failure"]);
});

test.each([
  ["a fork's branch of the same name", ({ lower }) => (lower.fork = "contributor")],
  ["a circle of bases", ({ lower }) => (lower.base = "upper")],
  [
    "a long-lived branch with a release pull request",
    ({ hosted, lower, upper }) => {
      hosted.push("develop", "lower");
      lower.head = upper.base = "develop";
    },
  ],
])("%s makes no stack", async (_, arrange) => {
  const scene = lenientStack();
  arrange(scene);
  scene.clash();
  for (const pull of [scene.lower, scene.upper]) {
    await world.sync(pull);
    expect(stackLineOf(pull)).toBeUndefined();
  }
  expect(verdictOf(scene.upper)).toBe("success");
});

test("past one page of pull requests a layer still finds its trunk, and one into the default branch asks no more", async () => {
  const { hosted, lower, upper, clash } = lenientStack();
  const fork = hosted.openPull({ head: "upper", fork: "contributor" });
  for (let number = 4; number <= 104; number++)
    hosted.pulls.push(Object.assign(Object.create(fork), { number }));
  clash();
  const asked = await requestsOf(() => world.sync(lower));
  // The comparison with other pull requests comes after the review's writes.
  const byReview = asked.slice(0, asked.indexOf("checks/create"));
  expect(byReview.filter((id) => id === "pulls/list")).toHaveLength(1);
  await world.sync(upper);
  expect([stackLineOf(upper), verdictOf(upper)]).toEqual([
    "layer 2 of 2, above `#1`. It lands on `main`.",
    "failure",
  ]);
});

test("the Action fails the layer, and the commands read by the trunk", async () => {
  const { repo, hosted, upper, clash } = lenientStack();
  clash();
  const { github } = world;
  const job = await step({ github, hosted, pull: upper }, { contents: "read", pull_requests: "write" });
  expect([job.status, stackLineOf(upper)]).toEqual([1, "layer 2 of 2, above `#1`. It lands on `main`."]);

  repo.git("remote", "add", "origin", `${hosted.url}.git`);
  const env = { ...github.envFor("contributor"), XDG_CACHE_HOME: scratch("cache") };
  const run = async (...args) => (await threedot(repo.dir, [...args, "--pr", "2"], { env })).stdout;
  expect(await run("review", "--patch")).toMatch(
    /Stack: layer 2 of 2[^]*conflicts with `main`[^]*\+upper\(\)/,
  );
  expect(await run("comments", "--diff")).toContain("+upper();");
});

test("the hosted page follows the trunk with no webhook", async () => {
  const { upper, clash } = lenientStack();
  await world.sync(upper);
  const visitor = await Visitor.signedIn(world.app);
  const page = async () => (await visitor.get(pagePath(upper))).text;
  expect(await page()).toContain("<b>Stack:</b> layer 2 of 2, above #1.");
  expect(await page()).not.toMatch(/This layer conflicts|base-moved/);
  clash();
  await until(async () => (await page()).includes("This layer conflicts"), "the new page");
  expect(await page()).not.toContain("base-moved");
});

/** Gives the log's word on the push's own job, and the requests that it all took. */
async function pushTrunk({ repo, hosted }, files) {
  repo.commitOn("main", "Move on", files);
  hosted.push("main");
  const asked = await requestsOf(() => world.settle(() => hosted.deliverPush("main")));
  return { asked, outcome: world.app.output.match(/\d+ of \d+ to recheck/g).at(-1) };
}

test("a push to the trunk reaches the upper layers that it can affect, and no others", async () => {
  const repo = stackedRepo(
    { "a.js": text, ...failOn("warning") },
    {
      lower: { "a.js": null, "renamed.js": text },
      upper: { "renamed.js": edited(text, { 50: "upper();" }) },
    },
  );
  const hosted = world.github.addRepo(repo.dir);
  const [lower, upper] = openLayers(hosted, ["lower", "upper"]);
  for (const pull of [lower, upper]) await world.sync(pull, "opened");

  const idle = await pushTrunk({ repo, hosted }, { "README.md": "Words.\n" });
  expect(idle.outcome).toBe("0 of 2 to recheck");
  expect(idle.asked.filter((id) => id !== "git")).toEqual(["pulls/list"]);

  await pushTrunk({ repo, hosted }, { "a.js": edited(text, { 50: "trunk();" }) });
  expect([lower, upper].map(verdictOf)).toEqual(["success", "failure"]);
  await pushTrunk({ repo, hosted }, failOn("never"));
  expect(verdictOf(upper)).toBe("neutral");
});

test("the layers follow when one below is opened, retargeted, closed or merged", async () => {
  const { repo, hosted, lower, upper, top, clash } = lenientStack({ top: { "c.js": "c();\n" } });
  const seen = () => [stackLineOf(top).replace(/,.* on/, " on"), verdictOf(upper)];
  const change = (pull, fields, action, event?) => world.sync(Object.assign(pull, fields), action, event);
  const from = (branch) => ({ changes: { base: { ref: { from: branch } } } });
  hosted.push("release/1", "main");
  clash();
  lower.state = "closed";
  for (const pull of [upper, top]) await world.sync(pull, "opened");
  expect(seen()).toEqual(["layer 2 of 2 on `lower`.", "success"]);

  await change(lower, { state: "open" }, "opened");
  expect(seen()).toEqual(["layer 3 of 3 on `main`.", "failure"]);
  await change(lower, { base: "release/1" }, "edited", from("main"));
  expect(seen()).toEqual(["layer 3 of 3 on `release/1`.", "success"]);
  await change(lower, { state: "closed" }, "closed");
  expect(seen()).toEqual(["layer 2 of 2 on `lower`.", "success"]);

  repo.on("main", () => repo.git("merge", "--no-edit", "lower"));
  hosted.push("main");
  await change(upper, { base: "main" }, "edited", from("lower"));
  expect(seen()).toEqual(["layer 2 of 2 on `main`.", "neutral"]);
  await change(top, { state: "closed" }, "closed");
  expect(stackLineOf(upper)).toBeUndefined();
});

test("joining one of GitHub's own stacks is heard, and a lone pull request pays nothing for stacks", async () => {
  const { hosted, lower, upper } = lenientStack();
  upper.state = "closed";
  const asked = await requestsOf(() => world.sync(lower, "opened"));
  expect(asked.filter((id) => id === "pulls/list")).toHaveLength(1);
  expect(stackLineOf(lower)).toBeUndefined();
  hosted.stack(lower, upper);
  await world.sync(lower, "stacked");
  expect(stackLineOf(lower)).toBe("layer 1 of 2. It lands on `main`.");
});
