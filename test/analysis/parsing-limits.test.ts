import { afterEach, expect, test } from "@jest/globals";
import { LIMITS } from "../../src/limits.js";
import { startParser } from "../../src/syntax/parser/client.js";
import { until } from "../support/app.js";
import { lines, Repo } from "../support/repo.js";
import { review } from "../support/report.js";
import { change } from "../support/sketch.js";

const usual = { ...LIMITS };
afterEach(() => void Object.assign(LIMITS, usual));

/** Reformats one line of `a.js`, which holds `rest`, and one of a small file. */
const reformat = (rest) => {
  const files = (line) => ({ "a.js": Buffer.concat([Buffer.from(line), Buffer.from(rest)]), "b.js": line });
  return change(files("f( 1 );\n"), files("f(1);\n"));
};

test.each([
  ["1 MiB for a file", `${"a + ".repeat(300_000)}b;\n`, {}],
  ["800 levels of nesting", `${"[".repeat(5000)}${"]".repeat(5000)};\n`, {}],
  ["1,000 steps of the parser", lines(20_000), { parseFileSteps: 1000 }],
  ["0.02 s for a file", lines(20_000), { parseFileMs: 20 }],
  ["not UTF-8", Buffer.from('"\xe9";\n', "latin1"), {}],
])("a file that is past %s is to be read, and the report says so", async (reason, rest, limits) => {
  Object.assign(LIMITS, limits);
  const report = await reformat(rest);
  expect(report.files.map(({ hunks }) => hunks[0].toRead)).toEqual([2, 0]);
  expect(report.partial).toEqual([
    expect.stringMatching(new RegExp(`^No names or proofs in 1 file: .*${reason}`)),
  ]);
});

test("past the limit for all files, the rest are to be read", async () => {
  LIMITS.parseBytes = 20;
  const report = await reformat("g();\n");
  expect([report.totals.toRead, report.partial]).toEqual([4, [expect.stringContaining("of code in all")]]);
});

test("the lower limit of a huge change says whom it is for", async () => {
  Object.assign(LIMITS, { hugeFiles: 1, hugeParseBytes: 20 });
  expect((await reformat("g();\n")).partial.join()).toContain("past the limit for a change of over 1 file");
});

test("a parser that is stopped is replaced, and an idle one ends", async () => {
  await startParser().worker.terminate();
  expect((await reformat("afterTheKill();\n")).totals.toRead).toBe(0);

  const { worker } = startParser();
  expect(worker.threadId).toBeGreaterThan(0);
  await until(() => worker.threadId < 0, "the idle parser to end");
});

test("a file that is one syntax error from end to end is to be read, with no fault", async () => {
  const broken = (word) => ({
    "a.js": `module.exports = {\n  one: function () { ${word}(); },\n  two: function () {\n`,
  });
  const report = await change(broken("first"), broken("second"));
  expect([report.totals.toRead, report.partial]).toEqual([2, []]);
});

test("a second push parses only the files that are new", async () => {
  const files = (word) =>
    Object.fromEntries(["a", "b", "c"].map((name) => [`${name}.js`, `${word}("${name}");\n`]));
  const repo = Repo.create(files("first"));
  repo.commit("One", files("second"));
  await review(repo);
  let parsed = 0;
  startParser().port.on("message", () => parsed++);
  repo.commit("Two", { "b.js": "third();\n" });
  await review(repo);
  expect(parsed).toBe(1);
});
