import { mkdtempSync, realpathSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export default function setUp() {
  process.env.THREEDOT_SCRATCH = realpathSync(mkdtempSync(join(tmpdir(), "threedot-tests-")));
}
