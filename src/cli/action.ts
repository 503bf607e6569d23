import { processIo } from "./io.js";
import { runAction } from "./job/workflow.js";

process.exitCode = await runAction(processIo());
