import { afterEach, expect, test } from "@jest/globals";
import { LIMITS } from "../../src/limits.js";
import { AWKWARD_INPUTS } from "../support/awkward-inputs.js";
import { change } from "../support/sketch.js";

const usual = { ...LIMITS };
afterEach(() => void Object.assign(LIMITS, usual));

const review = (name, size) => change(...AWKWARD_INPUTS[name][1](size));
const symbolsOf = ({ files }) => files.flatMap(({ symbols }) => symbols);
const notesOf = ({ files }) => files.flatMap(({ hunks }) => hunks.flatMap(({ notes }) => notes));

test("of all the functions on one long line, only the edited one is named", async () => {
  const report = await review("one edit in a long line", 2000);
  expect(symbolsOf(report)).toMatchObject([{ name: "a1000", change: "changed" }]);
  expect([report.totals.toRead, report.partial]).toEqual([2, []]);
});

test("each of many alike functions that move is known by its name", async () => {
  const report = await review("functions, moved", 600);
  const moved = symbolsOf(report).filter(({ change, oldPath }) => change === "moved" && oldPath === "a.js");
  // Each is an export that nothing uses, so its first line is read.
  expect([moved.length, symbolsOf(report).length, report.totals.toRead]).toEqual([600, 600, 600]);
  expect(report.partial).toContainEqual(expect.stringContaining("both renamed and moved"));
});

test("a reformatted table has nothing to read", async () => {
  const report = await review("a table, reformatted", 2000);
  expect([report.totals.toRead, symbolsOf(report), report.partial]).toEqual([0, [], []]);
});

test("each of many overloads is paired with its own successor", async () => {
  const symbols = symbolsOf(await review("overloads, each edited", 100));
  expect(symbols).toHaveLength(100);
  for (const symbol of symbols) expect(symbol).toMatchObject({ change: "changed", signatureChanged: true });
});

test("shuffled rows are followed up to a limit, past which they are to be read and the report says so", async () => {
  const whole = await review("an object, shuffled", 200);
  const reordered = (report) => notesOf(report).filter(({ kind }) => kind === "reordered").length;
  const { additions, deletions } = whole.totals;
  expect([reordered(whole), whole.totals.toRead, whole.partial]).toEqual([additions, additions, []]);

  LIMITS.passedNeighbours = 40_000;
  const bounded = await review("an object, shuffled", 200);
  expect(bounded.partial).toEqual([expect.stringContaining("changed its order")]);
  expect(reordered(bounded)).toBeLessThan(additions);
  expect(bounded.totals.toRead).toBe(additions + deletions - reordered(bounded));
});
