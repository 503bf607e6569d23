import { rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { adoptBase } from "../../src/analysis/base-settings.js";
import { findNeighbours } from "../../src/analysis/neighbours/index.js";
import { openRepository } from "../../src/git/repository.js";
import { withSandbox } from "../../src/git/sandbox.js";
import { LIMITS } from "../../src/limits.js";
import { plainText } from "../../src/phrase.js";
import { edited, lines, Repo } from "../support/repo.js";

const OPEN = "export function open(path) {\n  return path;\n}\n";
const CLOSE = "\nexport function legacyClose(handle) {\n  return handle.end();\n}\n";
const CALLER = 'import { legacyClose } from "./store.js";\n\nlegacyClose(1);\n';
const NOTES = lines(40);

function withBranches(branches, files = {}) {
  const repo = Repo.create({ "store.js": OPEN + CLOSE, "notes.cfg": NOTES, ...files });
  for (const [name, change] of Object.entries(branches))
    repo.on(name, () => repo.commit(`Change for ${name}`, change), "main");
  return repo;
}

async function compare(repo, head, others, more = {}) {
  const branch = (name) => ({ name, oid: repo.oid(name) });
  const base = branch("main");
  return withSandbox(await openRepository(repo.dir), async (sandbox) => {
    const rules = await adoptBase(sandbox, base.oid);
    return findNeighbours(sandbox, { base, head: branch(head), others: others.map(branch), rules, ...more });
  });
}

/** What `a` is told of `b`, and `b` of `a`. Each must be what the other's comparison gives. */
async function told(repo) {
  const [ofA, ofB] = [await compare(repo, "a", ["b"]), await compare(repo, "b", ["a"])];
  expect([...ofA.partial, ...ofB.partial]).toEqual([]);
  expect(ofA.neighbours.map(({ kind, text, mirrored }) => [kind, text, mirrored])).toEqual(
    ofB.neighbours.map(({ kind, text, mirrored }) => [kind, mirrored, text]),
  );
  return ofA.neighbours.flatMap(({ text, mirrored }) => [plainText(text), plainText(mirrored)]);
}

test("tells both sides of a call that one adds and the other breaks", async () => {
  const repo = withBranches({ a: { "store.js": OPEN }, b: { "sync.js": CALLER } });
  repo.commitOn("main", "Move on", { "other.txt": "More\n" });
  expect(await told(repo)).toEqual([
    "`b` calls `legacyClose()`, which this removes",
    "this calls `legacyClose()`, which `a` removes",
  ]);
});

test("takes a conflict from the merge, and not from a shared file", async () => {
  const a = { "notes.cfg": edited(NOTES, { 5: "apples" }) };
  expect(await told(withBranches({ a, b: { "notes.cfg": edited(NOTES, { 5: "pears" }) } }))).toEqual([
    "`b` edits the same lines of `notes.cfg`",
    "`a` edits the same lines of `notes.cfg`",
  ]);
  expect(await told(withBranches({ a, b: { "notes.cfg": edited(NOTES, { 7: "pears" }) } }))).toEqual([]);
});

const apples = { "notes.cfg": edited(NOTES, { 5: "apples" }) };
const pears = { "notes.cfg": edited(NOTES, { 5: "pears" }) };
const go = (body, name = "store") => `package ${name}\n\n${body}\n`;

test.each([
  [
    "a name that both add",
    { "store/a.go": go("func a() {}") },
    { "store/b.go": go("func parse() int {\n\treturn 1\n}") },
    { "store/c.go": go('func parse(text string) string {\n\treturn text + "!"\n}') },
    "`b` also adds `parse()`",
  ],
  [
    "new parameters of a function with a common name",
    { "lib/store.py": "def load(path):\n    return path\n" },
    { "lib/store.py": "def load(path, mode):\n    return path + mode\n" },
    { "app/sync.py": "from lib.store import load\n\nload('a')\n" },
    "`b` calls `load()`, and this changes its parameters to `(path, mode)`",
  ],
  [
    "an import that one takes out of a file",
    { "a.py": `import os\n\n\ndef a():\n    return os.sep\n${"\n\ndef pad():\n    pass\n".repeat(9)}` },
    { "a.py": `def a():\n    return "/"\n${"\n\ndef pad():\n    pass\n".repeat(9)}` },
    {
      "a.py": `import os\n\n\ndef a():\n    return os.sep\n${"\n\ndef pad():\n    pass\n".repeat(9)}\n\ndef b():\n    return os.name\n`,
    },
    "`b` uses `os`, and this removes its import",
  ],
  [
    "a moved file",
    {},
    { "store.js": null, "lib/store.js": OPEN + CLOSE },
    { "sync.js": CALLER },
    "`b` imports `store.js`, which this moves to `lib/store.js`",
  ],
  [
    "a new requirement",
    { "shape.ts": "export interface Shape {\n  area(): number;\n}\n" },
    { "shape.ts": "export interface Shape {\n  area(): number;\n  edges(): number;\n}\n" },
    {
      "dot.ts":
        'import { Shape } from "./shape";\n\nexport class Dot implements Shape {\n  area() {\n    return 0;\n  }\n}\n',
    },
    "`b` adds code for the old `Shape`, and this makes `Shape` require `edges`",
  ],
])("finds %s", async (_, start, a, b, message) => {
  expect((await told(withBranches({ a, b }, start)))[0]).toBe(message);
});

test("a conflict with the base alone does not count, and one in another file does", async () => {
  const repo = withBranches({ a: apples, b: pears });
  repo.commitOn("main", "Move on", { "notes.cfg": edited(NOTES, { 5: "plums" }) });
  expect(await told(repo)).toEqual([]);
  repo.commitOn("a", "Add", { "new.cfg": "red\n" });
  repo.commitOn("b", "Add", { "new.cfg": "green\n" });
  expect((await told(repo))[0]).toBe("`b` also adds `new.cfg`");
});

test("a call that the base has already broken does not count", async () => {
  const taking = (parameters) => ({ "lib/store.py": `def load(${parameters}):\n    return path\n` });
  const repo = withBranches(
    { b: { "app/sync.py": "from lib.store import load\n\nload('a')\n" } },
    taking("path"),
  );
  repo.commitOn("main", "Move on", taking("path, mode"));
  repo.on("a", () => repo.commit("More", taking("path, mode, size")), "main");
  expect(await told(repo)).toEqual([]);
});

test("layers of one stack are no neighbours", async () => {
  const repo = withBranches({ lower: { "lower.cfg": "shared\n" } });
  repo.on("a", () => repo.commit("Apples", apples), "lower");
  repo.on("b", () => repo.commit("Pears", pears), "lower");
  expect((await compare(repo, "a", ["lower", "b", "a", "main"])).neighbours).toEqual([]);
  repo.on("main", () => repo.git("merge", "--ff-only", "lower"));
  expect(await told(repo)).toHaveLength(2);
});

test("two versions of the same work are no neighbours", async () => {
  const work = { 5: "apples", 15: "bread", 25: "cheese" };
  const version = (more) => ({ "notes.cfg": edited(NOTES, { ...work, ...more }) });
  expect(await told(withBranches({ a: version({ 35: "dates" }), b: version({ 35: "eggs" }) }))).toEqual([]);
});

test("conflicts in lock files, changelogs and generated files do not count", async () => {
  const paths = ["yarn.lock", "docs/CHANGELOG.md", "api.go", "built/out.txt", "marked.txt"];
  const all = (word) =>
    Object.fromEntries(
      paths.map((path) => [
        path,
        `${path === "api.go" ? "// Code generated by x. DO NOT EDIT.\n" : ""}${word}\n`,
      ]),
    );
  const rules = {
    ".github/threedot.yml": "generated: [built/]\n",
    ".gitattributes": "marked.txt linguist-generated\n",
  };
  const repo = withBranches({ a: all("red"), b: all("green") }, { ...all("blue"), ...rules });
  expect(await told(repo)).toEqual([]);
  repo.commitOn("a", "Apples", apples);
  repo.commitOn("b", "Pears", pears);
  expect((await told(repo))[0]).toBe("`b` edits the same lines of `notes.cfg`");
});

test("broken calls come first, and footprints change nothing but the work", async () => {
  const repo = withBranches({
    a: { ...apples, "store.js": OPEN },
    b: pears,
    c: { "far.txt": "away\n" },
    d: { "sync.js": CALLER },
  });
  const first = await compare(repo, "a", ["b", "c", "d"]);
  expect(first.neighbours.map(({ name, kind }) => `${name} ${kind}`)).toEqual([
    "d semantic-conflict",
    "b conflict",
  ]);
  expect(first.footprints).toHaveLength(4);
  repo.commitOn("main", "Move on", { "other.txt": "More\n" });
  const footprints = JSON.parse(JSON.stringify(first.footprints));
  expect(await compare(repo, "a", ["b", "c", "d"], { footprints })).toEqual({ ...first, footprints: [] });
});

test.each([
  ["otherBranches", 1, "Only 1 of the 2 others were compared with this."],
  ["mergedBranches", 1, "Only 1 of the 2 that come near this were merged with it."],
  ["searchedBranches", 1, "Only 1 of the 2 that share names with this were checked for broken calls."],
  ["searchedBranchBytes", 1, "Only 1 of the 2 that share names with this were checked for broken calls."],
])("says when %s is reached", async (limit, most, message) => {
  const repo = withBranches({ a: { "store.js": OPEN }, b: { "b.js": CALLER }, c: { "c.js": CALLER } });
  const before = LIMITS[limit];
  LIMITS[limit] = most;
  const { neighbours, partial } = await compare(repo, "a", ["b", "c"]).finally(
    () => (LIMITS[limit] = before),
  );
  expect({ names: neighbours.map(({ name }) => name), partial }).toEqual({
    names: ["b"],
    partial: [message],
  });
});

const CALL = "run(first, 1.5, last);\n";
const calls = (name) => ["a", "b", "c", "d", "e"].map((one) => `${name}(${one}, ${one}Size);\n`).join(NOTES);

test.each([
  ["two values for one thing", CALL, CALL.replace("1.5", "2.5"), CALL.replace("1.5", "1.6"), true],
  ["two endings of one expression", "x = 5;\n", "x = 5 * 60;\n", "x = 5 + y;\n", true],
  ["an edit of deleted code", CALL + NOTES, NOTES, CALL.replace("last", "end") + NOTES, true],
  ["an edit of a deleted file", CALL, null, CALL.replace("last", "end"), true],
  ["an edit of a line that is reworked", CALL, `${NOTES}return ${CALL}`, CALL.replace("last", "end"), true],
  ["an addition to a deleted file", CALL, null, `${CALL}stop();\n`, true],
  ["two sweeps of one word", calls("old"), calls("red"), calls("green"), true],
  ["a new use of what a sweep replaces", calls("old"), calls("fresh"), `old(z);\n${calls("old")}`, true],
  ["two insertions at one place", NOTES, `${NOTES}apples\n`, `${NOTES}pears\n`, false],
  ["an insertion above an edit", CALL, `start();\n${CALL}`, CALL.replace("run", "walk"), false],
  ["other words of one line", CALL, CALL.replace("first", "one"), CALL.replace("last", "end"), false],
  ["a line that is only realigned", CALL, CALL.replaceAll(" ", "   "), CALL.replace("last", "end"), false],
  ["a sweep over deleted code", calls("old"), calls("fresh"), calls("old").replace(/.*\n/, ""), false],
])("tells a conflict only if it takes thought: %s", async (_, start, a, b, isTold) => {
  const repo = withBranches({ a: { "run.cfg": a }, b: { "run.cfg": b } }, { "run.cfg": start });
  expect(repo.tryGit("merge-tree", "--write-tree", "a", "b").stdout).toContain("CONFLICT");
  expect(await told(repo)).toHaveLength(isTold ? 2 : 0);
});

test("a conflict is told of the layer that causes it, and not of those above", async () => {
  const repo = withBranches({ a: apples, lower: pears });
  repo.on("upper", () => repo.commit("More", { "more.cfg": "more\n" }), "lower");
  const names = async (...args) => (await compare(repo, ...args)).neighbours.map(({ name }) => name);
  expect(await names("a", ["upper", "lower"])).toEqual(["lower"]);
  expect(await names("upper", ["a", "lower"])).toEqual([]);
  expect(await names("a", ["upper"])).toEqual(["upper"]);
  repo.commitOn("upper", "Plums", { "notes.cfg": edited(NOTES, { 5: "plums" }) });
  expect(await names("a", ["upper", "lower"])).toEqual(["upper", "lower"]);
});

test("what a branch undoes by reverting its merge of the base is not its work", async () => {
  const repo = withBranches({ b: { "own.cfg": "own\n" } });
  repo.commitOn("main", "Pears", pears);
  repo.on("b", () => {
    repo.git("merge", "--no-edit", "main");
    repo.git("revert", "--no-edit", "-m", "1", "HEAD");
  });
  repo.on("a", () => repo.commit("Apples", apples), "main");
  expect(repo.tryGit("merge-tree", "--write-tree", "a", "b").stdout).toContain("CONFLICT");
  expect(await told(repo)).toEqual([]);
});

const step = (name, first = name) =>
  edited(NOTES, { 5: first, 6: `${name} a`, 7: `${name} b`, 8: `${name} c` });

test.each([
  [
    "other work on the same lines",
    ["Speed up the notes", step("fast")],
    ["Explain the notes", step("why")],
    2,
  ],
  ["one issue", ["Speed up\n\nFixes #7", step("fast")], ["Explain\n\nCloses #7.", step("why")], 0],
  ["partly the same replacement", ["One", step("fast", "guard")], ["Other", step("why", "guard")], 0],
  ["one subject", ["Wrap each line of notes", step("fast")], ["Wrap a long line in notes", step("why")], 0],
  [
    "one long subject",
    ["Honor manual overrides in notes", step("fast")],
    ["Notes honor manual terms", step("why")],
    0,
  ],
  ["one new word", ["Attach checksums", step("useChecksums")], ["Add a checksum flag", step("checksum")], 0],
])("tells one fix made twice from a conflict: %s", async (_, a, b, messages) => {
  const repo = withBranches({});
  for (const [name, [subject, text]] of Object.entries({ a, b }))
    repo.on(name, () => repo.commit(subject, { "notes.cfg": text }), "main");
  expect(await told(repo)).toHaveLength(messages);
});

test("two that bring one new word to two files are the same work, though only one names it", async () => {
  const both = (text) => ({ "notes.cfg": text, "more.cfg": `more\n${text}` });
  const repo = withBranches({}, both(NOTES));
  repo.on("a", () => repo.commit("Add genres", both(step("red", "genres = many"))), "main");
  repo.on("b", () => repo.commit("Start", both(step("green", "genres = list"))), "main");
  expect(await told(repo)).toEqual([]);
});

test("a conflict among imports, or between new entries of a translation, does not count", async () => {
  const files = (name) => ({
    "a.js": `import { open${name && `, ${name}`} } from "./store.js";\n`,
    "locales/en.json": `{\n  "save": "Save"${name && `,\n  "${name}": "${name}"`}\n}\n`,
  });
  const repo = withBranches({ a: files("apples"), b: files("pears") }, files(""));
  expect(repo.tryGit("merge-tree", "--write-tree", "a", "b").stdout).toMatch(
    /CONFLICT.*a\.js[^]*CONFLICT.*en\.json/,
  );
  expect(await told(repo)).toEqual([]);
});

test("two that are mostly one new file are the same work", async () => {
  const repo = withBranches({ a: { "mn.cfg": lines(9, "red") }, b: { "mn.cfg": lines(9, "green") } });
  expect(await told(repo)).toEqual([]);
  repo.commitOn("a", "More", { "other.cfg": lines(20, "blue") });
  expect((await told(repo))[0]).toBe("`b` also adds `mn.cfg`");
});

test("a branch that git cannot read costs only its own comparison", async () => {
  const repo = withBranches({ a: apples, b: { "lost.txt": "gone\n" }, c: pears });
  const blob = repo.git("rev-parse", "b:lost.txt");
  rmSync(join(repo.dir, ".git/objects", blob.slice(0, 2), blob.slice(2)));
  expect(await compare(repo, "a", ["b", "c"])).toMatchObject({
    neighbours: [{ name: "c" }],
    partial: ["Git could not read some of the others."],
  });
});
