// Installs and builds when either is missing or stale, so that every npm script works on a fresh clone.
import { spawnSync } from "node:child_process";
import { chmodSync, existsSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const compiler = join(root, "node_modules/typescript/bin/tsc");
const stamp = join(root, "dist/.built");

function run(command, args) {
  // Standard output stays clean for `npm pack --json` and the demo.
  const shell = process.platform === "win32" && command === "npm";
  const { status } = spawnSync(command, args, { cwd: root, stdio: ["ignore", 2, 2], shell });
  if (status !== 0) process.exit(status ?? 1);
}

function isStale() {
  if (!existsSync(stamp)) return true;
  const built = statSync(stamp).mtimeMs;
  const sources = readdirSync(join(root, "src"), { recursive: true }).map((name) => join("src", name));
  return ["tsconfig.json", ...sources].some((name) => statSync(join(root, name)).mtimeMs > built);
}

if (!existsSync(compiler)) run("npm", ["ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund"]);
if (process.argv.includes("--force") || isStale()) {
  rmSync(join(root, "dist"), { recursive: true, force: true });
  run(process.execPath, [compiler]);
  await (await import("./bundle.js")).bundleCli(root);
  chmodSync(join(root, "dist/cli/main.js"), 0o755);
  writeFileSync(stamp, "");
}
