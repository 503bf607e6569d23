import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { diffTrees } from "../../src/git/diff.js";
import { PatchParser } from "../../src/git/patch-parser.js";
import { openRepository } from "../../src/git/repository.js";
import { withSandbox } from "../../src/git/sandbox.js";
import { diffTexts } from "../../src/index.js";
import { LIMITS } from "../../src/limits.js";
import { threedot } from "../support/cli.js";
import { comparableFiles, gitsFiles } from "../support/oracle.js";
import { edited, gitBytes, lines, Repo } from "../support/repo.js";
import { hunksOf, review } from "../support/report.js";
import { scratch } from "../support/scratch.js";

const ODD_NAMES = [
  "café ü.txt",
  'say "hi".txt',
  "a|b.txt",
  "`tick`.txt",
  "two\nlines.txt",
  "tab\there",
  "-dash",
  ":colon",
  "a".repeat(40),
];

function awkwardRepo() {
  const repo = Repo.create({
    ...Object.fromEntries(ODD_NAMES.map((name, index) => [name, lines(3, `odd${index}`)])),
    "lib/io.js": lines(30, "io"),
    "bare.txt": "no newline",
    "run.sh": "echo\n",
    "logo.png": Buffer.from([0, 1, 2]),
    "same.bin": Buffer.from([0, 9, 9]),
    "latin1.txt": Buffer.from("caf\xe9\n", "latin1"),
    "utf16.txt": Buffer.from("\ufeffone\n", "utf16le"),
    "bom.txt": "one\n",
    "crlf.txt": "a\r\nb\rc\r\n",
    "becomes-link": "target",
    "binary-to-link": "\0",
    "patch.txt": "-- a/x\n++ b/x\n",
    "shared.js": lines(40),
  });
  repo.commit("Everything", {
    ...Object.fromEntries(ODD_NAMES.map((name, index) => [name, lines(4, `odd${index}`)])),
    "lib/io.js": null,
    "src/io.js": edited(lines(30, "io"), { 10: "changed();" }),
    "bare.txt": "no newline\n",
    "run.sh": { executable: "echo\n" },
    "empty.txt": "",
    "logo.png": Buffer.from([0, 1, 3, 4]),
    "same.bin": { executable: Buffer.from([0, 9, 9]) },
    "latin1.txt": Buffer.from("caf\xe8\n", "latin1"),
    "utf16.txt": Buffer.from("\ufefftwo\n", "utf16le"),
    "bom.txt": "\ufeffone\n",
    "crlf.txt": "a\r\nb\rd\r\n",
    "becomes-link": { link: "target" },
    "binary-to-link": { link: "elsewhere" },
    "patch.txt": "diff --git a/x b/x\n@@ -1 +1 @@\n\\ No newline\n",
    "shared.js": edited(lines(40), { 5: "head();" }),
    ".gitmodules": '[submodule "module"]\npath = module\nurl = ./nowhere\nignore = all\n',
  });
  repo.git("update-index", "--add", "--cacheinfo", `160000,${"1".repeat(40)},module`);
  repo.git("commit", "-m", "Add a submodule");
  repo.commitOn("main", "Edit the same file", { "shared.js": edited(lines(40), { 35: "base();" }) });
  return repo;
}

const awkward = awkwardRepo();
const bare = awkward.clone("--mirror");

test("awkward files equal git's, and each is what it should be", async () => {
  const report = await review(awkward);
  expect(comparableFiles(report)).toEqual(gitsFiles(bare.dir, "main...topic"));
  const byPath = Object.fromEntries(report.files.map((file) => [file.path, file]));
  expect(Object.keys(byPath)).toEqual(expect.arrayContaining(ODD_NAMES));
  expect(byPath).toMatchObject({
    "src/io.js": { status: "R", oldPath: "lib/io.js", additions: 1, deletions: 1 },
    "bare.txt": { additions: 1, deletions: 1 },
    "empty.txt": { status: "A", hunks: [] },
    "run.sh": { newMode: "100755", hunks: [] },
    "logo.png": { additions: null, hunks: [] },
    "utf16.txt": { additions: null },
    "becomes-link": { status: "T" },
    module: { newMode: "160000" },
    "shared.js": { additions: 1, deletions: 1 },
  });
});

