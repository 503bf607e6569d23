import { expect, test } from "@jest/globals";
import { faultRun } from "../support/fault-run.js";

test("through faults and kill -9, each pull request ends with everything once", async () => {
  const { problems, faults, kills, redelivered } = await faultRun({
    pulls: 10,
    deliveries: 80,
    kills: 1,
    seed: 1,
  });
  expect({ problems, kills }).toEqual({ problems: [], kills: 1 });
  expect(Math.min(faults, redelivered)).toBeGreaterThan(0);
}, 600_000);
