import { rmSync } from "node:fs";
import { join } from "node:path";
import { adoptAttributes } from "../../src/git/attributes.js";
import { diffTrees } from "../../src/git/diff.js";
import { GitMemory } from "../../src/git/memory.js";
import { openRepository } from "../../src/git/repository.js";
import { nameCommits, withSandbox } from "../../src/git/sandbox.js";
import { Repo } from "../support/repo.js";

async function setUp() {
  const repo = Repo.create({ "a.txt": "one\n" });
  repo.commit("Edit", { "a.txt": "two\n" });
  repo.commit("Call it binary", { ".gitattributes": "a.txt binary\n" });
  const [first, second, third] = ["HEAD~2", "HEAD~1", "HEAD"].map((name) => repo.git("rev-parse", name));
  const opened = await openRepository(repo.dir);
  const repository = { ...opened, git: opened.git.with({ memory: new GitMemory() }) };
  const additions = (attributesFrom) =>
    withSandbox(repository, async (sandbox) => {
      await adoptAttributes(sandbox, attributesFrom);
      return (await diffTrees(sandbox.git, first, second)).files[0].additions;
    });
  return { repo, repository, first, second, third, additions };
}

test("git is not asked the same twice, unless the attributes differ", async () => {
  const { repo, first, third, additions } = await setUp();
  expect([await additions(first), await additions(third)]).toEqual([1, null]);
  const blob = repo.git("rev-parse", `${first}:a.txt`);
  rmSync(join(repo.dir, ".git/objects", blob.slice(0, 2), blob.slice(2)));
  expect(await additions(first)).toBe(1);
});

test("an answer about a name is not remembered", async () => {
  const { repository, first, second } = await setUp();
  for (const head of [first, second])
    await withSandbox(repository, async (sandbox) => {
      nameCommits(sandbox, head, new Map());
      expect(await sandbox.git.lines(["rev-list", "-1", "HEAD"])).toEqual([head]);
    });
});
