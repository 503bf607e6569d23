// Usage: npm run bench -- [REPOSITORY A...B...] [--against REV|CHECKOUT] [--runs N] [--no-danger] [--no-server | --only-server]
import { cpus, totalmem } from "node:os";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { git } from "../test/support/repo.js";
import { otherBuild, THIS_BUILD } from "./bench/builds.js";
import { danger, floor, inspectReview, medians, review } from "./bench/commands.js";
import { CONTENTS, generate } from "./bench/generate.js";
import { secondPush } from "./bench/second-push.js";
import { underLoad, webhookToSummary } from "./bench/server.js";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    against: { type: "string" },
    runs: { type: "string", default: "5" },
    "no-danger": { type: "boolean" },
    "no-server": { type: "boolean" },
    "only-server": { type: "boolean" },
  },
});
const [path, ...ranges] = positionals;
const runs = Number(values.runs);
if (!(runs >= 1) || (path && (ranges.length === 0 || ranges.some((range) => !range.includes("..."))))) {
  console.error(
    "Usage: npm run bench -- [REPOSITORY A...B...] [--against REV|CHECKOUT] [--runs N] [--no-danger] [--no-server | --only-server]",
  );
  process.exit(2);
}

const cwd = process.env.INIT_CWD ?? ".";
const builds = [THIS_BUILD, ...(values.against ? [otherBuild(values.against, cwd)] : [])];

const seconds = (value) => `${value.toFixed(2)} s`;
const ratio = (one, other) => `${(one / other).toFixed(1)}×`;
const times = ({ wall, cpu }) => `${seconds(wall)}, CPU ${seconds(cpu)}`;
const asFast = (ours, other) =>
  `${ratio(other.wall, ours.wall)} as fast, ${ratio(other.cpu, ours.cpu)} by CPU`;

/** Medians of commands that take turns, so that a slow moment falls on all alike. */
function race(...commands) {
  const rounds = Array.from({ length: runs + 1 }, () => commands.map((command) => command())).slice(1);
  return commands.map((_, index) => medians(rounds.map((round) => round[index])));
}

async function benchRange(dir, range, label = range) {
  console.log(`\n${label}: ${git(dir, "diff", "-M", "--shortstat", range)}`);
  if (!values["only-server"]) await benchReview(dir, range);
  if (!values["no-server"]) await benchApp(dir, range);
}

async function benchReview(dir, range) {
  const results = race(
    ...builds.map(
      ({ bin }) =>
        () =>
          review(dir, range, bin),
    ),
    () => floor(dir, range),
    ...(values["no-danger"] ? [] : [danger(dir, range)]),
  );
  const [gits, dangers] = results.slice(builds.length);
  console.log(`  git diff, the floor: ${times(gits)}`);
  if (dangers) console.log(`  danger: ${times(dangers)}`);
  for (const [index, { name, bin }] of builds.entries()) {
    const ours = results[index];
    const { megabytes, omissions } = await inspectReview(dir, range, bin);
    console.log(
      `  review, ${name}: ${times(ours)}, ${megabytes} MB; ${ratio(ours.wall, gits.wall)} the floor`,
    );
    if (dangers) console.log(`    against danger: ${asFast(ours, dangers)}`);
    console.log(`    ${omissions.length > 0 ? `partial: ${omissions.join(" ")}` : "nothing left out"}`);
  }
  if (values.against) console.log(`  against ${values.against}: ${asFast(results[0], results[1])}`);
}

async function benchApp(dir, range) {
  const { path, first, second } = await secondPush(builds, dir, range, runs);
  for (const [title, results] of [
    ["first review in a new App, with the fetch", first],
    [`second push, which edits ${path}`, second],
  ]) {
    console.log(`  ${title}`);
    for (const [index, job] of results.entries()) {
      const share = `${seconds(job.mainCpu)} of it in the main process`;
      console.log(`    ${builds[index].name}: ${times(job)}, ${share}${job.partial ? "; partial" : ""}`);
    }
    if (values.against) console.log(`    ${asFast(results[0], results[1])}`);
  }
  const warm = await webhookToSummary(dir, range, runs);
  console.log(
    `  the same range again, webhook to summary ${seconds(warm.seconds)}; fetch and floor ${seconds(warm.reference)}; ${ratio(warm.seconds, warm.reference)}`,
  );
}

function benchGrowth(label, small, large) {
  const [one, ten] = race(
    ...[small, { ...small, ...large }].map(generate).map((dir) => () => review(dir, "main...topic")),
  );
  console.log(`  ${label}: ${seconds(one.wall)} → ${seconds(ten.wall)}; ${ratio(ten.wall, one.wall)}`);
}

console.log(
  `${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.version}, ${git(".", "--version")}; medians of ${runs}`,
);
if (path) {
  for (const range of ranges) await benchRange(resolve(cwd, path), range);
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
    `\n20,000 files, a million changed lines: ${times(review(huge, "main...topic"))}, ${(await inspectReview(huge, "main...topic")).megabytes} MB`,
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
