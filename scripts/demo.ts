// Runs the real App beside the local GitHub, opens a pull request, and prints what was posted.
import { resolve } from "node:path";
import { messageOf } from "../src/errors.js";
import { parseRange } from "../src/git/range.js";
import { openRepository } from "../src/git/repository.js";
import { resolveCommits } from "../src/git/revisions.js";
import { visibleText } from "../src/render/visible.js";
import { App } from "../test/support/app.js";
import { LocalGitHub } from "../test/support/github/index.js";
import { demoRepo } from "./demo-repo.js";

async function chosenRange([path, ...words]) {
  const { dir, range } =
    path === undefined ? demoRepo() : { dir: resolve(process.env.INIT_CWD ?? ".", path), range: undefined };
  const { base, head, direct } = parseRange(range ? [range] : words);
  if (direct)
    throw new Error("A pull request is compared from its merge base. Write: npm run demo -- PATH A...B");
  return { dir, revisions: await resolveCommits((await openRepository(dir)).git, [base, head]) };
}

function show(title, body) {
  console.log(`\n━━━ ${visibleText(title)} ━━━\n\n${visibleText(body.replace(/^<!--.*-->\n+/, ""))}`);
}

async function demo({ dir, revisions: [base, head] }) {
  const branchName = ({ name }, fallback) =>
    /^\w[\w-]*(\.\w+)*$/.test(name) && name !== "HEAD" ? name : fallback;
  const github = await LocalGitHub.start();
  const app = await App.start(github);
  try {
    const repo = github.addRepo(dir, {
      name: "project",
      branch: branchName(base, "base"),
      revision: base.oid,
    });
    const pull = repo.openPull({ head: branchName(head, "head"), revision: head.oid, fork: "contributor" });
    await pull.deliver("opened");
    await app.idle(30 * 60_000);

    for (const { body } of pull.comments) show("Summary comment", body);
    for (const { path, start_line, line, side, body } of pull.lineComments) {
      show(
        `Comment on ${path}:${start_line ? `${start_line}-` : ""}${line}${side === "LEFT" ? " (removed lines)" : ""}`,
        body,
      );
    }
    for (const { conclusion, output } of pull.checks) show(`Check run: ${conclusion}`, output.title);
    if (pull.comments.length === 0) throw new Error(`Nothing was posted. The App's log:\n${app.output}`);
  } finally {
    await app.stop();
    await github.stop();
  }
}

try {
  await demo(await chosenRange(process.argv.slice(2)));
} catch (error) {
  console.error(messageOf(error));
  process.exitCode = 2;
}
