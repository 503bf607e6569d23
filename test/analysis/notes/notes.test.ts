import { describe, expect, test } from "@jest/globals";
import { edited, lines, Repo } from "../../support/repo.js";
import { hunksOf, kindsByHunk, notesOf, review, short } from "../../support/report.js";

function change(before, after) {
  const repo = Repo.create(before);
  repo.commit("Change", after);
  return review(repo);
}

const block = `function clamp(range, size) {\n  const start = Math.max(range.start, 0);\n  if (start < size) {\n    return { start, size };\n  }\n  return undefined;\n}\n`;
const indented = (text) => text.replace(/^(?=.)/gm, "  ");
const [one, two] = [lines(20, "one"), lines(20, "two")];

describe("moved", () => {
  test("a move between files is noted at both ends and needs no reading", async () => {
    const report = await change(
      { "a.js": `${block}\n${one}`, "b.js": two },
      { "a.js": one, "b.js": `${two}\n${block}` },
    );
    expect(notesOf(report, "moved")).toEqual([
      "Moved to `b.js:22–28`, unchanged.",
      "Moved from `a.js:1–7`, unchanged.",
    ]);
    expect(report.totals.toRead).toBe(0);
  });

  test.each([
    ["down", block + one, one + block],
    ["up", one + block, block + one],
  ])("a move %s within a file of an unknown language", async (_, before, after) => {
    expect((await change({ notes: before }, { notes: after })).totals).toMatchObject({
      additions: 7,
      toRead: 0,
    });
  });

  test("a line edited on the way is shown word by word and stays to be read", async () => {
    const report = await change(
      { "a.js": block + one, "b.js": two },
      { "a.js": one, "b.js": two + block.replace("<", "<=") },
    );
    expect(notesOf(report, "moved", "b.js")).toEqual([
      "Moved from `a.js:1–7`, with 1 line edited: `<` → `<=`.",
    ]);
    expect(hunksOf(report)).toMatchObject([
      { toRead: 1, linesToRead: { old: [[3, 3]], new: [] } },
      { toRead: 1, linesToRead: { old: [], new: [[23, 23]] } },
    ]);
  });

  test("reindenting on the way is mechanical in JavaScript, and not in Python", async () => {
    const toRead = async (a, b) =>
      (await change({ [a]: block + one, [b]: two }, { [a]: one, [b]: two + indented(block) })).totals.toRead;
    expect([await toRead("a.js", "b.js"), await toRead("a.py", "b.py")]).toEqual([0, 14]);
  });

  test("a copy is no move, and a second copy of a moved block is to be read", async () => {
    expect(
      notesOf(await change({ "a.js": block + one, "b.js": two }, { "b.js": two + block }), "moved"),
    ).toEqual([]);
    const twice = await change(
      { "a.js": block + one, "b.js": two, "c.js": one },
      { "a.js": one, "b.js": two + block, "c.js": one + block },
    );
    expect(twice.totals.toRead).toBe(7);
  });

  test("two swapped statements and a few braces do not count", async () => {
    const report = await change(
      { "a.js": `${one}lockTheAccount(account);\nwithdrawFrom(account);\n`, "b.js": `}\n}\n}\n}\n${two}` },
      { "a.js": `${one}withdrawFrom(account);\nlockTheAccount(account);\n`, "b.js": `${two}}\n}\n}\n}\n` },
    );
    expect(report.mechanical.moved).toBe(0);
  });

  test("code that is moved into a comment is to be read", async () => {
    const comment = (inside) => `/*\n${lines(9, "old")}${inside}${lines(9, "older")}*/\n`;
    expect(
      (await change({ "a.js": block + one, "b.js": comment("") }, { "a.js": one, "b.js": comment(block) }))
        .totals.toRead,
    ).toBe(14);
  });

  test("text that is moved from a string into a comment is to be read", async () => {
    const within = (open, text, close) => `${open}\n${lines(9, "old")}${text}${lines(9, "older")}${close}\n`;
    const files = (quoted, commented) => ({
      "a.js": within("f(`", quoted, "`);"),
      "b.js": within("/*", commented, "*/"),
    });
    expect((await change(files(block, ""), files("", block))).totals.toRead).toBe(14);
  });

  test("prose that becomes code is to be read", async () => {
    const report = await change(
      { "NOTES.md": block + one, "b.js": two },
      { "NOTES.md": one, "b.js": two + block },
    );
    expect(report.totals.toRead).toBe(14);
  });

  test("code taken from a vendored file is to be read", async () => {
    expect(
      (await change({ "vendor/a.js": block + one, "b.js": two }, { "vendor/a.js": one, "b.js": two + block }))
        .totals.toRead,
    ).toBe(7);
  });
});

