// Measures renames and moves of functions and classes against the labels in a clone of RefactoringMiner.
import { createHash } from "node:crypto";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { analyze } from "../src/index.js";
import { LABEL_FILES, openCommits, readLabels } from "./refactorings/oracle.js";
import { score } from "./refactorings/score.js";

const HALVES = ["tuning", "held-out"];
const TARGET = { precision: 0.98, recall: 0.8 };

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { half: { type: "string" }, share: { type: "string", default: "1" }, list: { type: "boolean" } },
});
const share = Number(values.share);
if (positionals.length !== 1 || !(share > 0 && share <= 1) || !HALVES.includes(values.half ?? "tuning")) {
  console.error("Usage: npm run refactorings -- CLONE [--half tuning|held-out] [--share 0.5] [--list]");
  process.exit(2);
}
const clone = resolve(process.env.INIT_CWD ?? ".", positionals[0]);
const labelled = Object.keys(LABEL_FILES).map((language) => {
  const labels = readLabels(clone, language);
  if (labels) return { language, ...labels };
  console.error(`${clone} has no labels for ${language}. Give a clone of tsantalis/RefactoringMiner.`);
  process.exit(2);
});
const open = openCommits(clone);
const rows = {};

for (const { language, version, commits } of labelled) {
  let absent = 0;
  for (const commit of commits) {
    // Its id alone decides its half, and whether it is in the sample.
    const [side, draw] = createHash("sha256").update(commit.sha1).digest();
    const half = HALVES[side % 2];
    if ((values.half ?? half) !== half || draw >= share * 256) continue;
    const request = open(commit.sha1);
    if (!request) {
      absent++;
      continue;
    }
    const result = score(commit, await analyze(request));
    for (const key of [`${half} ${language}`, `${half} all`]) {
      const row = (rows[key] ??= { commits: 0, found: 0, wrong: 0, missed: 0, carried: 0 });
      row.commits++;
      for (const [verdict, items] of Object.entries(result)) row[verdict] += items.length;
    }
    for (const verdict of values.list ? ["wrong", "missed"] : [])
      for (const item of result[verdict])
        console.log(verdict, commit.sha1.slice(0, 10), JSON.stringify(item));
  }
  console.log(
    `${language}: labels as of ${version}; ${absent} commits left out, as their files are not stored`,
  );
}

const percent = (part) => (Number.isNaN(part) ? "none" : `${(100 * part).toFixed(1)}%`);
const table = {};
for (const key of Object.keys(rows).sort()) {
  const { found, wrong, missed } = rows[key];
  const [precision, recall] = [found / (found + wrong), found / (found + missed)];
  table[key] = { ...rows[key], precision: percent(precision), recall: percent(recall) };
  if (key.endsWith("all") && !(precision >= TARGET.precision && recall >= TARGET.recall))
    process.exitCode = 1;
}
console.table(table);
console.log(
  "carried: classes that the report shows by their file's or outer class's move. In neither figure.",
);
