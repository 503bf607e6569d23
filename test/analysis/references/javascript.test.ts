import { describe, expect, test } from "@jest/globals";
import { Repo } from "../../support/repo.js";
import { codes, review } from "../../support/report.js";
import { change } from "../../support/sketch.js";

/** The warnings on a change to `a.js`, which is written with `«old|new»`. `b.js` stays as it is. */
async function warningsOn(text, user = "") {
  const side = (which) => ({ "a.js": `${text.replace(/«([^|]*)\|([^»]*)»/g, which)}\n` });
  return codes(await change({ ...side("$1"), "b.js": `${user}\n` }, side("$2")));
}
const BROKEN = ["broken-reference"];

const RENAMED = "«shut|end»";
const BODY = "() {\n  return flush(pending, 1);\n}";
const CLASS = `class A {\n${RENAMED}${BODY}\n}\n`;
const PROTOTYPE = `A.prototype.${RENAMED} = function ${BODY};\n`;
const REQUIRE = 'const Store = require("./a");\n';

describe("a renamed method", () => {
  test.each([
    ["in a constructor function", `function A() { this.shut(); }\n${PROTOTYPE}`],
    ["through the prototype", `function A() {}\n${PROTOTYPE}A.prototype.shut.call(a);`],
    [
      "in a sibling in an object",
      `const a = {\n${RENAMED}: function ${BODY},\nb: function () { this.shut(); } };`,
    ],
    ["in a field", `class A {\n${RENAMED}${BODY}\nb = () => this.shut();\n}`],
    ["in a class from a library", `const A = View.extend({\n${RENAMED}${BODY},\nb() { this.shut(); } });`],
    [
      "in methods that are assigned together",
      `Object.assign(A.prototype, {\n${RENAMED}${BODY},\nb() { this.shut(); } });`,
    ],
    ["on exports", `exports.${RENAMED} = function ${BODY};\nexports.shut();`],
    ["on module.exports", `exports.${RENAMED} = function ${BODY};\nmodule.exports.shut();`],
    [
      "on this in an export",
      `exports.${RENAMED} = function ${BODY};\nexports.b = function () { this.shut(); };`,
    ],
    ["on a variable that is set later", `${CLASS}let a = null;\nsetUp(() => { a = new A(); });\na.shut();`],
    ["on a field", `${CLASS}class B { constructor() { this.a = new A(); }\nb() { this.a.shut(); } }`],
    ["on a call of require", `exports.${RENAMED} = function ${BODY};`, 'require("./a").shut();'],
    [
      "on a module that is a class",
      `function A() {}\n${PROTOTYPE}module.exports = A;`,
      `${REQUIRE}var a = new Store();\na.shut();`,
    ],
    ["on a module that is an instance", `${CLASS}module.exports = new A();`, `${REQUIRE}Store.shut();`],
    [
      "on a module that is an object",
      `var app = module.exports = {};\napp.${RENAMED} = function ${BODY};`,
      `${REQUIRE}Store.shut();`,
    ],
    ["on a default export", `export default ${CLASS}`, 'import Store from "./a.js";\n(new Store()).shut();'],
  ])("is found %s", async (_, text, user = "") => {
    expect(await warningsOn(text, user)).toEqual(BROKEN);
  });

  test.each([
    [
      "in a callback with a this of its own",
      `function A() { on(function () { this.shut(); }); }\n${PROTOTYPE}`,
    ],
    ["in a function that is no constructor", `function b() { this.shut(); }\nfunction A() {}\n${PROTOTYPE}`],
    ["in an inner object", `const a = {\n${RENAMED}${BODY},\nb: { c() { this.shut(); } } };`],
    ["on what a call makes of its options", `const a = serve({\n${RENAMED}${BODY} });\na.shut();`],
    [
      "on a parameter called exports",
      `exports.${RENAMED} = function ${BODY};\nwrap((exports) => exports.shut());`,
    ],
    ["on a variable that is given something else", `${CLASS}let a = new A();\na = open();\na.shut();`],
    ["on a variable that is unpacked into", `${CLASS}let a = new A();\n[a] = all;\na.shut();`],
    [
      "on a field that is given something else",
      `${CLASS}class B { constructor() { this.a = new A(); }\nb() { this.a.shut(); } }\nb.a = file;`,
    ],
    [
      "on a module that is what a function returns",
      `function A() {}\n${PROTOTYPE}module.exports = A();`,
      `${REQUIRE}Store.shut();`,
    ],
    [
      "on a module that has such a function too",
      `function A() {}\n${PROTOTYPE}module.exports = A;\nmodule.exports.shut = stop;`,
      `${REQUIRE}Store.shut();`,
    ],
    [
      "that a mock has from a library",
      `class MockResponse {\n«writeHeader|writeHead»${BODY}\n}`,
      "response.writeHeader();",
    ],
  ])("is not the one %s", async (_, text, user = "") => {
    expect(await warningsOn(text, user)).toEqual([]);
  });
});

