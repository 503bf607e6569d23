import { expect, test } from "@jest/globals";
import { jobOf } from "../../src/app/jobs.js";

// A process that knows only version 1 puts back every other version, and misreads an unknown kind in its own.
test("only the kinds that version 1 lacks are stored as version 2, whatever job they come from", () => {
  const origin = {
    delivery: "guid",
    receivedAt: 1,
    installation: 1,
    repository: { id: 1, owner: "o", repo: "r" },
  };
  const queued = jobOf(origin, { kind: "queued", commit: "a" });
  const suite = jobOf(origin, { kind: "rerun-commit", commit: "a", branch: null });
  const rerun = jobOf(suite, { kind: "rerun", pull: 1 });
  expect([queued, suite, rerun].map(({ version }) => version)).toEqual([2, 2, 1]);
});
