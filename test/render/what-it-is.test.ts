import { expect, test } from "@jest/globals";
import { analyzeLocal } from "../../src/analysis/local/analyze.js";
import { roleOf } from "../../src/report/roles.js";
import { renderSummary } from "../../src/render/summary.js";
import { overviewText } from "../../src/render/terminal.js";
import { lines, Repo } from "../support/repo.js";
import { afterRules, reportOn } from "../support/report.js";

async function summaryOn(repo, options = {}) {
  const analysis = await analyzeLocal({ repo: repo.dir, range: ["main...topic"], ...options });
  const report = afterRules(reportOn(analysis), "symbols", "tests", "untested", "imports", "unanalysed");
  return { analysis, report, text: renderSummary(analysis).split("<details")[0] };
}

function summarise(before, after, options = {}) {
  const repo = Repo.create(before);
  repo.commit("Change", after);
  return summaryOn(repo, options);
}

const pyTests = (...names) =>
  names
    .map(
      (name) => `def test_${name}():\n    ${name} = make_${name}("${name}")\n    assert ${name}.is_${name}\n`,
    )
    .join("\n\n");
const FRUIT = "apple pear plum fig lime date kiwi peach".split(" ");

test("tests that move are told from tests that are gone, in Markdown and in a terminal", async () => {
  const staying = pyTests(..."abcdefghijkl");
  const { text, analysis } = await summarise(
    { "tests/test_a.py": `${staying}\n\n${pyTests(...FRUIT, "lost")}` },
    { "tests/test_a.py": staying, "tests/test_b.py": pyTests(...FRUIT) },
  );
  const paint = new Proxy({}, { get: () => String });
  const terminal = [...overviewText(analysis, { paint, width: Infinity } as never)].join("\n");
  for (const shown of [text.replaceAll("**", ""), terminal]) {
    expect(shown).toContain("Mostly a move: 8 tests go from `tests/test_a.py` to `tests/test_b.py`.");
    expect(shown).toContain("1 test is gone: `test_lost`.");
  }
});

test("a test whose name is still in the head is not called gone", async () => {
  const { text } = await summarise(
    { "tests/test_a.py": pyTests("one", "two"), "tests/test_b.py": pyTests("two") },
    { "tests/test_a.py": pyTests("one") },
  );
  expect(text).toContain("Only tests change.");
  expect(text).toContain("1 removed whose name or code is still found elsewhere (`test_two`)");
  expect(text).not.toContain("gone");
});

test("imports are said to be reordered only if they are the same ones", async () => {
  const before = { "a.py": "import sys\nfrom x import b, a\nimport os\n\nrun()\n" };
  const sorted = await summarise(before, {
    "a.py": "import os\nimport sys\n\nfrom x import a, b\n\nrun()\n",
  });
  expect(sorted.text.split("\n")[0]).toContain("only imports were reordered");
  const other = await summarise(before, { "a.py": "import os\nimport sys\nfrom y import a, b\n\nrun()\n" });
  expect(other.text).toContain("Only imports change.");
  const more = await summarise(before, { "a.py": "import os\nimport sys\nfrom x import a, b\n\nstop()\n" });
  expect(more.text).not.toMatch(/only imports/i);
});

test("a reopened module, an overload and a build's variant are not added", async () => {
  const java = "public class A {\n  public void put(int a) {}\n}\n";
  const rust = "#[cfg(unix)]\npub fn open() {}\n";
  const { report } = await summarise(
    {
      "lib/shop.rb": "module Shop\n  class Cart\n  end\nend\n",
      "A.java": java,
      "a.rs": rust,
      "os/a_linux.go": "package os\n\nfunc Pid() int { return 1 }\n",
    },
    {
      "lib/shop/tax.rb": "module Shop\n  class Tax\n  end\n  class Cart\n    def taxed; end\n  end\nend\n",
      "A.java": java.replace("{}\n", "{}\n  public void put(String a, int b) {}\n"),
      "a.rs": `${rust}#[cfg(windows)]\npub fn open() { other(); }\n`,
      "os/a_windows.go": "package os\n\nfunc Pid() int { return ask() }\n",
    },
  );
  const added = report.files.flatMap(({ symbols }) => symbols.filter(({ change }) => change === "added"));
  expect(added.map(({ name }) => name)).toEqual(["Shop.Tax", "Shop.Cart.taxed"]);
});

