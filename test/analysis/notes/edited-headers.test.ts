import { expect, test } from "@jest/globals";
import { notesOf } from "../../support/report.js";
import { sketch } from "../../support/sketch.js";

test("code does not leave a block whose header was only edited", async () => {
  const report = await sketch(`
    === a.js
     function run(job) {
    -  if (job.ready) {
    +  if (job.ready && job.allowed) {
         prepare(job);
    -    context.result = report(job, context);
    +    for (const context of job.contexts) {
    +      context.result = report(job, context);
    +    }
         finish(job);
       }
     }`);
  expect(notesOf(report, "reordered")).toEqual([
    "Now runs inside `for (const context of job.contexts)`. It was at `a.js:4`.",
  ]);
});
