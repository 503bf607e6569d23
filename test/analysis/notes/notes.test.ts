import { expect, test } from "@jest/globals";
import { edited, lines, Repo } from "../../support/repo.js";
import { kindsByHunk, notesOf, review, short } from "../../support/report.js";
import { change } from "../../support/sketch.js";

const indented = (text) => text.replace(/^(?=.)/gm, "  ");
const one = lines(20, "one");

test("generated files count in the totals and not in the lines to read", async () => {
  const start = {
    ".gitattributes": "api/** linguist-generated\nyarn.lock -linguist-generated\n",
    ".github/threedot.yml": "generated: ['*.snap', out/, '!keep.snap']\n",
    "src/a.js": one,
  };
  const paths = ["api/x.js", "deep/a.snap", "keep.snap", "out/b/c.js", "web/package-lock.json", "yarn.lock"];
  const report = await change(start, {
    ...Object.fromEntries(paths.map((path) => [path, `${path}\n`])),
    "src/a.js": null,
    "vendor/a.js": `${one}hidden();\n`,
  });
  expect(report.files.filter(({ generated }) => !generated).map(({ path }) => path)).toEqual([
    "keep.snap",
    "vendor/a.js",
    "yarn.lock",
  ]);
  expect(report.totals).toMatchObject({ additions: 7, toRead: 3 });
});

test("a conflict marker is noted, and an underline is not", async () => {
  const markers = "<<<<<<< HEAD\na\n=======\nb\n>>>>>>> topic\n";
  const report = await change(
    {},
    { "a.js": `x\n${markers}`, "b.md": "Heading\n=======\n", "c.rst": "Heading\n<<<<<<<\n", "d.md": markers },
  );
  expect(kindsByHunk(report)).toEqual([["conflict-marker"], [], [], ["conflict-marker"]]);
  expect(notesOf(report, "conflict-marker", "a.js")[0]).toContain("line 2");
});

test("base-changed names the function and the commit, through a rename, and only there", async () => {
  const source = ["first", "second"]
    .map((name) => `function ${name}() {\n${indented(lines(30, name))}}\n`)
    .join("\n");
  const repo = Repo.create({ "a.js": source });
  repo.commit("Mine", { "a.js": edited(source, { 3: "  mine();", 60: "  alone();" }) });
  const theirs = repo.commitOn("main", "Theirs", { "a.js": edited(source, { 28: "  theirs();" }) });
  repo.commitOn("main", "Rename", { "a.js": null, "b.js": edited(source, { 28: "  theirs();" }) });
  const report = await review(repo);
  expect(kindsByHunk(report)).toEqual([["base-changed"], []]);
  expect(notesOf(report, "base-changed")).toEqual([
    `\`main\` also changed \`first()\` in ${short(theirs)} \`Theirs\`.`,
  ]);
});

test.each([
  ["vendor/lib/a.go", "go.mod", true],
  ["vendor/lib/a.go", "vendor/modules.txt", true],
  ["vendor/lib/a.go", "package.json", false],
  ["vendor/lib/a.go", "vendor/lib/go.mod", false],
  ["third_party/a.c", "README.md", false],
  ["node_modules/a/index.js", "package-lock.json", true],
  ["marked/a.js", "README.md", false],
  ["marked/a.js", "package.json", true],
])("vendored %s, changed with %s, is generated: %s", async (path, other, generated) => {
  const start = { ".gitattributes": "marked/** linguist-vendored\n", [path]: "one\n" };
  const { files } = await change(start, { [path]: "two\n", [other]: "{}\n" });
  expect(files.find((file) => file.path === path).generated).toBe(generated);
});
