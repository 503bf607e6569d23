import { spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { PLAIN_GIT } from "./repo.js";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const BIN = `${ROOT}dist/cli/main.js`;

/** Runs a program without blocking, because the local GitHub that it calls lives in this process. */
export async function run(command, args, { cwd = ROOT, env = {}, input = "" } = {}) {
  const child = spawn(command, args, { cwd, env: { ...PLAIN_GIT, ...env } });
  const output = { stdout: [], stderr: [] };
  for (const name of ["stdout", "stderr"]) child[name].on("data", (chunk) => output[name].push(chunk));
  child.stdin.on("error", () => undefined).end(input);
  const [status] = await once(child, "close");
  const bytes = Buffer.concat(output.stdout);
  return { status, bytes, stdout: bytes.toString(), stderr: Buffer.concat(output.stderr).toString() };
}

/** The built CLI, in a process of its own. */
export function threedot(cwd, args, options = {}) {
  return run(process.execPath, [BIN, ...args], { cwd, ...options });
}
