import { join } from "node:path";
import { expect, test } from "@jest/globals";
import Database from "libsql";
import { SqliteQueue } from "../../src/app/queue/sqlite.js";
import { scratch } from "../support/scratch.js";
import { queueContract } from "./queue-contract.js";

queueContract(() => {
  const dir = scratch("queue");
  return (options) => new SqliteQueue(dir, options);
});

test("a queue that a newer release wrote is left alone", () => {
  const dir = scratch("queue");
  new Database(join(dir, "queue.sqlite")).exec("PRAGMA user_version = 2");
  expect(() => new SqliteQueue(dir, {})).toThrow("written by a newer threedot");
});