describe("a method that is taken off a prototype", () => {
  const removed = (more) =>
    `function A() {}\n${more}\n«A.prototype.shut = function () {};|»\nA.prototype.b = function () { var self = this; self.shut(); };`;

  test("is missed by its siblings", async () => {
    expect(await warningsOn(removed("module.exports = A;"))).toEqual(BROKEN);
  });

  test.each([
    "util.inherits(A, Stream);",
    "A.prototype = Object.create(Stream.prototype);",
    "A.prototype.__proto__ = Stream.prototype;",
    "Object.assign(A.prototype, closing);",
    "for (const verb of verbs) A.prototype[verb] = run;",
    "const proto = A.prototype;",
  ])("may still come from %s", async (more) => {
    expect(await warningsOn(removed(more))).toEqual([]);
  });

  test("may be left to a subclass", async () => {
    expect(await warningsOn(removed(""), "class B extends A { shut() {} }")).toEqual([]);
  });

  test("may have moved with its class", async () => {
    const store = "function A() {}\nA.prototype.shut = function () {};\nmodule.exports = A;\n";
    const report = await change(
      { "a.js": store, "b.js": `${REQUIRE}new Store().shut();\n` },
      { "a.js": 'const A = require("./c");\nmodule.exports = A;\n', "c.js": store },
    );
    expect(codes(report)).toEqual([]);
  });
});

describe("a call without a new last argument", () => {
  // Another call is updated, which says nothing about this one.
  const lacking = (body) =>
    warningsOn(`function f(a«|, b») {\nstart(a);\n«|${body}»\n}\nf(1);\nf(2«|, 3»);\nfunction g(c) { c.d; }`);

  test.each([
    "return b.size;",
    "b(a);",
    'return b + "/" + a;',
    "return `${b}/${a}`;",
    "const { c } = b;",
    "for (const c of b) log(c);",
    "b = b.trim();",
    'if (!b) throw new Error("b");',
    "if (a) return b(1);\nb(2);",
    "a.forEach(function (c) { b.add(c); });",
    "function add(c) { b.add(c); }\nadd(a);",
    "g(b);",
    'if (typeof b !== "string") throw new Error();',
    "return function () { log(arguments, b.size); };",
    "const found = search(a);\nif (!found) return b();",
    "read(a, (error) => { if (error) return; b(); });",
  ])("is broken by %s", async (body) => {
    expect(await lacking(body)).toEqual(BROKEN);
  });

  test.each([
    "return b;",
    "return Buffer.from(a, b);",
    "b = b || {};\nb.size;",
    "var b = b || {};\nb.size;",
    "if (!b) return;\nb();",
    "b && b();",
    "b?.();\nb?.c.d;",
    "a?.add(b.size);",
    'if (a === "new") b.size;',
    "if (a) b();",
    'const isNew = a === "new";\nif (isNew) b();',
    "const found = search(a);\nif (!found && b) b();",
    "const found = search(a);\nif (found) b.size;",
    "if (a) return;\nb.size;",
    "try { b(); } catch {}",
    "return (b + 1) || 1;",
    "return { ...b };",
    "for (const c in b) log(c);",
    "a.forEach((b) => b.size);",
    "return { debug() { b.log(); } };",
    "if (arguments.length > 1) log();\nb.size;",
  ])("is still right with %s", async (body) => {
    expect(await lacking(body)).toEqual([]);
  });

  test("is broken if that is unpacked, also through an export", async () => {
    const text = "function f(a«|, { b }») {}\nexports.f = f;";
    expect(await warningsOn(text, 'require("./a").f(1);')).toEqual(BROKEN);
  });
});

describe("a parameter in the middle", () => {
  const text = (body, call) => `function f(a, «|options, »done, last) {\n${body}\n}\n${call}`;

  test("takes the argument of the next", async () => {
    expect(await warningsOn(text("if (done) done();", "f(1, stop);"))).toEqual(BROKEN);
  });

  test("does so in a call that the base adds", async () => {
    const file = (options, call) => ({
      "a.js": `function f(a, ${options}done) {\n  if (done) done();\n}\n${"step();\n".repeat(9)}${call}`,
    });
    const repo = Repo.create(file("", ""));
    repo.commit("On the head", file("options, ", ""));
    repo.commitOn("main", "On the base", file("", "f(1, stop);\n"));
    expect(codes(await review(repo))).toEqual(["semantic-conflict"]);
  });

  test.each([
    ["the call ends before it", "if (done) done();", "f(1);"],
    ["the call is updated", "if (done) done();", "f(1«|, {}»);"],
    [
      "the function looks at its type",
      '«|if (typeof options === "function") return f(a, {}, options);»\nlog(done);',
      "f(1, stop);",
    ],
    ["the function takes either", "«|done ??= options;»\ndone();", "f(1, stop);"],
  ])("does no harm if %s", async (_, body, call) => {
    expect(await warningsOn(text(body, call))).toEqual([]);
  });
});

test("a removed variable is a member of its module only if it was exported", async () => {
  const user = `${REQUIRE}log(new Store().root, Store.root);`;
  expect(await warningsOn("«var root = top();|»\nmodule.exports = make();", user)).toEqual([]);
  expect(await warningsOn("«var root = top();|»\nmodule.exports = { «root|» };", user)).toEqual(BROKEN);
});

test("an argument for a removed parameter is lost only if it was read", async () => {
  expect(await warningsOn("function f(a«, b|») { log(a«, b|»); }\nf(1, 2);")).toEqual(BROKEN);
  expect(await warningsOn("function f(a«, b|») { log(a); }\nf(1, 2);")).toEqual([]);
});
