// Finds the neighbours among pull requests that were open together, and prints what a judge needs to know of each.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { adoptBase } from "../src/analysis/base-settings.js";
import { findNeighbours } from "../src/analysis/neighbours/index.js";
import { openRepository } from "../src/git/repository.js";
import { GitError } from "../src/git/run.js";
import { withSandbox } from "../src/git/sandbox.js";
import { plainText } from "../src/phrase.js";
import { evidenceOf } from "./neighbours/evidence.js";
import { historyOf } from "./neighbours/open-together.js";

const USAGE = `Usage: npm run neighbours -- CLONE... [--sets N] [--seed N] [--idle DAYS]
       npm run neighbours -- CLONE --pulls 12,34 [--at DATE]
       npm run neighbours -- CLONE... --time OTHERS [--heads N] [--seed N]
A clone needs refs/pull/*. --time gives the CPU time of comparing each of a few heads with so many others, on Linux.`;

const text = { type: "string" } as const;
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    sets: { ...text, default: "3" },
    seed: { ...text, default: "1" },
    idle: { ...text, default: "30" },
    heads: { ...text, default: "10" },
    pulls: text,
    at: text,
    time: text,
  },
});
const counts = [values.sets, values.idle, values.heads, values.time ?? 1];
if (positionals.length === 0 || !counts.every((one) => Number(one) > 0)) refuse(USAGE);

function refuse(message) {
  console.error(message);
  process.exit(2);
}

/** Each comparison has a sandbox of its own, as in the App. */
function compare(repository, base, head, others, footprints, then = undefined) {
  return withSandbox(repository, async (sandbox) => {
    const found = await findNeighbours(sandbox, {
      base: { name: "base", oid: base },
      head: head.branch,
      others: others.map(({ branch }) => branch),
      rules: await adoptBase(sandbox, base),
      footprints,
    });
    footprints.push(...found.footprints);
    await then?.(found, sandbox);
    return found;
  }).catch((error) => {
    // A clone may lack a large file, which should not cost the other results.
    if (!(error instanceof GitError)) throw error;
    console.log(`#${head.branch.pull} was not compared: ${error.message}`);
  });
}

async function printSet(repository, { time, base, open }, seen) {
  const day = new Date(time * 1000).toISOString().slice(0, 10);
  console.log(`\n## ${day}: ${open.length} open, on ${base.slice(0, 12)}`);
  const footprints = [];
  for (const [at, head] of open.entries()) {
    await compare(repository, base, head, open.slice(at + 1), footprints, async (found, sandbox) => {
      for (const limit of found.partial) console.log(`#${head.branch.pull}: ${limit}`);
      for (const neighbour of found.neighbours) {
        const pair = `#${head.branch.pull} and #${neighbour.pull}`;
        if (seen.has(pair)) continue;
        seen.set(pair, neighbour.kind);
        console.log(`\n### ${seen.size}. ${pair}: ${neighbour.kind}`);
        console.log(`On #${head.branch.pull}: ${plainText(neighbour.text)}`);
        console.log(`On #${neighbour.pull}: ${plainText(neighbour.mirrored)}`);
        const other = open.find(({ branch }) => branch.pull === neighbour.pull);
        for (const line of await evidenceOf(sandbox, base, [head, other], neighbour))
          console.log(`    ${line.slice(0, 180)}`.trimEnd());
      }
    });
  }
}

/** Of this process and of the children that have ended, which git's have. */
function cpuSeconds() {
  const ticks = readFileSync("/proc/self/stat", "utf8").split(") ")[1].split(" ").slice(11, 15);
  return ticks.reduce((sum, one) => sum + Number(one), 0) / 100;
}

async function printTimes(repository, { base, open }) {
  const footprints = [];
  const timed = async (head) => {
    const others = open.filter((one) => one !== head);
    const before = cpuSeconds();
    const found = await compare(repository, base, head, others, footprints);
    const said = found ? [`${found.neighbours.length} neighbours`, ...found.partial].join(". ") : "";
    return `#${head.branch.pull}, ${others.length} others: ${(cpuSeconds() - before).toFixed(2)} s. ${said}`;
  };
  console.log(`With no footprints: ${await timed(open[0])}`);
  for (const head of open.slice(0, Number(values.heads))) console.log(await timed(head));
}

function namedSet(history) {
  const only = values.pulls.split(",").map(Number);
  const time = values.at ? Date.parse(values.at) / 1000 : Math.max(...only.map(history.timeOf));
  const set = time > 0 && history.openAt(time, { idleDays: Infinity, only });
  if (!set || set.open.length < 2)
    refuse(`${values.pulls} were not open together. Try another date with --at.`);
  return set;
}

for (const clone of positionals) {
  const dir = resolve(process.env.INIT_CWD ?? ".", clone);
  const [repository, history, seen] = [await openRepository(dir), historyOf(dir), new Map()];
  console.log(`# ${clone}`);
  if (values.time) {
    const [time] = history.drawTimes(1, values.seed);
    await printTimes(repository, history.openAt(time, { idleDays: Infinity, most: Number(values.time) + 1 }));
    continue;
  }
  if (values.pulls) await printSet(repository, namedSet(history), seen);
  for (const time of values.pulls ? [] : history.drawTimes(Number(values.sets), values.seed))
    await printSet(repository, history.openAt(time, { idleDays: Number(values.idle) }), seen);
  const breaks = [...seen.values()].filter((kind) => kind === "semantic-conflict").length;
  console.log(`\n${seen.size} pairs of neighbours, ${breaks} of them with a break.`);
}