describe("repeated", () => {
  const callers = (make) => Object.fromEntries([1, 2, 3, 4, 5].map((at) => [`f${at}.js`, `${make(at)}\n`]));
  const before = callers((at) => `show(getUser(${at}), getUser(0));`);
  const after = callers((at) => `show(loadUser(${at}), loadUser(0));`);

  test("one instance is to be read", async () => {
    const report = await change(before, after);
    expect(hunksOf(report).map(({ toRead }) => toRead)).toEqual([2, 0, 0, 0, 0]);
    expect(notesOf(report, "repeated", "f1.js")[0]).toContain(
      "(`getUser` → `loadUser`) is made on 5 lines in 5 files",
    );
  });

  test.each([
    ["another edit", "show(loadUser(4), loadUser(1));", "`0` → `1`"],
    ["a misspelling", "show(loadUsers(4), loadUsers(0));", "`getUser` → `loadUsers`"],
    ["a missed occurrence", "show(loadUser(4), getUser(0));", "only part of the line"],
    ["a space", "show(loadUser(4),  loadUser(0));", "odd one"],
  ])("a line with %s is the odd one", async (_, line, told) => {
    const report = await change(before, { ...after, "f4.js": `${line}\n` });
    expect(hunksOf(report).map(({ toRead }) => toRead)).toEqual([2, 0, 0, 2, 0]);
    expect(notesOf(report, "repeated", "f4.js")).toEqual([expect.stringContaining(told)]);
  });

  test.each([
    ["load(N) and allowed(N)", "await load(N) and allowed(N)", "load(N) and await allowed(N)"],
    ["send(wrap(N))", "send(wrap(N), context)", "send(wrap(N, context))"],
    ["a == N and b < 2", "a != N and b < 2", "a != N and b <= 2"],
  ])("of %s becoming %s, %s is the odd one", async (old, usual, odd) => {
    const files = (line, last = line) =>
      Object.fromEntries(
        [1, 2, 3, 4, 5, 6, 7].map((at) => [`f${at}.py`, `${(at === 7 ? last : line).replaceAll("N", at)}\n`]),
      );
    const report = await change(files(old), files(usual, odd));
    expect(hunksOf(report).map(({ toRead }) => toRead)).toEqual([2, 0, 0, 0, 0, 0, 2]);
    expect(notesOf(report, "repeated", "f7.py")).toEqual([expect.stringContaining("odd one")]);
  });

  test("a rename that also hits a string is the odd one, and one in a comment is not", async () => {
    const others = (name) => ({
      "e.js": `// Don't call ${name}, it's slow.\n`,
      "g.js": `fetch("/api/${name}");\n`,
    });
    const report = await change({ ...before, ...others("getUser") }, { ...after, ...others("loadUser") });
    expect(hunksOf(report).map(({ toRead }) => toRead)).toEqual([0, 2, 0, 0, 0, 0, 2]);
    expect(notesOf(report, "repeated", "g.js")).toEqual([expect.stringContaining("it is made in a string")]);
  });

  test.each([
    ["g.js", "fetch(`/api/NAME/${id}`);", 2],
    ["g.json", '{ "route": "/api/NAME" }', 2],
    ["g.js", "log(`user ${NAME(1)}`);", 0],
    ["g.py", 'log(f"user {NAME(1)}")', 0],
  ])("a rename in %s of %s leaves %i lines to read", async (path, line, toRead) => {
    const other = (name) => ({ [path]: `${line.replace("NAME", name)}\n` });
    const report = await change({ ...before, ...other("getUser") }, { ...after, ...other("loadUser") });
    expect(hunksOf(report, path)).toMatchObject([{ toRead }]);
  });

  test("the odd one is found below a removed line", async () => {
    const report = await change(
      { ...before, "g.js": "old();\nx = getUser(id, true);\n" },
      { ...after, "g.js": "x = loadUser(id, false);\n" },
    );
    expect(notesOf(report, "repeated", "g.js")).toEqual([expect.stringContaining("`true` → `false`")]);
  });

  test("a new value is the same edit only under the same name", async () => {
    const flags = (value) =>
      Object.fromEntries(
        [1, 2, 3, 4, 5, 6, 7].map((at) => [`f${at}.js`, `${at < 7 ? "debug" : "verify"} = ${value};\n`]),
      );
    const report = await change(flags(true), flags(false));
    expect(hunksOf(report).map(({ toRead }) => toRead)).toEqual([2, 0, 0, 0, 0, 0, 2]);
  });

  test("a line that makes two repeated edits at once needs no reading", async () => {
    const files = (get, put) => ({
      ...callers((at) => `${get}(${at});\n${put}(${at});`),
      "g.js": `${put}(${get}(0));\n`,
    });
    const report = await change(files("getUser", "putUser"), files("loadUser", "saveUser"));
    expect(hunksOf(report).map(({ toRead }) => toRead)).toEqual([4, 0, 0, 0, 0, 0]);
  });

  test("lines that outnumber a group are to be read, but are not called odd", async () => {
    const others = (call) => ({ "g.js": [1, 2, 3, 4, 5, 6].map((at) => `${call(at)}(${at});\n`).join("") });
    const report = await change(
      { ...before, ...others(() => "getUser") },
      { ...after, ...others((at) => `other${at}`) },
    );
    expect(hunksOf(report, "g.js")).toMatchObject([{ toRead: 12, notes: [] }]);
  });

  test("line references in a translation catalogue are no repeated edit", async () => {
    const catalogue = (line) => ({ "de.po": lines(9).replace(/\n/g, `\n#: main.c:${line}\n`) });
    expect(notesOf(await change(catalogue(10), catalogue(12)), "repeated")).toEqual([]);
  });

  test("an edit that could mean either of two places is to be read", async () => {
    const text = (line) => [1, 2, 3, 4, 5, 6, 7].map((at) => `${line(at)}\n`).join("");
    const before = text((at) => `a == ${at} and b == 2`);
    const after = text((at) => (at === 7 ? "a == 7 and b === 2" : `a === ${at} and b == 2`));
    expect((await change({ "a.py": before }, { "a.py": after })).totals.toRead).toBe(14);
  });

  test("two places are no pattern, and neither is indentation in Python", async () => {
    expect((await change(before, { "f1.js": after["f1.js"], "f2.js": after["f2.js"] })).totals.toRead).toBe(
      4,
    );
    expect((await change({ "a.py": indented(one) }, { "a.py": indented(indented(one)) })).totals.toRead).toBe(
      40,
    );
  });
});

