import { describe, expect, test } from "@jest/globals";
import { threedot } from "../../support/cli.js";
import { edited, lines, Repo } from "../../support/repo.js";
import { codes, kindsByHunk, repair, review, short, warning } from "../../support/report.js";

const text = lines(60);

test("an ordinary branch has no warning", async () => {
  const repo = Repo.create({ "a.js": text });
  repo.commit("Mine", { "a.js": edited(text, { 5: "mine();" }) });
  repo.commitOn("main", "Theirs", { "a.js": edited(text, { 50: "theirs();" }) });
  expect(codes(await review(repo))).toEqual([]);
});

describe("no-merge-base and shallow-history", () => {
  function longRepo() {
    const repo = Repo.create();
    repo.git("reset", "--hard", repo.commitOn("main", "Second"));
    for (const step of [1, 2, 3]) {
      repo.commit(`Mine ${step}`, { "mine.js": lines(step) });
      repo.commitOn("main", `Theirs ${step}`, { "theirs.js": lines(step) });
    }
    return repo;
  }

  test("unrelated histories give an error and no files", async () => {
    const repo = Repo.create();
    repo.git("checkout", "--orphan", "orphan");
    repo.commit("Alone", { "b.js": "b\n" });
    const report = await review(repo, "main...orphan");
    expect(report).toMatchObject({
      files: [],
      mergeBases: [],
      warnings: [{ code: "no-merge-base", severity: "error" }],
    });
    expect((await threedot(repo.dir, ["review", "main...orphan"])).status).toBe(1);
  });

  test("a clone that is too shallow is never called unrelated, and its repair works", async () => {
    const clone = longRepo().clone("--depth=1", "--no-single-branch");
    expect(codes(await review(clone, "origin/main...topic"))).toEqual(["shallow-history"]);
    expect((await threedot(clone.dir, ["diff", "origin/main...topic"])).stderr).toMatch(
      /too shallow.*--unshallow/,
    );
    expect(await repair(clone, "shallow-history", "origin/main...topic")).toEqual(["3\t0\tmine.js"]);
  });

  test("a merge base that deeper history could overturn is doubted", async () => {
    const repo = longRepo();
    repo.git(
      "merge",
      "--no-edit",
      repo.on("side", () => [1, 2, 3, 4, 5].map((step) => repo.commit(`Side ${step}`)).at(-1), "main"),
    );
    const report = await review(repo.clone("--depth=5", "--no-single-branch"), "origin/main...topic");
    expect(report.mergeBases).not.toEqual([repo.oid("main")]);
    expect(warning(report, "shallow-history").message).toContain("be sure");
  });

  test("a shallow clone that reaches the merge base is fine", async () => {
    const clone = longRepo().clone("--depth=4", "--no-single-branch");
    expect(clone.git("rev-parse", "--is-shallow-repository")).toBe("true");
    expect(codes(await review(clone, "origin/main...topic"))).toEqual([]);
  });
});

describe("multiple-merge-bases", () => {
  test("names all, uses git's, sizes the others, and a merge repairs it", async () => {
    const repo = Repo.create();
    const mine = repo.commit("Mine", { "mine.js": lines(2) });
    const theirs = repo.commitOn("main", "Theirs", { "theirs.js": lines(7) });
    repo.git("merge", "--no-edit", theirs);
    repo.on("main", () => repo.git("merge", "--no-edit", mine));
    repo.commit("More", { "more.js": lines(1) });

    const report = await review(repo);
    const gits = repo.tryGit("diff", "main...topic");
    expect(report.mergeBases.toSorted()).toEqual([mine, theirs].sort());
    expect(gits.stderr).toContain(`using ${report.mergeBases[0]}`);
    expect(await threedot(repo.dir, ["diff", "main...topic"])).toMatchObject({
      status: 0,
      stdout: gits.stdout,
      stderr: expect.stringContaining(report.mergeBases[0]),
    });
    const { message } = warning(report, "multiple-merge-bases");
    expect(message).toContain(`${short(mine)} (2 files, +8 −0)`);
    expect(message).toContain(`${short(theirs)} (2 files, +3 −0)`);
    expect(await repair(repo, "multiple-merge-bases")).toEqual(["1\t0\tmore.js"]);
  });

  test("merging the base twice is healthy", async () => {
    const repo = Repo.create();
    for (const step of [1, 2]) {
      repo.commit(`Mine ${step}`, { "mine.js": lines(step) });
      repo.git("merge", "--no-edit", repo.commitOn("main", `Theirs ${step}`, { "theirs.js": lines(step) }));
    }
    expect(codes(await review(repo))).toEqual([]);
  });
});

