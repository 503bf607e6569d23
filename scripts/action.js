// What the runner starts. No build output is committed, so a fresh copy of the Action builds itself first.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";

const [wholeBuild, ownBuild] = ["../dist/cli/action.js", "../.action/action.js"].map(
  (path) => new URL(path, import.meta.url),
);
const entry = existsSync(wholeBuild) ? wholeBuild : ownBuild;

if (!existsSync(entry)) {
  // Neither npm nor the compiler has any use for a token.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(INPUT|GH|GITHUB|ACTIONS_RUNTIME)_TOKEN$/.test(name)),
  );
  const build = fileURLToPath(new URL("build-action.js", import.meta.url));
  if (spawnSync(process.execPath, [build], { env, stdio: ["ignore", 2, 2] }).status !== 0) {
    console.log("::error::threedot could not build itself. The runner needs npm and access to its registry.");
    process.exit(2);
  }
}
await import(entry.href);
