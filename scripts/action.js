// What the runner starts. No build output is committed, so a fresh copy of the Action builds itself first.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";

const entry = new URL("../dist/cli/action.js", import.meta.url);

if (!existsSync(entry)) {
  // Neither npm nor the compiler has any use for a token.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(INPUT|GH|GITHUB)_TOKEN$/.test(name)),
  );
  const ready = fileURLToPath(new URL("ready.js", import.meta.url));
  if (spawnSync(process.execPath, [ready, "--force"], { env, stdio: "inherit" }).status !== 0) {
    console.log("::error::threedot could not build itself. The runner needs npm and access to its registry.");
    process.exit(2);
  }
}
await import(entry.href);
