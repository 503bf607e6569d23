import { spawnSync } from "node:child_process";
import { describe, expect, test } from "@jest/globals";
import { LIMITS } from "../../../src/limits.js";
import { lines, Repo } from "../../support/repo.js";
import { codes, notesOf, review, short, warning } from "../../support/report.js";
import { change, sketch } from "../../support/sketch.js";

/** For each language: the file that declares a function, and a file that calls it with one argument. */
const PROGRAMS = {
  JavaScript: {
    declares: (name, more) => ({
      "store.mjs": `export function ${name}(${more ? "mode, " : ""}path) {\n  return [path, "opened"];\n}\n`,
    }),
    calls: { "sync.mjs": 'import * as store from "./store.mjs";\n\nstore.openStore("a");\n' },
  },
  TypeScript: {
    declares: (name, more) => ({
      "src/store.ts": `export function ${name}(path: string${more ? ", mode: number" : ""}) {\n  return [path, "opened"];\n}\n`,
      "src/index.ts": 'export * from "./store";\n',
    }),
    calls: { "sync.ts": 'import { openStore } from "./src";\n\nopenStore("a");\n' },
  },
  Python: {
    declares: (name, more) => ({
      "store.py": `def ${name}(path${more ? ", mode" : ""}):\n    return [path, "opened"]\n`,
    }),
    calls: { "sync.py": 'import store\n\nstore.openStore("a")\n' },
    check: "python3 -B sync.py",
  },
  Go: {
    declares: (name, more) => ({
      "store.go": `package a\n\nfunc (d *Disk) ${name}(path string${more ? ", mode int" : ""}) {\n\td.paths.add(path)\n}\n`,
    }),
    calls: { "sync.go": 'package a\n\nfunc sync(d *Disk) {\n\td.openStore("a")\n}\n' },
  },
  Rust: {
    declares: (name, more) => ({
      "src/store.rs": `pub fn ${name}(path: &str${more ? ", mode: u8" : ""}) {\n    println!("{}", path);\n}\n`,
    }),
    calls: { "src/sync.rs": 'fn sync() {\n    crate::store::openStore("a");\n}\n' },
  },
  Java: {
    declares: (name, more) => ({
      "p/Store.java": `package p;\npublic class Store {\n  public void ${name}(String path${more ? ", int mode" : ""}) {\n    System.out.println(path);\n  }\n}\n`,
    }),
    calls: {
      "q/Sync.java":
        'package q;\nimport p.Store;\nclass Sync {\n  void sync(Store store) {\n    store.openStore("a");\n  }\n}\n',
    },
  },
  C: {
    declares: (name, more) => ({
      "store.c": `int ${name}(const char *path${more ? ", int mode" : ""})\n{\n\treturn path[0] + path[1];\n}\n`,
    }),
    calls: { "sync.c": 'int main(void)\n{\n\treturn openStore("a");\n}\n' },
  },
};

/** A repository in which `main` and `topic` have each made one commit. */
function diverged(start, onBase, onHead) {
  const repo = Repo.create(start);
  const head = repo.commit("On the head", onHead);
  return { repo, head, base: repo.commitOn("main", "On the base", onBase) };
}

