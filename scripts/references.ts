// Measures the warnings about broken uses on a clone's real history.
//   --alarms N  prints every alarm in N merged changes, for a person to judge
//   --moved     takes only merges whose base had moved
//   --recall N  puts one call back in its old form in N real renames and signature changes
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { analyze } from "../src/index.js";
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
    if (first && (!values.moved || hasMoved())) changes.push({ oid, range: `${first}...${second ?? oid}` });
  }
  return changes;
}

if (Number(values.alarms) > 0) {
  const totals = { changes: 0, baseMoved: 0, partial: 0, alarms: 0, notices: 0 };
  for (const { oid, range } of mergedChanges(Number(values.alarms), values.skip)) {
    const report = await analyze({ repo: dir, range });
    totals.changes++;
    for (const message of report.partial) console.log(`${oid.slice(0, 12)} partial: ${message}`);
    totals.baseMoved += Number(report.behind > 0);
    totals.partial += Number(report.partial.length > 0);
    for (const { code, severity, message } of report.warnings) {
      if (code !== "semantic-conflict" && code !== "broken-reference") continue;
      totals[severity === "notice" ? "notices" : "alarms"]++;
      console.log(`${oid.slice(0, 12)} ${severity} ${code}: ${message.replaceAll(report.base.name, "base")}`);
    }
  }
  console.log(totals);
}
if (Number(values.recall) > 0)
  console.log(await measureRecall(dir, Number(values.recall), Number(values.skip), CODE));
