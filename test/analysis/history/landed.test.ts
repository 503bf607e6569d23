import { describe, expect, test } from "@jest/globals";
import { edited, lines, Repo } from "../../support/repo.js";
import { codes, kindsByHunk, notesOf, repair, review, short, warning } from "../../support/report.js";

const text = lines(60);
const parentText = edited(text, { 5: "parent();" });
const OWN = ["3\t0\town.js"];

/** `topic` has two commits of `parent`, and then one of its own. */
function stack(own: object = { "own.js": lines(3, "own") }) {
  const repo = Repo.create({ "a.js": text });
  repo.commit("Parent one", { "a.js": parentText });
  repo.git("branch", "parent", repo.commit("Parent two", { "new.js": lines(12, "new") }));
  repo.commit("Own", own);
  return repo;
}

describe("already-merged", () => {
  test("a squash-merged parent is named, sized, marked and repaired", async () => {
    const repo = stack();
    const squash = repo.squash("parent");
    const report = await review(repo);
    expect(report.warnings).toMatchObject([{ code: "already-merged", severity: "warning" }]);
    expect(report.warnings[0].message).toBe(
      `2 of these 3 commits are already on \`main\` (squashed into ${short(squash)}). Without them the change is 1 file, +3 −0.`,
    );
    expect(kindsByHunk(report)).toEqual([["on-base"], ["on-base"], []]);
    expect(report.totals.toRead).toBe(3);
    expect(await repair(repo, "already-merged")).toEqual(OWN);
  });

  test("also when the base has since edited those lines", async () => {
    const repo = stack();
    const squash = repo.squash("parent");
    repo.commitOn("main", "Edit again", {
      "a.js": edited(text, { 5: "later();" }),
      "new.js": edited(lines(12, "new"), { 2: "later();" }),
    });
    expect(warning(await review(repo), "already-merged").message).toMatch(
      new RegExp(`${short(squash)}.*1 file, \\+3 −0`),
    );
    expect(await repair(repo, "already-merged")).toEqual(OWN);
  });

  test("a child's edits to its parent's new file stay to be read", async () => {
    const repo = stack({ "new.js": edited(lines(12, "new"), { 2: "child();", 8: null }) });
    repo.squash("parent");
    const report = await review(repo);
    expect(notesOf(report, "on-base", "new.js")).toEqual(["`main` already has 8 of these 11 lines."]);
    expect(await repair(repo, "already-merged")).toEqual(["1\t2\tnew.js"]);
  });

  test("a parent that grew before it was squashed", async () => {
    const repo = stack();
    repo.commitOn("parent", "Parent three", { "a.js": edited(parentText, { 40: "third();" }) });
    const squash = repo.squash("parent");
    expect(warning(await review(repo), "already-merged").message).toContain(`squashed into ${short(squash)}`);
    expect(await repair(repo, "already-merged")).toEqual(OWN);
  });

  test("a parent that had merged the base", async () => {
    const repo = Repo.create({ "a.js": text });
    repo.commit("Parent one", { "a.js": parentText });
    repo.git(
      "merge",
      "--no-edit",
      repo.commitOn("main", "Theirs", { "a.js": edited(text, { 50: "theirs();" }) }),
    );
    repo.squash(repo.commit("Parent two", { "new.js": lines(12, "new") }));
    repo.commit("Own", { "own.js": lines(3, "own") });
    expect(await repair(repo, "already-merged")).toEqual(OWN);
  });

  test("a parent that was rebased onto the base", async () => {
    const repo = stack();
    repo.commitOn("main", "Shift", { "a.js": lines(9, "top") + text });
    repo.on("main", () => repo.git("cherry-pick", "parent~", "parent"));
    expect(warning(await review(repo), "already-merged").message).toContain(
      `copied as ${short(repo.oid("main~"))} and ${short(repo.oid("main"))}`,
    );
    expect(await repair(repo, "already-merged")).toEqual(OWN);
  });

  test("a commit from the middle that was cherry-picked", async () => {
    const repo = stack();
    repo.on("main", () => repo.git("cherry-pick", "parent"));
    expect(warning(await review(repo), "already-merged").message).toMatch(
      /^1 of these 3 commits is.*2 files, \+4 −1/,
    );
    expect(warning(await review(repo), "already-merged").fix.join(" ")).not.toContain("\n");
    repo.git("config", "rebase.missingCommitsCheck", "error");
    expect(await repair(repo, "already-merged")).toEqual(["1\t1\ta.js", ...OWN]);
  });

  test("aborting that repair at a conflict gives the branch back", async () => {
    const repo = stack();
    repo.commitOn("main", "Clash", { "a.js": edited(text, { 5: "theirs();" }) });
    repo.on("main", () => repo.git("cherry-pick", "parent"));
    const before = repo.oid("topic");
    expect(repo.shell(warning(await review(repo), "already-merged").fix).stdout).toContain("CONFLICT");
    repo.git("rebase", "--abort");
    expect([repo.oid("topic"), repo.git("branch", "--show-current")]).toEqual([before, "topic"]);
  });

  test("it says when the base has since removed a part of the work", async () => {
    const repo = Repo.create({ "a.js": text });
    const feature = repo.commit("Feature", { "a.js": edited(text, { 5: "kept();", 40: "undone();" }) });
    repo.commit("Own", { "own.js": "1\n" });
    repo.on("main", () => repo.git("cherry-pick", feature));
    expect(warning(await review(repo), "already-merged").message).not.toContain("removed");
    repo.commitOn("main", "Back out half", { "a.js": edited(text, { 5: "kept();" }) });
    expect(warning(await review(repo), "already-merged").message).toContain(
      "has since removed part of that work from `a.js`",
    );
  });

  test("also when the base has since renamed a file that the parent added", async () => {
    const repo = stack();
    repo.squash("parent");
    repo.commitOn("main", "Rename", { "new.js": null, "renamed.js": lines(12, "new") });
    expect(await repair(repo, "already-merged")).toEqual(OWN);
  });

  test("a branch that has landed whole is also empty", async () => {
    const repo = stack();
    repo.squash("topic");
    const report = await review(repo);
    expect([codes(report), report.totals.toRead]).toEqual([["already-merged", "empty"], 0]);
  });

  test.each([
    ["by git revert", (repo) => repo.git("revert", "--no-edit", "HEAD")],
    [
      "among other changes",
      (repo) => repo.commit("Back out", { "a.js": edited(text, { 50: "other();" }), "new.js": null }),
    ],
  ])("a change that landed and was reverted %s is not on the base", async (_, revert) => {
    const repo = stack();
    repo.squash("parent");
    repo.on("main", () => revert(repo));
    const report = await review(repo);
    expect(warning(report, "already-merged")).toBeUndefined();
    expect(notesOf(report, "on-base")).toEqual([]);
  });

  test("what the base undid in one file survives the repair", async () => {
    const repo = stack();
    repo.squash("parent");
    repo.commitOn("main", "Back out", { "new.js": null });
    expect(await repair(repo, "already-merged")).toEqual(["12\t0\tnew.js", ...OWN]);
  });

  test("a change that was undone while its neighbour was edited is not on the base", async () => {
    const repo = stack();
    repo.squash("parent");
    repo.commitOn("main", "Back out", { "a.js": edited(text, { 6: "other();" }) });
    expect(warning(await review(repo), "already-merged")).toBeUndefined();
  });

  test("a branch that was squashed, merged the base and was squashed again", async () => {
    const repo = stack();
    repo.git("merge", "--no-edit", repo.squash("topic"));
    repo.squash(repo.commit("Again", { "new.js": lines(14, "new") }));
    repo.commit("Last", { "last.js": "1\n" });
    expect(warning(await review(repo), "already-merged").message).toMatch(/^4 of these 5 commits/);
    expect(await repair(repo, "already-merged")).toEqual(["1\t0\tlast.js"]);
  });

  test("the same line added in another place has not landed", async () => {
    const repo = Repo.create({ "a.js": text });
    const adding = (line) => edited(text, { [line]: `${text.split("\n")[line - 1]}\nrelease(lock);` });
    repo.commit("Release the lock", { "a.js": adding(5) });
    repo.commitOn("main", "Release the lock", { "a.js": adding(50) });
    expect(codes(await review(repo))).toEqual([]);
  });

  test("a parent that was merged normally leaves nothing to say", async () => {
    const repo = stack();
    repo.on("main", () => repo.git("merge", "--no-ff", "--no-edit", "parent"));
    expect(codes(await review(repo))).toEqual([]);
  });
});

