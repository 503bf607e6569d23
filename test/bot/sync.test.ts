import { describe, expect, test } from "@jest/globals";
import { commentOnAll, edited, lines, Repo } from "../support/repo.js";
import { short } from "../support/report.js";
import { anchorsOf, summaryOf, useWorld } from "../support/world.js";

const world = useWorld();
const text = lines(60);
const EDITS = { 5: 'const line5 = compute("line", 500);', 20: null, 40: "third();" };
const BOT = "threedot[bot]";

function threeHunks(files = {}) {
  const repo = Repo.create({ "a.js": text, ...commentOnAll(), ...files });
  repo.commit("Three edits", { "a.js": edited(text, EDITS) });
  return repo;
}

describe("a first review", () => {
  test("is one summary, one check run and one review, and a rerun writes nothing", async () => {
    const repo = threeHunks({ "lib/é |x.js": lines(20, "io"), "gone.js": "x\n", "logo.png": "\0a" });
    repo.commit("More", {
      "lib/é |x.js": null,
      "src/é |x.js": edited(lines(20, "io"), { 9: "io();" }),
      "gone.js": null,
      "new.js": lines(3, "new"),
      "logo.png": "\0b",
    });
    const pull = world.host(repo);
    const requests = world.github.requests.length;
    expect(await world.sync(pull, "opened")).toEqual([
      "issues/create-comment",
      "checks/create",
      "pulls/create-review",
    ]);
    const ofJob = world.github.requests.slice(requests).filter(({ id }) => !/^git$|deliveries/.test(id));
    expect(ofJob.length).toBeLessThanOrEqual(15);

    expect(summaryOf(pull)).toContain("**5 files, +6 −5** · 11 lines of source to read");
    expect(summaryOf(pull)).toContain("<sub>`main...topic` from merge base");
    expect(anchorsOf(pull)).toEqual(["a.js RIGHT 5", "a.js LEFT 20", "a.js RIGHT 39", "src/é |x.js RIGHT 9"]);
    expect(pull.lineComments[0].body).toMatch(
      new RegExp(
        `Added in .*${short(repo.oid("topic~"))}.*Three edits[^]*Replaces .*${short(repo.oid("main"))}`,
      ),
    );
    expect(summaryOf(pull)).toContain("`5` → `500`");
    expect(pull.checks).toMatchObject([{ name: "threedot", conclusion: "success" }]);
    expect(await world.sync(pull, "reopened")).toEqual([]);
  });

  test("of a draft is the summary alone, until it is ready", async () => {
    const pull = await world.open(threeHunks(), { draft: true });
    expect([pull.summaries.length, pull.reviews.length]).toEqual([1, 0]);
    pull.draft = false;
    expect(await world.sync(pull, "ready_for_review")).toEqual(["pulls/create-review"]);
  });

  test("from a deleted fork is a normal one", async () => {
    expect(
      anchorsOf(await world.open(threeHunks(), { fork: "contributor", forkDeleted: true })),
    ).toHaveLength(3);
  });

  test("of unrelated histories fails the check", async () => {
    const repo = threeHunks();
    const pull = await world.open(repo, { revision: repo.git("commit-tree", "-m", "Alone", "topic^{tree}") });
    expect(summaryOf(pull)).toContain("no-merge-base");
    expect(pull.checks).toMatchObject([{ conclusion: "failure" }]);
  });
});

