import { change } from "../support/sketch.js";

const review = (extension, before, after) =>
  change({ [`src/a.${extension}`]: `${before}\n` }, { [`src/a.${extension}`]: `${after}\n` });

const inMethod = (code) => `class A {\n  void M() {\n    ${code}\n  }\n}`;
const inFunction = (code) => `void f() {\n  ${code}\n}`;
const inRule = (code) => `a {\n  ${code}\n}`;
const inPhp = (code) => `<?php\n\n${code}`;
const within = (wrap, rows) => rows.map(([title, before, after]) => [title, wrap(before), wrap(after)]);

/** Each pair looks like formatting, but is another program or none. */
const DIFFERENT = {
  rb: [
    ["a minus that starts an argument", "foo - 1", "foo -1"],
    ["a plus that starts an argument", "x = (a + b)", "x = (a +b)"],
    ["a minus that joins a number", "x = [- 2.abs]", "x = [-2.abs]"],
    ["an ampersand that passes a block", "foo&b", "foo &b"],
    ["a space before brackets", "foo(a).b", "foo (a).b"],
    ["a space before an index", "foo[1]", "foo [1]"],
    ["a space after defined?", "defined?(a) && b", "defined? (a) && b"],
    ["braces for do", "foo a do b end", "foo a { b }"],
    ["a break after return", "def a\n  return b\nend", "def a\n  return\n  b\nend"],
    ["a break before an operator", "foo(a && b)", "foo(a\n  && b)"],
    ["a blank line in a chain", "a\n  .b", "a\n\n  .b"],
    ["two classes with nothing between", "class A; end\nclass B; end", "class A; end class B; end"],
    ["the comma of block parameters", "a.each { |b| b }", "a.each { |b,| b }"],
    ["a comma after a block argument", "foo(&b)", "foo(&b,)"],
    ["quotes around interpolation", "a = '#{b}'", 'a = "#{b}"'],
    ["quotes around a short interpolation", "a = '#@b'", 'a = "#@b"'],
    ["quotes around an escape", "a = '\\n'", 'a = "\\n"'],
    ["a space between interpolations", 'a = "#{b} #{c}"', 'a = "#{b}#{c}"'],
    ["a space in a word list", "a = %W[a#{b} c]", "a = %W[a #{b}c]"],
    ["a heredoc's indentation", "a = <<-T\n  b\nT", "a = <<-T\n    b\nT"],
    ["a blank line in a heredoc", "a = <<~T\n  b\nT", "a = <<~T\n\n  b\nT"],
    ["a space after a heredoc's end", "a = <<T\nb\nT\nc", "a = <<T\nb\nT \nc"],
    ["data after __END__", "a\n__END__\nb c", "a\n__END__\nb  c"],
    ["an indented __END__", "a\n__END__\nb", "a\n  __END__\nb"],
    ["an indented =begin", "=begin\na\n=end\nb", "  =begin\na\n=end\nb"],
    ["a wrapped magic comment", "# warn_indent: true\na", "# warn_indent:\n# true\na"],
    [
      "a method moved below private",
      "class A\n  def a\n    1\n  end\n\n  private\n\n  def b\n    2\n  end\nend",
      "class A\n  private\n\n  def b\n    2\n  end\n\n  def a\n    1\n  end\nend",
    ],
  ],
  php: [
    ["a blank line before the tag", "<?php\na();", "\n<?php\na();"],
    ["a space before the tag", "<?php\na();", " <?php\na();"],
    ["a blank line after the last tag", "<?php\na();\n?>", "<?php\na();\n?>\n"],
    ["a space between tags", "<?= $a ?> <?= $b ?>", "<?= $a ?><?= $b ?>"],
    ["indented output", "<?php a(); ?>\n<pre>\n<?php b();", "<?php a(); ?>\n  <pre>\n<?php b();"],
    ["output that looks like a comment", "# a b\n<?php a();", "# a  b\n<?php a();"],
    ["a tag that touches code", "<?php echo 1;", "<?phpecho 1;"],
    ...within(inPhp, [
      ["a heredoc's margin", "$a = <<<T\n    b\n    T;", "$a = <<<T\n    b\n  T;"],
      ["a nowdoc's indentation", "$a = <<<'T'\n b\nT;", "$a = <<<'T'\n  b\nT;"],
      ["an attribute turned comment", "#[Pure]\nfunction a() {}", "# [Pure]\nfunction a() {}"],
      ["quotes around a variable", "echo '$a';", 'echo "$a";'],
      ["quotes around an escape", "echo '\\n';", 'echo "\\n";'],
      ["a space between variables in a string", 'echo "$a $b";', 'echo "$a  $b";'],
      ["a dot that joins a number", "echo $a . 1;", "echo $a.1;"],
      ["a keyword that joins a name", "echo new \\A();", "echo new\\A();"],
      ["a break in a cast", "echo (int) $a;", "echo (\nint) $a;"],
      [
        "joined annotations",
        "/**\n * @a\n * @b\n */\nfunction a() {}",
        "/**\n * @a @b\n */\nfunction a() {}",
      ],
      ["data after __halt_compiler", "__halt_compiler();\na(1);", "__halt_compiler();\na( 1 );"],
    ]),
  ],
  cs: within(inMethod, [
    ["a verbatim string's indentation", 'F(@"a\n b");', 'F(@"a\n  b");'],
    ["a raw string's margin", 'F("""\n    a\n    """);', 'F("""\n    a\n  """);'],
    ["a space between interpolations", 'F($"{a} {b}");', 'F($"{a}{b}");'],
    ["a space in a format", 'F($"{a:0 0}");', 'F($"{a:0  0}");'],
    ["a directive after code", "F();\n#if A\nG();\n#endif", "F(); #if A\nG();\n#endif"],
    ["code after a directive", "#if A\nF();\n#endif\nG();", "#if A\nF();\n#endif G();"],
    ["a wrapped condition", "#if A && B\nF();\n#endif", "#if A &&\nB\nF();\n#endif"],
  ]),
  cpp: [
    ["a raw string's spaces", 'auto a = R"x(b " c " d)x";', 'auto a = R"x(b "  c " d)x";'],
    ["a literal's suffix", 'auto a = "b"_s;', 'auto a = "b" _s;'],
    ["a macro that loses its parameters", "#define A(b) b", "#define A (b) b"],
    ["a directive after code", "int a;\n#pragma once", "int a; #pragma once"],
    ["a comma that a macro would count", inFunction("CHECK({1, 2});"), inFunction("CHECK({1, 2,});")],
    ...within(
      (code) => `#define QUOTE(a) #a\n#define SHOW(a) puts(QUOTE(a))\n${inFunction(code)}`,
      [
        ["an argument that becomes a string", "puts(QUOTE(b+c));", "puts(QUOTE(b + c));"],
        ["an argument that is handed on to become one", "SHOW(b+c);", "SHOW(b + c);"],
      ],
    ),
  ],
  h: [
    ["a raw string that C reads as three", 'char *a = R"(b " c " d)";', 'char *a = R"(b "  c " d)";'],
    [
      "a function inside a raw string",
      'char *a = R"(\nint f(void) {\n  return 1;\n}\n)";',
      'char *a = R"(\nint f(void) {\n    return 1;\n}\n)";',
    ],
  ],
  css: [
    ["a descendant's pseudo-class", "a:hover { b: c }", "a :hover { b: c }"],
    ["a descendant's class", ".a.b { c: d }", ".a .b { c: d }"],
    ["a break that is a combinator", ".a.b { c: d }", ".a\n.b { c: d }"],
    ["a class's case", ".a { b: c }", ".A { b: c }"],
    ["an id that looks like a colour", "#ABC { b: c }", "#abc { b: c }"],
    [
      "and that becomes a function",
      "@media a and (b: 1px) { c { d: e } }",
      "@media a and(b: 1px) { c { d: e } }",
    ],
    [
      "a selector in @supports",
      "@supports selector(a:b) { c { d: e } }",
      "@supports selector(a :b) { c { d: e } }",
    ],
    ["the quotes of @charset", '@charset "utf-8";', "@charset 'utf-8';"],
    ["slashes that are no comment", "// a b\nc { d: e }", "// a\n// b\nc { d: e }"],
    ...within(inRule, [
      ["a sum in calc", "width: calc(1px + 2px);", "width: calc(1px+2px);"],
      ["a minus", "margin: 1px -2px;", "margin: 1px - 2px;"],
      ["a unit", "width: 1px;", "width: 1 px;"],
      ["a function's bracket", "color: rgb(0, 0, 0);", "color: rgb (0, 0, 0);"],
      ["a comma in an address", "background: url(a,b);", "background: url(a, b);"],
      ["a number in an address", "background: url(1.50);", "background: url(1.5);"],
      ["a custom property's text", "--a: f(1,2);", "--a: f(1, 2);"],
      ["a custom property's case", "--a: #FFF;", "--a: #fff;"],
      ["an integer", "z-index: 1;", "z-index: 1.0;"],
      ["a semicolon between declarations", "b: c;\n  d:e;", "b: c\n  d:e;"],
    ]),
  ],
};