describe("conflicts", () => {
  test("names files and kinds, and notes only the hunks that conflict", async () => {
    const repo = Repo.create({ "a.js": text, "gone.js": lines(9, "gone"), "named.js": lines(9, "named") });
    repo.commit("Mine", {
      "a.js": edited(text, { 5: "mine();", 40: "alone();" }),
      "gone.js": lines(10, "gone"),
      "named.js": null,
      "x.js": lines(9, "named"),
    });
    repo.commitOn("main", "Theirs", {
      "a.js": null,
      "b.js": edited(text, { 5: "theirs();" }),
      "gone.js": null,
      "named.js": null,
      "y.js": lines(9, "named"),
    });
    const report = await review(repo);
    expect(warning(report, "conflicts").message).toMatch(
      /`b\.js` \(content\).*`gone\.js` \(modify\/delete\).*`named\.js` \(rename\/rename\)/,
    );
    expect(kindsByHunk(report, "a.js")).toEqual([["conflict"], []]);
    expect(kindsByHunk(report, "gone.js")).toEqual([["conflict"]]);
  });

  test("its repair starts the merge, and once that is resolved the warning is gone", async () => {
    const repo = Repo.create({ "a.js": text });
    repo.commit("Mine", { "a.js": edited(text, { 5: "mine();" }) });
    repo.commitOn("main", "Theirs", { "a.js": edited(text, { 5: "theirs();" }) });
    expect(repo.shell(warning(await review(repo), "conflicts").fix).stdout).toContain("CONFLICT (content)");
    repo.commit("Resolve", { "a.js": edited(text, { 5: "mine();" }) });
    expect((await review(repo)).warnings).toMatchObject([{ code: "merge-edits", severity: "notice" }]);
  });
});

describe("empty", () => {
  test("a branch that undoes itself, or has no commits, would change nothing", async () => {
    const repo = Repo.create();
    expect(codes(await review(repo))).toEqual(["empty"]);
    repo.commit("Add", { "a.js": "a\n" });
    repo.commit("Remove", { "a.js": null });
    expect(codes(await review(repo))).toEqual(["empty"]);
  });

  test("a change of mode alone is a change", async () => {
    const repo = Repo.create({ run: "x\n" });
    repo.commit("Allow", { run: { executable: "x\n" } });
    expect(codes(await review(repo))).toEqual([]);
  });
});

describe("behind", () => {
  function behindBy(days, path, base = "main") {
    const repo = Repo.create({ "a.js": text, "b.js": text });
    repo.commit("Mine", { "a.js": edited(text, { 5: "mine();" }) });
    repo.clock += days * 86_400;
    repo.commitOn("main", "Theirs", { [path]: edited(text, { 50: "theirs();" }) });
    repo.git("branch", "-M", "main", base);
    return repo;
  }

  test("needs both distance and a shared file, and its text does not move with the base", async () => {
    expect(codes(await review(behindBy(90, "b.js")))).toEqual([]);
    expect(codes(await review(behindBy(2, "a.js")))).toEqual([]);
    const repo = behindBy(90, "a.js");
    const { warnings } = await review(repo);
    expect(warnings).toMatchObject([{ code: "behind", severity: "notice" }]);
    repo.commitOn("main", "More", { "c.js": "c\n" });
    expect((await review(repo)).warnings).toEqual(warnings);
  });

  test("a branch name stays text in the repair", async () => {
    const name = "it's;$(touch${IFS}pwned)`x`";
    const repo = behindBy(90, "a.js", name);
    expect(await repair(repo, "behind", `${name}...topic`)).toEqual(["1\t1\ta.js"]);
    expect(repo.git("status", "--short")).toBe("");
  });

  test("settings on the base change a severity or turn a warning off", async () => {
    const repo = behindBy(90, "a.js");
    repo.commit("Mute", { ".github/threedot.yml": "warnings: { behind: off }\n" });
    expect(codes(await review(repo))).toEqual(["behind"]);
    repo.commitOn("main", "Raise", {
      ".github/threedot.yml": "warnings: { behind: error, conflicts: off }\n",
    });
    expect((await review(repo)).warnings).toMatchObject([{ code: "behind", severity: "error" }]);
  });
});
