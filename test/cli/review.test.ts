import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "@jest/globals";
import { analyze } from "../../src/index.js";
import { threedot } from "../support/cli.js";
import { program } from "../support/conversation.js";
import { edited, lines, Repo } from "../support/repo.js";
import { notesOf, review, short } from "../support/report.js";

const source = `class Cart:\n    def total(self):\n${"        step()\n".repeat(8)}        return price < limit\n`;
const repo = Repo.create({ "src/cart.py": source, "other.txt": lines(9) });
const first = repo.commit("Allow the limit itself", { "src/cart.py": source.replace("<", "<=") });
repo.commit("Other", { "other.txt": edited(lines(9), { 5: "ours" }), "\x1b[2Jodd": "x\n" });
repo.commitOn("main", "Clash", { "other.txt": edited(lines(9), { 5: "theirs" }) });

test("the default range is the default branch...HEAD, and JSON is the library's report", async () => {
  const { status, stdout } = await threedot(repo.dir, ["review", "--format", "json"]);
  expect(status).toBe(0);
  expect(JSON.parse(stdout)).toEqual(await review(repo, "main...HEAD"));
  expect(JSON.parse(stdout)).toMatchObject({
    version: 1,
    ahead: 2,
    behind: 1,
    mergeBases: [repo.oid("main~")],
    totals: { files: 3, toRead: 5 },
  });
  expect((await review(repo.clone(), "")).base.name).toBe("origin/topic");
});

test("text names the method and the edit, and no control character gets through", async () => {
  const { stdout } = await threedot(repo.dir, ["review"]);
  expect(stdout).toContain("line 11 `Cart.total()` +1 −1 · `<` → `<=`");
  expect(stdout).toContain("warning [conflicts]");
  expect(stdout).toContain("⚠ Conflicts with");
  expect(stdout).toContain("\\x1b[2Jodd");
  expect(stdout).not.toContain("\x1b");
});

test("quickfix paths open from the current directory", async () => {
  const { stdout } = await threedot(join(repo.dir, "src"), ["review", "--format", "quickfix"]);
  expect(stdout).toMatch(/^cart\.py:11:1: `Cart\.total\(\)`/m);
  expect(stdout).toMatch(/^\.\.\/other\.txt:5:1: .*Conflicts with/m);
  expect(
    stdout
      .trimEnd()
      .split("\n")
      .filter((line) => !/^.+?:\d+:1: ./.test(line)),
  ).toEqual([]);
});

test("quickfix opens a warning at the line that it names", async () => {
  const broken = Repo.create({
    "a.py": "def load(path):\n    return path\n",
    "b.py": "import a\n\na.load(1)\n",
  });
  broken.commit("Add a mode", { "a.py": "def load(path, mode):\n    return path\n" });
  const { stdout } = await threedot(broken.dir, ["review", "main", "--format", "quickfix"]);
  expect(stdout).toMatch(/^b\.py:3:1: warning \[broken-reference\]/m);
});

test("paths narrow the files", async () => {
  const { stdout } = await threedot(repo.dir, ["review", "--format", "markdown", "--", "src"]);
  expect(stdout).toContain("**1 file, +1 −1** · 2 lines of source to read");
});

test("--fail-on sets the exit code", async () => {
  const status = async (...flags) => (await threedot(repo.dir, ["review", ...flags])).status;
  expect([
    await status(),
    await status("--fail-on", "warning"),
    await status("--fail-on", "never"),
    await status("--fail-on", "x"),
  ]).toEqual([0, 1, 0, 2]);
});

test("origin names the commit that made a hunk and the one whose lines it replaces", async () => {
  expect(notesOf(await review(repo, "main...topic", { origin: true }), "origin", "src/cart.py")).toEqual([
    `Replaces lines written in ${short(repo.oid("main~"))} \`Start\` (2025-03-01).`,
    `Added in ${short(first)} \`Allow the limit itself\`.`,
  ]);
});

test("a repair for a branch that is not checked out starts by switching to it", async () => {
  const repairOf = async (range) =>
    (await threedot(repo.dir, ["review", range])).stdout.match(/(?<=^ {4})git .*/gm);
  expect(await repairOf("main...topic")).toEqual(["git merge --no-edit main"]);
  expect(await repairOf("topic...main")).toEqual(["git switch main &&", "git merge --no-edit topic"]);
});

