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

test("the same goes for a callback in a chain of calls that was edited", async () => {
  const report = await sketch(`
    === a.js
     function run(job) {
       return start(job)
    -    .then(() => job)
    +    .then((result) => result ?? job)
         .catch((error) => {
           log(error);
    -      context.result = report(error, context);
    +      if (error instanceof Error) {
    +        context.result = report(error, context);
    +      }
           finish(job);
         });
     }`);
  expect(notesOf(report, "reordered")).toEqual([
    "Now runs inside `if (error instanceof Error)`. It was at `a.js:6`.",
  ]);
});
