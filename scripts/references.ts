// Measures the warnings about broken uses on a clone's real history.
//   --alarms N  prints every alarm in N merged changes, for a person to judge
//   --moved     takes only merges whose base had moved, and looks for semantic conflicts too
//   --recall N  puts one call back in its old form in N real renames and signature changes
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { startComparing } from "../src/analysis/analyze.js";
import { brokenReference } from "../src/analysis/warnings/broken-reference.js";
import { semanticConflict } from "../src/analysis/warnings/semantic-conflict.js";
import { openRepository } from "../src/git/repository.js";
import { GitError } from "../src/git/run.js";
import { withSandbox } from "../src/git/sandbox.js";
import { plainText } from "../src/phrase.js";
import { git } from "../test/support/repo.js";
import { measureRecall } from "./references-recall.js";

const count = { type: "string", default: "0" } as const;
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { alarms: count, recall: count, skip: count, moved: { type: "boolean" } },
});
if (positionals.length !== 1) {
  console.error("Usage: npm run references -- CLONE [--alarms N [--moved]] [--recall N] [--skip N]");
  process.exit(2);
}
const dir = resolve(process.env.INIT_CWD ?? ".", positionals[0]);
const CODE = ["js", "ts", "tsx", "py", "go", "rs", "java", "c", "h"].map((extension) => `*.${extension}`);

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

/** Runs only the rules that are measured, which takes a fraction of a whole review's time. */
async function printAlarms(sandbox) {
  const totals = { changes: 0, baseMoved: 0, partial: 0, alarms: 0 };
  const rules = values.moved ? [brokenReference, semanticConflict] : [brokenReference];
  const surroundings = Promise.resolve({
    candidateBases: [],
    formerBaseTips: [],
    repair: { prepare: [], base: "base" },
  });
  for (const { oid, base, head } of mergedChanges(Number(values.alarms), values.skip)) {
    try {
      const comparison = await startComparing(sandbox, {
        base: { name: "base", oid: base },
        head: { name: "head", oid: head },
        surroundings,
      });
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

if (Number(values.alarms) > 0) await withSandbox(await openRepository(dir), printAlarms);
if (Number(values.recall) > 0)
  console.log(await measureRecall(dir, Number(values.recall), Number(values.skip), CODE));
