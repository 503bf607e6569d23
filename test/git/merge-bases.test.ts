import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { readDivergence } from "../../src/git/history.js";
import { openRepository } from "../../src/git/repository.js";
import { gitBytes, Repo } from "../support/repo.js";

const COMMITS = 14;

/** Each commit has up to two of the earlier ones as parents, and a date that may be before theirs. */
const commit = fc.record({
  back: fc.constantFrom([1], [2], [3], [2, 3], [3, 4], [2, 4], [1, 2]),
  date: fc.integer({ min: 1, max: 1000 }),
});

function importCommands(graph, name) {
  return graph.map(({ back, date }, at) => {
    const parents = back.filter((steps) => steps <= at).map((steps) => `refs/heads/${name}-${at - steps}`);
    return [
      `commit refs/heads/${name}-${at}`,
      `committer Author <author@example.com> ${1_700_000_000 + date} +0000`,
      `data <<END\n${name} ${at}\nEND`,
      ...parents.map((parent, index) => `${index === 0 ? "from" : "merge"} ${parent}`),
      "",
    ].join("\n");
  });
}

test("the merge bases that come with the count of commits are git's, whatever the shape and the clocks", async () => {
  const repo = Repo.create();
  const graphs = fc.sample(fc.array(commit, { minLength: COMMITS, maxLength: COMMITS }), {
    seed: 1,
    numRuns: 12,
  });
  const input = graphs.flatMap((graph, index) => importCommands(graph, `g${index}`)).join("\n");
  gitBytes(repo.dir, ["fast-import", "--quiet"], { input });
  const { git } = await openRepository(repo.dir);

  const counts = new Set();
  for (const index of graphs.keys()) {
    for (const pair of [
      [13, 12],
      [11, 13],
      [13, 6],
      [2, 3],
      [9, 9],
    ]) {
      const [base, head] = repo.git("rev-parse", ...pair.map((at) => `g${index}-${at}`)).split("\n");
      const expected = repo.tryGit("merge-base", "--all", base, head).stdout.split("\n").filter(Boolean);
      expect((await readDivergence(git, base, head, new Set())).mergeBases).toEqual(expected);
      counts.add(expected.length);
    }
  }
  expect([...counts]).toEqual(expect.arrayContaining([0, 1, 2]));
});