describe("whitespace", () => {
  test.each([
    ["indentation", "a.js", block, indented(block)],
    ["line endings", "a.c", block, block.replaceAll("\n", "\r\n")],
    ["trailing space and blank lines in Python", "a.py", "x = 1  \ny = 2\n", "x = 1\n\n\ny = 2\n"],
    [
      "indentation after a template and a regular expression",
      "a.ts",
      `f(/\`/, \`\${\`x\`}\`);\n${block}`,
      `f(/\`/, \`\${\`x\`}\`);\n${indented(block)}`,
    ],
  ])("%s is mechanical", async (_, path, before, after) => {
    const report = await change({ [path]: before }, { [path]: after });
    expect([kindsByHunk(report), report.totals.toRead]).toEqual([[["whitespace"]], 0]);
  });

  const far = (open, middle, close) => `${open}\n${lines(9)}${middle}\n${lines(9, "more")}${close}\n`;
  test.each([
    ["Python indentation", "a.py", "if x:\n    a()\nb()\n", "if x:\n    a()\n    b()\n"],
    ["YAML indentation", "a.yml", "a:\n  b: 1\nc: 2\n", "a:\n  b: 1\n  c: 2\n"],
    ["a Makefile's tab", "Makefile", "a:\n\tb\n", "a:\n    b\n"],
    ["an unknown language", "a.xyz", "a\n", "  a\n"],
    ["Markdown's trailing spaces", "a.md", "a\nb\n", "a  \nb\n"],
    ["space within a line", "a.js", 'f("a b");\n', 'f("a  b");\n'],
    ["a joined line", "a.js", "return\nx;\n", "return x;\n"],
    ["a template literal", "a.js", far("f(`", "x", "`);"), far("f(`", "  x", "`);")],
    ["a nested template literal", "a.js", far("f(`${g(`", "x", "`)}`);"), far("f(`${g(`", "  x", "`)}`);")],
    ["a Go raw string", "a.go", far("s := `", "x", "`"), far("s := `", "x\n", "`")],
    ["a cgo preamble", "a.go", '// #include <a.h>\nimport "C"\n', '// #include <a.h>\n\nimport "C"\n'],
    ["a C# string with a hole", "a.cs", 's = $@"{f("(")}\nx\n";\n', 's = $@"{f("(")}\n  x\n";\n'],
    [
      "a template after an unclear slash",
      "a.js",
      far("if (a) /`/.test(b); f(`", "x", "`); if (a) /`/.test(b);"),
      far("if (a) /`/.test(b); f(`", "  x", "`); if (a) /`/.test(b);"),
    ],
    ["a Python docstring", "a.py", far('s = """', "x", '"""'), far('s = """', "x ", '"""')],
    [
      "a Rust string",
      "a.rs",
      far("fn f<'a>() { let s = r#\"", "x", '"#; }'),
      far("fn f<'a>() { let s = r#\"", " x", '"#; }'),
    ],
    [
      "a template after JSX text",
      "a.jsx",
      far("<p>image/* only</p>;\nf(`", "x", "`);"),
      far("<p>image/* only</p>;\nf(`", " x", "`);"),
    ],
    ["a JSX attribute", "a.jsx", "<input value='one\ntwo' />;\n", "<input value='one\n two' />;\n"],
    [
      "a Kotlin string after one with a hole",
      "a.kt",
      far('f("${g("/*")}", """', "x", '""")'),
      far('f("${g("/*")}", """', " x", '""")'),
    ],
    ["a word joined by a backslash", "a.c", "#define A foo\\\nbar\n", "#define A foo\\\n bar\n"],
    [
      "a blank line before an encoding",
      "a.py",
      "#!/bin/python\n# coding: latin-1\n",
      "#!/bin/python\n\n# coding: latin-1\n",
    ],
    [
      "a blank line after a directive",
      "a.ts",
      "// eslint-disable-next-line\nf();\n",
      "// eslint-disable-next-line\n\nf();\n",
    ],
    [
      "space in a file with an overlong line",
      "a.js",
      `f("${"x".repeat(5000)}");\na();\n`,
      `f("${"x".repeat(5000)}");\n a();\n`,
    ],
    ["space after a backslash", "a.c", "#define A \\\n  1\n", "#define A \\ \n  1\n"],
    ["a blank line after a backslash", "a.c", "#define A \\\n  1\n", "#define A \\\n\n  1\n"],
    ["a carriage return after an interpreter", "a.py", "#!/usr/bin/python\n", "#!/usr/bin/python\r\n"],
  ])("%s is to be read", async (_, path, before, after) => {
    const { totals } = await change({ [path]: before }, { [path]: after });
    expect(totals.toRead).toBe(totals.additions + totals.deletions);
  });

  test("wrapping code in a condition leaves only the condition to read", async () => {
    expect(
      (await change({ "a.js": one }, { "a.js": `if (ready) {\n${indented(one)}}\n` })).totals.toRead,
    ).toBe(2);
  });
});

