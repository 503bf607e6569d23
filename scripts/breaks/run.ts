import { semanticConflict } from "../../src/analysis/warnings/semantic-conflict.js";
import { openRepository } from "../../src/git/repository.js";
import { withSandbox } from "../../src/git/sandbox.js";
import { plainText } from "../../src/phrase.js";
import { gitBytes, PLAIN_GIT } from "../../test/support/repo.js";
import { compareCommits } from "../compare-commits.js";
import { wordPattern } from "./source.js";

/** The ancestor is the commit's parent without `file`. One side adds the old file, and the other is the commit without it. */
function buildSides({ gitDir }, { commit, file }) {
  const env = { ...PLAIN_GIT, GIT_DIR: gitDir, GIT_INDEX_FILE: `${gitDir}/index-of-break` };
  const git = (...args) => gitBytes(gitDir, args, { env }).toString().trim();
  const treeWithoutFile = (revision) => {
    git("read-tree", revision);
    git("update-index", "--force-remove", "--", file);
    return git("write-tree", "--missing-ok");
  };
  const ancestor = git("commit-tree", "-m", "Start", treeWithoutFile(`${commit}^`));
  return {
    uses: git("commit-tree", "-m", "Use", "-p", ancestor, `${commit}^^{tree}`),
    changes: git("commit-tree", "-m", "Change", "-p", ancestor, treeWithoutFile(commit)),
  };
}

/** What the rule says when the head makes the change, and when the base does. */
export async function runBreak(drawn) {
  return withSandbox(await openRepository(drawn.clone), async (sandbox) => {
    const { uses, changes } = buildSides(sandbox, drawn);
    const results = [];
    for (const [changer, base, head] of [
      ["head", uses, changes],
      ["base", changes, uses],
    ]) {
      const comparison = await compareCommits(sandbox, base, head);
      const warning = await semanticConflict(comparison);
      const message = warning ? plainText(warning.text) : "";
      results.push({
        changer,
        message,
        isFound: wordPattern(drawn.symbol).test(message),
        partial: [...comparison.partial],
      });
    }
    return results;
  });
}
