import { describe, expect, test } from "@jest/globals";
import { lines } from "../../support/repo.js";
import { afterRules, kindsByHunk } from "../../support/report.js";
import { change, sketch } from "../../support/sketch.js";

const block = `function clamp(range, size) {\n  const start = Math.max(range.start, 0);\n  if (start < size) {\n    return { start, size };\n  }\n  return undefined;\n}\n`;
const indented = (text) => text.replace(/^(?=.)/gm, "  ");

describe("formatting", () => {
  test.each([
    ["indentation", "a.js", block, indented(block)],
    ["line endings", "a.js", block, block.replaceAll("\n", "\r\n")],
    ["trailing space and blank lines in Python", "a.py", "x = 1  \ny = 2\n", "x = 1\n\n\ny = 2\n"],
    [
      "indentation after a template and a regular expression",
      "a.ts",
      `f(/\`/, \`\${\`x\`}\`);\n${block}`,
      `f(/\`/, \`\${\`x\`}\`);\n${indented(block)}`,
    ],
    ["wrapping, with its comma", "a.js", "f(one, two);\n", "f(\n  one,\n  two,\n);\n"],
    [
      "quotes, brackets and a semicolon",
      "a.js",
      "const f = x => ('it\\'s')\n",
      'const f = (x) => "it\'s";\n',
    ],
    ["a rewrapped comment", "a.go", "package a\n// one two\n// three\n", "package a\n// one\n// two three\n"],
    ["Java's imports in another order", "A.java", "import b.B;\nimport a.A;\n", "import a.A;\nimport b.B;\n"],
    [
      "a Rust arm with braces",
      "a.rs",
      "fn f() { match a { A => b(), } }\n",
      "fn f() { match a { A => { b() } } }\n",
    ],
  ])("%s is mechanical", async (_, path, before, after) => {
    const report = await change({ [path]: before }, { [path]: after });
    expect([kindsByHunk(report), report.totals.toRead]).toEqual([[["whitespace"]], 0]);
  });

  const far = (open, middle, close) => `${open}\n${lines(9)}${middle}\n${lines(9, "more")}${close}\n`;
  test.each([
    ["Python's imports in another order", "a.py", "import b\nimport a\n", "import a\nimport b\n"],
    [
      "a function that does not parse",
      "a.js",
      "function f() {\n  a( 1 +);\n}\n",
      "function f() {\n  a(1 +);\n}\n",
    ],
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
    ["space after a backslash", "a.c", "#define A \\\n  1\n", "#define A \\ \n  1\n"],
    ["a blank line after a backslash", "a.c", "#define A \\\n  1\n", "#define A \\\n\n  1\n"],
    ["a carriage return after an interpreter", "a.py", "#!/usr/bin/python\n", "#!/usr/bin/python\r\n"],
  ])("%s is to be read", async (_, path, before, after) => {
    const { totals } = afterRules(await change({ [path]: before }, { [path]: after }), "formatting");
    expect(totals.toRead).toBe(totals.additions + totals.deletions);
  });

  test("Python indentation is a move into the block, whose line is to be read", async () => {
    const report = await change({ "a.py": "if x:\n    a()\nb()\n" }, { "a.py": "if x:\n    a()\n    b()\n" });
    expect([report.toRead, report.mechanical.whitespace, kindsByHunk(report)]).toEqual([
      ["+b()"],
      0,
      [["reordered"]],
    ]);
  });
});

test("a real edit among reformatted lines is all that is left to read", async () => {
  const report = await sketch(`
    === a.py
    -first( 'a' )
    -second( 'b', 1 )
    -third( 'c' )
    +first("a")
    +second("b", 2)
    +third("c")`);
  expect(report.toRead).toEqual(["-second( 'b', 1 )", '+second("b", 2)']);
});

test("a method that parses is trusted beside one that does not", async () => {
  const report = await sketch(`
    === A.java
     class A {
       void broken() {
    -    call( 1 + );
    +    call(1 + );
       }
       void sound() {
    -    call( 2 );
    +    call(2);
       }
     }`);
  expect(report.toRead).toEqual(["-call( 1 + );", "+call(1 + );"]);
});
