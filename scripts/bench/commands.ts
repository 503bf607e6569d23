import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { BIN, ROOT } from "../../test/support/cli.js";
import { git, PLAIN_GIT, Repo } from "../../test/support/repo.js";
import { scratch } from "../../test/support/scratch.js";

export const median = (values) => values.toSorted((one, other) => one - other)[values.length >> 1];

/** Seconds that a command takes, with its output thrown away. */
export function timed(command, args, cwd, { exits = [0], env = {} } = {}) {
  const start = performance.now();
  const { status, stderr } = spawnSync(command, args, {
    cwd,
    env: { ...PLAIN_GIT, ...env },
    stdio: ["ignore", "ignore", "pipe"],
    maxBuffer: 2 ** 28,
  });
  if (!exits.includes(status))
    throw new Error(`${command} ${args.join(" ")} failed:\n${stderr?.toString().slice(-500)}`);
  return (performance.now() - start) / 1000;
}

export const floor = (dir, range) => timed("git", ["diff", "-M", "--numstat", "-p", range], dir);
export const review = (dir, range) =>
  timed(process.execPath, [BIN, "review", "--format", "json", range], dir, { exits: [0, 1] });

/** The peak resident memory of the Node process. */
export function reviewMegabytes(dir, range) {
  const [probe, result] = ["probe.cjs", "peak"].map((name) => join(scratch(), name));
  writeFileSync(
    probe,
    `process.on("exit", () => require("fs").writeFileSync(${JSON.stringify(result)}, String(process.resourceUsage().maxRSS)));`,
  );
  timed(process.execPath, ["--require", probe, BIN, "review", "--format", "json", range], dir, {
    exits: [0, 1],
  });
  return Math.round((Number(readFileSync(result, "utf8")) * 1024) / 1e6);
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
