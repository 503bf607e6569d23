import { parseRange } from "../src/git/range.js";
import { openRepository } from "../src/git/repository.js";
import { resolveCommits } from "../src/git/revisions.js";
import { App } from "../test/support/app.js";
import { LocalGitHub } from "../test/support/github/index.js";
import { startWithPage } from "../test/support/visitor.js";

const branchName = ({ name }, fallback) =>
  /^\w[\w-]*(\.\w+)*$/.test(name) && name !== "HEAD" ? name : fallback;

/** A range has no title or description, so its first commit's message serves. */
async function wordsOf(git, base, head) {
  const [first = head.oid] = await git.lines([
    "rev-list",
    "--reverse",
    "--no-merges",
    `${base.oid}..${head.oid}`,
  ]);
  const [title, body] = (await git.text(["log", "-1", "--format=%s%x00%b", first])).split("\0");
  return { title, body: body.trim() };
}

/**
 * Opens a range as a pull request on the local GitHub, lets the real App review it, and gives the pull request.
 * With `visit`, the App serves the page, and both run until that resolves.
 */
export async function reviewLocally({ dir, range }, visit?) {
  const names = parseRange(range);
  if (names.direct)
    throw new Error("A pull request is compared from its merge base. Write: npm run demo -- PATH A...B");
  const { git } = await openRepository(dir);
  const [base, head] = await resolveCommits(git, [names.base, names.head]);
  const words = await wordsOf(git, base, head);
  const github = await LocalGitHub.start();
  const app = await (visit ? startWithPage(github) : App.start(github));
  try {
    const repo = github.addRepo(dir, {
      name: "project",
      branch: branchName(base, "base"),
      revision: base.oid,
    });
    const pull = repo.openPull({ ...words, head: branchName(head, "head"), revision: head.oid });
    await pull.deliver("opened");
    await app.idle(30 * 60_000);
    if (pull.comments.length === 0) throw new Error(`Nothing was posted. The App's log:\n${app.output}`);
    await visit?.({ github, app, pull });
    return pull;
  } finally {
    await app.stop();
    await github.stop();
  }
}
