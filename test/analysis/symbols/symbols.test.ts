import { describe, expect, test } from "@jest/globals";
import { change, sketch } from "../../support/sketch.js";

const told = ({ change, kind, name, signatureChanged, oldName, oldPath }) =>
  [
    change,
    kind,
    name,
    signatureChanged && "(signature)",
    oldName && `was ${oldName}`,
    oldPath && `from ${oldPath}`,
  ]
    .filter(Boolean)
    .join(" ");
const symbolsOf = ({ files }) => files.flatMap(({ symbols }) => symbols.map(told)).sort();
const scopesOf = ({ files }) => files.flatMap(({ hunks }) => hunks.flatMap(({ scopes }) => scopes));

const braces = (head, lines, end = ";") =>
  `${head} {\n${lines.map((line) => `  ${line}${end}\n`).join("")}}\n`;
const script = {
  fn: (name, parameters, lines) => braces(`function ${name}(${parameters})`, lines),
  type: (name, method, lines) => `class ${name} {\n${braces(`${method}()`, lines)}}\n`,
  typeKind: "class",
  test: (lines) => `describe("a store", () => {\n${braces('it("opens once", () =>', lines)});\n});\n`,
  testName: "opens once",
};
const LANGUAGES = {
  js: script,
  ts: {
    ...script,
    fn: (name, parameters, lines) =>
      braces(`export const ${name} = (${parameters.map((one) => `${one}: number`)}) =>`, lines),
  },
  py: {
    fn: (name, parameters, lines) =>
      `def ${name}(${parameters}):\n${lines.map((line) => `  ${line}\n`).join("")}`,
    type: (name, method, lines) => `class ${name}:\n def ${method}(self):\n  ${lines.join("\n  ")}\n`,
    typeKind: "class",
    test: (lines) => `def test_opens():\n  ${lines.join("\n  ")}\n`,
    testName: "test_opens",
  },
  go: {
    file: (text) => `package store\n\n${text}`,
    fn: (name, parameters, lines) =>
      braces(`func ${name}(${parameters.map((one) => `${one} int`)})`, lines, ""),
    type: (name, method, lines) =>
      `type ${name} struct{}\n\n${braces(`func (s *${name}) ${method}()`, lines, "")}`,
    typeKind: "type",
    test: (lines) => braces("func TestOpens(t *testing.T)", lines, ""),
    testName: "TestOpens",
  },
  rs: {
    fn: (name, parameters, lines) => braces(`fn ${name}(${parameters.map((one) => `${one}: u8`)})`, lines),
    type: (name, method, lines) =>
      `struct ${name};\n\nimpl ${name} {\n${braces(`fn ${method}(&self)`, lines)}}\n`,
    typeKind: "type",
    test: (lines) => braces("#[test]\nfn opens()", lines),
    testName: "opens",
  },
  java: {
    file: (text, name) => `class ${name} {\n${text}}\n`,
    fn: (name, parameters, lines) => braces(`void ${name}(${parameters.map((one) => `int ${one}`)})`, lines),
    type: (name, method, lines) => `class ${name} {\n${braces(`void ${method}()`, lines)}}\n`,
    typeKind: "class",
    test: (lines) => braces("@Test\nvoid opens()", lines),
    testName: "opens",
  },
  c: {
    fn: (name, parameters, lines) => braces(`void ${name}(${parameters.map((one) => `int ${one}`)})`, lines),
  },
};

const LOAD = ["lock(key, 1)", "read(key, 20, 30)", "verify(key + 4)", "unlock(key, 1)"];
const DRAW = ["paint(17 * 3)", "flush()"];
const SEND = ["connect(8080, 5, 6, 7)", "retry(9 - 2)", "hang(0)"];

