import { rmSync } from "node:fs";

export default function tearDown() {
  rmSync(process.env.THREEDOT_SCRATCH, { recursive: true, force: true, maxRetries: 3 });
}
