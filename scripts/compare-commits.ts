import { startComparing } from "../src/analysis/analyze.js";

/** Enough of a review to run single rules on, which takes a fraction of a whole review's time. */
export function compareCommits(sandbox, base, head) {
  return startComparing(sandbox, {
    base: { name: "base", oid: base },
    head: { name: "head", oid: head },
    surroundings: Promise.resolve({
      candidateBases: [],
      formerBaseTips: [],
      repair: { prepare: [], base: "base" },
    }),
  });
}
