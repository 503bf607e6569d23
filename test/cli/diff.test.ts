import { chmodSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "@jest/globals";
import { BIN, run, threedot } from "../support/cli.js";
import { edited, gitBytes, lines, Repo } from "../support/repo.js";
import { scratch } from "../support/scratch.js";

const repo = Repo.create({
  "src/a.js": lines(20),
  "src/old.js": lines(20, "old"),
  "b.txt": "one two\n",
  "é.txt": "1\n",
});
repo.commit("Fix the thing", {
  "src/a.js": edited(lines(20), { 3: "x();" }),
  "src/old.js": null,
  "src/new.js": lines(21, "old"),
});
repo.commit("Respace", { "b.txt": "one  two\n", "é.txt": "2\n" });
repo.commitOn("main", "Move on", { "c.txt": "c\n" });
repo.git("tag", "-a", "-m", "Release", "v1", "main");
repo.git("branch", "--set-upstream-to=main");
const unrelated = repo.git("commit-tree", "-m", "Unrelated", "main^{tree}");

const shell = (script, cwd = repo.dir) =>
  run("bash", ["-c", `threedot() { "${process.execPath}" "${BIN}" "$@"; }; ${script}`], { cwd });

test.each([
  "main...topic",
  "main... --numstat",
  "...main --name-status -z",
  "main..topic --numstat -z",
  "v1 topic -w",
  "main...topic -w --numstat",
  "@{upstream}...HEAD~1",
  "main...:/Fix",
  "topic^!",
  "main^{tree} topic^{tree}",
  "main:src topic:src",
  "main...topic -- src/a.js b.txt",
  "main...topic -- *.js :!src/a.js",
])("diff %s prints what git prints", async (words) => {
  const args = words.split(" ");
  const { status, bytes, stderr } = await threedot(repo.dir, ["diff", ...args]);
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  expect(bytes.toString()).toBe(gitBytes(repo.dir, ["diff", "-M", ...args]).toString());
  expect(bytes.length).toBeGreaterThan(0);
});

test("paths are read from the directory that -C enters", async () => {
  const args = ["diff", "main...topic", "--", "a.js", "../b.txt", join(repo.dir, "é.txt")];
  expect((await threedot(scratch(), ["-C", join(repo.dir, "src"), ...args])).bytes).toEqual(
    gitBytes(join(repo.dir, "src"), args),
  );
});

test.each([
  ["main...topic v1", /not one range/],
  ["main..topic v1..main", /not one range/],
  ["main...topic...v1", /more than one range/],
  ["main topic v1", /not one range/],
  ["main", /one revision.*main\.\.\.HEAD/],
  ["main...nope", /Unknown revision 'nope'.*git fetch/],
  ["main@{upstream}...topic", /Unknown revision.*no upstream/],
  ["main...--output=x", /Unknown revision/],
  ["main^{tree}...topic", /is a tree/],
  [`${unrelated}...topic`, /no merge base/],
  ["main...topic --numstat --name-status", /cannot be used with/],
  ["main...topic --frobnicate", /unknown option/],
])("diff %s is refused with one message", async (words, message) => {
  const { status, stdout, stderr } = await threedot(repo.dir, ["diff", ...words.split(" ")]);
  expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
  expect(stderr).toMatch(message);
  expect(stderr.trimEnd()).not.toContain("\n");
});

test("a name that is both a branch and a tag is refused, with both spellings", async () => {
  const clone = repo.clone();
  clone.git("branch", "v1", "HEAD");
  expect((await threedot(clone.dir, ["diff", "v1...HEAD"])).stderr).toContain(
    "refs/tags/v1 or refs/heads/v1",
  );
});

test("a missing repository, a missing git and an old git each name the remedy", async () => {
  const bin = scratch();
  const stderr = async (cwd, env = {}) => (await threedot(cwd, ["diff", "a...b"], { env })).stderr;
  expect(await stderr(scratch())).toMatch(/not in a git repository.*-C DIR/);
  expect(await stderr(repo.dir, { PATH: bin })).toMatch(/git was not found.*Install git 2\.39/);
  // No old git can be installed beside the real one, and its version is all that is asked of it.
  writeFileSync(join(bin, "git"), "#!/bin/sh\necho git version 2.34.1\n");
  chmodSync(join(bin, "git"), 0o755);
  expect(await stderr(repo.dir, { PATH: bin })).toMatch(/2\.34\.1 is too old.*2\.39/);
});

test("a reader that leaves early causes no error", async () => {
  const large = Repo.create();
  large.commit("Add", { "a.txt": lines(50_000) });
  const { stdout, stderr } = await shell(
    "threedot diff main...topic | head -n 1; echo ${PIPESTATUS[0]}",
    large.dir,
  );
  expect({ stdout, stderr }).toEqual({ stdout: "diff --git a/a.txt b/a.txt\n0\n", stderr: "" });
});

describe("--no-index", () => {
  const files = new Repo();
  files.write({
    "old.txt": "a\nb\n",
    "sub/new.txt": "a\nc\n",
    link: { link: "old.txt" },
    ".gitattributes": "* -diff\n",
  });
  const body = "@@ -1,2 +1,2 @@\n a\n-b\n+c\n";

  test("two files give git's output", async () => {
    const plain = new Repo();
    plain.write({ "old.txt": "a\nb\n", "sub/new.txt": "a\nc\n" });
    for (const args of [
      ["../old.txt", "new.txt"],
      ["--numstat", "../old.txt", "new.txt"],
      ["--name-status", "/dev/null", "new.txt"],
    ]) {
      const { stdout } = await run("git", ["diff", "--no-index", ...args], { cwd: join(plain.dir, "sub") });
      expect(await threedot(join(files.dir, "sub"), ["diff", "--no-index", ...args])).toMatchObject({
        status: 0,
        stdout,
      });
    }
  });

  test.each([
    "threedot diff --no-index <(cat old.txt) <(cat sub/new.txt)",
    "cat old.txt | threedot diff --no-index - sub/new.txt",
    "cat sub/new.txt | threedot diff --no-index $PWD/old.txt /dev/stdin",
    "threedot diff --no-index link sub/new.txt",
    "mkfifo pipe; cat old.txt > pipe & threedot diff --no-index pipe sub/new.txt",
  ])("%s compares contents", async (script) => {
    const { status, stdout } = await shell(script, files.dir);
    expect([status, stdout.slice(stdout.indexOf("@@"))]).toEqual([0, body]);
  });

  test.each([
    [["missing", "old.txt"], /Cannot read missing: no such file/],
    [["sub", "old.txt"], /is a directory/],
    [["-", "-"], /only one side/],
    [["old.txt"], /exactly two/],
  ])("%j is refused", async (args, message) => {
    expect(await threedot(files.dir, ["diff", "--no-index", ...args])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    });
  });
});
