// Measures the warnings about broken uses on a clone's real history.
//   --alarms N  prints every alarm in N merged changes, for a person to judge
//   --moved     takes only merges whose base had moved, and looks for semantic conflicts too
//   --merges N  prints every semantic conflict in N merges, not only first-parent, whose two sides both changed code
import { spawnSync } from "node:child_process";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { brokenReference } from "../src/analysis/warnings/broken-reference.js";
import { semanticConflict } from "../src/analysis/warnings/semantic-conflict.js";
import { openRepository } from "../src/git/repository.js";
import { GitError } from "../src/git/run.js";
import { withSandbox } from "../src/git/sandbox.js";
import { plainText } from "../src/phrase.js";
import { git, PLAIN_GIT } from "../test/support/repo.js";
import { compareCommits } from "./compare-commits.js";

const count = { type: "string", default: "0" } as const;
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { alarms: count, merges: count, skip: count, moved: { type: "boolean" } },
});
if (positionals.length !== 1 || Number(values.alarms) > 0 === Number(values.merges) > 0) {
  console.error("Usage: npm run references -- CLONE (--alarms N [--moved] | --merges N) [--skip N]");
  process.exit(2);
}
const dir = resolve(process.env.INIT_CWD ?? ".", positionals[0]);
const CODE = "js jsx ts tsx vue svelte py go rs java kt cs c h"
  .split(" ")
  .map((extension) => `*.${extension}`);

/** The newest changes to code on the default branch: a merge's two parents, or one commit and its parent. */
function mergedChanges(wanted, skip) {
  const log = git(
    dir,
    "log",
    "--first-parent",
    ...(values.moved ? ["--merges"] : []),
    "--format=%H %P",
    `--skip=${skip}`,
    "HEAD",
    "--",
    ...CODE,
  );
  const changes = [];
  for (const [oid, first, second] of log.split("\n").map((line) => line.split(" "))) {
    if (changes.length === wanted) break;
    const hasMoved = () => git(dir, "rev-list", "-n1", `${second}..${first}`) !== "";
    if (first && (!values.moved || hasMoved())) changes.push({ oid, base: first, head: second ?? oid });
  }
  return changes;
}

/** The newest merges in the history in which each parent changed code since their merge base. */
function* twoSidedMerges(wanted, skip) {
  const log = git(dir, "log", "--min-parents=2", "--max-parents=2", "--format=%H %P", "HEAD");
  const changesCode = (from, to) =>
    spawnSync("git", ["diff", "--quiet", `${from}...${to}`, "--", ...CODE], { cwd: dir, env: PLAIN_GIT })
      .status === 1;
  let seen = 0;
  for (const [oid, base, head] of log.split("\n").map((line) => line.split(" "))) {
    if (seen === skip + wanted) break;
    if (head && changesCode(head, base) && changesCode(base, head) && ++seen > skip)
      yield { oid, base, head };
  }
}

async function printAlarms(sandbox, changes, rules) {
  const totals = { changes: 0, baseMoved: 0, partial: 0, alarms: 0 };
  for (const { oid, base, head } of changes) {
    try {
      const comparison = await compareCommits(sandbox, base, head);
      for (const rule of rules) {
        const warning = await rule(comparison);
        if (!warning) continue;
        totals.alarms++;
        console.log(`${oid.slice(0, 12)} ${warning.severity} ${warning.code}: ${plainText(warning.text)}`);
      }
      for (const message of comparison.partial) console.log(`${oid.slice(0, 12)} partial: ${message}`);
      totals.changes++;
      totals.baseMoved += Number(comparison.from !== base);
      totals.partial += Number(comparison.partial.size > 0);
    } catch (error) {
      if (!(error instanceof GitError)) throw error;
      console.log(`${oid.slice(0, 12)} skipped: ${error.message}`);
    }
  }
  console.log(totals);
}

await withSandbox(await openRepository(dir), (sandbox) => {
  if (Number(values.merges) > 0)
    return printAlarms(sandbox, twoSidedMerges(Number(values.merges), Number(values.skip)), [
      semanticConflict,
    ]);
  const rules = values.moved ? [brokenReference, semanticConflict] : [brokenReference];
  return printAlarms(sandbox, mergedChanges(Number(values.alarms), values.skip), rules);
});