describe("base-rewritten", () => {
  function amended(files, ...flags) {
    const repo = Repo.create({ "a.js": text });
    repo.git("reset", "--hard", repo.commitOn("main", "Base work", { "b.js": lines(8, "b") }));
    repo.commit("Own", { "own.js": lines(3, "own") });
    repo.commitOn("main", "Base work", files, "--amend", ...flags);
    return repo;
  }

  test("an amended base is found from the reflog", async () => {
    const repo = amended({ "b.js": "entirely different\n" }, "-m", "Reworded");
    expect(warning(await review(repo), "base-rewritten").message).toMatch(
      /was amended or force-pushed.*1 file, \+3 −0/,
    );
    expect(await repair(repo, "base-rewritten")).toEqual(OWN);
  });

  test("and in a fresh clone from the commits alone", async () => {
    const clone = amended({ "b.js": lines(9, "b") }).clone();
    clone.git("remote", "set-head", "origin", "main");
    expect(codes(await review(clone, "origin/main...topic"))).toEqual(["base-rewritten", "conflicts"]);
    expect(await repair(clone, "base-rewritten", "origin/main...topic")).toEqual(OWN);
  });

  test("a commit that a force-push removed is not brought back unnoticed", async () => {
    const repo = Repo.create();
    repo.commitOn("main", "Leak", { "key.txt": "secret\n" });
    const clone = repo.clone();
    clone.git("remote", "set-head", "origin", "main");
    clone.git("reset", "--hard", "origin/main");
    clone.commit("Own", { "own.js": lines(3, "own") });
    repo.git("branch", "--force", "main", "main~");
    clone.git("fetch", "--quiet");
    expect(await repair(clone, "base-rewritten", "origin/main...topic")).toEqual(OWN);
  });

  test("work that was committed on a local main by mistake is the author's", async () => {
    const repo = Repo.create();
    repo.git("reset", "--hard", repo.commitOn("main", "First", { "first.js": "1\n" }));
    repo.git("branch", "--force", "main", "main~");
    repo.commit("Second", { "second.js": "2\n" });
    expect(codes(await review(repo))).toEqual([]);
  });

  test("commits that only share a subject are not versions of each other", async () => {
    const repo = Repo.create({ "a.js": text });
    repo.commit("Fix lint", { "a.js": edited(text, { 5: "import os" }) });
    repo.commit("Own", { "own.js": "1\n" });
    repo.commitOn("main", "Fix lint", { "a.js": edited(text, { 50: "import os" }) });
    expect(codes(await review(repo))).toEqual([]);
  });

  test("a mere likeness gets no repair, which could drop different work", async () => {
    const repo = Repo.create({ "a.js": text });
    const ending = (call) => ({ "a.js": edited(text, { 5: `connect();\nlogin();\n${call}();` }) });
    repo.commit("wip", ending("sendInvoice"));
    repo.commit("Own", { "own.js": "1\n" });
    repo.commitOn("main", "wip", ending("sendReceipt"));
    const { message, fix } = warning(await review(repo), "base-rewritten");
    expect([message, fix]).toEqual([expect.stringContaining("Compare them"), undefined]);
  });

  test("a commit that the author amended after it was picked is not an old version", async () => {
    const repo = Repo.create({ "a.js": text });
    const picked = repo.commit("Feature", { "b.js": lines(8, "b") });
    repo.on("main", () => repo.git("cherry-pick", picked));
    repo.commit("Feature", { "b.js": lines(9, "b") }, "--amend");
    repo.commit("Own", { "own.js": "1\n" });
    expect(codes(await review(repo))).toEqual(["conflicts"]);
  });
});

