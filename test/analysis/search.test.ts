import fc from "fast-check";
import { findLines } from "../../src/analysis/change/search.js";
import { openRepository } from "../../src/git/repository.js";
import { withSandbox } from "../../src/git/sandbox.js";
import { Repo } from "../support/repo.js";

const PIECES = [
  "open",
  "opened",
  "re_open",
  "open-file",
  "export *",
  "export",
  "mod a",
  " ",
  "\n",
  ".",
  "(",
  "é",
];
const WORDS = ["open", "file", "open-file", "export *", "mod a", "absent"];

test("a search finds the lines that git grep finds", async () => {
  const texts = fc.sample(fc.array(fc.constantFrom(...PIECES), { maxLength: 12 }), { seed: 1, numRuns: 200 });
  const repo = Repo.create({
    ...Object.fromEntries(texts.map((pieces, at) => [`${at}.txt`, pieces.join("")])),
    binary: "\0 open",
  });
  const tree = repo.git("rev-parse", "HEAD");
  await withSandbox(await openRepository(repo.dir), async (sandbox) => {
    const partial = new Set();
    for (const word of WORDS) {
      const found = await findLines({ sandbox, partial }, { tree, words: [word], within: () => true });
      const gits = await sandbox.git.lines(["grep", "-nwFI", word, tree], { exits: [0, 1] });
      expect(found.map(({ path, line, text }) => `${tree}:${path}:${line}:${text}`).sort()).toEqual(
        gits.sort(),
      );
      expect(found.length > 0).toBe(word !== "absent");
    }
    expect([...partial]).toEqual([]);
  });
});
