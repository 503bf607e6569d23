import { expect, test } from "@jest/globals";
import { lines, Repo } from "../support/repo.js";
import { anchorsOf, summaryOf, useWorld } from "../support/world.js";

const world = useWorld();
const bodiesOf = (pull) =>
  pull.lineComments.map(({ body }) => body.replace(/^<!--.*\n+/, "").replace(/\[(.*?)\]\(\S+?\)/g, "$1"));
const padding = (name) => `\n${lines(8, name)}\n`;
const define = (name, value) => `export function ${name}(x) {\n  return x * ${value};\n}\n${padding(name)}`;
const NAMES = ["one", "two", "three", "four", "five"];
const library = (values = {}) => ({
  "lib.js": NAMES.map((name) => define(name, values[name] ?? 1)).join(""),
});
const user = {
  "use.js": `import { ${NAMES.join(", ")} } from "./lib.js";\n${NAMES.map((name) => `${name}(1);\n`).join("")}`,
};

const NOTABLE = { ".github/threedot.yml": "inline: notable\n" };

test.each([
  [
    "the one that wrote most",
    "Scale the last factor too",
    /Replaces 2 lines written in \w+ `Start` \(\S+\), among others/,
  ],
  ["a fix", "fix: scale it", /Replaces 1 line written in \w+ `fix: scale.*, among others/],
])("of the commits whose lines an edit replaces, it names %s", async (_, subject, named) => {
  const steps = (a, b, c) => ({
    "a.js": `function run(x) {\n  open(x, ${a});\n  fill(x, ${b});\n  close(x, ${c});\n}\n`,
  });
  const repo = Repo.create(steps(1, 1, 1));
  repo.commit(subject, steps(1, 1, 2));
  repo.git("branch", "--force", "main");
  repo.commit("Change all", steps(7, 8, 9));
  expect((await world.open(repo)).annotations).toMatchObject([{ message: expect.stringMatching(named) }]);
});

test("a call that a new parameter breaks is told once, and a slight edit beside it is not told", async () => {
  const files = (more, value) => ({
    "a.py": `def load(path${more}):\n    return path\n`,
    "c.py": `def size():\n    return ${value}\n`,
  });
  const repo = Repo.create({ ...files("", 1), "b.py": "import a\n\na.load(1)\n" });
  repo.commit("Add a mode", files(", mode", 2));
  const pull = await world.open(repo);
  expect(anchorsOf(pull)).toEqual(["a.py RIGHT 1"]);
  expect(bodiesOf(pull)[0].match(/b\.py:3/g)).toHaveLength(1);
});

test("with inline: notable, background goes on three edits", async () => {
  const repo = Repo.create({ ...library(), ...user, ...NOTABLE });
  repo.commit("Edit four", library({ one: 2, two: 2, three: 2, four: 2 }));
  const pull = await world.open(repo);
  expect(bodiesOf(pull)).toEqual(Array(3).fill(expect.stringContaining("is used at")));
});

test("imports, comments, tests, docs, manifests, new code and formatting get no comment", async () => {
  const files = (word, space) => ({
    "a.js": `import { ${word} } from "x";\n${padding("a")}function f() {\n  // ${word}\n  g();\n}\n${padding("b")}${lines(20, "c").replaceAll(", ", `,${space}`)}`,
    "a.test.js": `function check() {\n  expect("${word}");\n}\n`,
    "README.md": `${word}\n`,
    "package.json": `{ "name": "${word}" }\n`,
  });
  const repo = Repo.create(files("old", " "));
  repo.commit("Change", { ...files("young", "  "), "b.js": define("fresh", 1) });
  const pull = await world.open(repo);
  expect(pull.reviews).toEqual([]);
  expect(summaryOf(pull)).toContain("40 mechanical lines: formatting only.");
});

const moved = (name, size) => `function ${name}() {\n${lines(size, name)}}\n`;

test("a file that is split gets one comment, at the largest move, and a small move an annotation", async () => {
  const files = (here, there, far, near) => ({
    "a.js": here + padding("a"),
    "b.js": padding("b") + there,
    "c.js": padding("c") + far,
    "d.js": padding("d") + near,
  });
  const parts = [moved("large", 40), moved("middling", 30), moved("small", 6)];
  const repo = Repo.create(files(parts.join(""), "", "", ""));
  repo.commit("Move", files("", ...parts));
  const pull = await world.open(repo);
  expect(bodiesOf(pull)).toEqual([
    "`large()` moved here from `a.js:1–42`, unchanged. More code moved from `a.js` to `c.js`.",
  ]);
  expect(pull.annotations.map(({ path }) => path)).toEqual(["c.js", "d.js"]);
});

test("inline: findings keeps a finding's comment and withdraws a move's", async () => {
  const files = (here, there, note) => ({
    "a.js": here + padding("a"),
    "b.js": padding("b") + there,
    "c.js": note,
  });
  const repo = Repo.create(files(moved("large", 40), "", "one();\n"));
  repo.commit(
    "Move",
    files("", moved("large", 40), "<<<<<<< ours\none();\n=======\ntwo();\n>>>>>>> theirs\n"),
  );
  const pull = await world.open(repo);
  expect(pull.lineComments.map(({ path }) => path)).toEqual(["b.js", "c.js"]);
  repo.commitOn("main", "Settings", { ".github/threedot.yml": "inline: findings\n" });
  pull.repo.push("main");
  await world.sync(pull);
  expect(pull.lineComments.map(({ path }) => path)).toEqual(["c.js"]);
});

test("a semantic conflict comes and goes with pushes to the base", async () => {
  const repo = Repo.create(library());
  repo.commit("Rename", { "lib.js": library()["lib.js"].replace("function one", "function first") });
  const pull = await world.open(repo);
  const pushBase = (files) => {
    repo.commitOn("main", "Base", files);
    pull.repo.push("main");
    return world.settle(() => pull.repo.deliverPush("main"));
  };
  await pushBase(user);
  expect(summaryOf(pull)).toContain(`/blob/${repo.oid("main")}/use.js#L2`);
  expect([anchorsOf(pull), pull.checks[0].conclusion]).toEqual([["lib.js RIGHT 1"], "neutral"]);
  await pushBase({ "use.js": null });
  expect([bodiesOf(pull).join().includes("⚠"), pull.checks[0].conclusion]).toEqual([false, "success"]);
});

test("the summary says what changed by name, exported names first", async () => {
  const tests = (...titles) =>
    titles
      .map((title) => `${title}", () => {\n  check("${title.slice(-5)}", ${title.length});\n});\n`)
      .join("");
  const repo = Repo.create({
    "a.ts": "export function close() {}\nexport function legacy(a) {\n  return a.b.c;\n}\n",
    "a.test.ts": tests('it("stays', 'it("flaky'),
  });
  repo.commit("Change", {
    "a.ts": "export function close(reason) {}\nfunction helper() {}\nexport class Hook {\n  run() {}\n}\n",
    "a.test.ts": tests('it("stays', 'it.skip("flaky', 'it("comes'),
    "README.md": "Hooks\n",
  });
  const summary = summaryOf(await world.open(repo));
  expect(summary).toMatch(/lines of source to read, \d+ of tests, 1 of docs/);
  for (const line of [
    "**Adds** `Hook` and `helper()`",
    "**Removes** `legacy()`",
    "**Changes the signature of** `close()`",
    "**1 test is now skipped:** `flaky`",
    "**Tests:** 1 added",
    "| File | Added | Removed | Size | What changed |",
  ])
    expect(summary).toContain(line);
});
