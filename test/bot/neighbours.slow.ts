import { afterEach, expect, test } from "@jest/globals";
import { step } from "../support/action.js";
import { threedot } from "../support/cli.js";
import { edited, lines, Repo } from "../support/repo.js";
import { scratch } from "../support/scratch.js";
import { pagePath, Visitor } from "../support/visitor.js";
import { summaryOf, useWorld } from "../support/world.js";

const world = useWorld({ THREEDOT_PAGE: "on" });

const SETTINGS = ".github/threedot.yml";
const OPEN = "export function open(path) {\n  return path;\n}\n";
const CLOSE = "\nexport function legacyClose(handle) {\n  return handle.end();\n}\n";
const CALLER = 'import { legacyClose } from "./store.js";\n\nlegacyClose(1);\n';
const NOTES = lines(40);
const note = (word) => ({ "notes.cfg": edited(NOTES, { 5: word }) });
const BREAKING = { a: { "store.js": OPEN }, b: { "sync.js": CALLER } };
const CLASHING = { a: note("apples"), b: note("pears") };
const EDIT = "issues/update-comment";

/** A pull request for each branch, of which the App has not heard. */
function host(branches, files = {}) {
  const repo = Repo.create({ "store.js": OPEN + CLOSE, "notes.cfg": NOTES, ...files });
  const hosted = world.github.addRepo(repo.dir);
  const add = (head, change, fields = {}, start = "main") => {
    repo.on(head, () => repo.commit(`Change for ${head}`, change), start);
    return hosted.openPull({ head, ...fields });
  };
  const [a, b] = Object.entries(branches).map(([head, change]) => add(head, change));
  return { repo, hosted, add, a, b };
}

async function meeting(branches = CLASHING, files = {}) {
  const scene = host(branches, files);
  for (const pull of [scene.a, scene.b]) await world.sync(pull, "opened");
  expect([scene.a, scene.b].map(lineOf)).not.toContain(undefined);
  return scene;
}

const lineOf = (pull) =>
  /^\*\*Beside it:\*\* (.*?)(\. Whichever lands second must change\.)?$/m.exec(summaryOf(pull))?.[1];

const change = (pull, action, fields, payload = {}) =>
  world.sync(Object.assign(pull, fields), action, payload);

function pushBase({ repo, hosted }, files) {
  repo.commitOn("main", "Move on", files);
  hosted.push("main");
  return world.settle(() => hosted.deliverPush("main"));
}

