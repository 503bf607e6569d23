import { expect, test } from "@jest/globals";
import { LIMITS } from "../../src/limits.js";
import { footprintsMeet } from "../support/footprints.js";
import { lines, Repo } from "../support/repo.js";

// `review` checks the other half: that footprints meet wherever a test finds a conflict.

const START = {
  "README.md": "Start\n",
  "store.ts": "export function open(name) {\n  return name;\n}\n",
  "old/one.txt": lines(9, "one"),
  "old/two.txt": lines(9, "two"),
  "pkg/a.go": "package pkg\n",
};
const CALL = { "use.ts": 'import { open } from "./store";\nopen("a");\n' };
const store = (from, to) => ({ "store.ts": START["store.ts"].replace(from, to) });
const moved = (...names) =>
  Object.fromEntries(
    names.flatMap((name) => [
      [`old/${name}.txt`, null],
      [`new/${name}.txt`, lines(9, name)],
    ]),
  );
const helperIn = (folder, file) => ({ [`${folder}/${file}.go`]: `package ${folder}\n\nfunc helper() {}\n` });

function meet(one, other) {
  const repo = Repo.create(START);
  const from = repo.oid("main");
  return footprintsMeet(repo, from, repo.commit("One", one), repo.commitOn("main", "Other", other));
}

test.each([
  ["new parameters and a call", store("(name)", "(name, mode)"), CALL, true],
  ["a new body and a call", store("return name", "return [name]"), CALL, false],
  ["a rename and prose with the name", store("open", "start"), { "README.md": "Call open()\n" }, false],
  ["a renamed folder and a new file in it", moved("one", "two"), { "old/three.txt": "3\n" }, true],
  ["a moved file and a new one in its folder", moved("one"), { "old/three.txt": "3\n" }, false],
  ["a file and a folder of one name", { notes: "1\n" }, { "notes/a.txt": "2\n" }, true],
  ["one name in one package", helperIn("pkg", "b"), helperIn("pkg", "c"), true],
  ["one name in two packages", helperIn("pkg", "b"), helperIn("other", "c"), false],
])("%s", async (_, one, other, expected) => {
  expect(await meet(one, other)).toBe(expected);
});

test("a change past the limit meets every other", async () => {
  expect(await meet({ "big.ts": lines(LIMITS.footprintEntries) }, { "README.md": "New\n" })).toBe(true);
});