test("generated files count in the totals and not in the lines to read", async () => {
  const start = {
    ".gitattributes": "api/** linguist-generated\nyarn.lock -linguist-generated\n",
    ".github/threedot.yml": "generated: ['*.snap', out/, '!keep.snap']\n",
    "src/a.js": one,
  };
  const paths = ["api/x.js", "deep/a.snap", "keep.snap", "out/b/c.js", "web/package-lock.json", "yarn.lock"];
  const report = await change(start, {
    ...Object.fromEntries(paths.map((path) => [path, `${path}\n`])),
    "src/a.js": null,
    "vendor/a.js": `${one}hidden();\n`,
  });
  expect(report.files.filter(({ generated }) => !generated).map(({ path }) => path)).toEqual([
    "keep.snap",
    "vendor/a.js",
    "yarn.lock",
  ]);
  expect(report.totals).toMatchObject({ additions: 7, toRead: 3 });
});

test("a conflict marker is noted, and an underline is not", async () => {
  const markers = "<<<<<<< HEAD\na\n=======\nb\n>>>>>>> topic\n";
  const report = await change(
    {},
    { "a.js": `x\n${markers}`, "b.md": "Heading\n=======\n", "c.rst": "Heading\n<<<<<<<\n", "d.md": markers },
  );
  expect(kindsByHunk(report)).toEqual([["conflict-marker"], [], [], ["conflict-marker"]]);
  expect(notesOf(report, "conflict-marker", "a.js")[0]).toContain("line 2");
});

test("base-changed names the function and the commit, through a rename, and only there", async () => {
  const source = ["first", "second"]
    .map((name) => `function ${name}() {\n${indented(lines(30, name))}}\n`)
    .join("\n");
  const repo = Repo.create({ "a.js": source });
  repo.commit("Mine", { "a.js": edited(source, { 3: "  mine();", 60: "  alone();" }) });
  const theirs = repo.commitOn("main", "Theirs", { "a.js": edited(source, { 28: "  theirs();" }) });
  repo.commitOn("main", "Rename", { "a.js": null, "b.js": edited(source, { 28: "  theirs();" }) });
  const report = await review(repo);
  expect(kindsByHunk(report)).toEqual([["base-changed"], []]);
  expect(notesOf(report, "base-changed")).toEqual([`\`main\` also changed \`first()\` in ${short(theirs)}.`]);
});

test("a line past the length limit is counted, to be read, and said not to have been compared", async () => {
  const long = (word) => `${`${word} + `.repeat(500_000)}end\n`;
  const report = await change({ "a.js": long("a") }, { "a.js": long("b") });
  expect([report.totals.toRead, report.partial]).toEqual([
    2,
    [expect.stringContaining("not compared word by word")],
  ]);
});
