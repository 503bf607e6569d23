import { describe, expect, test } from "@jest/globals";
import { codes } from "../../support/report.js";
import { change } from "../../support/sketch.js";

/** For each language: a function, a local `tag` that a change takes out of it, and a true use of that. */
const FUNCTIONS = {
  ts: [(body) => `function run(a) {\n${body}\n}\n`, "const tag = 1;", "log(tag);"],
  tsx: [(body) => `function run(a) {\n${body}\n}\n`, "const tag = 1;", "log(<a b={tag} />);"],
  py: [(body) => `def run(a):\n${body.replace(/^/gm, "    ")}\n`, "tag = 1", "log(tag)"],
  rs: [(body) => `fn run(a: A) {\n${body}\n}\n`, "let tag = 1;", "assert!(a.any(|b| b > tag));"],
  java: [(body) => `class A {\nvoid run(B a) {\n${body}\n}\n}\n`, "int tag = 1;", "log(tag);"],
  c: [(body) => `void run(int a)\n{\n${body}\n}\n`, "int tag = 1;", "add_entry(a, tag);"],
};

const withoutLocal = async (extension, rest) => {
  const [around, local] = FUNCTIONS[extension];
  const path = `a.${extension}`;
  return codes(await change({ [path]: around(`${local}\n${rest}`) }, { [path]: around(rest) }));
};

describe("a local name is removed", () => {
  test.each(Object.keys(FUNCTIONS))("and a use is left, in .%s", async (extension) => {
    expect(await withoutLocal(extension, FUNCTIONS[extension][2])).toEqual(["broken-reference"]);
  });

  test.each([
    ["ts", "let b: [tag: A, other: B], c: [tag?: A], d: [...tag: A[]];"],
    ["ts", "enum E { tag, other = tag }"],
    ["ts", "log(function* tag() { yield tag; });"],
    ["ts", "{ using tag = open(); log(tag); }"],
    ["tsx", 'log(<tag:a b:tag="c" />);'],
    ["py", "match a:\n    case Point(tag=0): pass"],
    ["py", "match a:\n    case Point(x=tag) | [*tag]: log(tag)"],
    ["py", "def first[tag](b: tag): pass"],
    ["rs", "tag!(a); tag::open(a); let b: tag = a;"],
    ["rs", "assert!(a.any(|tag| tag > 1)); assert!(matches!(a, Some(tag) if tag > 1));"],
    ["rs", "log(cfg!(tag));"],
    ["java", "switch (a) { case tag: break; } tag.inner.C c;"],
    ["java", "if (a instanceof Point(int tag)) log(tag);"],
    ["c", "log(list_entry(a, item, tag));\n#ifdef tag\n#endif"],
    ["c", "{ enum { tag }; log(tag); }"],
  ])("and only a look-alike is left, in .%s: %s", async (extension, rest) => {
    expect(await withoutLocal(extension, rest)).toEqual([]);
  });
});

test.each([
  [
    "parameters become the labels of a tuple",
    "a.ts",
    "export const f = (a, done?) => {\n  done(a);\n};\n",
    "export const f = (a, ...rest: [done?: Done]) => {\n  const [done] = rest;\n  done(a);\n};\n",
  ],
  [
    "a function has the name of a label",
    "a.ts",
    "function done() {}\ntype Rest = [done: Done];\n",
    "type Rest = [done: Done];\n",
  ],
  [
    "an import becomes an alias",
    "a.ts",
    'import { Shape } from "shapes";\nlet a: Shape;\n',
    "import Shape = Shapes.Shape;\nlet a: Shape;\n",
  ],
  [
    "a type has the name of a receiver's type parameter",
    "a.go",
    "package a\n\ntype Item int\n\nfunc (l List[Item]) add(one Item) {}\n",
    "package a\n\nfunc (l List[Item]) add(one Item) {}\n",
  ],
])("nothing is broken when %s", async (_, path, before, after) => {
  expect(codes(await change({ [path]: before }, { [path]: after }))).toEqual([]);
});
