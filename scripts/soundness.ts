// Reformats and mutates real code, and checks against independent parsers that no real edit is called mechanical.
import { mkdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { filesIn } from "../test/support/soundness/corpus.js";
import { checkSoundness, describeFailure, LEAST_SHARE } from "../test/support/soundness/run.js";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    cases: { type: "string", default: "10000" },
    seed: { type: "string", default: "1" },
    bytes: { type: "string", default: "12000" },
    only: { type: "string" },
    keep: { type: "string" },
  },
});
const [count, mostBytes] = [Number(values.cases), Number(values.bytes)];
if (positionals.length === 0 || !(count > 0 && mostBytes > 0)) {
  console.error(`Usage: npm run soundness -- REPOSITORY_OR_FOLDER... [options]
  --cases N      mutations to try (10000)
  --seed WORD    the same seed gives the same cases (1)
  --bytes N      the largest file to use (12000)
  --only js,py   only files with these extensions
  --keep FOLDER  write both sides of each failure there`);
  process.exit(2);
}
const fromCaller = (path) => resolve(process.env.INIT_CWD ?? ".", path);
const files = positionals
  .flatMap((dir) => filesIn(fromCaller(dir), mostBytes))
  .filter(({ path }) => values.only?.split(",").some((extension) => path.endsWith(`.${extension}`)) ?? true);

const { totals, failures } = await checkSoundness({ files, count, seed: values.seed });
console.table(totals);
for (const [language, { changedLines, formattingLines }] of Object.entries(totals)) {
  if (changedLines === 0) continue;
  const share = formattingLines / changedLines;
  console.log(`${language}: ${(100 * share).toFixed(1)}% of a formatter's lines are proved formatting`);
  if (share < LEAST_SHARE) process.exitCode = 1;
}
failures.forEach((failure, at) => {
  console.log(`WRONG ${at}: ${describeFailure(failure)}`);
  process.exitCode = 1;
  if (!values.keep) return;
  const dir = join(fromCaller(values.keep), String(at));
  mkdirSync(dir, { recursive: true });
  for (const side of ["before", "intact", "after"])
    writeFileSync(join(dir, `${side}.${failure.extension}`), failure[side]);
});
