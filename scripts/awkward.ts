// Reviews inputs that are hard on one rule each, at a usual size and at ten times that, and prints what they cost.
import { spawnSync } from "node:child_process";
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { AWKWARD_INPUTS } from "../test/support/awkward-inputs.js";
import { ROOT } from "../test/support/cli.js";
import { Repo } from "../test/support/repo.js";

const FACTOR = 10;
const MOST_SECONDS = 20;
/** Far later, since a busy machine stretches the wall time and not the CPU time. */
const KILL_AFTER_MS = 120_000;
const MOST_MEGABYTES = 1024;
/** Start-up is in both figures, so linear work grows by less than `FACTOR`. This leaves room for noise. */
const MOST_GROWTH = 12;

const { values } = parseArgs({
  options: { only: { type: "string", default: "" }, build: { type: "string", default: ROOT } },
});

/** The CPU time of the analysis and the peak memory of its process. Git and the parser are in the wall time. */
function measure(make, size) {
  const [before, after] = make(size);
  const repo = Repo.create(before);
  repo.commit("Change", after);
  const usage = join(repo.dir, ".git", "usage.json");
  const probe = `import { writeFileSync } from "node:fs";
    process.on("exit", () => writeFileSync(${JSON.stringify(usage)}, JSON.stringify(process.resourceUsage())));`;
  const review = [join(values.build, "dist/cli/main.js"), "review", "--format", "json", "HEAD^...HEAD"];
  const start = performance.now();
  const { status, signal, stdout, stderr } = spawnSync(
    process.execPath,
    ["--import", `data:text/javascript,${encodeURIComponent(probe)}`, ...review],
    {
      cwd: repo.dir,
      env: { ...repo.env, THREEDOT_STRICT: "1" },
      timeout: KILL_AFTER_MS,
      killSignal: "SIGKILL",
      maxBuffer: Infinity,
    },
  );
  const wall = (performance.now() - start) / 1000;
  try {
    if (status !== 0)
      return { failure: signal ? `no answer in ${wall.toFixed(0)} s` : `${stderr}`.slice(0, 400) };
    const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(readFileSync(usage, "utf8"));
    const { totals, partial } = JSON.parse(stdout);
    return { cpu: (userCPUTime + systemCPUTime) / 1e6, wall, megabytes: maxRSS / 1024, totals, partial };
  } finally {
    rmSync(repo.dir, { recursive: true });
  }
}

console.log(
  "| Input | Size | CPU at a tenth | CPU | Growth | Wall | Peak | To read | |\n|-|-|-|-|-|-|-|-|-|",
);
for (const [name, [size, make]] of Object.entries(AWKWARD_INPUTS)) {
  if (!new RegExp(values.only).test(name)) continue;
  const usual = measure(make, size / FACTOR);
  const { failure, cpu, wall, megabytes, totals, partial } = usual.failure ? usual : measure(make, size);
  const growth = cpu / usual.cpu;
  const fails = failure || cpu > MOST_SECONDS || growth > MOST_GROWTH || megabytes > MOST_MEGABYTES;
  if (fails) process.exitCode = 1;
  const seconds = (time) => `${time.toFixed(1)} s`;
  const cells = failure
    ? [`FAILS: ${failure}`]
    : [
        ...[seconds(usual.cpu), seconds(cpu), `${growth.toFixed(1)}×`, seconds(wall)],
        ...[`${megabytes.toFixed(0)} MB`, totals.toRead, `${fails ? "FAILS " : ""}${partial.join(" ")}`],
      ];
  console.log(`| ${[name, size, ...cells].join(" | ")} |`);
}
