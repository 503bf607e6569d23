import { notesOf } from "../../support/report.js";
import { change } from "../../support/sketch.js";

/** A change of `from` to `to` throughout `files`, beside files that it does not touch. */
function replace(files, from, to, untouched = {}) {
  const after = Object.entries(files).map(([path, text]) => [path, text.replaceAll(from, to)]);
  return change({ ...files, ...untouched }, Object.fromEntries(after));
}

const SCRIPT = { "tax.js": "export function addTax(n) {\n  return n * 2;\n}\n\nshow(addTax(1));\n" };
const PYTHON = (head) => ({ "a.py": `${head}\n    return 1\n\n\nshow(fetch_rows())\n` });

describe("a rename", () => {
  test.each([
    ["a component", { "A.vue": "<b>{{ addTax(3) }}</b>\n" }, "A.vue:1"],
    ["a settings file", { "jobs.yml": "run: tax.addTax\n" }, "jobs.yml:1"],
    ["a template, in another case", { "a.html": "<add-tax></add-tax>\n" }, "a.html:1"],
    ["an inline template", { "b.js": "render('<a onclick=\"addTax(1)\">');\n" }, "b.js:1"],
    ["another language", { "b.rb": "js.addTax(1)\n" }, "b.rb:1"],
    ["a type in a comment", { "b.js": "/** @type {typeof addTax} */\nlet f;\n" }, "b.js:1"],
  ])("is not folded while %s has the old name", async (_, untouched, place) => {
    const report = await replace(SCRIPT, "addTax", "withTax", untouched);
    expect(report.mechanical.repeated).toBe(0);
    expect(notesOf(report, "repeated").join()).toContain(`still written at \`${place}\``);
  });

  test("is folded although prose and another file's own variable have the old name", async () => {
    const report = await replace(SCRIPT, "addTax", "withTax", {
      "CHANGELOG.md": "Adds `addTax`.\n",
      "b.js":
        '// Unlike addTax, this rounds.\nlog("could not run addTax today");\nconst f = (addTax) => addTax;\n',
    });
    expect(report.mechanical.repeated).toBe(2);
  });

  test.each([
    [
      "a command named after its function",
      PYTHON("@cli.command()\ndef fetch_rows():"),
      "fetch_rows",
      "get_rows",
    ],
    ["a function that becomes private", PYTHON("def fetch_rows():"), "fetch_rows", "_fetch_rows"],
    ["a setting", { "settings.py": "CACHE_AGE = 5\nshow()\nLONG = CACHE_AGE * 2\n" }, "CACHE_AGE", "AGE"],
    [
      "a function whose name is put together",
      { ...PYTHON("def fetch_rows():"), "b.py": 'import a\ngetattr(a, "fetch_" + what)()\n' },
      "fetch_rows",
      "get_rows",
    ],
    ["a model", { "a.py": "class Sale(db.Model):\n    pass\n\n\nshow(Sale())\n" }, "Sale", "Deal"],
    [
      "a field that is serialised",
      { "A.java": "class A {\n  private int zip;\n\n  int code() {\n    return zip;\n  }\n}\n" },
      "zip",
      "postcode",
    ],
    [
      "a method that an interface asks for",
      {
        "a.go":
          'package a\n\nfunc (k Kind) String() string {\n\treturn "k"\n}\n\nfunc show(k Kind) {\n\tprint(k.String())\n}\n',
      },
      "String",
      "Label",
    ],
    [
      "a method of a subclass",
      { "a.js": "class A extends Stream {\n  drain() {}\n\n  stop() {\n    this.drain();\n  }\n}\n" },
      "drain",
      "empty",
    ],
    [
      "a fixture's parameter",
      { "test_a.py": "def test_a(user):\n    log()\n    check(user)\n" },
      "user",
      "admin",
    ],
    [
      "a route's parameter",
      { "a.py": '@app.get("/")\ndef find(q):\n    log()\n    return look(q)\n' },
      "q",
      "term",
    ],
  ])("of %s is not folded", async (_, files, from, to) => {
    expect((await replace(files, from, to)).mechanical.repeated).toBe(0);
  });

  test("of a parameter is folded only if no call has its old keyword", async () => {
    const files = { "a.py": "def wait(secs=1):\n    log()\n    sleep(secs)\n" };
    const folded = async (call) =>
      (await replace(files, "secs", "delay", { "b.py": `from a import wait\n${call}\n` })).mechanical
        .repeated;
    expect([await folded("wait(secs=2)"), await folded("secs = 2\nwait(secs)")]).toEqual([0, 2]);
  });

  test("of a local is not folded if a header's macro uses it", async () => {
    const files = { "a.c": "int f(void)\n{\n\tint rc = 0;\n\tTRY(g());\n\treturn rc;\n}\n" };
    const report = await replace(files, "rc", "status", { "a.h": "#define TRY(x) rc = (x)\n" });
    expect(report.mechanical.repeated).toBe(0);
  });

  test("that also changes the body is not folded", async () => {
    const after = SCRIPT["tax.js"].replaceAll("addTax", "taxOf").replace("n * 2", "n / 5");
    expect((await change(SCRIPT, { "tax.js": after })).mechanical.repeated).toBe(0);
  });
});