test("source that a NUL byte has made binary is pointed out", async () => {
  const hiding = Repo.create({ "a.js": "a();\n", "logo.png": "\0a" });
  hiding.commit("Hide", { "a.js": "a();\nhidden(); // \0\n", "logo.png": "\0b" });
  const { stdout } = await threedot(hiding.dir, ["review"]);
  expect(stdout.match(/\S+(?= +source that git takes for binary)/g)).toEqual(["a.js"]);
});

test("a mistake is answered with the remedy that fits it", async () => {
  const clone = repo.clone();
  const said = async (...args) => (await threedot(clone.dir, args)).stderr;
  expect(await said("review", "main...topic")).toContain("Write origin/main");
  expect(await said("review", "origin/main...topic", "--", "nope")).toContain("no changed file matches");
  clone.git("remote", "remove", "origin");
  expect(await said("interdiff", "HEAD~", "HEAD")).toContain("with --base");
});

test.each([undefined, {}, { repo: ".", range: 1 }, { repo: ".", paths: "a.js" }])(
  "the library refuses %j",
  async (options) => {
    await expect(analyze(options)).rejects.toMatchObject({ name: "ThreedotError", code: "usage" });
  },
);

test("merging the base is offered once, and not beside a repair that moves the branch", async () => {
  const old = Repo.create({ "a.txt": "start\n" });
  for (const step of [1, 2, 3]) old.commit(`Step ${step}`, { "a.txt": `step ${step}\n` });
  old.clock += 40 * 24 * 60 * 60;
  old.commitOn("main", "Clash", { "a.txt": "theirs\n" });
  const shown = async () =>
    (await threedot(old.dir, ["review"])).stdout.match(/(?<=\[)[a-z-]+(?=\])|git \w+/g);
  expect(await shown()).toEqual(["conflicts", "git merge", "behind"]);
  old.git("branch", "develop", "topic~");
  expect(await shown()).toEqual(["closer-base", "git rebase", "conflicts", "behind"]);
});

test("the number of git processes does not grow with the files", async () => {
  const realGit = execFileSync("which", ["git"], { encoding: "utf8" }).trim();
  const processesFor = async (count) => {
    const files = (changes) =>
      Object.fromEntries(
        Array.from({ length: count }, (_, at) => [`f${at}.js`, edited(lines(30, `f${at}x`), changes)]),
      );
    const many = Repo.create(files({}));
    many.commit("Ours", files({ 5: "ours();", 8: "" }));
    many.commitOn("main", "Theirs", files({ 25: "theirs();" }));
    const counter = program("git", `echo >> "$0.log"; exec "${realGit}" "$@"`);
    const { status } = await threedot(many.dir, ["review"], {
      env: { PATH: `${dirname(counter)}:${process.env.PATH}` },
    });
    return { status, processes: readFileSync(`${counter}.log`).length };
  };
  const few = await processesFor(3);
  expect(few.status).toBe(0);
  expect(await processesFor(300)).toEqual(few);
});

test("--against names the branches that this one conflicts with, and leaves the exit code alone", async () => {
  const repo = Repo.create({ "a.txt": "one\n", "b.txt": "two\n" });
  repo.on("other", () => repo.commit("Pears", { "a.txt": "pears\n" }), "main");
  repo.on("apart", () => repo.commit("Plums", { "b.txt": "plums\n" }), "main");
  repo.commit("Apples", { "a.txt": "apples\n" });
  const run = (...more) => threedot(repo.dir, ["review", "main...topic", "--fail-on", "warning", ...more]);
  const message = "`other` edits the same lines of `a.txt`";

  const json = await run("--against", "apart", "other", "topic", "--format", "json");
  expect(JSON.parse(json.stdout).neighbours).toEqual([{ name: "other", kind: "conflict", message }]);
  expect(json.status).toBe(0);
  expect(JSON.parse((await run("--format", "json")).stdout).neighbours).toEqual([]);
  expect((await run("--against", "other", "--", "b.txt")).stdout).toContain(`Beside it: ${message}.`);
  expect((await run("--format", "markdown", "--against", "other")).stdout).toContain(
    `**Beside it:** ${message}.`,
  );
  expect((await run("--format", "quickfix", "--against", "other")).stdout).toContain(
    `a.txt:1:1: Beside it: ${message}.`,
  );
  expect((await run("--against", "apart")).stderr).toContain("Found no conflict or broken use");
  expect((await run("--against", "other")).stderr).not.toContain("Found no");

  const copies = ["b", "c", "d", "e"];
  for (const name of copies) repo.git("branch", name, "other");
  const { stdout } = await run("--against", ...copies);
  for (const name of copies) expect(stdout).toContain(`\`${name}\` edits the same lines`);
  expect(await run("--against", "nowhere")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("nowhere"),
  });
});