describe("nothing is said twice", () => {
  test("after a rebase that shifts every line", async () => {
    const repo = threeHunks();
    const pull = await world.open(repo);
    repo.commitOn("main", "Shift", { "a.js": lines(9, "top") + text });
    repo.git("rebase", "main");
    pull.repo.push("main");
    expect(await world.push(pull)).toEqual(["issues/update-comment", "checks/create"]);
    expect(summaryOf(pull)).toContain("Since the last push: a pure rebase");
    expect(await world.sync(pull)).toEqual([]);
  });

  test("a comment whose hunk is gone is deleted, or marked if someone replied, and returns with it", async () => {
    const repo = threeHunks();
    const pull = await world.open(repo);
    const [first, second, third] = pull.lineComments;
    pull.addReply("reviewer", second, "Why?");
    repo.commit("Undo two", { "a.js": edited(text, { 40: "third();" }) });
    await world.push(pull);
    expect(pull.lineComments.map(({ id }) => id)).not.toContain(first.id);
    expect([second.body.includes("No longer applies"), pull.lineComments.includes(third)]).toEqual([
      true,
      true,
    ]);
    expect(await world.sync(pull)).toEqual([]);

    repo.git("reset", "--hard", "HEAD~");
    await world.push(pull);
    expect(pull.lineComments.filter(({ author }) => author === BOT).map(({ line }) => line)).toEqual([
      20, 39, 5,
    ]);
    expect(second.body).not.toContain("No longer applies");
  });

  test("a comment whose claim has become false is edited", async () => {
    const block = `function moved() {\n${lines(30, "moved")}}\n`;
    const repo = Repo.create({ "a.js": block + text, "b.js": text });
    repo.commit("Move", { "a.js": text, "b.js": text + block });
    const pull = await world.open(repo);
    const arrival = pull.lineComments.find(({ path }) => path === "b.js");
    expect(arrival.body).toContain("unchanged");
    // A rebase that loses the base's edit leaves the hunk in b.js as it was.
    const edit = repo.commitOn("main", "Edit", { "a.js": block.replace('"moved", 3', '"moved", 4') + text });
    repo.git("reset", "--soft", edit);
    repo.commit("Move");
    pull.repo.push("main");
    expect(await world.push(pull)).toContain("pulls/update-review-comment");
    expect(arrival.body).toContain("with 1 line edited.");
    expect(arrival.body).toContain("read lines 61 and 64");
  });

  test("a summary that an ignore label has left behind says so, once", async () => {
    const repo = threeHunks({ ".github/threedot.yml": "ignore: { labels: [quiet] }\n" });
    const pull = await world.open(repo);
    pull.labels = ["quiet"];
    expect(await world.sync(pull)).toEqual(["checks/update"]);
    repo.commit("More", { "b.js": "b\n" });
    expect([await world.push(pull), await world.sync(pull)]).toEqual([
      ["checks/create", "issues/update-comment"],
      [],
    ]);
    expect(summaryOf(pull)).toContain("No longer updated");
    pull.labels = [];
    await world.sync(pull, "unlabeled");
    expect(summaryOf(pull)).not.toContain("No longer updated");
  });

  test("one that a person deleted or resolved does not come back", async () => {
    const repo = threeHunks();
    const pull = await world.open(repo);
    pull.lineComments.shift();
    pull.lineComments[0].resolved = true;
    expect(await world.sync(pull)).toEqual([]);
    repo.commit("Undo two", { "a.js": edited(text, { 40: "third();" }) });
    await world.push(pull);
    repo.git("reset", "--hard", "HEAD~");
    expect(await world.push(pull)).not.toContain("pulls/create-review");
  });

  test("the summary is found as the 150th comment, and another's marker is not believed", async () => {
    const repo = threeHunks();
    const pull = world.host(repo);
    const forged = "<!-- threedot:summary v1 {} -->\n\nMine now";
    for (let count = 1; count < 150; count++) pull.addComment(count % 2 ? "reviewer" : "other[bot]", forged);
    await world.sync(pull, "opened");
    repo.commit("More", { "b.js": "b\n" });
    expect(await world.push(pull)).toEqual(["issues/update-comment", "checks/create"]);
    expect(pull.comments.filter(({ body }) => body !== forged)).toMatchObject([
      { author: BOT, body: expect.stringContaining("2 files") },
    ]);
  });

  test("of twins, the oldest is kept", async () => {
    const pull = await world.open(threeHunks());
    const [[summary], comments] = [pull.summaries, [...pull.lineComments]];
    pull.addComment(BOT, summary.body);
    pull.addLineComment(BOT, comments[0]);
    await world.sync(pull);
    expect([pull.comments, pull.lineComments]).toEqual([[summary], comments]);
  });

  test("when deliveries overlap, the one summary shows the newer head", async () => {
    const repo = threeHunks();
    const pull = world.host(repo);
    world.failNext("git", async () => {
      repo.commit("Newer", { "b.js": "b\n" });
      pull.push();
      await Promise.all([pull.deliver(), pull.deliver()]);
    });
    expect(await world.sync(pull, "opened")).toEqual([
      "issues/create-comment",
      "checks/create",
      "pulls/create-review",
    ]);
    expect(summaryOf(pull)).toContain("2 files");
  });
});

