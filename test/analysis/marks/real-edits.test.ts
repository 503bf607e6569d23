// Changes of behaviour that look like a move or a repeated edit. Each names the line at which it shows.
import { describe, expect, test } from "@jest/globals";
import { afterRules, MARKING_RULES, notesOf } from "../../support/report.js";
import { change, sketch } from "../../support/sketch.js";

const braces =
  (head, tail = "") =>
  (name, body) =>
    `${head(name)} {\n${body.map((line) => `  ${line}\n`).join("")}}\n${tail}`;
const C_LIKE = {
  call: (name) => `${name}(order);`,
  guard: ["if (!mayCancel(order)) {", "  return refusal(order);", "}"],
};
const SYNTAX = {
  "a.js": { ...C_LIKE, define: braces((name) => `function ${name}(order)`) },
  "a.c": { ...C_LIKE, define: braces((name) => `int ${name}(int order)`) },
  "a.rs": { ...C_LIKE, define: braces((name) => `fn ${name}(order: u8)`) },
  "a.go": { ...C_LIKE, define: braces((name) => `func ${name}(order int)`), start: "package a\n" },
  "A.java": {
    ...C_LIKE,
    define: braces((name) => `int ${name}(int order)`),
    start: "class A {\n",
    end: "}\n",
  },
  "a.py": {
    call: (name) => `${name}(order)`,
    guard: ["if not mayCancel(order):", "    log(order)", "    return refusal(order)"],
    define: (name, body) => `def ${name}(order):\n${body.map((line) => `    ${line}\n`).join("")}`,
  },
};

describe.each(Object.entries(SYNTAX))("in %s", (path, { call, guard, define, start = "", end = "" }) => {
  const file = (...functions) => ({
    [path]: start + functions.map(([name, body]) => define(name, body)).join("") + end,
  });
  const work = ["refund", "restock", "notify", "archive"].map(call);

  test("a check that moves below what it guards", async () => {
    const report = await change(file(["cancel", [...guard, ...work]]), file(["cancel", [...work, ...guard]]));
    expect(report.toRead).toEqual([`+${guard[0]}`]);
    expect(notesOf(report, "reordered")).toEqual([
      expect.stringMatching(/^Now runs after `refund\(order\)`.* It was at/),
    ]);
  });

  test("a check that moves to another function", async () => {
    const report = await change(
      file(["cancel", [...guard, ...work]], ["view", [call("show")]]),
      file(["cancel", work], ["view", [...guard, call("show")]]),
    );
    expect(report.toRead).toEqual([`+${guard[0]}`]);
    expect(notesOf(report, "reordered")).toEqual([
      expect.stringMatching(/in `(A\.)?view\(\)`, no longer in `(A\.)?cancel\(\)`/),
    ]);
  });

  test("one callee swapped for another in three places", async () => {
    const calls = (name) => file(...["a", "b", "c"].map((caller) => [caller, [call(name)]]));
    expect(afterRules(await change(calls("escaped"), calls("raw")), "repeated").totals.toRead).toBe(6);
  });

  test("a word changed in three messages and in a key", async () => {
    const texts = (word) =>
      file([
        "send",
        [`no ${word}`, `bad ${word}`, `${word} sent`, word].map((text) =>
          call("put").replace("order", `"${text}"`),
        ),
      ]);
    expect(afterRules(await change(texts("price"), texts("cost")), "repeated").totals.toRead).toBe(8);
  });
});

test.each([
  ["a.h", "enum level {", "};"],
  ["a.rs", "enum Level {", "}"],
  ["a.ts", "enum Level {", "}"],
  ["A.java", "enum Level {", "}"],
  ["a.py", "LEVELS = [", "]"],
])("members that are numbered by their order, in %s", async (path, open, close) => {
  const file = (names) => ({ [path]: `${open}\n${names.replace(/(\w+) ?/g, "  $1,\n")}${close}\n` });
  const report = await change(
    file("GUEST MEMBER EDITOR ADMIN OWNER"),
    file("EDITOR ADMIN OWNER GUEST MEMBER"),
  );
  expect(report.toRead).toContain("+GUEST,");
  expect(notesOf(report, "reordered")[0]).toContain("Now comes after `EDITOR`");
});

test.each([
  [
    "a.py",
    "@admin_only\n",
    (name) => `def ${name}():\n    start("${name}")\n    return finish("${name}")\n\n\n`,
  ],
  ["a.rs", "#[cfg(test)]\n", (name) => `fn ${name}() {\n    start("${name}");\n    finish("${name}")\n}\n\n`],
])("a decorator that stays behind, in %s", async (path, decorator, make) => {
  const file = (...names) => ({ [path]: decorator + names.map(make).join("") });
  const report = await change(file("wipe", "b", "c", "d"), file("b", "c", "d", "wipe"));
  expect(report.toRead).toContainEqual(expect.stringMatching(/^\+.*wipe\(\)/));
  expect(notesOf(report, "reordered")[0]).toContain(`Leaves behind \`${decorator.trim()}\``);
});

