// Usage: npm run bench -- [REPOSITORY A...B...] [--runs N] [--no-danger] [--no-server]
import { cpus, totalmem } from "node:os";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { git } from "../test/support/repo.js";
import { danger, floor, median, review, reviewMegabytes } from "./bench/commands.js";
import { CONTENTS, generate } from "./bench/generate.js";
import { underLoad, webhookToSummary } from "./bench/server.js";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    runs: { type: "string", default: "5" },
    "no-danger": { type: "boolean" },
    "no-server": { type: "boolean" },
  },
});
const [path, ...ranges] = positionals;
const runs = Number(values.runs);
if (!(runs >= 1) || (path && (ranges.length === 0 || ranges.some((range) => !range.includes("..."))))) {
  console.error("Usage: npm run bench -- [REPOSITORY A...B...] [--runs N] [--no-danger] [--no-server]");
  process.exit(2);
}

const seconds = (value) => `${value.toFixed(2)} s`;
const ratio = (one, other) => `${(one / other).toFixed(1)}×`;

/** Medians of commands that take turns, so that a slow moment falls on all alike. */
function race(...commands) {
  const rounds = Array.from({ length: runs + 1 }, () => commands.map((command) => command())).slice(1);
  return commands.map((_, index) => median(rounds.map((round) => round[index])));
}

async function benchRange(dir, range, label = range) {
  console.log(`\n${label}: ${git(dir, "diff", "-M", "--shortstat", range)}`);
  const rival = values["no-danger"] ? [] : [danger(dir, range)];
  const [ours, gits, dangers] = race(
    () => review(dir, range),
    () => floor(dir, range),
    ...rival,
  );
  console.log(
    `  review ${seconds(ours)}, ${reviewMegabytes(dir, range)} MB; floor ${seconds(gits)}; ${ratio(ours, gits)} the floor`,
  );
  if (dangers) console.log(`  danger ${seconds(dangers)}; review is ${ratio(dangers, ours)} as fast`);
  if (values["no-server"]) return;
  const warm = await webhookToSummary(dir, range, runs);
  console.log(
    `  webhook to summary ${seconds(warm.seconds)}; fetch and floor ${seconds(warm.reference)}; ${ratio(warm.seconds, warm.reference)}`,
  );
}

function benchGrowth(label, small, large) {
  const [one, ten] = race(
    ...[small, { ...small, ...large }].map(generate).map((dir) => () => review(dir, "main...topic")),
  );
  console.log(`  ${label}: ${seconds(one)} → ${seconds(ten)}; ${ratio(ten, one)}`);
}

console.log(
  `${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.version}, ${git(".", "--version")}; medians of ${runs}`,
);
if (path) {
  for (const range of ranges) await benchRange(resolve(process.env.INIT_CWD ?? ".", path), range);
} else {
  await benchRange(generate({ files: 12, changed: 10, commits: 5 }), "main...topic", "Generated, small");
  await benchRange(generate({ files: 500, changed: 40, commits: 50 }), "main...topic", "Generated, large");
  console.log("\nTen times as much");
  benchGrowth("500 → 5,000 files", { files: 500, changed: 10 }, { files: 5000 });
  benchGrowth("10,000 → 100,000 lines", { files: 10, changed: 500 }, { changed: 5000 });
  benchGrowth(
    "the same, all alike and edited",
    { files: 10, changed: 500, content: CONTENTS.alike },
    { changed: 5000 },
  );
  benchGrowth(
    "the same, all alike and moved",
    { files: 10, changed: 1000, content: CONTENTS.alike, moved: true },
    { changed: 10_000 },
  );
  benchGrowth("25 → 250 commits on each side", { files: 20, changed: 20, commits: 25 }, { commits: 250 });

  const huge = generate({ files: 20_000, changed: 25 });
  console.log(
    `\n20,000 files, a million changed lines: ${seconds(review(huge, "main...topic"))}, ${reviewMegabytes(huge, "main...topic")} MB`,
  );
  if (!values["no-server"]) {
    const { webhooks, p99, requests } = await underLoad(
      generate({ files: 5000, changed: 20 }),
      "main...topic",
    );
    console.log(
      `While 5,000 files are reviewed: p99 of ${webhooks} webhooks ${p99.toFixed(0)} ms; the review made ${requests} API requests`,
    );
  }
}