test("the parser gives the same files wherever the chunks end", () => {
  const output = gitBytes(bare.dir, ["diff", "-M", "-z", "--raw", "-p", "main...topic"]);
  const parse = (size) => {
    const parser = new PatchParser();
    for (let at = 0; at < output.length; at += size) parser.push(output.subarray(at, at + size));
    parser.finish();
    return parser.diffs;
  };
  for (const size of [1, 2, 7, 41, 1000]) expect(parse(size)).toEqual(parse(output.length));
});

test("output that is cut short is an error, not a smaller diff", () => {
  const parser = new PatchParser();
  parser.push(
    gitBytes(bare.dir, ["diff", "-z", "--raw", "-p", "main...topic", "--", "shared.js"]).subarray(0, -40),
  );
  expect(() => parser.finish()).toThrow("ended in the middle");
});

test("no config, environment or work tree changes the output", async () => {
  const repo = awkward.clone();
  repo.git("branch", "main", "origin/main");
  const outputs = (env = {}) =>
    Promise.all(
      [["review", "--format", "json"], ["diff"], ["diff", "--numstat"]].map((args) =>
        threedot(repo.dir, [...args, "main...topic"], { env }),
      ),
    );
  const plain = await outputs();

  const home = scratch();
  const settings = `[diff]\nnoprefix\nalgorithm = patience\ncontext = 9\ninterHunkContext = 20\nrenames = false\nrenameLimit = 1\nexternal = false
    suppressBlankEmpty\nindentHeuristic = false\nignoreSubmodules = all\nsubmodule = log\nrelative\n[color]\nui = always
    [core]\nquotePath = false\nabbrev = 20\nbigFileThreshold = 1\nattributesFile = ${home}/attributes\n[diff "x"]\ntextconv = rev\n`;
  writeFileSync(join(home, "config"), settings);
  writeFileSync(join(home, "attributes"), "* diff=x\n");
  repo.git("config", "include.path", join(home, "config"));
  repo.write({
    ".gitattributes": "* -diff\n",
    ".git/info/attributes": "*.js binary\n",
    "shared.js": "dirty\n",
  });
  repo.git("replace", repo.oid("topic:shared.js"), repo.oid("topic:bom.txt"));
  const env = {
    GIT_CONFIG_GLOBAL: join(home, "config"),
    GIT_DIFF_OPTS: "-u0",
    GIT_EXTERNAL_DIFF: "false",
    GIT_DIR: join(repo.dir, ".git"),
    GIT_TRACE: "1",
    LC_ALL: "de_DE.UTF-8",
  };
  expect(await outputs(env)).toEqual(plain);
  expect(plain[1].bytes).toEqual(gitBytes(bare.dir, ["diff", "-M", "main...topic"]));
});

test("attributes come from the base, so a branch cannot hide its files", async () => {
  const repo = Repo.create({ ".gitattributes": "*.dat binary\n", "a.js": "1\n", "b.dat": "1\n" });
  repo.commit("Hide", { ".gitattributes": "*.js -diff linguist-generated\n", "a.js": "2\n", "b.dat": "2\n" });
  expect((await review(repo)).files.slice(1)).toMatchObject([
    { path: "a.js", additions: 1, generated: false },
    { path: "b.dat", additions: null },
  ]);
});

test("a review with trial merges leaves the repository as it was", async () => {
  const listing = () =>
    execFileSync("find", [".", "-type", "f", "-exec", "cksum", "{}", "+"], { cwd: awkward.dir }).toString();
  const before = listing();
  await review(awkward, "main...topic", { origin: true });
  expect(listing()).toBe(before);
});

test("SHA-256 repositories, linked work trees and blobless clones work", async () => {
  const repo = Repo.create({ "a.js": lines(9) }, "--object-format=sha256");
  repo.commit("Edit", { "a.js": lines(10) });
  repo.commitOn("main", "Add", { "b.js": "b\n" });
  const linked = new Repo();
  repo.git("worktree", "add", "--detach", linked.dir);
  expect(comparableFiles(await review(linked))).toEqual(gitsFiles(repo.dir, "main...topic"));

  bare.git("config", "uploadpack.allowFilter", "true");
  const blobless = bare.clone("--bare", "--filter=blob:none");
  expect(comparableFiles(await review(blobless))).toEqual(gitsFiles(bare.dir, "main...topic"));
});

