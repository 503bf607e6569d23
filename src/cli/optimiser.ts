import { setFlagsFromString } from "node:v8";
import { startParser } from "../syntax/parser/client.js";

/** Code must be some ten times hotter than by default. V8 12 counts in another way, and has a cheaper optimiser. */
const FLAGS = [
  "--no-turbo-inlining",
  "--wasm-tiering-budget=60000000",
  ...(parseInt(process.versions.v8) < 12 ? ["--interrupt-budget=500000"] : []),
];

/**
 * V8's optimiser took a quarter of a review's CPU time, on code that ends before it gains. The flags are the whole
 * process's, which is why only the command sets them.
 */
export function optimiseSparingly(): void {
  // Under other flags Node compiles its own modules anew, so the parser's thread loads them first.
  startParser().worker.once("online", () => FLAGS.forEach((flag) => setFlagsFromString(flag)));
}
