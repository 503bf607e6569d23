import { describe, expect, test } from "@jest/globals";
import { lines } from "../../support/repo.js";
import { expectNoFold, notesOf } from "../../support/report.js";
import { change, sketch } from "../../support/sketch.js";

const PROGRAMS = {
  JavaScript: (name) => ({
    "store.js": `export function ${name}(id) {\n  return users.get(id);\n}\n`,
    "a.js": `import { ${name} } from "./store.js";\n\nshow(${name}(1));\n`,
    "b.js": `const store = require("./store");\n\nshow(store.${name}(2));\n`,
  }),
  TypeScript: (name) => ({
    "store.ts": `export class Store {\n  ${name}(id) {\n    return users.get(id);\n  }\n  first() {\n    return this.${name}(0);\n  }\n}\n`,
    "a.ts": `import { Store } from "./store";\n\nconst show = (store: Store) => store.${name}(1);\n`,
  }),
  Python: (name) => ({
    "app/store.py": `def ${name}(id):\n    return users.get(id)\n`,
    "app/a.py": `from .store import ${name}\n\nshow(${name}(1))\n`,
    "b.py": `from app import store\n\nshow(store.${name}(2))\n`,
  }),
  Go: (name) => ({
    "store.go": `package a\n\nfunc (s *Store) ${name}(id int) User {\n\treturn s.users[id]\n}\n`,
    "a.go": `package a\n\nfunc show(s *Store) {\n\tprint(s.${name}(1))\n}\n`,
  }),
  Rust: (name) => ({
    "src/store.rs": `pub fn ${name}(id: u8) -> User {\n    USERS.get(id)\n}\n`,
    "src/a.rs": `use crate::store::${name};\n\nfn a() {\n    show(${name}(1));\n    show(crate::store::${name}(2));\n}\n`,
  }),
  Java: (name) => ({
    "p/Store.java": `package p;\nclass Store {\n  User ${name}(int id) {\n    return users.get(id);\n  }\n  User first() {\n    return ${name}(0);\n  }\n}\n`,
    "p/A.java": `package p;\nclass A {\n  Store store;\n  void a() {\n    show(store.${name}(1));\n  }\n}\n`,
  }),
  C: (name) => ({
    "store.c": `int ${name}(int id)\n{\n\treturn users[id];\n}\n`,
    "a.c": `void a(void)\n{\n\tshow(${name}(1));\n}\n`,
  }),
};

describe.each(Object.entries(PROGRAMS))("a rename in %s", (_, program) => {
  const [before, after] = [program("getUser"), program("loadUser")];

  test("leaves only the declaration to read", async () => {
    const report = await change(before, after);
    expect(report.toRead).toEqual([
      expect.stringMatching(/getUser\(.*id/),
      expect.stringMatching(/loadUser\(.*id/),
    ]);
    expect(notesOf(report, "repeated")).toContainEqual(
      expect.stringContaining("Renames `getUser` → `loadUser`"),
    );
  });

  test("is not proved while a file that the change does not touch has the old name", async () => {
    const [path, text] = Object.entries(before)[1];
    const report = await change({ ...before, [path.replace(/\w+\./, "left.")]: text }, after);
    expectNoFold(report, "repeated");
  });
});

test("a use that gets another name is the odd one out", async () => {
  const report = await sketch(`
    === a.py
     def f(limit):
    -    size = count()
    -    log(size)
    -    check(size)
    -    send(size)
    +    total = count()
    +    log(total)
    +    check(total)
    +    send(limit)`);
  expect(report.toRead).toEqual(["-size = count()", "-send(size)", "+total = count()", "+send(limit)"]);
  expect(notesOf(report, "repeated")[0]).toBe(
    "Line 5 is the odd one out of a repeated edit (`size` → `total`): it has `limit`.",
  );
});

test("the same argument for a new parameter is read once, and another argument is odd", async () => {
  const report = await sketch(`
    === a.py
    -def send(text):
    +def send(channel, text):
         post(text)
    -send("a")
    -send("b")
    -send("c")
    -send("d")
    +send(PRIVATE, "a")
    +send(
    +    PRIVATE, "b",
    +)
    +send(PRIVATE, "c")
    +send(PUBLIC, "d")`);
  expect(report.toRead.filter((line) => line[0] === "+")).toEqual([
    "+def send(channel, text):",
    '+send(PRIVATE, "a")',
    '+send(PUBLIC, "d")',
  ]);
  expect(notesOf(report, "repeated")[0]).toContain(
    "odd one out of a repeated edit (`send()` is now given `PRIVATE`): it passes `PUBLIC`",
  );
});

test("the path of a moved module is read once, and a path to another module always", async () => {
  const users = (path, last = path) =>
    Object.fromEntries(
      [path, path, path, last].map((from, at) => [`f${at}.js`, `import { a } from "${from}";\na(${at});\n`]),
    );
  const report = await change(
    { ...users("./util.js"), "util.js": lines(9) },
    { ...users("./lib/util.js", "./lib/other.js"), "util.js": null, "lib/util.js": lines(9) },
  );
  expect(report.files.filter(({ hunks }) => hunks[0]?.toRead).map(({ path }) => path)).toEqual([
    "f0.js",
    "f3.js",
  ]);
});

describe("edits that are only alike", () => {
  const thrice = (path, line) => ({
    [path]: [1, 2, 3].map((at) => `${line.replaceAll("N", at)}\n`).join(""),
  });

  test.each([
    ["ci.yml", "toolN: 1.2.3", "toolN: 1.2.4", "`1.2.3` → `1.2.4`"],
    ["a.js", 'pin("toolN", "1.2.3");', 'pin("toolN", "1.2.4");', "`1.2.3` → `1.2.4`"],
    ["a.py", "load(N, safe)", "load(\n    N,\n    fast,\n)", "`safe` → `fast`"],
  ])("in %s are all to be read, and named once", async (path, old, current, edit) => {
    const report = await change(thrice(path, old), thrice(path, current));
    expect(report.totals.toRead).toBe(report.totals.additions + report.totals.deletions);
    expect(notesOf(report, "repeated")).toEqual([
      expect.stringContaining(`One edit (${edit}) is made on 3 lines.`),
    ]);
  });

  test("have no odd one out", async () => {
    const report = await change(
      { "a.js": "f(1, a);\nf(2, a);\nf(3, a);\nf(4, a);\n" },
      { "a.js": "f(1, b);\nf(2, b);\nf(3, b);\nf(4, c);\n" },
    );
    expect(notesOf(report, "repeated").join()).not.toContain("odd");
  });

  test("do not include a catalogue's line references", async () => {
    const catalogue = (line) => ({ "de.po": lines(9).replace(/\n/g, `\n#: main.c:${line}\n`) });
    expect(notesOf(await change(catalogue(10), catalogue(12)), "repeated")).toEqual([]);
  });
});

test("a local rename claims nothing beyond its scope", async () => {
  const file = (name) => ({
    "a.js": `function sum(rows) {\n  let ${name} = 0;\n  ${name} += rows.a;\n  ${name} += rows.b;\n  return ${name};\n}\n`,
  });
  const report = await change({ ...file("total"), "b.js": "export const total = 1;\n" }, file("amount"));
  expect(notesOf(report, "repeated")[0]).toMatch(/no use left in its scope\.$/);
});
