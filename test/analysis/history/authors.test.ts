import { logicAuthors } from "../../../src/analysis/history/authors.js";
import { openRepository } from "../../../src/git/repository.js";
import { withSandbox } from "../../../src/git/sandbox.js";
import { lines, Repo } from "../../support/repo.js";

async function authors(repo, path, more = {}) {
  const ranges = [{ start: 1, count: repo.read(path).split("\n").length - 1 }];
  const request = { commit: repo.oid("HEAD"), path, ranges, ...more };
  const blamed = await withSandbox(await openRepository(repo.dir), ({ git }) => logicAuthors(git, request));
  expect(blamed.map(({ line }) => line)).toEqual(blamed.map((_, at) => at + 1));
  return blamed.map(({ commit }) => (commit.boundary ? "boundary" : commit.subject));
}

test("looks through two formatters to each line's own commit, whatever the file is called", async () => {
  const path = 'caf\u00e9 "x".js';
  const repo = Repo.create({ [path]: "send('a', x => x.id)\n" });
  repo.commit("Close", { [path]: "send('a', x => x.id)\nclose('b')\n" });
  repo.commit("Quotes", { [path]: 'send("a", (x) => x.id);\nclose("b");\n' });
  repo.commit("Wrap", { [path]: 'send(\n  "a",\n  (x) => x.id,\n);\nclose("b");\n' });
  expect(await authors(repo, path)).toEqual(["Start", "Start", "Start", "Start", "Close"]);
});

test.each([
  ["return a + b;", "return a;"],
  ["return a + b * c;", "return (a + b) * c;"],
  ["wait(1);", "wait(2);"],
])("stops at a formatter that also turned %s into %s", async (before, after) => {
  const repo = Repo.create({ "a.js": `open('a')\n${before}\n` });
  repo.commit("Both", { "a.js": `open("a");\n${after}\n` });
  expect(await authors(repo, "a.js")).toEqual(["Start", "Both"]);
});

test("follows moves within a file and between files, but not a copy", async () => {
  const [one, two, three] = [lines(3, "one"), lines(9, "two"), lines(3, "three")];
  const repo = Repo.create({ "a.js": one + two, "b.js": three + lines(9, "stays") });
  repo.commit("Move", { "a.js": two + one + three + lines(2, "stays"), "b.js": lines(9, "stays") });
  expect(await authors(repo, "a.js")).toEqual([...Array(15).fill("Start"), "Move", "Move"]);
});

test("stops where the request says", async () => {
  const repo = Repo.create({ "a.js": "open('a')\n" });
  repo.commit("Format", { "a.js": 'open("a");\nclose();\n' });
  expect(await authors(repo, "a.js", { stopAt: [repo.oid("main")] })).toEqual(["boundary", "Format"]);
});

test("stops at a commit that dropped an argument while it joined lines", async () => {
  const repo = Repo.create({ "a.js": "open('a')\nsend(\n  request,\n  retries,\n  timeout,\n);\n" });
  repo.commit("Join", { "a.js": 'open("a");\nsend(request, timeout);\n' });
  expect(await authors(repo, "a.js")).toEqual(["Start", "Join"]);
});
