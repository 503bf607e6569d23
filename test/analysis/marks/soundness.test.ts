// The quick run. `npm run soundness` makes the same checks on any repositories, at any size.
import { existsSync } from "node:fs";
import { beforeAll, expect, test } from "@jest/globals";
import { filesIn } from "../../support/soundness/corpus.js";
import { checkSoundness, describeFailure, LEAST_SHARE } from "../../support/soundness/run.js";

const FOLDERS = [
  "src",
  "test/syntax/samples",
  "node_modules/commander",
  "node_modules/diff/libesm",
  "node_modules/pino",
];
const [CASES, MOST_BYTES] = [400, 5000];

let result;
const total = (key) => Object.values(result.totals).reduce((sum, totals) => sum + totals[key], 0);

beforeAll(async () => {
  const files = FOLDERS.filter((folder) => existsSync(folder))
    .flatMap((folder) => filesIn(folder, MOST_BYTES))
    .filter(({ path }) => !/\bafter\.\w+$/.test(path));
  result = await checkSoundness({ files, count: CASES, seed: "quick" });
});

test("nearly all that a formatter changes is proved formatting", () => {
  expect(total("changedLines")).toBeGreaterThan(500);
  expect(total("formattingLines") / total("changedLines")).toBeGreaterThanOrEqual(LEAST_SHARE);
});

test("a mutation has a line to read at its own place, unless an independent parser finds it harmless", () => {
  expect(total("mutants")).toBe(CASES);
  expect(result.failures.filter(({ mutation }) => mutation).map(describeFailure)).toEqual([]);
});

test("what is called pure formatting is the same program to an independent parser", () => {
  expect(total("confirmed")).toBeGreaterThan(30);
  expect(result.failures.filter(({ isPure }) => isPure).map(describeFailure)).toEqual([]);
});
