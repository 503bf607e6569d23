import { spawnSync } from "node:child_process";

const installed = new Map();

export function isInstalled(program) {
  if (!installed.has(program)) installed.set(program, !spawnSync(program, ["--help"]).error);
  return installed.get(program);
}

/** What the program prints for this input, or nothing if it refuses it. */
export function outputOf([program, ...args], input) {
  const { status, stdout, error } = spawnSync(program, args, { input, encoding: "utf8", maxBuffer: 2 ** 30 });
  if (error) throw error;
  return status === 0 ? stdout : undefined;
}

export function rustfmt(text, options) {
  const config = Object.entries(options).map((option) => option.join("="));
  return outputOf(["rustfmt", "--edition=2021", `--config=${config}`], text);
}
