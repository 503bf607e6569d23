import { mkdtempSync, realpathSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export default function setUp() {
  // A rule that crashes then fails its test, where a user would only lose its notes.
  process.env.THREEDOT_STRICT = "1";
  process.env.THREEDOT_SCRATCH = realpathSync(mkdtempSync(join(tmpdir(), "threedot-tests-")));
}
