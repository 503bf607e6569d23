import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, symlinkSync } from "node:fs";
import { join, resolve } from "node:path";
import { BIN, ROOT } from "../../test/support/cli.js";
import { git, gitBytes } from "../../test/support/repo.js";
import { scratch } from "../../test/support/scratch.js";

export const THIS_BUILD = { name: "this build", bin: BIN };

/** Another checkout, or a revision of this one, which is built in a temporary folder. */
export function otherBuild(name, cwd) {
  const checkout = resolve(cwd, name);
  const root = existsSync(join(checkout, "scripts/ready.js")) ? checkout : unpack(name);
  execFileSync(process.execPath, [join(root, "scripts/ready.js")], { stdio: "inherit" });
  return { name, bin: join(root, "dist/cli/main.js") };
}

function unpack(revision) {
  try {
    git(ROOT, "rev-parse", "--verify", "--end-of-options", `${revision}^{commit}`);
  } catch {
    console.error(
      `${revision} is neither a checkout of threedot nor a commit of this one. Give one to --against.`,
    );
    process.exit(2);
  }
  const root = scratch("release");
  execFileSync("tar", ["-x", "-C", root], { input: gitBytes(ROOT, ["archive", revision]) });
  const lockOf = (dir) => readFileSync(join(dir, "package-lock.json"), "utf8");
  // With other dependencies, its own script installs them.
  if (lockOf(root) === lockOf(ROOT)) symlinkSync(join(ROOT, "node_modules"), join(root, "node_modules"));
  return root;
}
