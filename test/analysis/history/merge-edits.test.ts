import { expect, test } from "@jest/globals";
import { LIMITS } from "../../../src/limits.js";
import { edited, lines, Repo } from "../../support/repo.js";
import { codes, kindsByHunk, repair, review, short, warning } from "../../support/report.js";

const text = lines(60);

function diverged(theirLine = 30) {
  const repo = Repo.create({ "a.js": text, "b.js": lines(9, "b") });
  repo.commit("Mine", { "a.js": edited(text, { 5: "mine();" }) });
  repo.commitOn("main", "Theirs", {
    "a.js": edited(text, { [theirLine]: "theirs();" }),
    "it's new.js": lines(4, "new"),
  });
  return repo;
}

test("a clean merge is healthy", async () => {
  const repo = diverged();
  repo.git("merge", "--no-edit", "main");
  expect(codes(await review(repo))).toEqual([]);
});

test("an edit slipped into a merge is a warning, noted on its hunk alone", async () => {
  const repo = diverged();
  repo.git("merge", "--no-commit", "main");
  const merge = repo.commit("Merge", { "b.js": edited(lines(9, "b"), { 4: "slipped();" }) });
  const report = await review(repo);
  expect(report.warnings).toMatchObject([
    { code: "merge-edits", severity: "warning", message: expect.stringMatching(`${short(merge)}.*b\\.js`) },
  ]);
  expect(kindsByHunk(report)).toEqual([[], ["merge-edit"]]);

  repo.commit("Take it out", { "b.js": lines(9, "b") });
  expect(codes(await review(repo))).toEqual([]);
});

test("a subtree merge is healthy, unless it edits what it brings", async () => {
  const repo = Repo.create();
  const library = repo.git(
    "commit-tree",
    "-m",
    "Library",
    repo.commitOn("main", "Files", { "l.js": text }) + "^{tree}",
  );
  repo.git("branch", "--force", "main", "topic");
  repo.git("merge", "-s", "ours", "--no-commit", "--allow-unrelated-histories", library);
  repo.git("read-tree", "--prefix=sub/", "-u", library);
  repo.commit("Add the library");
  expect(codes(await review(repo))).toEqual([]);
  repo.commit("Add the library", { "sub/l.js": edited(text, { 5: "slipped();" }) }, "--amend");
  expect(codes(await review(repo))).toEqual(["merge-edits"]);
});

test("-s ours drops the base's work, and the repair restores it", async () => {
  const repo = diverged();
  repo.git("merge", "-s", "ours", "--no-edit", "main");
  repo.commit("More", { "more.js": "1\n" });
  repo.git("config", "diff.noprefix", "true");
  expect(warning(await review(repo), "merge-edits").message).toContain(
    "drops the merged side's changes to `a.js` and `it's new.js`",
  );
  expect(await repair(repo, "merge-edits")).toEqual(["1\t1\ta.js", "1\t0\tmore.js"]);
  expect(repo.read("a.js")).toBe(edited(text, { 5: "mine();", 30: "theirs();" }));
});

test("resolving a conflict is a notice, and an edit far from it is a warning", async () => {
  const severityAfter = async (changes) => {
    const repo = diverged(5);
    repo.tryGit("merge", "main");
    repo.commit("Merge", { "a.js": edited(text, changes) });
    return warning(await review(repo), "merge-edits").severity;
  };
  expect(await severityAfter({ 5: "both();" })).toBe("notice");
  expect(await severityAfter({ 5: "both();", 50: "slipped();" })).toBe("warning");
});

test("the report says when there were more merges than it checks", async () => {
  const repo = Repo.create();
  let tip = repo.oid("main");
  for (let merges = 0; merges <= LIMITS.merges; merges++) {
    tip = repo.git(
      "commit-tree",
      "-m",
      "Merge",
      "-p",
      tip,
      "-p",
      repo.git("commit-tree", "-m", "Side", "-p", tip, "main^{tree}"),
      "main^{tree}",
    );
  }
  expect((await review(repo, `main...${tip}`)).partial).toEqual([
    expect.stringContaining(`newest ${LIMITS.merges} merge commits`),
  ]);
});
