import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

let root = process.env.THREEDOT_SCRATCH;

/** A new folder that is removed when the test run or the script ends. */
export function scratch(name = "dir") {
  if (!root) {
    const own = realpathSync(mkdtempSync(join(tmpdir(), "threedot-tests-")));
    process.on("exit", () => rmSync(own, { recursive: true, force: true, maxRetries: 3 }));
    root = own;
  }
  return mkdtempSync(join(root, `${name}-`));
}