describe.each(Object.entries(LANGUAGES))("in a .%s file", (extension, language) => {
  const { fn, type, typeKind, file = (text) => text } = language;
  const [a, b] = [`A.${extension}`, `B.${extension}`];
  const [owner, kind] = extension === "java" ? ["A.", "method"] : ["", "function"];
  const [load, draw, send] = [fn("load", ["key"], LOAD), fn("draw", ["x"], DRAW), fn("send", ["to"], SEND)];
  const text = (parts, name = "A") => file(parts.join("\n"), name);
  const edit = (before, after) => change({ [a]: text(before) }, { [a]: text(after) });

  test("a function is added, removed or changed", async () => {
    const report = await edit([draw, load], [load.replace("20", "21"), send]);
    expect(symbolsOf(report)).toEqual([
      `added ${kind} ${owner}send`,
      `changed ${kind} ${owner}load`,
      `removed ${kind} ${owner}draw`,
    ]);
    expect(scopesOf(report).sort()).toEqual(["draw", "load", "send"].map((name) => owner + name));
    for (const { name, change, line } of report.files[0].symbols) {
      const side = text(change === "removed" ? [draw, load] : [load, send]);
      expect(side.split("\n")[line - 1]).toContain(name.slice(owner.length));
    }
  });

  test("a new parameter changes the signature", async () => {
    const report = await edit([load], [fn("load", ["key", "mode"], LOAD)]);
    expect(symbolsOf(report)).toEqual([`changed ${kind} ${owner}load (signature)`]);
  });

  test("a function is renamed", async () => {
    const report = await edit([load, draw], [load.replace("load", "fetch"), draw]);
    expect(symbolsOf(report)).toEqual([`renamed ${kind} ${owner}fetch was ${owner}load`]);
  });

  test("another function in its place is no rename", async () => {
    expect(symbolsOf(await edit([load], [send]))).toEqual([
      `added ${kind} ${owner}send`,
      `removed ${kind} ${owner}load`,
    ]);
  });

  test("a function moves to another file", async () => {
    const report = await change(
      { [a]: text([load, draw]), [b]: text([send], "B") },
      { [a]: text([draw]), [b]: text([send, load], "B") },
    );
    expect(symbolsOf(report)).toEqual([
      owner ? `moved method B.load was A.load from ${a}` : `moved function load from ${a}`,
    ]);
  });

  test("a function moves within its file", async () => {
    const report = await edit([draw, load, send], [load, send, draw]);
    expect(symbolsOf(report)).toEqual([`moved ${kind} ${owner}draw`]);
  });

  test("formatting changes no symbol", async () => {
    const wrapped = load.replace("read(key, 20", "read(\n      key,\n      20").replace("load", "load ");
    const report = await edit([load], [wrapped]);
    expect([symbolsOf(report), scopesOf(report)]).toEqual([[], [`${owner}load`]]);
  });

  test("a renamed file moves no symbol", async () => {
    const report = await change({ [a]: text([load, draw]) }, { [a]: null, [`lib/${a}`]: text([load, draw]) });
    expect(report.files).toMatchObject([{ oldPath: a, symbols: [] }]);
  });

  if (!type) return;

  test("an added or removed class stands for its members", async () => {
    const server = type("Server", "close", SEND);
    expect(symbolsOf(await edit([load], [load, server]))).toEqual([`added ${typeKind} ${owner}Server`]);
    expect(symbolsOf(await edit([load, server], [load]))).toEqual([`removed ${typeKind} ${owner}Server`]);
  });

  test("a changed method is named with its class, which has not changed", async () => {
    const report = await edit([type("Server", "close", SEND)], [type("Server", "close", DRAW)]);
    expect([symbolsOf(report), scopesOf(report)]).toEqual([
      [`changed method ${owner}Server.close`],
      [`${owner}Server.close`],
    ]);
  });

  test("a renamed class takes its members along", async () => {
    const report = await edit([type("Server", "close", SEND)], [type("Daemon", "close", SEND)]);
    expect(symbolsOf(report)).toEqual([`renamed ${typeKind} ${owner}Daemon was ${owner}Server`]);
  });

  test("a test is a symbol", async () => {
    const report = await edit([load], [load, language.test(SEND)]);
    expect(symbolsOf(report)).toEqual([`added test ${owner}${language.testName}`]);
  });
});

test("a test's new title is a rename", async () => {
  const before = script.test(LOAD);
  const report = await change(
    { "a.test.js": before },
    { "a.test.js": before.replace("opens once", "locks") },
  );
  expect(symbolsOf(report)).toEqual(["renamed test locks was opens once"]);
});

test("overloads are told apart by their parameters", async () => {
  const report = await sketch(`
    === A.java
     class A {
    +  void put(long value) { wide(value); }
       void put(int value) { narrow(value); }
    -  void put(String value) { text(value); }
    +  void put(String value) { text(value.trim()); }
     }`);
  expect(report.files[0].symbols).toMatchObject([
    { name: "A.put", change: "changed", line: 2 },
    { name: "A.put", change: "changed", line: 4 },
  ]);
  expect(symbolsOf(report).join()).not.toContain("signature");
});

test("a result's type is part of the signature", async () => {
  const report = await sketch(`
    === a.ts
    -function size(list: string[]): number {
    +function size(list: string[]): bigint {
       return count(list);
     }`);
  expect(symbolsOf(report)).toEqual(["changed function size (signature)"]);
});

test("a method that is pulled up comes from each subclass", async () => {
  const report = await sketch(`
    === a.py
     class Base:
         size = 1
    +    def close(self):
    +        self.file.close()
     class Reader(Base):
         mode = "r"
    -    def close(self):
    -        self.file.close()
     class Writer(Base):
         mode = "w"
    -    def close(self):
    -        self.file.close()`);
  expect(symbolsOf(report)).toEqual([
    "moved method Base.close was Reader.close",
    "moved method Base.close was Writer.close",
  ]);
});