describe("settings", () => {
  const withSettings = (yaml) => threeHunks({ ".github/threedot.yml": yaml });

  test("past max_comments the most telling are posted, and deleting one frees no place", async () => {
    const repo = threeHunks(commentOnAll("max_comments: 1\n"));
    repo.commit("Marker", { "z.js": "<<<<<<< HEAD\n" });
    const pull = await world.open(repo);
    expect(anchorsOf(pull)).toEqual(["z.js RIGHT 1"]);
    expect(summaryOf(pull)).toContain("All 4 hunks");
    pull.lineComments.pop();
    expect(await world.sync(pull)).toEqual([]);
  });

  test("notable posts only hunks with notes, and one comment for a repeated edit", async () => {
    const callers = (name) => ({
      "users.js": `export function ${name}(id) {\n  return users.find(id);\n}\n`,
      ...Object.fromEntries(
        [1, 2, 3].map((at) => [`f${at}.js`, `import { ${name} } from "./users.js";\n${name}(${at});\n`]),
      ),
    });
    const repo = threeHunks({ ".github/threedot.yml": "inline: notable\n", ...callers("getUser") });
    repo.commit("Rename", callers("loadUser"));
    const pull = await world.open(repo);
    expect(anchorsOf(pull)).toEqual(["users.js RIGHT 1"]);
    expect(pull.lineComments[0].body).toMatch(/getUser.*loadUser/);
  });

  test("a wrong key is named in the summary, and the head's settings are not read", async () => {
    const repo = threeHunks(commentOnAll("inlin: off\n"));
    repo.commit("Hide", { ".github/threedot.yml": "inline: off\n" });
    const pull = await world.open(repo);
    expect(summaryOf(pull)).toContain("Unknown key `inlin`");
    expect(pull.lineComments).toHaveLength(4);
  });

  test("ignored authors and labels get only a check run", async () => {
    const repo = withSettings("ignore: { authors: [updater], labels: [WIP] }\n");
    expect(await world.sync(world.host(repo, { author: "updater[bot]" }))).toEqual(["checks/create"]);
    const pull = await world.open(repo, { labels: ["wip"] });
    expect(pull.comments).toEqual([]);
    pull.labels = [];
    expect(await world.sync(pull, "unlabeled")).toContain("issues/create-comment");
  });
});

test("a retargeted pull request gets a fresh result, and an edited title costs nothing", async () => {
  const repo = threeHunks();
  repo.commit("More", { "b.js": "b\n" });
  const pull = await world.open(repo);
  pull.repo.push("staged", "topic~");
  pull.base = "staged";
  expect(await world.sync(pull, "edited", { changes: { title: { from: "x" } } })).toEqual([]);
  await world.sync(pull, "edited", { changes: { base: { ref: { from: "main" } } } });
  expect(summaryOf(pull)).toContain("**1 file, +1 −0** · 1 line of source to read");
  expect(summaryOf(pull)).toContain("<sub>`staged...topic` from merge base");
  expect([pull.lineComments.length, pull.checks.length]).toEqual([0, 1]);
});
