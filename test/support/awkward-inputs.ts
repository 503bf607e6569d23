const times = (count, make) => Array.from({ length: count }, (_, at) => make(at));
const each = (count, make) => times(count, make).join("");

/** The same order every time: 7,919 is a prime that divides none of the sizes. */
const shuffled = (items) => items.map((_, at) => items[(at * 7919) % items.length]);

/** One file, before and after. `make` is told which. */
const edit = (path, make) => [{ [path]: make(false) }, { [path]: make(true) }];
const reorder = (path, items, open = "", close = "") =>
  edit(path, (after) => open + (after ? shuffled(items) : items).join("") + close);

const jsFunction = (at, name = "handle") =>
  `export function ${name}${at}(input) {\n  const value = input.read(${at});\n  return value + 1;\n}\n`;

/** `a.js` loses what `b.js` gains. Both keep enough that git sees no renamed file. */
const move = (old, current, extension = "js") => [
  { [`a.${extension}`]: `\n${old}`, [`b.${extension}`]: "\n" },
  { [`a.${extension}`]: "\n", [`b.${extension}`]: `\n${current}` },
];

/** By name: the large size, and what makes the files before and after a change of a given size. */
export const AWKWARD_INPUTS = {
  "one edit in a long line": [
    28_000,
    (size) =>
      edit("src/lib.js", (after) =>
        each(size, (at) => `function a${at}(b,c){return b+c*${after && at === size / 2 ? 0 : at}}`),
      ),
  ],
  "a long line, unfolded": [
    10_000,
    (size) => edit("a.js", (after) => each(size, (at) => `function a${at}(b){return b}${after ? "\n" : ""}`)),
  ],
  "a long line, shuffled": [
    10_000,
    (size) =>
      reorder(
        "a.js",
        times(size, (at) => `function a${at}(b){return b*${at}}`),
      ),
  ],
  "an object, shuffled": [
    50_000,
    (size) =>
      reorder(
        "a.js",
        times(size, (at) => `  k${at}: ${at},\n`),
        "export const table = {\n",
        "};\n",
      ),
  ],
  "statements, shuffled": [
    20_000,
    (size) =>
      reorder(
        "a.py",
        times(size, (at) => `    step(${at})\n`),
        "def run():\n",
      ),
  ],
  "functions, shuffled": [5000, (size) => reorder("a.js", times(size, jsFunction))],
  "constants, shuffled": [
    10_000,
    (size) =>
      reorder(
        "a.js",
        times(size, (at) => `export const limit${at} = ${at};\n`),
      ),
  ],
  "methods, shuffled": [
    5000,
    (size) =>
      reorder(
        "A.java",
        times(size, (at) => `  @Override\n  int get${at}() {\n    check();\n    return ${at};\n  }\n`),
        "class A {\n",
        "}\n",
      ),
  ],
  "a large class, renamed": [
    5000,
    (size) =>
      edit(
        "a.rb",
        (after) =>
          `class ${after ? "Shop" : "Store"}\n${each(size, (at) => `  def get${at}\n    ${after ? "Shop" : "Store"}.find(${at})\n  end\n`)}end\n`,
      ),
  ],
  "functions, moved": [5000, (size) => move(each(size, jsFunction), each(size, jsFunction))],
  "functions, moved in C": [
    5000,
    (size) => {
      const text = each(size, (at) => `int handle${at}(int input)\n{\n\treturn read(input, ${at});\n}\n`);
      return move(text, text, "c");
    },
  ],
  "functions, all renamed": [
    5000,
    (size) => edit("a.js", (after) => each(size, (at) => jsFunction(at, after ? "serve" : "handle"))),
  ],
  "functions, some hundreds renamed": [
    500,
    (size) => edit("a.js", (after) => each(size, (at) => jsFunction(at, after ? "serve" : "handle"))),
  ],
  "a table, reformatted": [
    25_000,
    (size) =>
      edit("a.js", (after) => {
        const row = (at) => (after ? `  {\n    id: ${at},\n  },\n` : `  { id: ${at} },\n`);
        return `export const rows = [\n${each(size, row)}];\n`;
      }),
  ],
  "a switch, shuffled": [
    5000,
    (size) =>
      reorder(
        "a.go",
        times(size, (at) => `\tcase ${at}:\n\t\tsend(${at})\n\t\tlog("sent")\n`),
        "package a\n\nfunc run(n int) {\n\tswitch n {\n",
        "\t}\n}\n",
      ),
  ],
  "deep nesting, wrapped": [
    300,
    (size) =>
      edit("a.js", (after) => {
        const levels = times(size + Number(after), (at) => at);
        const open = levels.map((at) => `${" ".repeat(at)}if (ready${at - Number(after)}) {\n`);
        const close = levels.map((at) => `${" ".repeat(at)}step();\n${" ".repeat(at)}}\n`);
        return open.join("") + close.reverse().join("");
      }),
  ],
  "overloads, each edited": [
    5000,
    (size) =>
      edit("A.java", (after) => {
        const method = (at) => `  int put(T${at} item${after ? ", int n" : ""}) {\n    return ${at};\n  }\n`;
        return `class A {\n${each(size, method)}}\n`;
      }),
  ],
  "tests with one title, moved": [
    5000,
    (size) => {
      const text = each(size, (at) => `test("works", () => {\n  expect(run(${at})).toBe(true);\n});\n`);
      return move(text, text, "test.js");
    },
  ],
  "hunks in one function": [
    5000,
    (size) =>
      edit("a.rs", (after) => {
        const part = (at) => `    step(${at}, ${after});\n${"    rest();\n".repeat(8)}`;
        return `fn run() {\n${each(size, part)}}\n`;
      }),
  ],
  "a rename with many uses": [
    20_000,
    (size) =>
      edit("a.ts", (after) => {
        const name = after ? "fetchUser" : "getUser";
        return `function ${name}(id) {\n  return users.find(id);\n}\n${each(size, (at) => `${name}(${at});\n`)}`;
      }),
  ],
  "a parameter with many callers": [
    10_000,
    (size) =>
      edit("a.py", (after) => {
        const more = after ? ", db" : "";
        return `def load(key${more}):\n    return key\n${each(size, (at) => `def use${at}(db):\n    load(${at}${more})\n`)}`;
      }),
  ],
  "imports, shuffled": [
    10_000,
    (size) =>
      reorder(
        "A.java",
        times(size, (at) => `import shop.Item${at};\n`),
        "",
        "class A {}\n",
      ),
  ],
  "a long comment, edited throughout": [
    20_000,
    (size) =>
      edit(
        "a.cs",
        (after) =>
          `/*\n${each(size, (at) => ` * Line ${at} is ${after && at % 4 === 0}.\n`)} */\nclass A {}\n`,
      ),
  ],
  "lines with no grammar, shuffled": [
    50_000,
    (size) =>
      reorder(
        "a.yml",
        times(size, (at) => `job${at}:\n  image: builder\n  script: make target${at}\n`),
      ),
  ],
};