describe("closer-base", () => {
  test("a branch cut from a long-lived one is a warning with a repair", async () => {
    const repo = stack();
    repo.git("branch", "-m", "parent", "develop");
    repo.commitOn("develop", "Moves on", { "later.js": "1\n" });
    expect((await review(repo)).warnings).toMatchObject([
      {
        code: "closer-base",
        severity: "warning",
        message: expect.stringMatching(/^2 of these 3 commits belong to `develop`.*1 file, \+3 −0/),
      },
    ]);
    expect(await repair(repo, "closer-base")).toEqual(OWN);
  });

  test("a release cut from a long-lived branch is healthy", async () => {
    const repo = stack();
    repo.git("branch", "-m", "parent", "develop");
    repo.git("branch", "-m", "topic", "release/1.2");
    expect(codes(await review(repo, "main...release/1.2"))).toEqual([]);
  });

  test("a local base that is out of date is to be updated, not rebased onto", async () => {
    const repo = stack();
    repo.git("update-ref", "refs/remotes/origin/main", "parent");
    const { message, fix } = warning(await review(repo), "closer-base");
    expect([message, fix]).toEqual([expect.stringContaining("`main` is behind `origin/main`"), undefined]);
  });

  test("a stack is a notice", async () => {
    expect((await review(stack())).warnings).toMatchObject([
      { code: "closer-base", severity: "notice", message: expect.stringContaining("`parent`") },
    ]);
  });

  test("the head's own copies, and branches that merged it, do not count", async () => {
    const repo = stack();
    repo.git("branch", "-m", "parent", "topic-backup");
    repo.git("update-ref", "refs/remotes/origin/topic", "topic~");
    repo.git("branch", "develop", "topic");
    repo.on("next", () => repo.git("merge", "--no-ff", "--no-edit", "topic~"), "main");
    expect(codes(await review(repo))).toEqual([]);
  });

  test("a minority of commits is no reason", async () => {
    const repo = stack();
    for (const step of [1, 2]) repo.commit(`More ${step}`, { "more.js": lines(step) });
    expect(codes(await review(repo))).toEqual([]);
  });
});
