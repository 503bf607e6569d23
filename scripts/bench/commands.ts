import { execFileSync, spawn, spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import { BIN, ROOT } from "../../test/support/cli.js";
import { family } from "../../test/support/processes.js";
import { git, PLAIN_GIT, Repo } from "../../test/support/repo.js";
import { scratch } from "../../test/support/scratch.js";

export const median = (values) => values.toSorted((one, other) => one - other)[values.length >> 1];

/** Each figure's median over some runs. They are partial if any was. */
export const medians = (runs) => ({
  ...Object.fromEntries(Object.keys(runs[0]).map((name) => [name, median(runs.map((run) => run[name]))])),
  partial: runs.some(({ partial }) => partial),
});

/** Nothing that one run leaves on disk can help the next. */
const withEmptyCaches = () => ({ ...PLAIN_GIT, XDG_CACHE_HOME: scratch("cache"), TMPDIR: scratch("tmp") });

/** The seconds of wall time that a command takes, and of CPU time in all its processes. Its output is thrown away. */
export function timed(command, args, cwd, { exits = [0] } = {}) {
  const measure = join(ROOT, "scripts/bench/measure.py");
  const options = { cwd, env: withEmptyCaches(), encoding: "utf8", maxBuffer: 2 ** 28 };
  const { error, stdout, stderr } = spawnSync("python3", [measure, command, ...args], options);
  if (error) throw new Error(`The benchmark needs Linux and python3: ${error.message}`);
  const { status, wall, cpu } = JSON.parse(stdout || "{}");
  if (!exits.includes(status)) throw new Error(`${command} ${args.join(" ")} failed:\n${stderr.slice(-500)}`);
  return { wall, cpu };
}

const reviewArgs = (bin, range) => [bin, "review", "--format", "json", range];

export const floor = (dir, range) => timed("git", ["diff", "-M", "--numstat", "-p", range], dir);
export const review = (dir, range, bin = BIN) =>
  timed(process.execPath, reviewArgs(bin, range), dir, { exits: [0, 1] });

const SAMPLE_MS = 10;

/** What a review leaves out, and the most resident memory that its processes hold together. Sampling takes CPU, so this run is not timed. */
export async function inspectReview(dir, range, bin = BIN) {
  const options = { cwd: dir, env: withEmptyCaches(), stdio: ["ignore", "pipe", "inherit"] };
  const child = spawn(process.execPath, reviewArgs(bin, range), options);
  let peak = 0;
  const sampler = setInterval(() => {
    peak = Math.max(
      peak,
      family(child.pid).reduce((sum, { megabytes }) => sum + megabytes, 0),
    );
  }, SAMPLE_MS);
  const report = await json(child.stdout).finally(() => clearInterval(sampler));
  return { megabytes: Math.round(peak), omissions: report.partial };
}

const DANGERFILE = `
  const { modified_files, created_files, deleted_files } = danger.git;
  schedule(async () => {
    let hunks = 0;
    for (const file of [...modified_files, ...created_files, ...deleted_files]) {
      hunks += (await danger.git.structuredDiffForFile(file))?.chunks.length ?? 0;
    }
    message(hunks + " hunks");
  });`;

/** Gives a function that times `danger local` on a range. Danger is installed on first use, apart from the project's dependencies. */
export function danger(dir, range) {
  const home = join(ROOT, "node_modules/.cache/danger");
  const bin = join(home, "node_modules/danger/distribution/commands/danger.js");
  if (!existsSync(bin))
    execFileSync(
      "npm",
      ["install", "--prefix", home, "--no-audit", "--no-fund", "--ignore-scripts", "danger@14"],
      { stdio: "ignore" },
    );

  // It compares a branch with HEAD, so it gets a clone of its own.
  const [base, head] = range
    .split("...")
    .map((revision) => git(dir, "rev-parse", `${revision || "HEAD"}^{commit}`));
  const clone = new Repo();
  clone.git("clone", "--quiet", "--shared", "--no-checkout", dir, ".");
  clone.git("update-ref", "--no-deref", "HEAD", head);
  clone.write({ "dangerfile.js": DANGERFILE });
  return () =>
    timed(process.execPath, [bin, "local", "--base", base, "--dangerfile", "dangerfile.js"], clone.dir);
}