test("public names come first, with removed fields, and each is said once", async () => {
  const { text } = await summarise(
    {
      "a.ts":
        "function inner() {}\nexport interface State {\n  size: number;\n  owner: string;\n}\nexport function shared(a) {\n  return a.b;\n}\n",
    },
    { "a.ts": 'export interface State {\n  size: number;\n}\nexport { shared } from "library";\n' },
  );
  expect(text).toContain("**Removes** `State.owner` and `inner()`\n");
  expect(text.match(/State\.owner/g)).toHaveLength(1);
});

test("a method that a new parent class takes over is not called removed", async () => {
  const { text } = await summarise(
    {
      "a.py":
        "class Shop:\n    def repos(self):\n        return load(1)\n\n    def legacy(self):\n        pass\n",
    },
    {
      "a.py":
        "class Base:\n    def repos(self):\n        if not self.known:\n            self.known = fetch_all(self.session, lazy=True)\n        return self.known\n\n\nclass Shop(Base):\n    size = 1\n",
    },
  );
  expect(text).toContain("**Removes** `Shop.legacy()`\\\n");
});

test("a rename is called one, and named once", async () => {
  const code = (name) =>
    `function ${name}(a) {\n  return a.b + 1;\n}\n${name}(1);\n${name}(2);\n${name}(3);\n`;
  const { text } = await summarise({ "a.js": code("getTotal") }, { "a.js": code("readTotal") });
  expect(text).toMatch(/(Only|Mostly) a rename\./);
  expect(text.match(/getTotal/g)).toHaveLength(1);
});

test("no test changed: only where there are tests, and none changes", async () => {
  const steps = (value, end = "") =>
    [..."abcdefghijkl"].map((name, at) => `    ${name}(${value * 100 + at})${end}\n`).join("");
  const source = (value) => ({ "a.py": `def f():\n${steps(value)}` });
  const tested = { ...source(1), "tests/test_a.py": pyTests("one") };
  const both = { ...source(2), "tests/test_a.py": pyTests("one", "two") };
  const rust = (value, input) => ({
    "a.rs": `fn f() -> u8 {\n${steps(value, ";")}}\n#[cfg(test)]\nmod tests {\n    #[test]\n    fn works() {\n        check(${input});\n    }\n}\n`,
  });
  const says = async (before, after, options = {}) =>
    (await summarise(before, after, options)).text.includes("No test changed.");
  expect(await says(tested, source(2))).toBe(true);
  expect(await says(tested, { "a.py": `${source(1)["a.py"]}    done()\n` })).toBe(false);
  expect(await says(source(1), source(2))).toBe(false);
  expect(await says(tested, both)).toBe(false);
  expect(await says(tested, both, { paths: ["a.py"] })).toBe(false);
  expect(await says(rust(1, 1), rust(2, 1))).toBe(true);
  expect(await says(rust(1, 1), rust(2, 2))).toBe(false);
});

test("what was not analysed is named by language, and a script has that of its first line", async () => {
  const { text, report } = await summarise(
    { "README.md": "a\n" },
    {
      "README.md": "b\n",
      "a.ex": "x = 1\n",
      "b.exs": "y = 2\n",
      "bad.js": "function ( {\n",
      "bin/deploy": "#!/usr/bin/env python3\ndef ship():\n    pass\n",
      "bin/setup": "#!/bin/sh\nmake\n",
    },
  );
  expect(text).toContain("**Not analysed:** 2 Elixir files, 1 Shell file and parts of 1 JavaScript file");
  expect(text).toContain("**Adds** `ship()`");
  expect(report.unanalysed).toEqual([
    { path: "a.ex", reason: "no grammar for Elixir" },
    { path: "b.exs", reason: "no grammar for Elixir" },
    { path: "bad.js", reason: "parts did not parse" },
    { path: "bin/setup", reason: "no grammar for Shell" },
  ]);
});

test("a monorepo has totals by package, and a cut table shows the largest file", async () => {
  const small = Array.from({ length: 32 }, (_, at) => [`packages/web/${at}.yml`, `a: ${at}\n`]);
  const { text } = await summarise(
    { "packages/web/package.json": "{}\n", "packages/api/package.json": "{}\n" },
    { ...Object.fromEntries(small), "packages/api/a.md": lines(90), "packages/api/b.md": lines(1) },
  );
  expect(text).toContain("`packages/api` 2 files, +91 −0 · `packages/web` 32 files, +32 −0");
  expect(text).toContain("| `packages/api/a.md` (new) | 90 |");
  expect(text).not.toContain("1 more file");
});

