// Prints hunks of real pull requests with the declarations that they are said to be in, for a reader to judge.
import { parseArgs } from "node:util";
import { analyzeLocal } from "../src/analysis/local/analyze.js";
import { visibleText } from "../src/render/visible.js";
import { allHunks } from "../src/report/model.js";
import { evenly, pullRanges, topicRanges } from "./real-ranges.js";

const MOST_FROM_ONE_PULL = 5;
const MOST_LINES_SHOWN = 40;
const count = { type: "string", default: "0" } as const;
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { pulls: count, topics: count, hunks: count },
});
if (positionals.length === 0 || !(Number(values.hunks) > 0)) {
  console.error("Usage: tsx scripts/scopes.ts CLONE... --hunks N [--pulls N] [--topics N]");
  process.exit(2);
}

for (const dir of positionals) {
  const drawn = [];
  for (const { base, head } of [
    ...pullRanges(dir, Number(values.pulls)),
    ...topicRanges(dir, Number(values.topics)),
  ]) {
    const range = `${base.slice(0, 12)}...${head.slice(0, 12)}`;
    const { files } = await analyzeLocal({ repo: dir, range: [range] });
    const named = allHunks(files).filter(({ hunk }) => hunk.scopes?.length);
    drawn.push(...evenly(named, MOST_FROM_ONE_PULL).map((place) => ({ ...place, range })));
  }
  for (const { range, file, hunk } of evenly(drawn, Number(values.hunks))) {
    const place = `${dir} ${range} ${file.path} -${hunk.oldStart} +${hunk.newStart}`;
    const names = hunk.scopes.map(({ name }) => name).join(" | ");
    const lines = hunk.lines.slice(0, MOST_LINES_SHOWN).join("\n");
    console.log(visibleText(`\n━━━ ${place}\nIn: ${names}\n${lines}`));
  }
}
