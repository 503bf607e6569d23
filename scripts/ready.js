// Installs and builds when either is missing or stale, so that every npm script works on a fresh clone.
import { spawnSync } from "node:child_process";
import {
  chmodSync,
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  realpathSync,
  rmSync,
  statSync,
  unlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const compiler = join(root, "node_modules/typescript/bin/tsc");
const stamp = join(root, "dist/.built");

function run(command, args, options) {
  // Standard output stays clean for `npm pack --json` and the demo.
  const shell = process.platform === "win32" && command === "npm";
  const { status } = spawnSync(command, args, { cwd: root, stdio: ["ignore", 2, 2], shell, ...options });
  if (status !== 0) process.exit(status ?? 1);
}

function install(cwd, which) {
  // An npm that runs this script hands down its own flags, which are about another install.
  const handedDown = /^npm_config_(global|location|include|omit|dry_run|package_lock(_only)?)$/i;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !handedDown.test(name)));
  run("npm", ["ci", which, "--ignore-scripts", "--no-audit", "--no-fund"], { cwd, env });
}

function isStale() {
  if (!existsSync(stamp)) return true;
  const built = statSync(stamp).mtimeMs;
  const sources = readdirSync(join(root, "src"), { recursive: true }).map((name) => join("src", name));
  return ["tsconfig.json", ...sources].some((name) => statSync(join(root, name)).mtimeMs > built);
}

/**
 * To prepare a git dependency, npm runs `npm install` in a temporary clone, and passes `--global` on to it.
 * That puts a link to the clone where the package is being unpacked, and throws away the dependencies that
 * were already there. If so, this puts a folder back in the link's place, and gives the folder.
 */
function reclaimGlobalFolder() {
  const { _PACOTE_NO_PREPARE_: preparingClone, npm_config_global_prefix: prefix } = process.env;
  if (!preparingClone || !prefix) return undefined;
  const folder = join(prefix, process.platform === "win32" ? "" : "lib", "node_modules/threedot");
  if (!existsSync(folder) || realpathSync(folder) !== realpathSync(root)) return undefined;
  unlinkSync(folder);
  mkdirSync(folder, { recursive: true });
  return folder;
}

function restoreDependencies(folder) {
  const manifests = ["package.json", "package-lock.json"];
  for (const name of manifests) copyFileSync(join(root, name), join(folder, name));
  install(folder, "--omit=dev");
  for (const name of manifests) rmSync(join(folder, name));
}

const globalFolder = reclaimGlobalFolder();
if (!existsSync(compiler)) install(root, "--include=dev");
if (process.argv.includes("--force") || isStale()) {
  rmSync(join(root, "dist"), { recursive: true, force: true });
  run(process.execPath, [compiler]);
  await (await import("./bundle.js")).bundleCli(root);
  chmodSync(join(root, "dist/cli/main.js"), 0o755);
  writeFileSync(stamp, "");
}
// Last, when the outer npm has long finished unpacking its part of them.
if (globalFolder) restoreDependencies(globalFolder);
