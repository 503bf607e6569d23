import { expect, test } from "@jest/globals";
import { analyzeRange } from "../../src/analysis/analyze.js";
import { openRepository } from "../../src/git/repository.js";
import { withSandbox } from "../../src/git/sandbox.js";
import { plainText } from "../../src/phrase.js";
import { edited, lines } from "../support/repo.js";
import { stackedRepo } from "../support/stacks.js";

const text = lines(60);
const withEdits = (changes) => ({ "a.js": edited(text, changes) });

/** What is said about `upper`, as a layer on `lower` in a stack that lands on `main`. */
async function upperOf(repo) {
  const [trunk, base, head] = ["main", "lower", "upper"].map((name) => ({ name, oid: repo.oid(name) }));
  const surroundings = Promise.resolve({
    ...{ candidateBases: [], formerBaseTips: [], formerTipsWerePublished: false },
    ...{ trunk, repair: { prepare: [], base: "lower" } },
  });
  const { warnings, files, rulesRun } = await withSandbox(await openRepository(repo.dir), (sandbox) =>
    analyzeRange(sandbox, { base, head, surroundings }),
  );
  expect(rulesRun).toEqual(expect.arrayContaining(["conflicts", "semantic-conflict"]));
  const findings = files.flatMap(({ path, hunks }) =>
    hunks.flatMap(({ notes, blocks }) =>
      notes.flatMap(({ weight, kind }) =>
        weight === "finding" ? `${path}:${blocks[0].newLine} ${kind}` : [],
      ),
    ),
  );
  return { warnings, findings, told: warnings.map((warning) => plainText(warning.text)) };
}

const conflictsInGit = (repo, ...tips) => repo.tryGit("merge-tree", "--write-tree", ...tips).status === 1;

test("of a file's conflicts with the trunk, a layer is told its own, with no command", async () => {
  const repo = stackedRepo(withEdits({}), {
    lower: withEdits({ 5: "lower();" }),
    upper: withEdits({ 5: "lowerAgain();", 50: "upper();" }),
  });
  repo.commitOn("main", "Clash with the lower", withEdits({ 5: "trunk();" }));
  expect(conflictsInGit(repo, "main", "upper")).toBe(true);
  expect(await upperOf(repo)).toMatchObject({ told: [], findings: [] });

  repo.commitOn("main", "Clash with the upper", withEdits({ 5: "trunk();", 50: "trunk();" }));
  expect(await upperOf(repo)).toMatchObject({
    warnings: [{ code: "conflicts", fix: undefined }],
    told: [expect.stringMatching(/^This layer conflicts with `main` in `a.js` \(content\)\. Bring `main`/)],
    findings: ["a.js:50 conflict"],
  });
});

test.each([
  ["deletes", { "a.js": null }],
  ["renames and edits", { "a.js": null, "moved.js": edited(text, { 5: "trunk();" }) }],
  ["makes binary", { "a.js": "\0\0" }],
])("a file that the lower layer edits and the trunk %s is not the upper's fault", async (_, onTrunk) => {
  const repo = stackedRepo(withEdits({}), {
    lower: withEdits({ 5: "lower();" }),
    upper: withEdits({ 5: "lowerAgain();" }),
  });
  repo.commitOn("main", "Clash", onTrunk);
  expect(conflictsInGit(repo, "main", "lower")).toBe(true);
  expect(await upperOf(repo)).toMatchObject({ told: [], findings: [] });
});

test("a lower layer that was squashed onto the trunk is no conflict", async () => {
  const repo = stackedRepo(withEdits({}), {
    lower: withEdits({ 5: "lower();" }),
    upper: withEdits({ 5: "upper();" }),
  });
  repo.squash("lower");
  expect(conflictsInGit(repo, "main", "upper")).toBe(true);
  expect((await upperOf(repo)).told).toEqual([]);
});

test("once the lower layer has the trunk's change, the conflict is told once, with a repair", async () => {
  const repo = stackedRepo(withEdits({}), { lower: { "b.js": "b\n" }, upper: withEdits({ 50: "upper();" }) });
  repo.commitOn("main", "Clash", withEdits({ 50: "trunk();" }));
  repo.on("lower", () => repo.git("merge", "--no-edit", "main"));
  repo.commitOn("main", "Move on", { "c.js": "c\n" });
  expect(await upperOf(repo)).toMatchObject({
    warnings: [{ fix: ["git merge --no-edit lower"] }],
    told: ["Merging into `lower` conflicts in `a.js` (content)."],
    findings: ["a.js:50 conflict"],
  });
});

test("a layer that has merged the trunk and resolved the lower's conflict has none", async () => {
  const repo = stackedRepo(withEdits({}), { lower: withEdits({ 5: "lower();" }), upper: { "b.js": "b\n" } });
  repo.commitOn("main", "Clash", withEdits({ 5: "trunk();" }));
  repo.tryGit("merge", "main");
  repo.commit("Merge main", withEdits({ 5: "both();" }));
  repo.commitOn("main", "Move on", { "c.js": "c\n" });
  expect(conflictsInGit(repo, "main", "upper")).toBe(false);
  expect((await upperOf(repo)).warnings.map(({ code }) => code)).not.toContain("conflicts");
});

const declaring = (...names) =>
  names.map((name) => `export function ${name}() {\n  return "${name}";\n}\n`).join("\n");
const calling = (name) => `import { ${name} } from "./lib.js";\n\n${name}();\n`;

test("a call that the trunk breaks is told on the layer that adds it", async () => {
  const repo = stackedRepo(
    { "lib.js": declaring("parse", "render", "stays") },
    { lower: { "one.js": calling("parse") }, upper: { "two.js": calling("render") } },
  );
  repo.commitOn("main", "Drop parse", { "lib.js": declaring("render", "stays") });
  expect((await upperOf(repo)).told).toEqual([]);

  repo.commitOn("main", "Drop render", { "lib.js": declaring("stays") });
  const { warnings, told, findings } = await upperOf(repo);
  expect(warnings).toMatchObject([{ code: "semantic-conflict", fix: undefined }]);
  expect(told[0]).toMatch(/^On `main`.*`render\(\)` at `two.js:1`.*and `main` removes it/);
  expect(told[0]).not.toContain("parse");
  expect(findings).toEqual(["two.js:1 semantic-conflict"]);
});

test("a use on the trunk is named by the trunk's own commit and line", async () => {
  const user = `import * as lib from "./lib.js";\n${text}`;
  const repo = stackedRepo(
    { "lib.js": declaring("parse", "stays"), "user.js": user },
    { lower: { "user.js": `// One.\n// Two.\n${user}` }, upper: { "lib.js": declaring("stays") } },
  );
  const tip = repo.commitOn("main", "Call parse", { "user.js": `${user}lib.parse();\n` });
  const { warnings } = await upperOf(repo);
  expect(warnings[0].text).toEqual(
    expect.arrayContaining([
      { place: { path: "user.js", line: 62, side: "new", commit: tip } },
      { commit: tip },
    ]),
  );
});
