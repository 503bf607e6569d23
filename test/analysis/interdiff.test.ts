import { expect, test } from "@jest/globals";
import { threedot } from "../support/cli.js";
import { edited, lines, Repo } from "../support/repo.js";

const text = lines(60);

/** `old` has two commits, and `main` has moved on in the same file. */
function pushed(onBase = { 50: "theirs();" }) {
  const repo = Repo.create({ "a.js": text });
  repo.commit("First", { "a.js": edited(text, { 5: "mine();" }) });
  repo.git("branch", "old", repo.commit("Second", { "b.js": lines(12, "b") }));
  repo.commitOn("main", "Theirs", { "a.js": edited(text, onBase), "c.js": "c\n" });
  return repo;
}

const run = (repo, ...flags) => threedot(repo.dir, ["interdiff", "old", "topic", "--base", "main", ...flags]);
const json = async (repo) => JSON.parse((await run(repo, "--format", "json")).stdout);
const statuses = ({ commits }) => commits.map(({ status, subject }) => `${status} ${subject}`);

test.each([
  ["rebase", ["rebase", "main"]],
  ["merge from the base", ["merge", "--no-edit", "main"]],
])("a pure %s says so in one line", async (_, command) => {
  const repo = pushed();
  repo.git(...command);
  expect(await json(repo)).toMatchObject({ files: [], baseMoved: true });
  expect((await run(repo)).stdout).toMatch(/^[^\n]*pure rebase[^\n]*\n$/);
});

test("an amend after a rebase shows only the amend", async () => {
  const repo = pushed();
  repo.git("rebase", "main");
  repo.commit("Second", { "b.js": lines(13, "b") }, "--amend");
  const result = await json(repo);
  expect(result.files).toMatchObject([
    { path: "b.js", additions: 1, deletions: 0, hunks: [{ newStart: 10 }] },
  ]);
  expect(statuses(result)).toEqual(["same First", "changed Second"]);
  expect((await run(repo)).stdout).toContain('+const b13 = compute("b", 13);');
});

test("squashing and reordering change the commits and no file", async () => {
  const repo = pushed();
  repo.git("reset", "--hard", "old~2");
  repo.git("cherry-pick", "old", "old~");
  expect(statuses(await json(repo))).toEqual(["same Second", "same First"]);
  repo.git("reset", "--soft", "old~2");
  repo.commit("Both");
  const squashed = await json(repo);
  const gits = repo.git("range-diff", "--no-patch", "old~2..old", "old~2..topic").split("\n");
  expect([squashed.files, squashed.commits.length]).toEqual([[], gits.length]);
  expect((await run(repo)).stdout).toContain("only the commits changed");
});

test("where the old version conflicts with the new base, the patches are compared", async () => {
  const repo = pushed({ 5: "theirs();" });
  repo.git("rebase", "-X", "theirs", "main");
  expect(await json(repo)).toMatchObject({
    conflicted: ["a.js"],
    files: [{ path: "a.js", additions: 1, deletions: 1 }],
  });
  const { stdout } = await run(repo);
  expect(stdout).toMatch(/conflicts with the new base in `a\.js`[^]*\n\+-theirs\(\);\n \+mine\(\);/);
  expect(stdout).not.toContain("<<<<<<<");
});

test("a line that the author moved is not hidden by a conflict elsewhere in the file", async () => {
  const guarded = (line, changes) =>
    edited(text, { ...changes, [line]: `${text.split("\n")[line - 1]}\nguard();` });
  const repo = Repo.create({ "a.js": text });
  repo.git("branch", "old", repo.commit("Mine", { "a.js": guarded(20, { 5: "mine();" }) }));
  repo.git(
    "reset",
    "--hard",
    repo.commitOn("main", "Theirs", { "a.js": null, "b.js": edited(text, { 6: "theirs();" }) }),
  );
  repo.commit("Mine", { "b.js": guarded(20, { 5: "mine();", 6: "theirs();" }) });
  expect(await json(repo)).toMatchObject({ conflicted: ["b.js"], files: [] });
  repo.commit("Mine", { "b.js": guarded(27, { 5: "mine();", 6: "theirs();" }) }, "--amend");
  expect((await json(repo)).files).toMatchObject([{ path: "b.js" }]);
});

test.each([
  ["its parent was squash-merged", (repo) => repo.squash("old~")],
  [
    "the base was amended",
    (repo) => (
      repo.git("branch", "--force", "main", "old~"),
      repo.commitOn("main", "Parent", { "other.js": "2\n" }, "--amend")
    ),
  ],
])("rebasing after %s is a pure rebase", async (_, moveBase) => {
  const repo = Repo.create();
  repo.commit("Parent", { "a.js": text, "other.js": "1\n" });
  repo.git("branch", "old", repo.commit("Own", { "a.js": edited(text, { 5: "mine();" }) }));
  moveBase(repo);
  repo.git("rebase", "--onto", "main", "old~");
  const result = await json(repo);
  expect([result.files, result.conflicted, statuses(result)]).toEqual([[], [], ["same Own"]]);
});

test("an old version that is unknown, unrelated or empty", async () => {
  const repo = pushed();
  repo.git("branch", "--force", "old", "main~");
  expect(statuses(await json(repo))).toEqual(["added First", "added Second"]);
  repo.git("branch", "--force", "old", repo.git("commit-tree", "-m", "Alone", "main^{tree}"));
  expect(await run(repo)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("old has no merge base with main"),
  });
  repo.git("branch", "-D", "old");
  expect(await run(repo)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("Unknown revision 'old'"),
  });
});
