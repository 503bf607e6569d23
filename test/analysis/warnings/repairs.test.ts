import { expect, test } from "@jest/globals";
import { edited, lines, Repo } from "../../support/repo.js";
import { codes, repair, review, short, warning } from "../../support/report.js";

const text = lines(60);
const fixes = (report) => [...new Set(report.warnings.flatMap(({ fix }) => fix?.join(" && ") ?? []))];

test("a branch that holds a squashed parent and has merged the base is merged again, not picked apart", async () => {
  const repo = Repo.create({ "a.js": text });
  repo.commit("Early draft", { "a.js": edited(text, { 5: "draft();" }) });
  repo.commit("Early", { "a.js": edited(text, { 5: "early();" }) });
  repo.squash("topic");
  repo.commit("Own", { "own.js": lines(3, "own") });
  repo.git("merge", "--no-edit", "main");
  const parent = repo.commit("Parent", { "new.js": lines(12, "new") });
  repo.commit("More", { "more.js": "1\n" });
  repo.commitOn("main", "Other", { "other.js": "1\n" });
  repo.on("main", () => repo.git("cherry-pick", parent));
  const report = await review(repo);
  expect(fixes(report)).toEqual(["git merge --no-edit main"]);
  expect(warning(report, "already-merged").message).toContain("2 files, +4 −0");
  expect(await repair(repo, "already-merged")).toEqual(["1\t0\tmore.js", "3\t0\town.js"]);
});

test("a repair that will stop names the commit and the file at which git stops", async () => {
  const repo = Repo.create({ "a.js": text });
  repo.squash(repo.commit("Parent", { "new.js": lines(12, "new") }));
  repo.commit("Fine", { "own.js": "1\n" });
  repo.commit("Clashing", { "a.js": edited(text, { 5: "mine();" }) });
  repo.commitOn("main", "Theirs", { "a.js": edited(text, { 5: "theirs();" }) });
  const report = await review(repo);
  const { message, fix } = warning(report, "already-merged");
  expect([fixes(report).length, repo.shell(fix).status]).toEqual([1, 1]);
  const path = repo.git("diff", "--name-only", "--diff-filter=U");
  expect(message).toContain(
    `will stop at ${short(repo.oid("REBASE_HEAD"))} for you to resolve conflicts in \`${path}\``,
  );
});

test("a wrong base and a landed commit get one repair, which mends both", async () => {
  const repo = Repo.create({ "a.js": text });
  for (const step of [1, 2, 3]) repo.commit(`Develop ${step}`, { "develop.js": lines(step) });
  repo.git("branch", "develop");
  const landed = repo.commit("Landed", { "new.js": lines(12, "new") });
  repo.commit("Own", { "own.js": lines(3, "own") });
  repo.on("main", () => repo.git("cherry-pick", landed));
  const report = await review(repo);
  expect([codes(report), fixes(report).length]).toEqual([["closer-base", "already-merged"], 1]);
  expect(report.warnings[0].message).toContain("which leaves 1 file, +3 −0");
  expect(await repair(repo, "closer-base")).toEqual(["3\t0\town.js"]);
  expect(codes(await review(repo))).toEqual([]);
});

test("an exact copy from the middle needs only a plain rebase", async () => {
  const repo = Repo.create();
  const commits = ["a", "b", "c"].map((name) => repo.commit(name, { [`${name}.js`]: lines(5, name) }));
  repo.on("main", () => repo.git("cherry-pick", commits[1]));
  expect(fixes(await review(repo))).toEqual(["git rebase main"]);
  expect(await repair(repo, "already-merged")).toEqual(["5\t0\ta.js", "5\t0\tc.js"]);
});

test("restoring dropped work says when it will stop", async () => {
  const repo = Repo.create({ "a.js": text });
  repo.commit("Mine", { "own.js": "1\n" });
  repo.commitOn("main", "Theirs", { "a.js": edited(text, { 30: "theirs();" }) });
  repo.git("merge", "-s", "ours", "--no-edit", "main");
  expect(warning(await review(repo), "merge-edits").message).not.toContain("will stop");
  repo.commit("Beside it", { "a.js": edited(text, { 31: "mine();" }) });
  const { message, fix } = warning(await review(repo), "merge-edits");
  expect([message, repo.shell(fix).status]).toEqual([expect.stringMatching(/will stop.*`a\.js`/), 1]);
});

/** As a stacking tool pushes an amended commit: a merge of the old head and the new base, with the new tree. */
function restack(repo, message, line) {
  repo.commitOn("main", `Base ${line}`, { "base.js": lines(line) });
  repo.git("merge", "-s", "ours", "--no-commit", "main");
  repo.commit(message, {
    "base.js": lines(line),
    "a.js": edited(text, { 5: "mine();", [line]: "amended();" }),
  });
}

test.each([
  ['Update on "Add a feature"\n\n[ghstack-poisoned]', []],
  ["Rebase on latest main\n\nCreated using spr 1.3.5", []],
  ["Address comments", []],
  ["Merge branch 'main' into topic", ["merge-edits"]],
  ["Update from main", ["merge-edits"]],
])("an amend pushed as a merge called %j gives %j", async (message, expected) => {
  const repo = Repo.create({ "a.js": text });
  repo.commit("Add a feature", { "a.js": edited(text, { 5: "mine();" }) });
  for (const line of [20, 40]) restack(repo, message, line);
  expect(codes(await review(repo))).toEqual(expected);
});

test("no repair loses an amend that a merge holds", async () => {
  const repo = Repo.create({ "a.js": text });
  const landed = repo.commit("Add a feature", { "new.js": lines(12, "new") });
  restack(repo, "Update\n\n[ghstack-poisoned]", 20);
  repo.on("main", () => repo.git("cherry-pick", landed));
  expect(await repair(repo, "already-merged")).toEqual(["2\t2\ta.js"]);
});
