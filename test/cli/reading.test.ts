import { execFileSync } from "node:child_process";
import { describe, expect, test } from "@jest/globals";
import { threedot } from "../support/cli.js";
import { useScenes } from "../support/conversation.js";
import { edited, lines, Repo } from "../support/repo.js";
import { scratch } from "../support/scratch.js";

const newScene = useScenes();
const moved = `function clamp(value) {\n${lines(12, "inner")}}\n`;
const text = lines(40);

function refactoring() {
  const pins = (version) => ["a", "b", "c"].map((name) => `${name}: ${version}\n`).join("");
  const repo = Repo.create({ "a.js": moved + text, "b.js": "b();\n", "pins.yml": pins("1.2.3") });
  repo.commit("Change", {
    "a.js": edited(text, {
      20: 'const line20 = compute("line", 21);',
      38: "const line38 = compute( 'line', 38 )",
    }),
    "b.js": `b();\n${moved}`,
    "pins.yml": pins("1.2.4"),
  });
  return repo;
}

describe("review --patch", () => {
  const repo = refactoring();

  test("shows the lines to read, and folds the rest with a reason", async () => {
    const { stdout } = await threedot(repo.dir, ["review", "main", "--patch"]);
    for (const line of [
      '20 +const line20 = compute("line", 21);',
      "⋯ 14 lines moved to `b.js:2–15`",
      "⋯ 2 lines only reformatted",
      "One edit on 3 lines: `1.2.3` → `1.2.4`",
      "+ pins.yml:2  b: 1.2.4",
    ])
      expect(stdout).toContain(line);
    expect(stdout).not.toMatch(/inner|line38|b: 1\.2\.3/);
  });

  test("shows the whole of a short statement that changes its order", async () => {
    const guard = "  if (!user.isOwner) {\n    throw new Forbidden(id);\n  }\n";
    const work = lines(6, "step");
    const swapped = Repo.create({ "a.js": `function remove(id) {\n${guard}${work}}\n` });
    swapped.commit("Move", { "a.js": `function remove(id) {\n${work}${guard}}\n` });
    const { stdout } = await threedot(swapped.dir, ["review", "main", "--patch"]);
    expect(stdout).toMatch(/\+ +throw new Forbidden/);
  });

  test("marks the changed words in colour, and wraps its own text at words", async () => {
    const { stdout } = await threedot(repo.dir, ["review", "--color", "main", "-p"], {
      env: { COLUMNS: "50" },
    });
    expect(stdout).toContain("\x1b[7m21\x1b[27m");
    const own = stdout
      .split("\n")
      .slice(0, 4)
      .map((line) => line.replaceAll("\x1b", "").replace(/\[\d+m/g, ""));
    expect(own.filter((line) => line.length > 50)).toEqual([]);
  });

  test("as JSON has every changed line of git's diff, folded or not", async () => {
    const { rows } = JSON.parse(
      (await threedot(repo.dir, ["review", "main", "-p", "--format", "json", "--", "*.js"])).stdout,
    );
    const changed = repo
      .git("diff", "main...topic", "--", "*.js")
      .split("\n")
      .filter((line) => /^[-+](?![-+])/.test(line));
    expect(rows.filter(({ kind }) => kind === "added" || kind === "removed").map((row) => row.text)).toEqual(
      changed,
    );
  });

  test("is in the summary when it is under half of the diff, and quickfix leaves out what is only formatted", async () => {
    const output = async (...args) =>
      (await threedot(repo.dir, ["review", "main", "--format", ...args])).stdout;
    expect(await output("markdown")).toMatch(/Read this[^]*```diff[^]*\+const line20/);
    expect(await output("markdown", "--", "pins.yml")).not.toContain("Read this");
    expect((await output("quickfix")).match(/^a\.js:\d+/gm)).toEqual(["a.js:20"]);
  });
});

describe("review --worktree", () => {
  const state = ({ dir }) =>
    execFileSync("sh", ["-c", "find .git -type f | sort | xargs cksum"], { cwd: dir }).toString();

  test("takes staged, unstaged and untracked work as a commit would, and changes nothing", async () => {
    const repo = Repo.create({ "a.js": text, "gone.js": "g();\n", ".gitignore": "*.log\n" });
    repo.commit("Commit", { "b.js": "b();\n" });
    repo.write({ "staged.js": "s();\n" });
    repo.git("add", "staged.js");
    repo.write({
      "a.js": edited(text, { 3: "three();" }),
      "new/c.js": "c();\n",
      "gone.js": null,
      "x.log": "x\n",
    });
    const before = state(repo);
    const report = JSON.parse(
      (await threedot(repo.dir, ["review", "main", "--worktree", "--origin", "--format", "json"])).stdout,
    );
    expect([state(repo), report.head.oid, report.ahead, report.worktree]).toEqual([
      before,
      repo.oid("HEAD"),
      1,
      true,
    ]);
    expect(report.files[0].hunks[0].notes).toContainEqual({
      kind: "origin",
      message: "Added in uncommitted work.",
      finding: false,
    });

    repo.git("add", "--all");
    const numstat = repo.git("diff", "--cached", "--numstat", "main").split("\n");
    expect(
      report.files.map(({ additions, deletions, path }) => `${additions}\t${deletions}\t${path}`),
    ).toEqual(numstat);
  });

  test("is hinted at only when there is such work, and needs the head checked out", async () => {
    const repo = Repo.create({ "a.js": text });
    repo.commit("Commit", { "b.js": "b();\n" });
    const hint = async (files) => (repo.write(files), await threedot(repo.dir, ["review", "main"])).stderr;
    expect(await hint({ "a.js": text })).toBe("");
    expect(await hint({ "a.js": "other();\n" })).toMatch(/^threedot: .*--worktree.*\n$/);
    expect(await threedot(repo.dir, ["review", "topic...main", "--worktree"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("End the range in HEAD"),
    });
  });
});

test("review --pr needs no checkout, and shows the title and the threads at their lines", async () => {
  const scene = newScene();
  scene.pull.addLineComment("reviewer", { path: "src/a.ts", side: "RIGHT", line: 10, body: "Why ten?" });
  const { stdout } = await scene.run(["review", "--pr", scene.pull.url, "--patch"], { cwd: scratch() });
  expect(stdout).toMatch(/^.+ \(#1\)\n[^]*10 \+ten\(\);\n.*┌ src\/a.ts:10\n.*reviewer.*\n.*Why ten\?/);
  expect(scene.github.writes).toEqual([]);
});

test("diff --stat is git's, and --color paints a pipe", async () => {
  const repo = refactoring();
  expect((await threedot(repo.dir, ["diff", "main...topic", "--stat"])).stdout.trim()).toBe(
    repo.git("diff", "--stat", "main...topic"),
  );
  expect((await threedot(repo.dir, ["diff", "--color", "main...topic"])).stdout).toContain("\x1b[32m+");
});