describe("a new argument", () => {
  const calls = (argument, more = "") =>
    `function send(text${argument && ", to"}) {}\n` +
    ["a", "b"].map((name) => `function ${name}(key) {\n  send("${name}"${argument});\n}\n`).join("") +
    more;

  test.each([
    ["is a constant", ", ALL", "", 2],
    ["may be another thing in each caller", ", key", "", 0],
    ["is not given where the function is a callback", ", ALL", "texts.forEach(send);\n", 0],
    ["is missing from a call", ", ALL", 'send("c");\n', 0],
  ])("that %s", async (_, argument, more, folded) => {
    const report = await change({ "a.js": calls("", more) }, { "a.js": calls(argument, more) });
    expect(report.mechanical.repeated).toBe(folded);
  });
});

describe("a function that moves to another file", () => {
  const moved = "def nightly(day):\n    rows = load(day)\n    return summarise(rows)\n";
  const move = (untouched, user = "from app.MODULE import nightly\n") =>
    change(
      {
        "app/jobs.py": `A = 1\n${moved}`,
        "app/cron.py": "B = 2\n",
        "b.py": user.replace("MODULE", "jobs"),
        ...untouched,
      },
      { "app/jobs.py": "A = 1\n", "app/cron.py": `B = 2\n${moved}`, "b.py": user.replace("MODULE", "cron") },
    );

  test("is folded if its users follow", async () => {
    expect((await move({})).toRead).not.toContain("+def nightly(day):");
  });

  test("has its first line read if its old file still lists it", async () => {
    const all = '__all__ = ["nightly"]\n';
    const report = await change(
      { "jobs.py": all + moved, "cron.py": "B = 2\n", "b.py": "from jobs import nightly\n" },
      { "jobs.py": all, "cron.py": `B = 2\n${moved}`, "b.py": "from cron import nightly\n" },
    );
    expect(notesOf(report, "moved").join()).toContain("old module at `jobs.py:1`");
  });

  test.each([
    ["an entry point has its old module", { "setup.cfg": "night = app.jobs:nightly\n" }, undefined],
    ["a test patches it at its old place", { "c.py": 'patch("app.jobs.nightly")\n' }, undefined],
    ["only its old file is shipped", { Dockerfile: "COPY app/jobs.py .\n" }, undefined],
    ["no code uses it", {}, "C = 3\n"],
  ])("has its first line read if %s", async (_, untouched, user) => {
    expect((await move(untouched, user)).toRead).toContain("+def nightly(day):");
  });
});

test.each([
  ["COPY src/clock.js .", 0],
  ["COPY src/time/clock.js .", 2],
])("the imports of a moved file, beside `%s`", async (line, folded) => {
  const users = (path) => ({ "src/a.js": `import "${path}";\n`, "src/b.js": `import "${path}";\nb();\n` });
  const clock = "export const now = () => Date.now();\n";
  const report = await change(
    { ...users("./clock.js"), "src/clock.js": clock, Dockerfile: `${line}\n` },
    { ...users("./time/clock.js"), "src/clock.js": null, "src/time/clock.js": clock },
  );
  expect(report.mechanical.repeated).toBe(folded);
});

test.each([
  ["// scanner[weak-hash]", false],
  ["// vet: off", false],
  ["// cover ignore next", false],
  ["// @audit-ok as the input is ours,\n// and is short", false],
  ["// Hash the input.", true],
  ["// TODO: use another hash", true],
])("a call that is wrapped below `%s` is formatting: %s", async (comment, isFolded) => {
  const file = (call) => ({ "a.js": `${comment}\n${call};\n` });
  const report = await change(file("hash(input, md5)"), file("hash(\n  input,\n  md5\n)"));
  expect(report.totals.toRead === 0).toBe(isFolded);
});

test("a tag that is wrapped into the line above is to be read", async () => {
  const file = (gap) => ({ "a.js": `/**\n * Opens it.${gap}@deprecated\n */\nfunction open() {}\n` });
  expect((await change(file("\n * "), file(" "))).totals.toRead).toBeGreaterThan(0);
});

test("spaces inside a macro's argument count, and those between its arguments do not", async () => {
  const toRead = async (after) =>
    (await change({ "a.c": "char *v = NAME(1,a-b);\n" }, { "a.c": `char *v = NAME(${after});\n` })).totals
      .toRead;
  expect([await toRead("1,a - b"), await toRead("1, a-b")]).toEqual([2, 0]);
});

test("a C# namespace that loses its braces leaves only its own lines to read", async () => {
  const types = ["Cart", "Till"]
    .map(
      (name) =>
        `public class ${name}\n{\n    public int Total(int n)\n    {\n        if (n > 0)\n        {\n            return n;\n        }\n\n        return 0;\n    }\n\n    public void Clear()\n    {\n        Reset();\n    }\n}\n`,
    )
    .join("\n");
  const report = await change(
    { "A.cs": `using System;\n\nnamespace Shop\n{\n${types.replace(/^(?=.)/gm, "    ")}}\n` },
    { "A.cs": `using System;\n\nnamespace Shop;\n\n${types}` },
  );
  expect(report.toRead.filter((line) => !/^-[{}]$/.test(line))).toEqual([
    "-namespace Shop",
    "+namespace Shop;",
  ]);
  expect(report.totals.toRead).toBeLessThanOrEqual(4);
});