const SAME = {
  rb: [
    ["quotes, wrapping and a last comma", "foo('a', [1,2])", 'foo(\n  "a",\n  [1, 2],\n)'],
    ["a wrapped word list", "a = %w[b c]", "a = %w[\n  b\n  c\n]"],
    ["a break after an operator", "foo(a && b)", "foo(a &&\n  b)"],
  ],
  php: within(inPhp, [["quotes, wrapping and a last comma", "f('a',[1]);", 'f(\n  "a",\n  [1,],\n);']]),
  cs: within(inMethod, [["an indented directive", "#if A\nF( 1 );\n#endif", "  #if A\nF(1);\n  #endif"]]),
  cpp: [["closing angles", "A<B<int> > a = {1};", "A<B<int>> a = {1,};"]],
  h: [["C in extern C", 'extern "C" {\nint f( int a );\n}', 'extern "C" {\nint f(int a);\n}']],
  css: [["a minified rule", "a>b,c{d:.50em;e:'f'}", 'a > b,\nc {\n  d: 0.5em;\n  e: "f";\n}']],
};

const rowsOf = (table) =>
  Object.entries(table).flatMap(([extension, rows]) => rows.map((row) => [extension, ...row]));

test.each(rowsOf(DIFFERENT))(".%s: %s is to be read", async (extension, _, before, after) => {
  expect((await review(extension, before, after)).totals.toRead).toBeGreaterThan(0);
});

