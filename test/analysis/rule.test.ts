import { afterEach, describe, expect, jest, test } from "@jest/globals";
import { analyzeLocal } from "../../src/analysis/local/analyze.js";
import { ThreedotError } from "../../src/errors.js";
import { languageOf } from "../../src/syntax/languages/index.js";
import { run } from "../support/cli.js";
import { Repo } from "../support/repo.js";
import { codes, expectNoFold, notesOf, review } from "../support/report.js";

let made = 0;

/** Each has files of its own, as the tokens of a file that was seen before are remembered. */
function newRepo() {
  const repo = Repo.create({ "a.js": `run('a', ${++made});\n`, "b.txt": "one\n" });
  const conflicted = "<<<<<<< HEAD\n1\n=======\n2\n>>>>>>> topic\n";
  repo.commit("Edit", { "a.js": `run("a", ${made});\n`, "b.txt": conflicted });
  return repo;
}

const analyze = () => analyzeLocal({ repo: newRepo().dir, range: ["main...topic"] });
const SENTENCE = 'The rule "formatting" crashed, so what it would say is missing. Please report it.';

/** The rule on formatting asks the language how a string is spelt. */
const breakFormatting = (error = new TypeError("tripped")) =>
  jest.spyOn(languageOf("a.js"), "spell").mockImplementation(() => {
    throw error;
  });
const asForUsers = () => jest.replaceProperty(process, "env", { ...process.env, THREEDOT_STRICT: "" });

afterEach(() => void jest.restoreAllMocks());

test("a rule that does not crash is recorded as run", async () => {
  const { rulesRun, crashes, partial } = await analyze();
  expect(rulesRun).toEqual(expect.arrayContaining(["formatting", "conflicts", "dependencies"]));
  expect([crashes, partial]).toEqual([[], []]);
});

describe("a rule that crashes", () => {
  test("fails a test", async () => {
    breakFormatting();
    await expect(analyze()).rejects.toThrow("tripped");
  });

  test("costs a user only its own notes, and is recorded with its stack", async () => {
    breakFormatting();
    asForUsers();
    const { files, rulesRun, crashes, partial } = await analyze();
    expect(crashes).toContainEqual({
      rule: "formatting",
      stack: expect.stringMatching(/^TypeError: tripped\n\s+at /),
    });
    expect(partial).toContain(SENTENCE);
    expect(rulesRun).not.toContain("formatting");
    expect(rulesRun).toContain("conflict");
    expect(files.map(({ hunks }) => hunks[0].notes.map(({ kind }) => kind))).toEqual([
      [],
      ["conflict-marker"],
    ]);
  });

  test.each([
    ["one of threedot's own errors", new ThreedotError("too-large", "Too large.")],
    ["the disk", Object.assign(new Error("Full."), { syscall: "write" })],
  ])("through %s fails a user's analysis too", async (_, error) => {
    breakFormatting(error);
    asForUsers();
    await expect(analyze()).rejects.toBe(error);
  });

  test("cannot pass for silence", async () => {
    breakFormatting();
    asForUsers();
    const report = await review(newRepo());
    expect(() => expectNoFold(report, "whitespace")).toThrow("formatting");
    expect(() => notesOf(report, "whitespace")).toThrow("formatting");
    expect(() => codes(report)).toThrow("formatting");
  });
});

test("the CLI, the Action and the editors, which tests start with `run`, are as strict as the tests", async () => {
  const { stdout } = await run(process.execPath, ["--print", "process.env.THREEDOT_STRICT"]);
  expect(stdout).toBe("1\n");
});