test("a method that is pushed down leaves an abstract one", async () => {
  const report = await sketch(`
    === Base.java
     abstract class Base {
    -  int size() { return items.length + extra; }
    +  abstract int size();
     }
    === List.java
     class List extends Base {
    +  int size() { return items.length + extra; }
     }`);
  expect(symbolsOf(report)).toEqual([
    "added method Base.size",
    "moved method List.size was Base.size from Base.java",
  ]);
});

test("a caller that follows shows a rename, where likeness alone would not", async () => {
  const drawing = (callee) => `
    === a.py
    -def load(key):
    +def fetch(key):
         lock(key, 1)
    -    return read(key, 20) or None
    +    return cache(key, size).rows
     def main():
    -    load(1)
    +    ${callee}(1)`;
  expect(symbolsOf(await sketch(drawing("fetch")))).toContain("renamed function fetch was load");
  expect(symbolsOf(await sketch(drawing("print")))).toContain("removed function load");
});

test("a getter in the place of another is not that one renamed", async () => {
  const report = await sketch(`
    === A.java
     class A {
    -  int width() { return columns; }
    +  int depth() { return layers; }
     }`);
  expect(symbolsOf(report)).toEqual(
    expect.arrayContaining(["added method A.depth", "removed method A.width"]),
  );
});

test("a short method that two unrelated classes have has not moved", async () => {
  const report = await sketch(`
    === Door.java
     class Door {
    -  public String toString() { return label; }
       void open() { hinge.turn(90); }
     }
    === Coin.java
     class Coin {
    +  public String toString() { return value; }
       int worth() { return cents * 100; }
     }`);
  expect(symbolsOf(report)).toEqual(
    expect.arrayContaining(["added method Coin.toString", "removed method Door.toString"]),
  );
});

test("a rename that is sure in one class vouches for the same names in another", async () => {
  const drawing = (name) => `
    === a.py
     class Disk:
    -    def load(self, key):
    +    def ${name}(self, key):
             return self.files.read(key, 20) or self.default
     class Null:
    -    def load(self, key):
    -        return None
    +    def fetch(self, key):
    +        return []`;
  expect(symbolsOf(await sketch(drawing("fetch")))).toContain("renamed method Null.fetch was Null.load");
  expect(symbolsOf(await sketch(drawing("obtain")))).toContain("removed method Null.load");
});

test("the methods that a module's wrapper function assigns have names", async () => {
  const report = await sketch(`
    === a.js
     module.exports = function (app) {
       app.listen = function (port) {
    -    open(port);
    +    open(port, "localhost");
       };
     };`);
  expect(symbolsOf(report)).toContainEqual(expect.stringMatching(/^changed method .*app\.listen$/));
});

test("a name that leaves a list of names is not new", async () => {
  const report = await sketch(`
    === a.go
     package a
     var (
    -  file, license string
    +  file    string
    +  license string
     )
    === a.c
    -int width, *height;
    +int width, depth = 1;`);
  expect(symbolsOf(report)).toEqual(["added variable depth", "removed variable height"]);
});

test("a function that the parser cannot end does not lend its name to the next", async () => {
  const report = await sketch(`
    === a.c
     int first(int a)
     {
     #ifdef FAST
       if (a) {
     #else
       if (!a) {
     #endif
         stop();
       }
     }
     int second(void)
     {
    -  return 1;
    +  return 2;
     }
     int third(void)
     {
       }
     }`);
  expect(report.files[0].hunks).toHaveLength(1);
  expect([...symbolsOf(report), ...scopesOf(report)].join()).not.toContain("first");
});

test("methods that a mistake cuts off from their class have neither moved nor gone", async () => {
  const report = await sketch(`
    === a.py
     class Store:
       def defaults():
         return {
    -      "share": 0.5,
    +      "share": 0.5
           "width": 200,
           "layers": {
             "sizes": [3, 4, 5],
           },
         }

       def close(self):
    -    return self.unlock(4)
    +    return self.unlock(5)`);
  expect(symbolsOf(report).filter((text) => !text.startsWith("changed"))).toEqual([]);
  expect(scopesOf(report)).not.toContain("close");
});

test("the hunk that a method leaves names it by its old owner", async () => {
  const method =
    "    def digest(self, x):\n        data = x.encode()\n        return hashlib.md5(data).hexdigest()\n";
  const fields = (name) => Array.from({ length: 12 }, (_, at) => `    ${name}${at} = ${at}\n`).join("");
  const file = (first, second) => ({
    "a.py": `class Auth:\n${fields("a")}${first}\nclass Hashes:\n${fields("b")}${second}`,
  });
  expect(scopesOf(await change(file(method, ""), file("", method)))).toEqual([
    "Auth.digest",
    "Hashes.digest",
  ]);
});
