import { expect, test } from "@jest/globals";
import { AFTER, useScenes } from "../support/conversation.js";
import { edited, lines, Repo } from "../support/repo.js";
import { scratch } from "../support/scratch.js";

const newScene = useScenes();

/** After the review, the branch is rebased onto a new file of the base's, and edited in two files. */
function rebasedScene() {
  const scene = newScene();
  const { repo, hosted, pull } = scene;
  const reviewed = pull.headOid;
  pull.addReview("contributor");
  scene.thread(40, "On the old side", { side: "LEFT" });
  scene.thread(40, "On the new side");
  repo.commitOn("main", "Move on", { "from-base.txt": lines(3, "base") });
  hosted.push("main");
  repo.git("checkout", "--quiet", "topic");
  repo.git("rebase", "--quiet", "main");
  repo.commit("Answer", { "src/a.ts": edited(AFTER, { 40: "answered();" }), "docs/b.md": "New.\n" });
  pull.push();
  pull.addReview("someone-else");
  return { scene, reviewed };
}

test("--since shows what the author changed after your last review, in every format", async () => {
  const { scene, reviewed } = rebasedScene();
  const review = async (...words) => (await scene.run(["review", "--pr", "1", "--since", ...words])).stdout;
  const patch = await review("--patch");
  expect(patch).toMatch(
    /2 files, \+2 −1[^]*since \w+, with the base's changes left out[^]*-forty[^]*\+answered/,
  );
  expect(patch).toContain("On the new side");
  expect(patch).not.toMatch(/from-base|ten\(\)|On the old side/);
  expect(await review("-U", "30")).toMatch(/\n *10 {2,}ten\(\)/);
  expect(JSON.parse(await review("--format", "json", "--", "docs"))).toMatchObject({
    version: 1,
    since: { old: reviewed, baseMoved: true, conflicted: [] },
    files: [{ path: "docs/b.md" }],
  });
  for (const format of ["markdown", "quickfix", "html"]) {
    const text = await review("--format", format);
    expect([text.includes("b.md"), text.includes("from-base")]).toEqual([true, false]);
  }
});

test("a revision is the pull request's, or else the clone's, and the branch names the pull request", async () => {
  const { scene, reviewed } = rebasedScene();
  const oldOf = async (words, options?) =>
    JSON.parse((await scene.run(["review", "--format", "json", ...words], options)).stdout).since.old;
  expect(await oldOf(["--since", "topic@{2}"])).toBe(reviewed);
  const outside = await oldOf(["--pr", scene.pull.url, "--since", "HEAD~1"], { cwd: scratch() });
  expect(outside).toBe(scene.repo.git("rev-parse", "HEAD~1").trim());
});

test("what cannot be compared is refused with its remedy", async () => {
  const scene = newScene();
  const refusal = async (...words) => {
    const { status, stdout, stderr } = await scene.run(["review", ...words]);
    expect([status, stdout]).toEqual([2, ""]);
    return stderr;
  };
  expect(await refusal("--pr", "1", "--since")).toMatch(/no review of #1\. Name a commit/);
  expect(await refusal("--since", "nowhere")).toMatch(/'nowhere' is not one commit.*full id/);
  expect(await refusal("main", "--since")).toMatch(/threedot interdiff/);
  // The stand-in borrows the objects of the clone, so it would serve a commit made there.
  const unpushed = Repo.create().commit("Local", { "c.txt": "c\n" });
  expect(await refusal("--pr", "1", "--since", unpushed)).toMatch(/GitHub does not have the commit/);
  scene.pull.addReview("contributor", { commit: unpushed });
  expect(await refusal("--pr", "1", "--since")).toMatch(/You last reviewed \w+, which GitHub no longer has/);
});
