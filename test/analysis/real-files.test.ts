import { expect, test } from "@jest/globals";
import { threedot } from "../support/cli.js";
import { comparableFiles, gitsFiles } from "../support/oracle.js";
import { edited, lines, Repo } from "../support/repo.js";
import { notesOf, review, short } from "../support/report.js";

const text = lines(30);
const pointer = (digit, size) =>
  `version https://git-lfs.github.com/spec/v1\noid sha256:${digit.repeat(64)}\nsize ${size}\n`;

test("Git LFS pointers are binaries with their sizes, and the counts stay git's", async () => {
  const repo = Repo.create({ "a.js": text, "old.png": pointer("a", 2048), "same.png": pointer("b", 9) });
  repo.commit("Images", {
    "a.js": edited(text, { 5: "mine();" }),
    "old.png": pointer("c", 4096),
    "same.png": pointer("d", 9),
    "new.png": pointer("e", 3 * 2 ** 20),
  });
  const report = await review(repo);
  expect(report.totals.toRead).toBe(2);
  expect(comparableFiles(report)).toEqual(gitsFiles(repo.dir, "main...topic"));
  expect(report.files.map(({ lfs }) => lfs?.after)).toEqual([undefined, 3 * 2 ** 20, 4096, 9]);
  expect((await threedot(repo.dir, ["review", "main...topic"])).stdout).toContain(
    "old.png  binary, 2.0 KiB → 4.0 KiB · in Git LFS",
  );
});

test.each([
  ["text that a pointer replaces", "run();\n", pointer("a", 1)],
  ["a pointer with code after it", `${pointer("a", 1)}\n\n\nrun();\n`, `${pointer("b", 1)}\n\n\nrun();\n`],
])("%s is to be read", async (_, before, after) => {
  const repo = Repo.create({ "a.txt": before });
  repo.commit("Change", { "a.txt": after });
  expect((await review(repo)).mechanical.generated).toBe(0);
});

test("blame looks through the commits in the base's .git-blame-ignore-revs, and not the head's", async () => {
  const repo = Repo.create();
  const author = repo.commit("Write it", { "a.js": text });
  // Blame looks through mere formatting unasked, so this is a linter's fix.
  const formatter = repo.commit("Format", { "a.js": text.replaceAll("const", "let") });
  repo.git("branch", "--force", "main");
  const list = {
    ".git-blame-ignore-revs": `# Formatters\r\nnot-an-id\r\n${"0".repeat(39)}1\r\n${formatter} # let\r\n`,
  };
  repo.commit("Mine", { ...list, "a.js": edited(repo.read("a.js"), { 5: "mine();" }) });
  const replaced = async () =>
    notesOf(await review(repo, undefined, { origin: true }), "origin", "a.js").find((note) =>
      note.startsWith("Replaces"),
    );
  expect(await replaced()).toContain(short(formatter));
  repo.commitOn("main", "List it", list);
  expect(await replaced()).toContain(short(author));
});

test.each([
  ["a blank line that the base added nearby", { 6: `\n  ${lines(5).split("\n")[4]}` }, 0],
  ["the far end of a function that wraps the file", { 340: "  theirs();" }, 0],
  ["the same function, within reach", { 90: "  theirs();" }, 1],
])("base-changed, for %s", async (_, theirs, notes) => {
  const wrapped = `function all() {\n${lines(400).replace(/^(?=.)/gm, "  ")}}\n`;
  const repo = Repo.create({ "a.js": wrapped });
  repo.commit("Mine", { "a.js": edited(wrapped, { 3: "  mine();" }) });
  repo.commitOn("main", "Theirs", { "a.js": edited(wrapped, theirs) });
  expect(notesOf(await review(repo), "base-changed")).toHaveLength(notes);
});