describe.each(Object.entries(PROGRAMS))("in %s", (_, { declares, calls, check = undefined }) => {
  const [caller] = Object.keys(calls);

  describe.each([
    ["a rename", declares("connectStore"), /renames it to `(\w+\.)?connectStore\(\)`/],
    ["a new parameter", declares("openStore", true), /changes its parameters to `\(.*mode/],
  ])("%s", (_, changed, deed) => {
    test.each(["head", "base"])("on the %s clashes with a call that the other side adds", async (side) => {
      const sides = side === "head" ? [calls, changed] : [changed, calls];
      const { repo, head, base } = diverged(declares("openStore"), ...sides);
      const report = await review(repo);
      expect(codes(report)).toEqual(["semantic-conflict"]);
      const { message, fix } = warning(report, "semantic-conflict");
      for (const part of ["openStore", `${caller}:`, short(head), short(base)])
        expect(message).toContain(part);
      expect(message).toMatch(deed);
      expect(notesOf(report, "semantic-conflict")).toHaveLength(1);

      const run = () => spawnSync("sh", ["-c", check], { cwd: repo.dir }).status;
      if (check && side === "base") expect(run()).toBe(0);
      expect(repo.shell(fix).stdout).toContain(`${caller}:`);
      if (check) expect(run()).toBe(1);
    });

    test("that leaves a call behind is a broken reference", async () => {
      const report = await change({ ...declares("openStore"), ...calls }, changed);
      expect(codes(report)).toEqual(["broken-reference"]);
      expect(notesOf(report, "broken-reference")).toEqual([expect.stringContaining(`${caller}:`)]);
    });
  });
});

describe("semantic-conflict", () => {
  const clash = async (...trees) =>
    warning(await review(diverged(...trees).repo), "semantic-conflict")?.message;
  const filler = lines(12);

  test("is found beside a conflict that git sees in the same file", async () => {
    const file = (first, last = "") => ({
      "b.js": `import * as a from "./a.js";\n${first}\n${filler}${last}`,
    });
    const declares = (name) => ({ "a.js": `export function ${name}(x) {\n  return x + 1;\n}\n` });
    const message = await clash({ ...declares("inc"), ...file("one();") }, file("two();", "a.inc(1);\n"), {
      ...declares("next"),
      ...file("three();"),
    });
    expect(message).toMatch(/^Beside its conflicts.*`inc\(\)` at `b.js:15`/);
  });

  test.each([
    ["util.js", "lib/util.js", { "b.js": 'require("./util");\n' }],
    ["app/util.py", "app/tools.py", { "app/b.py": "from . import util\n" }],
    ["util.h", "lib/tools.h", { "b.c": '#include "util.h"\n' }],
  ])("an import of %s, which the other side moves", async (from, to, importer) => {
    const moved = { [from]: null, [to]: "x;\n" };
    for (const sides of [
      [importer, moved],
      [moved, importer],
    ])
      expect(await clash({ [from]: "x;\n" }, ...sides)).toContain(`moves it to \`${to}\``);
  });

  test("a file that only changes its extension is still there", async () => {
    expect(
      await clash({ "a.js": filler }, { "b.ts": 'import "./a";\n' }, { "a.js": null, "a.ts": filler }),
    ).toBeUndefined();
  });

  test("a use of an import that the other side removes", async () => {
    const start = `import os\n${"pass\n".repeat(9)}`;
    expect(
      await clash({ "a.py": start }, { "a.py": `${start}os.sync()\n` }, { "a.py": start.slice(10) }),
    ).toContain("removes its import");
  });

  test("a function that moves, with the import that the other side's call needs", async () => {
    const helper = "export function helper(x) {\n  return x + 1;\n}\n";
    const user = (from, more = "") => ({
      "c.js": `import { helper } from "./${from}.js";\n${filler}${more}`,
    });
    const start = { "a.js": helper + filler, "b.js": filler, ...user("a") };
    const moved = { "a.js": filler, "b.js": filler + helper, ...user("b") };
    expect(await clash(start, user("a", "helper(1);\n"), moved)).toBeUndefined();
    expect(await clash(start, { "d.js": user("a")["c.js"] }, moved)).toContain("moves it to `b.js`");
  });

  test("both sides add one name to a scope", async () => {
    const go = (body) => `package a\n\nfunc retry() int {\n\treturn ${body}\n}\n`;
    expect(await clash({}, { "a.go": go(1) }, { "b.go": go(2) })).toContain("Both sides add `retry()`");
    expect(await clash({}, { "a_linux.go": go(1) }, { "a_windows.go": go(2) })).toBeUndefined();
    expect(await clash({}, { "a.go": go(1) }, { "a.go": go(1) })).toBeUndefined();
    const java = (first, last) => ({ "A.java": `class A {\n${first}${"  // more\n".repeat(9)}${last}}\n` });
    const method = (type) => `  void put(${type} x) {}\n`;
    expect(await clash(java("", ""), java(method("int"), ""), java("", method("int")))).toContain(
      "`A.put()`",
    );
    expect(await clash(java("", ""), java(method("int"), ""), java("", method("long")))).toBeUndefined();
  });
});

