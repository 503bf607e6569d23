import { describe, expect, test } from "@jest/globals";
import { analyzeLocal } from "../../../src/analysis/local/analyze.js";
import { plainText } from "../../../src/phrase.js";
import { allHunks } from "../../../src/report/model.js";
import { Repo } from "../../support/repo.js";
import { afterRules, codes } from "../../support/report.js";
import { sidesOf, sketch } from "../../support/sketch.js";

async function weighed(kind, rule, drawing) {
  const [before, after] = sidesOf(drawing);
  const repo = Repo.create(before);
  repo.commit("Change", after);
  const { files, rulesRun } = await analyzeLocal({ repo: repo.dir, range: ["main...topic"] });
  expect(rulesRun).toContain(rule);
  return allHunks(files)
    .flatMap(({ hunk }) => hunk.notes.filter((note) => note.kind === kind))
    .map(({ weight, text }) => `${weight}: ${plainText(text)}`);
}

test.each([
  [
    "another class's method of that name",
    `
    === Pool.java
     class Pool {
    -  static Pool getShared() { return make(); }
     }
    === Use.java
     class Use {
       void run() { Cache.getShared(); }
     }`,
  ],
  [
    "a receiver of unknown type",
    `
    === a.py
     class Queue:
    -    def flush_pending(self):
    -        send(self)
         size = 0
    === b.py
     def stop(client):
         client.flush_pending()`,
  ],
  [
    "an import that goes into a macro",
    `
    === src/a.rs
    -use crate::io::Buffer;
    +with_io! {
    +    use crate::io::Buffer;
    +}
     fn read(into: Buffer) {}`,
  ],
  [
    "a function that a macro now writes",
    `
    === src/a.rs
    -pub fn width() -> u8 { 4 }
    +getter!(width, 4);
     fn area() -> u8 { width() }`,
  ],
  [
    "a class that goes to another language",
    `
    === p/Store.java
    -package p;
    -public class Store {}
    === p/Store.scala
    +package p
    +class Store
    === p/Use.java
     package p;
     class Use { Store store; }`,
  ],
  [
    "a method of a class that gains a parent",
    `
    === a.ts
     import { Delta } from "kit";
    -class Entry {
    +class Entry extends Delta {
    -  static invert() { return flip(); }
       size = 0;
     }
     Entry.invert();`,
  ],
  [
    "a method that an embedded type may have",
    `
    === a.go
     package a
     type Disk struct{ sync.Mutex }
    -func (d *Disk) Lock() { d.Mutex.Lock() }
     func use(d *Disk) { d.Lock() }`,
  ],
  [
    "a macro that a system header may have",
    `
    === a.c
     #include <limits.h>
    -#define PATH_MAX 4096
     int size(void) { return PATH_MAX; }`,
  ],
  [
    "a call in another build",
    `
    === a.c
    -static int probe(void) { return 1; }
     int run(void) {
     #ifdef LEGACY
       probe();
     #endif
       return 0;
     }`,
  ],
  [
    "an import that the build now adds",
    `
    === a.ts
    -import { useState } from "kit";
     export const count = useState(0);`,
  ],
  [
    "a mention in docs",
    `
    === a.js
    -export function openStore() {}
     export const size = 1;
    === README.md
     Call openStore.`,
  ],
])("%s is no broken reference", async (_, drawing) => {
  expect(codes(afterRules(await sketch(drawing), "broken-reference"))).toEqual([]);
});

test("an import that goes with only one of its uses is a broken reference", async () => {
  const report = await sketch(`
    === a.py
    -import os
    -os.sync()
     os.nice(1)`);
  expect(codes(report)).toEqual(["broken-reference"]);
});

describe("callers", () => {
  const outside = "outside this diff at `use.ts:2`.";
  test.each([
    ["path, retries = 3, mode = 0", `echo: \`open()\` has a new signature. It is used ${outside}`],
    ["file, retries = 3", `echo: \`open()\` has a new signature. It is used ${outside}`],
    [
      "path, retries = 0",
      `context: \`open()\` has a new signature: \`retries\` now defaults to \`0\`, not \`3\`. It is called ${outside}`,
    ],
    [
      "root, path = 1, retries = 3",
      `context: \`open()\` has a new signature: the argument for \`path\` now goes to \`root\`. It is called ${outside}`,
    ],
  ])("of open(%s)", async (parameters, note) => {
    const notes = await weighed(
      "callers",
      "callers",
      `
      === lib.ts
      -export function open(path, retries = 3) {}
      +export function open(${parameters}) {}
      === use.ts
       import { open } from "./lib";
       open("a");`,
    );
    expect(notes).toEqual([note]);
  });

  test("an element that is updated on a later line is in the diff, and an import is no use", async () => {
    const notes = await weighed(
      "callers",
      "callers",
      `
      === badge.tsx
      -export function Badge({ a, b, c, d }) {}
      +export function Badge({ a, b, c, d, tone }) {}
      === use.tsx
       import { Badge } from "./badge";
       const view = (
         <Badge
           a={1}
           b={2}
           c={3}
           d={4}
      +    tone="red"
         />
       );`,
    );
    expect(notes).toEqual([]);
  });
});

describe("reordered", () => {
  const findingsOn = async (drawing) =>
    (await weighed("reordered", "moved", drawing)).filter((note) => note.startsWith("finding"));

  test("a call that leaves a guard is a finding", async () => {
    const findings = await findingsOn(`
      === a.js
       function run(user) {
         if (user.isAdmin) {
           greet(user);
      -    grantAccess(user);
         }
      +  grantAccess(user);
       }`);
    expect(findings).toEqual(["finding: Now runs outside `if (user.isAdmin)`. It was at `a.js:4`."]);
  });

  test.each([
    ["a declaration", "const limit = limitOf(plan);", "notify(user);"],
    ["a log line", 'console.log("saving", user);', "save(user);"],
    ["an unrelated field", "this.width = width;", "this.height = height;"],
  ])("%s that changes places is none", async (_, moved, passed) => {
    const findings = await findingsOn(`
      === a.js
       function run() {
      -  ${moved}
         ${passed}
      +  ${moved}
       }`);
    expect(findings).toEqual([]);
  });

  test("code that goes to another function is none", async () => {
    const findings = await findingsOn(`
      === a.js
       function run(job) {
      -  prepareWorkspace(job);
      -  downloadSources(job);
      -  verifyChecksums(job);
         setUp(job);
         build(job);
       }
       function setUp(job) {
         lock(job);
      +  prepareWorkspace(job);
      +  downloadSources(job);
      +  verifyChecksums(job);
       }`);
    expect(findings).toEqual([]);
  });
});