async function requestsOf(work) {
  const before = world.github.requests.length;
  await work();
  return world.github.requests.slice(before).filter(({ id }) => !/^git$|^apps\//.test(id));
}

afterEach(() => {
  const pulls = world.github.repos.flatMap((repo) => repo.pulls);
  expect(pulls.flatMap(({ crossReferences }) => [...crossReferences])).toEqual([]);
  expect(world.app.logs.filter(({ reason }) => /TypeError|undefined/.test(reason ?? ""))).toEqual([]);
});

test("a broken call is one line in both summaries and pages, after the first summary, and nothing else", async () => {
  const { a, b } = host(BREAKING);
  b.draft = true;
  await world.sync(a, "opened");
  const alone = summaryOf(a);
  b.draft = false;
  const posting = ["issues/create-comment", "checks/create"];
  expect(await world.sync(b, "opened")).toEqual([...posting, EDIT, EDIT]);
  expect([a, b].map(lineOf)).toEqual([
    "`#2` calls `legacyClose()`, which this removes",
    "this calls `legacyClose()`, which `#1` removes",
  ]);
  expect([a, b].map(({ repo, headOid }) => repo.verdictOn(headOid))).toEqual(["success", "success"]);
  for (const pull of [a, b]) expect(await world.sync(pull)).toEqual([]);

  const visitor = await Visitor.signedIn(world.app);
  const pageOf = async (pull) => (await visitor.get(pagePath(pull))).text;
  // Only the App's own summary is believed.
  b.comments.unshift({ ...b.summaries[0], id: 1, author: "mallory", body: summaryOf(a) });
  expect(await pageOf(a)).toContain("#2 calls <code>legacyClose()</code>, which this removes");
  expect(await pageOf(b)).toContain("this calls <code>legacyClose()</code>, which #1 removes");

  await change(b, "closed", { state: "closed" });
  expect(summaryOf(a)).toBe(alone);
  expect(await pageOf(a)).not.toContain("which this removes");
});

test("the stand-in notices a cross-reference", () => {
  const { a, b } = host(CLASHING);
  a.addComment("maintainer", "See #2.");
  b.addComment("maintainer", `See [that](${a.url}).`);
  expect([a, b].map(({ crossReferences }) => [...crossReferences])).toEqual([[2], [1]]);
  for (const pull of [a, b]) pull.crossReferences.clear();
});

const ENDINGS = {
  closed: ({ b }) => change(b, "closed", { state: "closed" }),
  merged({ repo, hosted, b }) {
    repo.squash("b");
    hosted.push("main");
    b.state = "closed";
    return world.settle(() => Promise.all([hosted.deliverPush("main"), b.deliver("closed")]));
  },
  "made a draft": ({ b }) => change(b, "converted_to_draft", { draft: true }),
  ignored: ({ b }) => change(b, "labeled", { labels: ["skip"] }),
  retargeted({ hosted, b }) {
    hosted.push("release", "main");
    return change(b, "edited", { base: "release" }, { changes: { base: { ref: { from: "main" } } } });
  },
  changed({ repo, b }) {
    repo.commitOn("b", "Step aside", { "notes.cfg": edited(NOTES, { 30: "pears" }) });
    return world.push(b);
  },
  "settled by the base": (scene) => pushBase(scene, note("pears")),
  "turned off": (scene) => pushBase(scene, { [SETTINGS]: "neighbours: false\n" }),
};

test.each(Object.keys(ENDINGS))("the line goes from both: %s", async (how) => {
  const scene = await meeting(CLASHING, { [SETTINGS]: "ignore: { labels: [skip] }\n" });
  await ENDINGS[how](scene);
  for (const pull of [scene.a, scene.b]) expect(summaryOf(pull)).not.toMatch(/Beside it|"beside"/);
  for (const pull of [scene.a, scene.b]) expect(await world.sync(pull)).toEqual([]);
});

test("with the data folder deleted, the lines still go", async () => {
  const hows = ["closed", "changed", "retargeted", "settled by the base"];
  const scenes = [];
  for (const how of hows) scenes.push({ how, ...(await meeting()) });
  await world.app.stop();
  world.app.dataDir = scratch("data");
  await world.app.start();
  for (const scene of scenes) {
    await ENDINGS[scene.how](scene);
    expect([scene.how, lineOf(scene.a), lineOf(scene.b)]).toEqual([scene.how, undefined, undefined]);
  }
}, 600_000);

test("a close that was missed is asked for again", async () => {
  const { a, b } = await meeting();
  await world.app.stop();
  b.state = "closed";
  await b.deliver("closed");
  await world.app.start();
  await world.app.waitFor(() => lineOf(a) === undefined);
  await world.app.idle();
  expect(lineOf(b)).toBeUndefined();
});

test("drafts, bots, idle, ignored, stacked and those for another base are left out", async () => {
  const { hosted, add, a } = host({ a: note("apples") }, { [SETTINGS]: "ignore: { authors: [robot] }\n" });
  hosted.push("release", "main");
  add("draft", note("1"), { draft: true });
  add("bot", note("2"), { author: "renovate[bot]" });
  add("idle", note("3")).updatedAt -= 31 * 24 * 3600_000;
  add("ignored", note("4"), { author: "robot" });
  add("elsewhere", note("5"), { base: "release" });
  add("above", note("6"), { base: "a" }, "a");
  add("flat", note("7"), {}, "a");
  const fork = add("fork", note("8"), { fork: "contributor" });
  // Its ref is missing, which must not fail the fetch of the others.
  hosted.git("update-ref", "-d", `refs/pull/${add("lagging", { "other.txt": "1\n" }).number}/head`);
  await world.sync(a, "opened");
  expect(lineOf(a)).toBe("`#9` edits the same lines of `notes.cfg`");

  // It has no summary, so only the App's notes say who names it.
  expect(hosted.pulls.filter(({ comments }) => comments.length > 0)).toEqual([a]);
  await change(fork, "closed", { state: "closed" });
  expect(lineOf(a)).toBeUndefined();
});

test("a few are listed, and the next moves up with no comparison", async () => {
  const { add, a, b } = await meeting({ a: { ...note("apples"), ...BREAKING.a }, b: BREAKING.b });
  const others = ["c", "d", "e"].map((name) => add(name, note(name)));
  await world.settle(() => Promise.all(others.map((pull) => pull.deliver("opened"))));
  expect(lineOf(a).match(/#\d|\d other/g)).toEqual(["#2", "#5", "#4", "1 other"]);
  const requests = await requestsOf(() => change(b, "closed", { state: "closed" }));
  expect(lineOf(a).match(/#\d|\d other/g)).toEqual(["#5", "#4", "#3"]);
  // The other asks whether anything was stacked on it.
  expect(requests.filter(({ id }) => id === "pulls/list")).toHaveLength(2);
  for (const pull of [a, ...others]) expect(await world.sync(pull)).toEqual([]);
}, 600_000);

test("a push keeps the line in its one edit, and asks nothing about the other", async () => {
  const { repo, a, b } = await meeting();
  const line = lineOf(b);
  repo.commitOn("b", "More", { "more.txt": "More\n" });
  const requests = await requestsOf(() => world.push(b));
  expect(requests.filter(({ id }) => id === EDIT)).toHaveLength(1);
  expect(lineOf(b)).toBe(line);
  expect(requests.filter(({ path }) => new RegExp(`(pulls|issues)/${a.number}\\b`).test(path))).toEqual([]);
});

test("a push to the base asks nothing about a line that still holds", async () => {
  const scene = await meeting({
    a: { "store.js": OPEN },
    b: { "sync.js": CALLER, "notes.cfg": edited(NOTES, { 5: "pears" }) },
  });
  const line = lineOf(scene.b);
  const requests = await requestsOf(() => pushBase(scene, { "notes.cfg": edited(NOTES, { 30: "plums" }) }));
  expect(new Set(requests.map(({ id }) => id))).toEqual(new Set(["pulls/list"]));
  expect(requests.length).toBeLessThanOrEqual(2);
  expect(world.app.logs.findLast(({ kind }) => kind === "recheck")).toMatchObject({
    pull: 2,
    result: "unchanged",
  });
  expect(lineOf(scene.b)).toBe(line);
});

test("one that is closed while it is being compared is not named", async () => {
  const { a, b } = await meeting({ a: note("apples"), b: note("pears") });
  await change(a, "converted_to_draft", { draft: true });
  let lists = 0;
  world.github.intercept = async ({ id }) => {
    // The review's list, the comparison's, and then the comparison's fetch.
    if (id === "pulls/list") lists++;
    if (id !== "git" || lists !== 2 || b.state === "closed") return;
    b.state = "closed";
    await b.deliver("closed");
  };
  await change(a, "ready_for_review", { draft: false });
  expect([b.state, lineOf(a), lineOf(b)]).toEqual(["closed", undefined, undefined]);
});

test("a comparison that fails for good leaves the summary and the check", async () => {
  const { a } = host(CLASHING);
  world.failNext(EDIT, { status: 403, message: "Forbidden" }, Infinity);
  await world.sync(a, "opened");
  expect([lineOf(a), a.repo.verdictOn(a.headOid)]).toEqual([undefined, "success"]);
});

test("a file's name stays text, in the line and in the marker", async () => {
  const path = "x} --> @team #1 \u2028<b>.cfg";
  const { a, b } = await meeting({ a: { [path]: "apples\n" }, b: { [path]: "pears\n" } });
  expect(summaryOf(b).split("\n")[0]).toMatch(/^<!-- [^<>@#]+ -->$/);
  await change(a, "closed", { state: "closed" });
  expect(lineOf(b)).toBeUndefined();
});

test("neighbours: false costs no request", async () => {
  const files = { [SETTINGS]: "neighbours: false\n" };
  const [alone, { a }] = [host({ a: CLASHING.a }, files).a, host(CLASHING, files)];
  const cost = async (pull) => (await requestsOf(() => world.sync(pull, "opened"))).length;
  expect(await cost(a)).toBe(await cost(alone));
  // This asks whether anything was stacked on it.
  expect(await requestsOf(() => change(a, "closed", { state: "closed" }))).toMatchObject([
    { id: "pulls/list" },
  ]);
});

test("past the bound the line says so, and the cost stays a handful of requests", async () => {
  const { hosted, a } = host({ a: note("apples") });
  // With no commits of their own, they take no time to compare.
  const empty = hosted.openPull({ head: "empty", revision: "main" });
  for (let number = 3; number <= 302; number++)
    hosted.pulls.push(Object.assign(Object.create(empty), { number, comments: [] }));
  const requests = await requestsOf(() => world.sync(a, "opened"));
  expect(lineOf(a)).toBe("Only the most recently updated pull requests were compared with this (300).");
  const compared = requests.slice(requests.findIndex(({ id }) => id === "checks/create") + 1);
  expect(compared.map(({ id }) => id)).toEqual([
    ...Array(4).fill("pulls/list"),
    "issues/list-comments",
    EDIT,
  ]);
}, 600_000);

test("the Action writes only its own summary, and with a read-only token, the job's", async () => {
  const { repo, hosted, a, b } = host(BREAKING);
  const run = (pull, level = "write") =>
    step({ github: world.github, hosted, pull }, { contents: "read", pull_requests: level });
  expect(await run(b, "read")).toMatchObject({ status: 0, summary: expect.stringContaining("`#1` removes") });
  b.draft = true;
  await run(a);
  b.draft = false;
  const before = summaryOf(a);
  expect((await run(b)).status).toBe(0);
  expect([summaryOf(a), lineOf(b)]).toEqual([before, "this calls `legacyClose()`, which `#1` removes"]);
  expect(await world.settle(() => run(b))).toEqual([]);

  repo.commitOn("main", "Turn it off", { [SETTINGS]: "neighbours: false\n" });
  hosted.push("main");
  await run(b);
  expect(lineOf(b)).toBeUndefined();
}, 600_000);

test("threedot pr prints the line, and with --post writes it", async () => {
  const { repo, a } = host(CLASHING);
  const env = { ...world.github.envFor("maintainer"), THREEDOT_DATA_DIR: scratch("data") };
  const pr = (...flags) => threedot(repo.dir, ["pr", a.url, ...flags], { env });
  expect((await pr()).stdout).toContain("`#2` edits the same lines of `notes.cfg`");
  expect(a.comments).toEqual([]);
  await pr("--post");
  expect(a.comments[0].body).toContain("`#2` edits the same lines of `notes.cfg`");
  expect((await pr()).stdout).toContain("is up to date");
});