test("a submodule that goes back says so", async () => {
  const repo = Repo.create({ a: "a\n" });
  const set = (digit) => {
    repo.git("update-index", "--add", "--cacheinfo", `160000,${digit.repeat(40)},module`);
    repo.git("commit", "-m", `Set to ${digit}`);
  };
  for (const digit of "12") set(digit);
  repo.git("branch", "-f", "main");
  set("3");
  expect((await summaryOn(repo)).text).toMatch(/submodule `2222222 → 3333333` \|/);
  set("1");
  expect((await summaryOn(repo)).text).toContain("submodule `2222222 → 1111111`, which goes back");
});

test("snapshots are generated, and so is a file that says it is, if its input changes", async () => {
  const made = (value) =>
    `// Code generated by maker. DO NOT EDIT.\n\npackage api\n\nconst Size = ${value}\n`;
  const before = { "api/out.go": made(1), "api.proto": "a\n", "run.sh": "a\n" };
  const generatedIn = ({ report }) => report.files.flatMap(({ path, generated }) => (generated ? path : []));
  const withInput = { "api/out.go": made(2), "api.proto": "b\n", "a.js.snap": "x\n", "new.go": made(3) };
  expect(generatedIn(await summarise(before, withInput))).toEqual(["a.js.snap", "api/out.go"]);
  expect(generatedIn(await summarise(before, { "api/out.go": made(2), "run.sh": "b\n" }))).toEqual([]);
  const alone = await summarise(before, { "api/out.go": made(2) });
  expect(generatedIn(alone)).toEqual([]);
  expect(alone.text).toContain("edited by hand");
});

test("tests are known by their folders and endings, and not by words that end alike", () => {
  const tests = [
    "webtest/a.go",
    "Shop.Test.Common/A.cs",
    "app/androidTest/A.kt",
    "testing/a.txt",
    "a.configtest",
  ];
  expect(tests.filter((path) => roleOf(path) !== "tests")).toEqual([]);
  expect(
    ["latest/a.go", "src/contest/a.go", "Dockerfile.latest"].filter((path) => roleOf(path) !== "source"),
  ).toEqual([]);
});

test("a source file's own tests count as tests, and translations share a row", async () => {
  const rust = (input) =>
    `#[cfg(test)]\nmod tests {\n    #[test]\n    fn works() {\n        check(${input});\n    }\n}\n`;
  const locales = ["de", "fr", "it", "nl"].map((name) => [`locales/${name}.json`, `{ "hi": "${name}" }\n`]);
  const { text } = await summarise({ "a.rs": rust(1) }, { "a.rs": rust(2), ...Object.fromEntries(locales) });
  expect(text).toContain("2 lines of tests to read, 4 in other files");
  expect(text).toContain("| 4 translation files | 4 | 0 |");
});

test("only a signature that a caller can tell from the old one is said to change", async () => {
  const java = (...methods) => `class A {\n${methods.map((one) => `  public void ${one}\n`).join("")}}\n`;
  const { text } = await summarise(
    {
      "a.py": "def typed(a, b=1):\n    return a\n\ndef wider(a):\n    print(a)\n",
      "A.java": java("mark(String s) { m(s); }", "bind(int a) { x(a); }", "bind(int a, int b) { y(a, b); }"),
    },
    {
      "a.py": "def typed(a: int, b: int = 1) -> int:\n    return a\n\ndef wider(a, b):\n    print(a)\n",
      "A.java": java("mark(@NonNull final String s) { m(s); }", "bind(final int a) { y(a, b); }"),
    },
  );
  expect(text).toMatch(/\*\*Changes the signature of\*\* `wider\(\)`\\?\n/);
});

test("new functions come before new values, a getter is no call, and the table tells what is removed", async () => {
  const { text } = await summarise(
    { "a.ts": "export class A {\n  get size() {\n    return 1;\n  }\n}\n" },
    {
      "a.ts": "export class A {\n}\n",
      "b.py": "logger = make()\n\ndef _run():\n    pass\n",
      "c.ex": "x = 1\n",
    },
  );
  expect(text).toContain("**Adds** `_run()` and `logger`");
  expect(text).toContain("`A.size` (removed)");
  expect(text).toContain("**Not analysed:** `c.ex`");
});

test("a sliver of mechanical lines gets no sentence", async () => {
  const calls = (indent) => [..."abcdefgh"].map((name) => `${indent}${name}();\n`).join("");
  const withNew = async (added) =>
    (await summarise({ "a.js": calls("") }, { "a.js": calls("  "), "notes.md": lines(added) })).text;
  expect(await withNew(20)).toContain("16 mechanical lines");
  expect(await withNew(400)).not.toContain("mechanical");
});