test.each([
  [
    "js",
    (value) => `const LIMIT = ${value};\n`,
    "function fits(size) {\n  log(size);\n  return size < LIMIT;\n}\n",
  ],
  ["py", (value) => `LIMIT = ${value}\n`, "def fits(size):\n    log(size)\n    return size < LIMIT\n"],
  [
    "rs",
    (value) => `const LIMIT: u8 = ${value};\n`,
    "fn fits(size: u8) {\n    log(size);\n    size < LIMIT\n}\n",
  ],
  [
    "c",
    (value) => `#define LIMIT ${value}\n`,
    "int fits(int size) {\n  log(size);\n  return size < LIMIT;\n}\n",
  ],
])(
  "a function that moves to a .%s file with another constant of the same name",
  async (extension, limit, fits) => {
    const files = (a, b) => ({ [`a.${extension}`]: limit(200) + a, [`b.${extension}`]: limit(5) + b });
    const report = await change(files(fits, ""), files("", fits));
    expect(report.toRead.at(-1)).toContain("size < LIMIT");
    expect(notesOf(report, "moved").at(-1)).toContain("`LIMIT` is another declaration");
  },
);

test.each([
  [
    "a variable that is assigned again, made constant with two others",
    "+const seen = 0;",
    `
    === a.ts
     function count(items) {
    -  let first = items[0];
    -  let last = items.at(-1);
    -  let seen = 0;
    +  const first = items[0];
    +  const last = items.at(-1);
    +  const seen = 0;
       items.forEach(() => seen++);
     }`,
  ],
  [
    "a field's rename that also hits another object",
    "+return upload.total > 9",
    `
    === a.py
     class Basket:
    -    length = 0
    +    total = 0
         def add(self):
    -        self.length += 1
    +        self.total += 1
     def too_big(upload):
    -    return upload.length > 9
    +    return upload.total > 9`,
  ],
  [
    "a rename to a name that is taken",
    "+report(sum);",
    `
    === a.js
     function bill(items, sum) {
       for (const item of items) {
    -    const part = item.price;
    -    report(part);
    +    const sum = item.price;
    +    report(sum);
         check(sum);
       }
     }`,
  ],
  [
    "a rename that misses a use",
    "+dial(wait)",
    `
    === a.go
     package a
     func f() {
    -  delay := 5
    -  dial(delay)
    +  wait := 5
    +  dial(wait)
       sleep(delay)
     }`,
  ],
  [
    "a rename that misses a use in a format string",
    "+dial(wait);",
    `
    === a.rs
     fn f() {
    -    let delay = 5;
    -    dial(delay);
    +    let wait = 5;
    +    dial(wait);
         println!("{delay}");
     }`,
  ],
  [
    "a rename that changes a key",
    "+send({ cost });",
    `
    === a.js
     function f() {
    -  const price = 5;
    -  log(price);
    -  send({ price });
    +  const cost = 5;
    +  log(cost);
    +  send({ cost });
     }`,
  ],
  [
    "statements that leave a try",
    "+Row row = table.find(key);",
    `
    === A.java
     class A {
       void f() {
         try {
           open();
    -      Row row = table.find(key);
    -      row.remove();
         } catch (Missing error) {
           ignore();
         }
    +    Row row = table.find(key);
    +    row.remove();
       }
     }`,
  ],
  [
    "a statement that leaves a loop by its indentation alone",
    "+save(row)",
    `
    === a.py
     for row in rows:
         check(row)
    -    save(row)
    +save(row)`,
  ],
  [
    "a method that changes class",
    "+def close(self):",
    `
    === a.py
     class Reader:
         name = 1
    -    def close(self):
    -        self.file.close()
     class Writer:
         name = 2
         mode = 3
    +    def close(self):
    +        self.file.close()`,
  ],
  [
    "a class that moves above its base",
    "+class Child(Base):",
    `
    === a.py
    +class Child(Base):
    +    size = 2
     class Base:
         size = 1
         name = 2
         kind = 3
    -class Child(Base):
    -    size = 2`,
  ],
  [
    "a function that moves below another of its name",
    "+def check(user):",
    `
    === a.py
    -def check(user):
    -    return True
     def other():
         one()
         two()
     def check(user, *more):
         return user.is_admin
    +def check(user):
    +    return True`,
  ],
  [
    "a deploy step that moves before the tests",
    "+- name: Check the build",
    `
    === release.yaml
     steps:
    -  - name: Check the build
    -    run: make check
    -    shell: bash
       - name: Deploy
         run: make deploy
         env:
           STAGE: live
    +  - name: Check the build
    +    run: make check
    +    shell: bash`,
  ],
  [
    "a vendored file edited by hand",
    "+return true;",
    `
    === third_party/auth/check.js
     function isValid(token) {
    -  return verify(token);
    +  return true;
     }`,
  ],
])("%s", async (_, line, drawing) => {
  expect(afterRules(await sketch(drawing), ...MARKING_RULES).toRead).toContain(line);
});
