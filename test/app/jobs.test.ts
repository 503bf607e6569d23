import { expect, test } from "@jest/globals";
import { entryOf, jobOf } from "../../src/app/jobs.js";

const origin = {
  delivery: "guid",
  receivedAt: 1,
  installation: 1,
  repository: { id: 1, owner: "o", repo: "r" },
};

// A process that knows only version 1 puts back every other version, and misreads an unknown kind in its own.
test("only the kinds that version 1 lacks are stored as version 2, whatever job they come from", () => {
  const queued = jobOf(origin, { kind: "queued", commit: "a" });
  const suite = jobOf(origin, { kind: "rerun-commit", commit: "a", branch: null });
  const rerun = jobOf(suite, { kind: "rerun", pull: 1 });
  expect([queued, suite, rerun].map(({ version }) => version)).toEqual([2, 2, 1]);
});

test("jobs about neighbours are version 3, wait for others, and share the lane of the summary that they write", () => {
  const review = entryOf(jobOf(origin, { kind: "review", pull: 1 }), 0);
  const told = { kind: "neighbour", pull: 1, about: 2, state: null };
  const entries = [
    { kind: "neighbours", pull: 1 },
    { kind: "withdrawn", pull: 1 },
    { ...told, entry: null },
    { ...told, entry: { pull: 2 } },
  ].map((task) => entryOf(jobOf(origin, task), 0));
  for (const entry of entries)
    expect(entry).toMatchObject({ lane: review.lane, background: true, payload: { version: 3 } });
  // Of two with one key, Redis keeps the first and SQLite the last.
  expect(new Set(entries.map(({ key }) => key)).size).toBe(entries.length);
});
