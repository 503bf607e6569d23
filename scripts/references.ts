// Measures the warnings about broken uses on a clone's real history.
//   --alarms N  prints every alarm in N merged changes, for a person to judge
//   --recall N  puts one call back in its old form in N real renames and signature changes
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { analyze } from "../src/index.js";
import { git } from "../test/support/repo.js";
import { measureRecall } from "./references-recall.js";

const count = { type: "string", default: "0" } as const;
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { alarms: count, recall: count, skip: count },
});
if (positionals.length !== 1) {
  console.error("Usage: npm run references -- CLONE [--alarms N] [--recall N] [--skip N]");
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
    "--format=%H %P",
    `-n${wanted}`,
    `--skip=${skip}`,
    "HEAD",
    "--",
    ...CODE,
  );
  return log.split("\n").flatMap((line) => {
    const [oid, first, second] = line.split(" ");
    return first ? { oid, range: `${first}...${second ?? oid}` } : [];
  });
}

if (Number(values.alarms) > 0) {
  const totals = { changes: 0, baseMoved: 0, partial: 0, alarms: 0, notices: 0 };
  for (const { oid, range } of mergedChanges(values.alarms, values.skip)) {
    const report = await analyze({ repo: dir, range });
    totals.changes++;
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
