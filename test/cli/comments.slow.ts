import { existsSync, readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "@jest/globals";
import { BIN, run } from "../support/cli.js";
import { AFTER, BEFORE, useScenes } from "../support/conversation.js";
import { edited, lines } from "../support/repo.js";
import { scratch } from "../support/scratch.js";

const newScene = useScenes();
const placesIn = (threads) => threads.map(({ path, line, fate }) => `${path}:${line} ${fate}`);

test("threads print with their ids, replies and marks, and paths from the current folder", async () => {
  const scene = newScene();
  const late = Object.assign(scene.thread(40, "Fine."), { resolved: true });
  const early = scene.thread(10, "Why?\r\n\r\nSay.", { start_line: 8, start_side: "RIGHT" });
  const answer = scene.pull.addReply("contributor", early, "Speed.");
  const day = early.createdAt.slice(0, 10);
  expect((await scene.run(["comments"])).stdout.split("\n")).toEqual([
    ...["src/a.ts:8-10", `  ${early.id} reviewer ${day}`, "    Why?", "", "    Say."],
    ...[`  ${answer.id} contributor ${day}`, "    Speed.", ""],
    ...["src/a.ts:40 [resolved]", `  ${late.id} reviewer ${day}`, "    Fine.", ""],
  ]);
  expect((await scene.run(["-C", "src", "comments", "--format", "quickfix", "--unresolved"])).stdout).toBe(
    `a.ts:10:1: ${early.id} reviewer: Why? Say. ↳ ${answer.id} contributor: Speed.\n`,
  );
});

test("--no-bots hides a bot's thread until a person joins it, and --conversation adds plain comments", async () => {
  const scene = newScene();
  scene.thread(10, "Alone", {}, "threedot[bot]");
  scene.pull.addReply(
    "reviewer",
    scene.thread(40, "<!-- threedot:hunk v1 {} -->\n\nNoted", {}, "threedot[bot]"),
    "Hm",
  );
  const plain = scene.pull.addComment("reviewer", "Thanks");
  const { stdout } = await scene.run(["comments", "--no-bots", "--conversation"]);
  expect(stdout).toMatch(new RegExp(`Noted[^]*Conversation\n  ${plain.id} reviewer\n    Thanks`));
  expect(stdout).not.toMatch(/Alone|<!--/);
});

test("every page of threads and of replies is read", async () => {
  const scene = newScene();
  const all = Array.from({ length: 130 }, () => scene.thread(10));
  for (let count = 0; count < 130; count++) scene.pull.addReply("contributor", all[0], `Reply ${count}`);
  all.at(-1).resolved = true;
  const threads = await scene.threads(["--unresolved"]);
  expect([threads.length, threads[0].comments.length]).toEqual([129, 131]);
});

describe("a thread is shown where its line is", () => {
  test("after pushed, committed, staged and unsaved edits, and a rename", async () => {
    const scene = newScene();
    const { repo } = scene;
    scene.thread(40, "Range", { start_line: 38, start_side: "RIGHT" });
    repo.commit("Pushed", { "src/a.ts": lines(1, "a") + AFTER });
    scene.pull.push();
    repo.commit("Local", { "src/a.ts": null, "lib/é b.ts": lines(3, "a") + AFTER });
    repo.write({ "lib/é b.ts": lines(5, "a") + AFTER });
    repo.git("add", ".");
    repo.write({ "lib/é b.ts": lines(7, "a") + AFTER });
    expect(await scene.threads()).toMatchObject([
      { path: "lib/é b.ts", startLine: 45, line: 47, fate: "kept" },
    ]);
  });

  test("after a move that git has not been told of", async () => {
    const scene = newScene();
    scene.thread(10);
    renameSync(join(scene.repo.dir, "src/a.ts"), join(scene.repo.dir, "b.ts"));
    expect(placesIn(await scene.threads())).toEqual(["b.ts:10 kept"]);
  });

  test("in a linked work tree with a split index and CRLF line ends", async () => {
    const scene = newScene();
    scene.thread(10);
    const cwd = scratch("linked");
    scene.repo.git("worktree", "add", "--force", cwd, "topic");
    scene.repo.git("-C", cwd, "update-index", "--split-index");
    scene.repo.dir = cwd;
    scene.repo.write({ "src/a.ts": `top\n${AFTER}`.replaceAll("\n", "\r\n") });
    expect(placesIn(await scene.threads())).toEqual(["src/a.ts:11 kept"]);
  });

  test("after its folder was moved and replaced by a link", async () => {
    const scene = newScene();
    scene.thread(10);
    scene.repo.write({ src: { link: "lib" }, "lib/a.ts": `top\n${AFTER}` });
    expect(placesIn(await scene.threads())).toEqual(["lib/a.ts:11 kept"]);
  });

  test.each(["--depth=1", "--filter=blob:none", "--sparse", "--bare"])(
    "in a clone made with %s",
    async (flag) => {
      const scene = newScene();
      scene.thread(10);
      scene.repo.git("config", "uploadpack.allowFilter", "true");
      scene.repo.commit("Rework", { "src/a.ts": `top\n${edited(AFTER, { 10: "TEN();" })}` });
      scene.pull.push();
      const cwd = scene.repo.clone(flag).dir;
      expect(placesIn(await scene.threads(["--pr", scene.pull.url], { cwd }))).toEqual([
        "src/a.ts:11 line gone",
      ]);
    },
  );

  test("in the middle of a merge with conflicts", async () => {
    const scene = newScene();
    scene.thread(40);
    scene.repo.commitOn("main", "Clash", { "src/a.ts": edited(BEFORE, { 10: "other();" }) });
    scene.repo.tryGit("merge", "main");
    expect(placesIn(await scene.threads())).toEqual(["src/a.ts:44 kept"]);
  });

  test("or is marked when the line or the file is gone", async () => {
    const scene = newScene();
    scene.thread(10);
    scene.thread(40);
    scene.repo.commit("Rework", { "src/a.ts": edited(AFTER, { 1: null, 10: "TEN();" }) });
    scene.pull.push();
    expect((await scene.run(["comments", "--format", "quickfix"])).stdout).toMatch(
      /^src\/a.ts:9:1: \d+ \[outdated, line gone\] .*\nsrc\/a.ts:39:1: \d+ reviewer/,
    );
    scene.repo.write({ "src/a.ts": null });
    expect(placesIn(await scene.threads())).toEqual(Array(2).fill("src/a.ts:1 file gone"));
  });

  test("for removed lines of a renamed file, and for a whole file", async () => {
    const scene = newScene({
      head: { "src/a.ts": null, "b.ts": lines(2, "a") + edited(BEFORE, { 30: null }) },
    });
    scene.thread(30, "Needed", { path: "b.ts", side: "LEFT" });
    scene.thread(undefined, "Name", { path: "b.ts", subject_type: "file" });
    expect(placesIn(await scene.threads())).toEqual(["b.ts:null kept", "b.ts:32 line gone"]);
  });

  test("though the clone lacks the commit, and without changing the clone or running its filters", async () => {
    const scene = newScene();
    const behind = scene.repo.clone();
    behind.git("remote", "set-url", "origin", scene.hosted.url);
    const witness = join(scratch(), "ran");
    behind.git("config", "filter.spy.clean", `touch ${witness}; cat`);
    behind.write({ ".gitattributes": "* filter=spy\n", "src/a.ts": `top\n${AFTER}` });
    scene.repo.commit("More", { "src/a.ts": lines(5, "a") + AFTER });
    scene.pull.push();
    scene.thread(15);
    const state = () => [
      behind.git("count-objects", "-v"),
      behind.git("show-ref"),
      readFileSync(`${behind.dir}/.git/index`),
    ];
    const before = state();
    expect(placesIn(await scene.threads([], { cwd: behind.dir }))).toEqual(["src/a.ts:11 kept"]);
    expect([state(), existsSync(witness)]).toEqual([before, false]);

    scene.github.intercept = ({ id }) => (id === "git" ? { status: 500 } : undefined);
    expect(placesIn(await scene.threads([], { cwd: behind.dir }))).toEqual(["src/a.ts:15 unknown"]);
  });
});

describe("--diff", () => {
  test("is git's patch from the live merge base, with each thread under its line", async () => {
    const head = { "src/a.ts": AFTER, 'q"é.txt': "-- a\n", link: { link: "src" }, "z.bin": "\0" };
    const scene = newScene({ base: { "src/a.ts": BEFORE, link: "file\n" }, head });
    scene.thread(40, "On forty");
    scene.thread(10, "On removed", { side: "LEFT" });
    scene.thread(1, "On quoted", { path: 'q"é.txt' });
    scene.thread(undefined, "On binary", { path: "z.bin", subject_type: "file" });
    scene.thread(3, "On nothing", { path: "dropped.ts" });
    const old = scene.repo.commitOn("main", "Base moves", { "other.txt": "base\n" });
    scene.hosted.push("main");
    scene.repo.git("merge", "main");
    scene.repo.commit("Shift", { "src/a.ts": `top\n${AFTER}` });
    scene.pull.push();
    scene.repo.git("branch", "-f", "main", "main^");
    scene.repo.write({ "src/a.ts": "unsaved\n" });

    const { stdout, stderr } = await scene.run(["comments", "--diff"]);
    expect(stderr).toBe("");
    expect(stdout.replace(/^[┌│].*\n/gm, "").trim()).toBe(scene.repo.git("diff", `${old}...topic`));
    const above = (text) => new RegExp(`(.*)\n┌.*\n│.*\n│ +${text}`).exec(stdout)[1];
    expect(["On forty", "On removed", "On quoted", "On binary", "On nothing"].map(above)).toEqual([
      "+forty();",
      '-const line10 = compute("line", 10);',
      "+-- a",
      expect.stringMatching(/^Binary files/),
      "│   On binary",
    ]);
  });

  test("says so when it has no clone, or when the format cannot hold it", async () => {
    const scene = newScene();
    const outside = await scene.run(["comments", "--diff", "--pr", scene.pull.url], { cwd: scratch() });
    expect(outside).toMatchObject({ status: 2, stderr: expect.stringContaining("needs a clone") });
    expect((await scene.run(["comments", "--diff", "--format", "quickfix"])).status).toBe(2);
  });
});

describe("output", () => {
  test("holds no control character of someone else's, in any format", async () => {
    const scene = newScene({ head: { "a\x1b[2J\n.ts": "x\x1b[2J\n" } });
    scene.thread(1, "\x1b]0;title\x07\x9b2J\rover", { path: "a\x1b[2J\n.ts" });
    for (const flags of [[], ["--diff"], ["--format", "quickfix"], ["--format", "json"]]) {
      const { stdout } = await scene.run(["comments", ...flags]);
      expect(stdout).toContain("title");
      expect(stdout.replace(/[\n\t]/g, "")).not.toMatch(/\p{Cc}/u);
    }
  });

  test("has colour and a pager on a terminal, and no colour under NO_COLOR", async () => {
    const scene = newScene();
    scene.thread(10);
    const PAGER = "sed s/^/paged:/";
    expect((await scene.runOnTerminal("comments", { PAGER })).stdout).toContain("paged:\x1b[36msrc/a.ts:10");
    expect((await scene.runOnTerminal("comments", { PAGER, NO_COLOR: "1" })).stdout).toContain(
      "paged:src/a.ts:10",
    );
  });

  test("ends quietly when its reader leaves", async () => {
    const scene = newScene();
    for (let count = 0; count < 8; count++) scene.thread(10, "long\n".repeat(10_000));
    const pipe = ["-o", "pipefail", "-c", `"${process.execPath}" "${BIN}" comments | head -1`];
    const result = await run("bash", pipe, { cwd: scene.repo.dir, env: scene.env });
    expect(result).toMatchObject({ status: 0, stdout: "src/a.ts:10\n", stderr: "" });
  });
});

test("--conversation gives each reviewer's verdict and text", async () => {
  const scene = newScene();
  scene.thread(10);
  const { submittedAt } = scene.pull.addReview("ann", {
    state: "CHANGES_REQUESTED",
    body: "Keep the guard.",
  });
  scene.pull.addReview("bob", { state: "APPROVED" });
  scene.pull.addReview("cy", { state: "PENDING", body: "Secret" });
  const day = submittedAt.slice(0, 10);
  expect((await scene.run(["comments", "--conversation"])).stdout.split("\n\n").at(-1)).toBe(
    `Reviews\n  ann ${day} [changes requested]\n    Keep the guard.\n  bob ${day} [approved]\n`,
  );
});

test("text wraps at words and shows links as their text, while code and the JSON's body stay as they are", async () => {
  const scene = newScene();
  const code = "call([a](b), 'a long line of code that must not be broken');";
  const body = `- See [the \`docs\`](https://example.com/a_(b) "Title") and \`f[0](x)\` before you merge this.\n\n<!-- hidden -->\n\n\`\`\`\n${code}\n\`\`\`\n${"漢".repeat(20)}`;
  scene.thread(10, body);
  const { stdout } = await scene.run(["comments"], { env: { COLUMNS: "40" } });
  expect(
    stdout
      .split("\n")
      .slice(2, -1)
      .map((line) => line.slice(4)),
  ).toEqual([
    ...["- See the `docs` and `f[0](x)`", "  before you merge this.", ""],
    ...["```", code, "```", "漢".repeat(18), "漢漢"],
  ]);
  expect(await scene.threads()).toMatchObject([{ comments: [{ body, text: body }] }]);
});

test("threedot's summary leaves out what it folds, which the threads say already", async () => {
  const scene = newScene();
  const body =
    "<!-- threedot:summary v1 {} -->\n\nTotals\n\n<details><summary>All hunks</summary>\n\nAgain\n\n</details>\n\nEnd";
  scene.pull.addComment("threedot[bot]", body);
  expect((await scene.run(["comments", "--conversation"])).stdout).toContain(
    "    Totals\n\n    ▸ All hunks (folded on GitHub)\n\n    End\n",
  );
});
