import { expect, test } from "@jest/globals";
import { surroundingsOf } from "../../../src/bot/surroundings.js";
import { edited, lines, Repo } from "../../support/repo.js";
import { repair, review, warning } from "../../support/report.js";

const fixes = (report) => [...new Set(report.warnings.flatMap(({ fix }) => fix ?? []))];

function afterSquashedRelease(branch) {
  const repo = Repo.create();
  repo.git("branch", "--move", branch);
  repo.commit("First", { "a.js": lines(12, "a") });
  repo.commit("Second", { "b.js": lines(12, "b") });
  repo.squash(branch);
  return repo;
}

test.each(["develop", "release/2.1"])(
  "%s is merged into after a squashed release, and keeps its commits",
  async (branch) => {
    const repo = afterSquashedRelease(branch);
    const tip = repo.commit("Next", { "c.js": lines(3, "c") });
    repo.git("branch", "a-topic");
    for (const head of [branch, "HEAD", tip])
      expect(fixes(await review(repo, `main...${head}`))).toEqual(["git merge --no-edit main"]);
    expect(fixes(await review(repo, "main...a-topic"))).toEqual([expect.stringMatching(/^git rebase/)]);
    expect(await repair(repo, "already-merged", `main...${branch}`)).toEqual(["3\t0\tc.js"]);
    expect(repo.oid("HEAD^")).toBe(tip);
  },
);

test("a shared branch with nothing new is not reset, and one that conflicts is not rebased", async () => {
  const repo = afterSquashedRelease("develop");
  expect(fixes(await review(repo, "main...develop"))).toEqual(["git merge --no-edit main"]);
  repo.commit("Next", { "a.js": edited(lines(12, "a"), { 5: "next();" }) });
  const report = await review(repo, "main...develop");
  expect(fixes(report)).toEqual(["git merge --no-edit main"]);
  expect(warning(report, "already-merged").message).toContain(
    "will stop for you to resolve conflicts in `a.js`",
  );
  expect(repo.shell(fixes(report)).stdout).toContain("Merge conflict in a.js");
});

test("a shared branch on a rewritten base is not rebased", async () => {
  const repo = Repo.create();
  repo.commitOn("main", "Base", { "a.js": lines(12, "a") });
  repo.git("checkout", "--quiet", "-b", "develop", "main");
  repo.commit("Own", { "c.js": lines(3, "c") });
  repo.commitOn("main", "Base", { "b.js": lines(2, "b") }, "--amend");
  const report = await review(repo, "main...develop");
  expect(warning(report, "base-rewritten").message).toContain("No rebase is offered");
  expect(fixes(report).join()).not.toMatch(/rebase|reset/);
});

test.each([
  ["develop", false, true],
  ["live", false, true],
  ["main", true, true],
  ["topic", false, false],
])("a pull request from %s (fork: %s) has a shared head: %s", (headBranch, fromFork, shared) => {
  const repository = { defaultBranch: "live", cloneUrl: "https://example.com/a/b.git" };
  const pull = { headBranch, baseBranch: "stable", fromFork, repository };
  expect(surroundingsOf({ pull, refs: new Map() }, [], undefined).repair.headIsShared).toBe(shared);
});