describe("broken-reference", () => {
  test("a local name that is renamed in all places but one", async () => {
    const report = await sketch(`
      === a.py
       def send(retries):
      -    delay = 5
      -    dial(delay)
      +    wait = 5
      +    dial(wait)
           if retries:
               sleep(delay)`);
    expect(warning(report, "broken-reference").message).toBe(
      "`delay` is still used at `a.py:5`, but this branch renames it to `wait`.",
    );
  });

  test.each([
    ["a.py", "def NAME(rows):\n    return sum(rows)\nprint(total([]))\n"],
    ["a.js", "function NAME(rows) {\n  return sum(rows);\n}\nprint(total([]));\n"],
    ["a.c", "static int NAME(int rows)\n{\n\treturn sum(rows);\n}\nint f(void)\n{\n\treturn total(1);\n}\n"],
    [
      "A.java",
      "class A {\n  int NAME(int rows) {\n    return sum(rows);\n  }\n  int f() {\n    return total(1);\n  }\n}\n",
    ],
    [
      "src/a.rs",
      "struct A;\nimpl A {\n    fn NAME(rows: u8) {\n        sum(rows);\n    }\n}\nfn f() {\n    assert!(A::total(1));\n}\n",
    ],
  ])("a call that is left behind in the declaration's own file, %s", async (path, text) => {
    const file = (name) => ({ [path]: text.replace("NAME", name) });
    expect(codes(await change(file("total"), file("added")))).toEqual(["broken-reference"]);
  });

  test.each([
    [
      "a default",
      `
      === a.py
      -def f(a):
      +def f(a, b=1):
           pass
       f(1)`,
    ],
    [
      "a spread",
      `
      === a.ts
      -function f(a) {}
      +function f(a, b) {}
       f(...pair);`,
    ],
    [
      "a last argument that JavaScript may go without",
      `
      === a.js
      -function f(a) {
      +function f(a, done) {
      +  if (done) done();
       }
       f(1);`,
    ],
    [
      "a decorator",
      `
      === a.py
       @inject
      -def f(a):
      +def f(a, store):
           pass
       f(1)`,
    ],
    [
      "an overload",
      `
      === A.java
       class A {
      -  void put(int a) { store(a); }
         void put(long a) { keep(a); }
         void f() { put(1); }
       }`,
    ],
    [
      "an inherited method",
      `
      === A.java
       class A extends Base {
      -  void close() { stop(); }
         void f() { close(); }
       }`,
    ],
    [
      "a macro",
      `
      === a.h
      -int add(int a);
      +#define add(...) add_all(__VA_ARGS__, 0)
      === b.c
       int f(void) { return add(1); }`,
    ],
    [
      "a build variant",
      `
      === a_linux.go
       package a
      -func sync() { flush() }
      === a_unix.go
       package a
       func sync() { fsync() }
       func f() { sync() }`,
    ],
    [
      "a re-export",
      `
      === a.js
      -export function helper(x) {
      -  return x + 1;
      -}
      +export { helper } from "some-library";
      === b.js
       import { helper } from "./a.js";
       helper(1);`,
    ],
    [
      "a local of the same name",
      `
      === a.js
      -export function helper() {}
       export function f(helper) {
         helper();
       }`,
    ],
    [
      "another object's method",
      `
      === a.js
       class A {
      -  close() { stop(this); }
      +  end() { stop(this); }
       }
       file.close();`,
    ],
    [
      "a global of the same name",
      `
      === a.js
      -const { URL } = require("url");
       new URL("a");`,
    ],
    [
      "a type that TypeScript itself declares",
      `
      === a.ts
      -import { type Awaited, run } from "./b.js";
      +import { run } from "./b.js";
       export let result: Awaited<ReturnType<typeof run>>;`,
    ],
  ])("%s raises no alarm", async (_, drawing) => {
    expect(codes(await sketch(drawing))).toEqual([]);
  });

  test("a search that reaches its limit says so", async () => {
    const { searchedFiles } = LIMITS;
    const user = 'import { f } from "./a.js";\n';
    LIMITS.searchedFiles = 1;
    const report = await change(
      { "a.js": "export function f() {}\nx;\n", "b.js": user, "c.js": user },
      { "a.js": "x;\n" },
    ).finally(() => Object.assign(LIMITS, { searchedFiles }));
    expect([codes(report), report.partial]).toEqual([
      ["broken-reference"],
      [expect.stringContaining("in only 1 of the files")],
    ]);
  });
});

test("a private method's new parameter breaks a call, whatever the class extends", async () => {
  const report = await sketch(`
    === Parser.java
     class Parser extends Base {
    -  private void process(String token) {
    +  private void process(String token, boolean stop) {
         tokens.add(token);
       }
       void parse() {
         process("a");
       }
     }`);
  expect(warning(report, "broken-reference").message).toContain("Parser.java:6");
});