test.each(rowsOf(SAME))(".%s: %s is formatting", async (extension, _, before, after) => {
  const { files, mechanical } = await review(extension, before, after);
  expect(mechanical.whitespace).toBe(files[0].additions + files[0].deletions);
});

describe("two methods that change places", () => {
  const swap = (extension, wrap, method) => {
    const [one, other] = ["first", "second"].map(method);
    return review(extension, wrap(`${one}\n\n${other}`), wrap(`${other}\n\n${one}`));
  };
  const ruby = (name) => `  def ${name}\n    ${name}_step\n    ${name}_result\n  end`;
  const braced = (start) => (name) => `  ${start} ${name}() {\n    ${name}Step();\n    ${name}End(); }`;

  test.each([
    ["rb", (code) => `class A\n  private\n\n${code}\nend`, ruby],
    ["cs", (code) => `class A {\n${code}\n}`, braced("void")],
    ["php", (code) => inPhp(`class A {\n${code}\n}`), braced("function")],
  ])("leave nothing to read in .%s", async (...sides) => {
    expect((await swap(...sides)).toRead).toEqual([]);
  });

  test.each([
    ["rb", (code) => `class A\n  memoize_next\n${code}\nend`, ruby],
    ["cs", (code) => `interface A {\n${code}\n}`, braced("void")],
    ["cpp", (code) => `class A {\n${code}\n};`, braced("virtual void")],
  ])("are to be read in .%s where their order counts", async (...sides) => {
    expect((await swap(...sides)).toRead).not.toEqual([]);
  });
});

/** Each text is edited from 1 to 2. */
test.each([
  ["h", "a class that C reads as a function", "class A {\n  int f() { return 1; }\n};", []],
  ["h", "a method defined outside its class", "inline int A::f() {\n  return 1;\n}", []],
  ["h", "a struct's methods", "struct A {\n  int f() { return 0; }\n  int g() { return 1; }\n};", []],
  ["h", "C beside C++", "class A;\nint f(void) {\n  return 1;\n}", ["function f"]],
  ["cpp", "a macro after the parameters", "class A {\n  int f() LOCKS(m) { return 1; }\n};", ["method A.f"]],
  ["cpp", "a macro before a class's name", "class EXPORT A {\n  int a = 1;\n};", ["class A"]],
  ["cpp", "a macro with a block", "BENCH(a) {\n  run(1);\n}", []],
  ["cpp", "an operator", "bool A::operator == (int b) {\n  return b > 1;\n}", ["method A.operator=="]],
  [
    "cpp",
    "a class after one that does not parse",
    "class A {\n  A()\n      :\n#if B\n        b(0),\n#endif\n        c(0) {\n  }\n};\nclass C {\n  int f() { return 1; }\n};",
    ["method C.f"],
  ],
  ["cs", "an NUnit test", "class A {\n  [TestCase(0)]\n  void B(int c) { F(1); }\n}", ["test A.B"]],
  ["php", "a test by attribute", inPhp("class A {\n  #[Test]\n  function b() { f(1); }\n}"), ["test A.b"]],
  ["php", "a test by comment", inPhp("class A {\n  /** @test */\n  function b() { f(1); }\n}"), ["test A.b"]],
  ["php", "a Pest test", inPhp("it('adds up', function () { f(1); });"), ["test adds up"]],
  ["rb", "a class with a path", "class A::B\n  def c = 1\nend", ["method A.B.c"]],
])(".%s: %s gets no wrong name", async (extension, _, before, names) => {
  const { files } = await review(extension, before, before.replace("1", "2"));
  expect(files[0].symbols.map(({ kind, name }) => `${kind} ${name}`)).toEqual(names);
});