test("generated histories equal git's", async () => {
  const line = fc.constantFrom(
    "",
    "a",
    "b",
    "  c",
    "}",
    "fn one() {",
    "+plus",
    "-minus",
    "@@ -1 +1 @@",
    "\\",
    "é",
    "x\r",
    "\f",
    "diff --git a b",
  );
  const text = fc
    .tuple(fc.array(line, { maxLength: 40, size: "max" }), fc.boolean())
    .map(([all, ended]) => all.join("\n") + (ended ? "\n" : ""));
  const content = fc.oneof(
    { arbitrary: text, weight: 6 },
    fc.constantFrom(null, lines(12), lines(13), "\0binary", { link: "a" }, { executable: lines(12) }),
  );
  const change = fc.dictionary(fc.constantFrom("a.js", "b.py", "d/a.js", "d/e f.c", "ü\n|"), content, {
    minKeys: 2,
  });
  const history = fc.asyncProperty(change, change, change, change, async (start, first, second, onBase) => {
    const repo = Repo.create(start);
    repo.commit("First", first);
    repo.commit("Second", second);
    repo.commitOn("main", "Base", onBase);
    for (const range of ["main...topic", "main..topic"]) {
      const report = await review(repo, range);
      expect(comparableFiles(report)).toEqual(gitsFiles(repo.dir, range));
      expect(Object.values(report.mechanical).reduce((sum, count) => sum + count, report.totals.toRead)).toBe(
        report.totals.additions + report.totals.deletions,
      );
    }
  });
  await fc.assert(history, { seed: 20250301, numRuns: 30 });
});

test("a hunk's id survives a shift, and equal hunks have ids of their own", async () => {
  const text = `${lines(10, "a")}same\n${lines(10, "b")}same\n${lines(10, "c")}`;
  const repo = Repo.create({ "a.txt": text });
  repo.commit("Edit", { "a.txt": text.replaceAll("same", "other") });
  const before = hunksOf(await review(repo));
  repo.commitOn("main", "Shift", { "a.txt": lines(5, "top") + text });
  repo.git("rebase", "main");
  const after = hunksOf(await review(repo));
  expect(after.map(({ id, newStart }) => [id, newStart - 5])).toEqual(
    before.map(({ id, newStart }) => [id, newStart]),
  );
  expect(new Set(before.map(({ id }) => id)).size).toBe(2);
});

test.each([
  ["files", 2],
  ["changedLines", 100],
  ["patchBytes", 100_000],
])("past the limit on %s, counts stay exact and no hunk is partial", async (limit, most) => {
  const repo = Repo.create();
  repo.commit("Add", { a: lines(5), b: lines(20_000), c: lines(5) });
  const limits = { ...LIMITS, [limit]: most };
  const diff = await withSandbox(await openRepository(repo.dir), ({ git }) =>
    diffTrees(git, repo.oid("main"), repo.oid("topic"), { limits }),
  );
  expect(diff.stoppedAt).toBe(limit);
  expect(diff.files.map(({ additions }) => additions)).toEqual([5, 20_000, 5]);
  expect(diff.files.map(({ hunks }) => hunks.length)).toEqual([limit === "patchBytes" ? 1 : 0, 0, 0]);
});

test("diffTexts gives git's hunks, even for text with NUL", async () => {
  expect(await diffTexts("a\nb", "a\nb")).toEqual({ additions: 0, deletions: 0, hunks: [] });
  expect(await diffTexts("é\0\nb", "é\0\nb\n")).toEqual({
    additions: 1,
    deletions: 1,
    hunks: [
      {
        oldStart: 1,
        oldLines: 2,
        newStart: 1,
        newLines: 2,
        section: "",
        lines: [" é\0", "-b", "\\ No newline at end of file", "+b"],
      },
    ],
  });
  await expect(diffTexts("a", undefined)).rejects.toThrow("two strings");
});
