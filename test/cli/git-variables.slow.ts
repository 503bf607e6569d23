import { mkdirSync, renameSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, test } from "@jest/globals";
import { BIN, ROOT, run, threedot } from "../support/cli.js";
import { AFTER, useScenes } from "../support/conversation.js";
import { Repo } from "../support/repo.js";
import { scratch } from "../support/scratch.js";

const newScene = useScenes();
const THREEDOT = `"${process.execPath}" "${BIN}"`;

function repoWith(name) {
  const repo = Repo.create({ "src/keep.txt": "keep\n" });
  repo.commit("Add", { [`src/${name}`]: "one\n", "top.txt": `${name}\n` });
  return repo;
}
const [meant, other] = [repoWith("meant.txt"), repoWith("other.txt")];
const gitDir = join(meant.dir, ".git");
const DIFF = ["diff", "main...topic", "--name-status", "--", "."];

test.each([
  ["both, in another repository", other.dir, { GIT_DIR: gitDir, GIT_WORK_TREE: meant.dir }],
  ["GIT_DIR alone", join(other.dir, "src"), { GIT_DIR: gitDir }],
  ["relative values", join(meant.dir, "src"), { GIT_DIR: "../.git", GIT_WORK_TREE: ".." }],
  ["a value relative to -C", other.dir, { GIT_DIR: `../${basename(meant.dir)}/.git` }],
])("diff opens what git opens: %s", async (_title, dir, env) => {
  const [ours, theirs] = await Promise.all([
    threedot(ROOT, ["-C", dir, ...DIFF], { env }),
    run("git", ["-C", dir, ...DIFF], { env }),
  ]);
  expect(theirs.stdout).toContain("meant.txt");
  expect(ours).toEqual(theirs);
});

test("review and interdiff follow the variables, and the library does not", async () => {
  const options = { cwd: other.dir, env: { GIT_DIR: gitDir, GIT_WORK_TREE: meant.dir } };
  const quickfix = await threedot(other.dir, ["review", "--format", "quickfix"], options);
  expect(quickfix.stdout).toContain(`${meant.dir}/src/meant.txt:1:1`);
  expect((await threedot(other.dir, ["interdiff", "main", "topic"], options)).stdout).toContain("meant.txt");
  const script = `const { analyze } = await import("${ROOT}dist/index.js");
    console.log((await analyze({ repo: "." })).head.oid);`;
  const library = await run(process.execPath, ["--input-type=module", "-e", script], options);
  expect(library.stdout.trim()).toBe(other.oid("HEAD"));
});

test("where git refuses, every command gives its reason", async () => {
  const commands = [["review"], DIFF, ["browse", "--print"], ["comments"], ["pr"]];
  const results = await Promise.all(
    commands.map((words) => threedot(other.dir, words, { env: { GIT_DIR: "nowhere" } })),
  );
  for (const { status, stderr } of results)
    expect([status, stderr]).toEqual([2, expect.stringMatching(/not a git repository: 'nowhere'.*GIT_DIR/)]);

  const odd = Repo.create();
  odd.git("config", "core.repositoryFormatVersion", "1");
  odd.git("config", "extensions.unheardOf", "true");
  expect((await threedot(odd.dir, ["comments"])).stderr).toMatch(/unknown repository extension.*unheardof/);
});

test("lines are those of a work tree that is kept apart from its git directory and index", async () => {
  const scene = newScene();
  scene.thread(10);
  const cwd = scene.repo.clone().dir;
  const apart = scratch();
  const GIT_DIR = join(apart, "git");
  new Repo(cwd).git("remote", "set-url", "origin", scene.hosted.url);
  renameSync(join(cwd, ".git"), GIT_DIR);
  renameSync(join(GIT_DIR, "index"), join(apart, "index"));
  new Repo(cwd).write({ "src/a.ts": null, "lib/b.ts": `top\n${AFTER}` });
  const env = { GIT_DIR, GIT_INDEX_FILE: join(apart, "index") };

  const outside = { cwd: other.dir, env: { ...env, GIT_WORK_TREE: cwd } };
  expect(await scene.threads([], outside)).toMatchObject([{ path: "lib/b.ts", line: 11 }]);
  expect((await scene.run(["browse", "--print", "lib/b.ts:11"], outside)).stdout).toMatch(/src\/a.ts#L10\n/);
  other.git("config", "--file", join(GIT_DIR, "config"), "core.worktree", cwd);
  await scene.run(["-C", "lib", "comment", "b.ts:41", "-m", "Here"], { cwd, env });
  expect(scene.pull.lineComments[1]).toMatchObject({ path: "src/a.ts", line: 40 });
});

test.each(["GIT_OBJECT_DIRECTORY", "GIT_ALTERNATE_OBJECT_DIRECTORIES"])(
  "objects are found where %s says",
  async (name) => {
    const repo = repoWith("apart.txt");
    const env = { [name]: join(scratch(), "objects é") };
    renameSync(join(repo.dir, ".git/objects"), env[name]);
    mkdirSync(join(repo.dir, ".git/objects"));
    const theirs = await run("git", DIFF, { cwd: repo.dir, env });
    expect(theirs.stdout).toContain("apart.txt");
    expect(await threedot(repo.dir, DIFF, { env })).toEqual(theirs);
  },
);

test("it runs from an alias, and from a hook in a linked work tree", () => {
  const alias = ["-c", `alias.dots=!${THREEDOT} review`];
  expect(other.git("--git-dir", gitDir, ...alias, "dots")).toContain("meant.txt");

  const repo = repoWith("hooked.txt");
  const linked = new Repo(scratch());
  repo.git("worktree", "add", "-b", "linked", linked.dir, "main");
  linked.commit("Linked", { "linked.txt": "one\n" });
  repo.write({ ".git/hooks/pre-commit": { executable: `#!/bin/sh\n${THREEDOT} review\n` } });
  expect(linked.tryGit("commit", "--allow-empty", "-m", "Next").stderr).toContain("linked.txt");
});
