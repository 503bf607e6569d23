import { describe, expect, test } from "@jest/globals";
import { analyzeLocal } from "../../../src/analysis/local/analyze.js";
import { allHunks } from "../../../src/report/model.js";
import { lines, Repo } from "../../support/repo.js";
import { expectNoFold, notesOf } from "../../support/report.js";
import { change, reviewWithLines, sketch } from "../../support/sketch.js";

const clamp = `function clamp(range, size) {\n  const start = Math.max(range.start, 0);\n  if (start < size) {\n    return { start, size };\n  }\n  return undefined;\n}\n`;
const [one, two] = [lines(20, "one"), lines(20, "two")];
const moveTo = (moved) =>
  change({ "a.js": `${clamp}\n${one}`, "b.js": two }, { "a.js": one, "b.js": `${two}\n${moved}` });

describe("a declaration", () => {
  test("that moves to another file is noted at both ends and needs no reading", async () => {
    const report = await moveTo(clamp);
    expect(notesOf(report, "moved")).toEqual([
      "Moved to `b.js:22–28`.",
      "`clamp()` moved here from `a.js:1–7`, unchanged.",
    ]);
    expect(report.totals.toRead).toBe(0);
  });

  test("that is edited on the way leaves the edit and its first line to read", async () => {
    const report = await moveTo(clamp.replace("<", "<="));
    expect(notesOf(report, "moved", "b.js")).toEqual([
      "`clamp()` moved here from `a.js:1–7`, with 1 line edited.",
    ]);
    expect(report.toRead).toEqual([
      "-if (start < size) {",
      "+function clamp(range, size) {",
      "+if (start <= size) {",
    ]);
  });

  test.each([
    ["a.py", "", (name) => `@cached\ndef ${name}(rows):\n    return ${name}_of(rows)\n\n\n`, ""],
    [
      "a.go",
      "package a\n\n",
      (name) => `// Gives ${name}.\nfunc ${name}() int {\n\treturn ${name}Of(1)\n}\n\n`,
      "",
    ],
    ["a.rs", "", (name) => `#[inline]\nfn ${name}() -> u8 {\n    ${name}_of(1)\n}\n\n`, ""],
    [
      "A.java",
      "class A {\n",
      (name) =>
        `  /**\n   * Gives ${name}.\n   */\n  @Override\n  int ${name}() {\n    return ${name}Of(1);\n  }\n\n`,
      "}\n",
    ],
    ["a.c", "", (name) => `int ${name}(void)\n{\n\treturn ${name}_of(1);\n}\n\n`, ""],
    [
      "a.ts",
      "class A {\n",
      (name) => `  @logged()\n  ${name}(): number {\n    return ${name}Of(1);\n  }\n\n`,
      "}\n",
    ],
  ])(
    "that moves within %s, with its comment and decorator, needs no reading",
    async (path, start, make, end) => {
      const file = (...names) => ({ [path]: start + names.map(make).join("") + end });
      const report = await change(file("a", "b", "c", "d", "e"), file("b", "c", "d", "a", "e"));
      expect([report.toRead, report.mechanical.moved > 5]).toEqual([[], true]);
    },
  );

  test("that is imported back, and imports what it used, is proved", async () => {
    const report = await sketch(`
      === src/shop/cart.py
      +from .tax import gross
       RATE = 2
      -def gross(net):
      -    total = net * RATE
      -    return round(total)
       def pay(net):
           return gross(net)
      === src/shop/tax.py
      +from shop.cart import RATE
      +def gross(net):
      +    total = net * RATE
      +    return round(total)`);
    expect(report.toRead).toEqual(["+from .tax import gross", "+from shop.cart import RATE"]);
  });

  test("a copy is no move, and a second copy is to be read", async () => {
    const start = { "a.js": clamp + one, "b.js": two, "c.js": one };
    expectNoFold(await change(start, { "b.js": two + clamp }), "moved");
    expect(
      (await change(start, { "a.js": one, "b.js": two + clamp, "c.js": one + clamp })).totals.toRead,
    ).toBe(7);
  });

  test.each([
    ["a comment", "a.js", `/*\n${clamp}*/\n`],
    ["a string", "a.js", `f(\`\n${clamp}\`);\n`],
    ["code, from prose", "NOTES.md", clamp],
    ["code, from a generated file", "a.min.js", clamp],
  ])("that goes into %s is to be read", async (_, path, moved) => {
    const report = await change({ [path]: clamp + one, "b.js": two }, { [path]: one, "b.js": two + moved });
    expectNoFold(report, "moved");
  });
});

describe("a statement", () => {
  test("that changes places with one other is one finding", async () => {
    const report = await sketch(`
      === a.js
       function pay(account) {
      -  lock(account);
         withdraw(account);
      +  lock(account);
       }`);
    expect(notesOf(report, "reordered")).toEqual(["Now runs after `withdraw(account)`. It was at `a.js:2`."]);
    expect(report.toRead).toEqual(["+lock(account);"]);
  });

  test("that is wrapped in a condition leaves the condition and its own first line to read", async () => {
    const report = await change(
      { "a.js": one },
      { "a.js": `if (ready) {\n${one.replace(/^(?=.)/gm, "  ")}}\n` },
    );
    expect(report.toRead.slice(0, 2)).toEqual(["+if (ready) {", '+const one1 = compute("one", 1);']);
    expect(report.totals.toRead).toBe(3);
  });

  test("that is as common as a return is not taken for moved", async () => {
    const report = await sketch(`
      === a.js
       function one(a) {
         use(a);
      -  return null;
       }
       function two(b) {
         use(b);
      +  return null;
       }`);
    expect([notesOf(report, "reordered"), report.mechanical.moved]).toEqual([[], 0]);
  });
});

test.each([
  ["get", "/users/{id}", true],
  ["post", "/users/{id}", false],
  ["get", "/teams/{id}", false],
  ["get", "/users/{id}/posts", false],
])("`get /users/me` that moves below `%s %s` is a finding: %s", async (verb, path, isFinding) => {
  const own = '@app.get("/users/me")\ndef me():\n    return current_user()\n\n';
  const other = `@app.${verb}("${path}")\ndef one(id):\n    check(id)\n    log(id)\n    return load(id)\n\n`;
  const repo = Repo.create({ "a.py": own + other });
  repo.commit("Move", { "a.py": other + own });
  const { files } = await analyzeLocal({ repo: repo.dir, range: ["main...topic"] });
  const notes = allHunks(files).flatMap(({ hunk }) => hunk.notes.filter(({ kind }) => kind === "reordered"));
  expect(notes).not.toEqual([]);
  expect(notes.some(({ weight }) => weight === "finding")).toBe(isFinding);
  expect((await reviewWithLines(repo)).toRead).toContain('+@app.get("/users/me")');
});
