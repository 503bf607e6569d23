import { expect, test } from "@jest/globals";
import { Repo } from "../../support/repo.js";
import { codes, review, warning } from "../../support/report.js";
import { change } from "../../support/sketch.js";

async function clash(start, onBase, onHead) {
  const repo = Repo.create(start);
  repo.commit("On the head", onHead);
  repo.commitOn("main", "On the base", onBase);
  return warning(await review(repo), "semantic-conflict")?.message;
}

/** `[old|new]` in the first file is one side's edit. The other side adds the second file. */
function merged(path, text, userPath, user, more = {}) {
  const version = (group) => ({ [path]: `${text.replace(/\[\[(.*?)\|(.*?)\]\]/g, group)}\n` });
  return clash({ ...version("$1"), ...more }, { [userPath]: `${user}\n` }, version("$2"));
}

const cs = (text, user, more) =>
  merged(
    "A.cs",
    `namespace Shop.Data;\n${text}`,
    "B.cs",
    `using Shop.Data;\nnamespace Shop.Web;\n${user}`,
    more,
  );
const kt = (text, user) => merged("A.kt", `package shop\n${text}`, "B.kt", `package shop\n${user}`);
const csStore = (member, call) =>
  cs(
    `public class Store {\n${member}\n}`,
    `class B(Store store, IList<int> ids) {\nvoid Run() {\n${call};\n}\n}`,
  );

test.each([
  [true, "public void Put(int a[[|, int b]]) {}", "store?.Put(1)"],
  [false, "public void Put(int a[[|, int b = 0]]) {}", "store.Put(1)"],
  [false, "public void Put([[int a|params int[] a]]) {}", "store.Put(1)"],
  [true, "public void Put<T>(int [[a|b]]) {}", "store.Put<int>(a: 1)"],
  [false, "public void Put(int a[[|, int b]]) {}\n[[|public void Put(long a) {}]]", "store.Put(1)"],
  [true, "public void Put([[IList|IReadOnlyList]]<int> a) {}", "store.Put(ids)"],
  [false, "public void Put([[IList|IEnumerable]]<int> a) {}", "store.Put(ids)"],
  [true, "public Store(int a[[|, int b]]) {}", "Store other = new(1)"],
  [true, "[[|public Store(int a) {}]]", "var other = new Store()"],
  [false, "public void Add(int a[[|, int b]]) {}", "ids.Add(1)"],
])("C# breaks (%s) when %s meets %s", async (breaks, member, call) => {
  expect(Boolean(await csStore(member, call))).toBe(breaks);
});

test("a C# extension method takes its receiver first", async () => {
  const text = "static class Text {\npublic static void TrimWords(this string s, int a[[|, int b]]) {}\n}";
  expect(await cs(text, "class B {\nvoid Run(string s) { s.TrimWords(1); }\n}")).toContain("TrimWords");
});

test("a C# class leaves its namespace, unless a global using follows it", async () => {
  const text = "namespace Shop.[[Data|Core]];\npublic class Store {\npublic int Size() { return 1 + 2; }\n}";
  const user = "using Shop.Data;\nnamespace Web;\nclass B {\nStore store;\n}";
  expect(await merged("A.cs", text, "B.cs", user)).toMatch(/`Store` at `B.cs:4`.*moves it to `Shop.Core`/);
  const moved = (name) => ({ "A/Store.cs": `${text.replace(/\[\[.*?\]\]/, name)}\n` });
  expect(await clash(moved("Data"), moved("Core"), { "B.cs": `${user}\n` })).toContain("Store");
  expect(await merged("A.cs", text, "B.cs", user, { "G.cs": "global using Shop.Core;\n" })).toBeUndefined();
});

test.each([
  [true, "fun go(a: Int, [[|b: Int, ]]f: () -> Unit) {}", "go(1) { }"],
  [false, "fun go(a: Int, [[|b: Int = 0, ]]f: () -> Unit) {}", "go(1) { }"],
  [true, "fun go(f: () -> Unit[[|, b: Int = 0]]) {}", "go { }"],
  [false, "fun go([[|vararg ]]a: Int) {}", "go(1)"],
  [true, "data class User(val id: Int[[|, val age: Int]])", "User(id = 1)"],
  [
    false,
    "class User(val id: Int[[|, val age: Int]]) {\n[[|constructor(id: Int) : this(id, 0)]]\n}",
    "User(1)",
  ],
  [true, "class User {\ncompanion object {\nfun of(a: Int[[|, b: Int]]) = User()\n}\n}", "User.of(1)"],
  [true, "class User {\nfun put(a: Int[[|, b: Int]]) {}\n}", "val u = User()\nu.put(1)"],
  [true, "fun Int.asPriceText([[|unit: String]]) = 1", "2.plus(1).asPriceText()"],
])("Kotlin breaks (%s) when %s meets %s", async (breaks, text, call) => {
  expect(Boolean(await kt(text, `fun run() {\n${call}\n}`))).toBe(breaks);
});

test("Kotlin and Java call each other", async () => {
  const java = "package shop;\nclass Store {\nvoid put(int a[[|, int b]]) {}\n}";
  expect(
    await merged("Store.java", java, "B.kt", "package shop\nfun run(s: Store) {\ns.put(1)\n}"),
  ).toContain("put");
  const caller = "package shop;\nclass B {\nvoid run(Store s) { s.put(1); }\n}";
  const kotlin = (added) =>
    `package shop\nclass Store {\n[[|${added}]]fun put(a: Int[[|, b: Int = 0]]) {}\n}`;
  expect(await merged("A.kt", kotlin(""), "B.java", caller)).toContain("put");
  expect(await merged("A.kt", kotlin("@JvmOverloads "), "B.java", caller)).toBeUndefined();
});

test("a Kotlin extension leaves the package that the other side imports it from", async () => {
  const text = "package shop.[[money|text]]\nfun Int.price(): String = format(this / 100)";
  expect(
    await merged("A.kt", text, "B.kt", "package app\nimport shop.money.price\nval a = 1.price()"),
  ).toContain("price");
});

test.each([
  [
    "go",
    "package a\ntype Store interface {\nPut(a int[[|, b int]])\n}",
    "package a\ntype B struct{ store Store }\nfunc (b *B) Run() { b.store.Put(1) }",
  ],
  [
    "go",
    "package a\ntype S struct{}\nfunc Open() (*S, error) { return nil, nil }\nfunc (s *S) Put(a int[[|, b int]]) {}",
    "package a\nfunc Run() {\ns, _ := Open()\ns.Put(1)\n}",
  ],
  [
    "ts",
    "export interface Store {\nPut(a: number[[|, b: number]]): void;\n}",
    'import { Store } from "./a";\nclass B {\nconstructor(private store: Store) {}\nrun() { this.store.Put(1); }\n}',
  ],
  [
    "py",
    "class Store:\n    def Put(self, [[a|b]]):\n        pass",
    "from a import Store\nclass B:\n    def __init__(self, store: Store):\n        self.store = store\n    def run(self):\n        self.store.Put(a=1)",
  ],
  [
    "rs",
    "pub trait Store {\nfn Put(&self, a: u8[[|, b: u8]]);\n}",
    "use crate::a::Store;\nstruct B { store: Box<dyn Store> }\nimpl B {\nfn run(&self) { self.store.Put(1); }\n}",
  ],
  [
    "java",
    "interface Store {\nvoid Put(int a[[|, int b]]);\n}",
    "class B {\nStore store;\nvoid run() { this.store.Put(1); }\n}",
  ],
])("a receiver's written type leads to its method, in .%s", async (extension, text, user) => {
  expect(await merged(`src/a.${extension}`, text, `src/b.${extension}`, user)).toMatch(/Put\(\).*parameters/);
});

test.each([
  [true, "cs", "class A {\n@\n}", "void Go(int a) {}", "int Go(int b) => 1;"],
  [false, "cs", "class A {\n@\n}", "void Go(int a) {}", "void Go(string a) {}"],
  [false, "cs", "@", "partial class A {}", "partial class A { int a; }"],
  [true, "cs", "enum A {\n@\n}", "Go,", "Go = 2,"],
  [true, "kt", "class A {\n@\n}", "fun go(a: Int) {}", "fun go(b: Int) = 1"],
  [false, "kt", "@", "fun Int.go() {}", "fun Long.go() {}"],
  [true, "ts", "enum A {\n@\n}", "Go,", "Go = 2,"],
  [true, "ts", "@", 'import { go } from "a";', 'import { go, stop } from "a";'],
  [true, "go", "package a\ntype A interface {\n@\n}", "Go()", "Go(a int)"],
  [true, "go", "package a\nimport (\n@\n)", '"fmt"', '"fmt"'],
  [false, "py", "@", "from a import go", "from a import go"],
  [true, "py", "@", "from a import go", "from b import go"],
  [true, "rs", "@", "use a::Go;", "use a::{Go, Stop};"],
  [false, "rs", "@", "#[cfg(unix)]\nuse a::Go;", "#[cfg(windows)]\nuse b::Go;"],
])(
  "both sides add a name, which breaks (%s) .%s: %j, %j, %j",
  async (breaks, extension, around, ours, theirs) => {
    const filler = [1, 2, 3, 4].map((line) => `${extension === "py" ? "#" : "//"} ${line}\n`).join("");
    const file = (first, last) => ({
      [`a.${extension}`]: `${around.replace("@", `${first}\n${filler}${last}`)}\n`,
    });
    const message = await clash(file("", ""), file(ours, ""), file("", theirs));
    expect(message?.includes("Both sides add") ?? false).toBe(breaks);
  },
);

test("no rename is proved in C#, but a call that is left behind is found", async () => {
  const files = (name, called) => ({
    "A.cs": `class A {\npublic int ${name}(int a) {\nreturn a + 1;\n}\n}\n`,
    "B.cs": `class B {\nint Run(A a) {\nreturn a.${called}(1);\n}\n}\n`,
  });
  expect((await change(files("Inc", "Inc"), files("Next", "Next"))).toRead).toContain("+return a.Next(1);");
  expect(codes(await change(files("Inc", "Inc"), files("Next", "Inc")))).toEqual(["broken-reference"]);
});

test("a part of a C# class with no constructor does not take a call", async () => {
  const text = "public partial class Store {\npublic Store([[|int a]]) {}\n}";
  const part = { "A.Designer.cs": "namespace Shop.Data;\npartial class Store {}\n" };
  expect(await cs(text, "class B {\nobject store = new Store();\n}", part)).toContain("Store");
});

test.each([
  [true, "Store.Open()"],
  [false, "Store.Size()"],
])("in a C# class with a parent, only a static member shows a moved type (%s)", async (breaks, call) => {
  const text =
    "namespace Shop.[[Data|Core]];\npublic class Store {\npublic static void Open() {}\npublic int Size() { return 1 + 2; }\n}";
  const user = `using Shop.Data;\nnamespace Web;\nclass B : Form {\nvoid Run() { ${call}; }\n}`;
  expect(Boolean(await merged("A.cs", text, "B.cs", user))).toBe(breaks);
});

test.each([
  [true, "class Bag:\n    def __getattr__(self, key): pass"],
  [false, "def __getattr__(key): pass"],
])("only a Python module's own __getattr__ may give a lost name (%s)", async (breaks, rest) => {
  const told = await merged(
    "a.py",
    `[[class Store: pass|]]\n${rest}`,
    "b.py",
    "import a\nclass B(a.Store): pass",
  );
  expect(Boolean(told)).toBe(breaks);
});

test("the base changes a default method of Java, which is called twice alike", async () => {
  const door = (list) => ({ "Door.java": `interface Door {\n  default void openWide(${list}) {\n  }\n}\n` });
  const user = "class B {\nvoid f(Hall hall) {\nhall.door().openWide();\nhall.door().openWide();\n}\n}\n";
  expect(await clash(door(""), door("int far"), { "B.java": user })).toContain("`B.java:3` and `B.java:4`");
});

test("a use is not told in a file that the changing side deletes", async () => {
  const user = (more) => ({ "b.py": `import a\nprint(1)\n${more}` });
  const start = { "a.py": "def send(to): pass\n", ...user("") };
  const changed = { "a.py": "def send(to, body): pass\n" };
  expect(await clash(start, changed, user("a.send(1)\n"))).toContain("send");
  expect(await clash(start, { ...changed, "b.py": null }, user("a.send(1)\n"))).toBeUndefined();
});

const MODULE = { "go.mod": "module example.com/app\n\nrequire example.com/pool v1.0.0\n" };

test.each([
  [true, "size int"],
  [true, "*pool.Worker"],
  [false, "*Snapshot"],
  [false, "Middle"],
])("a Go method that another type has too is gone (%s) from a struct with %s", async (breaks, field) => {
  const told = await merged(
    "app/model.go",
    `package app\nimport "example.com/pool"\ntype Model struct {\n${field}\n}\nfunc start() *Model { return pool.Get() }\n[[func (m *Model) Size() int { return 1 }|]]`,
    "app/run.go",
    "package app\nfunc run() int {\nm := start()\nreturn m.Size()\n}",
    {
      ...MODULE,
      "app/snapshot.go": "package app\ntype Snapshot struct{}\nfunc (s *Snapshot) Size() int { return 2 }\n",
      "app/middle.go": "package app\ntype Middle struct{ Snapshot }\n",
    },
  );
  expect(Boolean(told)).toBe(breaks);
});

test.each([
  [true, "example.com/app/lib/files", "example.com/app/lib/zip"],
  [false, "example.com/other/disk", "example.com/app/lib/files"],
])("of a Go import block, only the name's own path counts (%s)", async (breaks, own, last) => {
  const told = await merged(
    "lib/files/a.go",
    "package files\n[[func CachedStat() {}|]]",
    "main.go",
    `package main\nimport (\nfs "${own}"\n"${last}"\n)\nfunc main() { fs.CachedStat() }`,
  );
  expect(Boolean(told)).toBe(breaks);
});

test.each([
  [true, "", "impl Disk"],
  [false, "", "impl<T> Save for T"],
  [false, "impl Deref for Keys { type Target = Disk; }", "impl Disk"],
])("a Rust method that another type has too is gone (%s) beside `%s` `%s`", async (breaks, more, other) => {
  const told = await merged(
    "src/keys.rs",
    `pub struct Keys;\n${more}\nimpl Keys {\npub fn make() -> Keys { Keys }\n[[pub fn save(&self) {}|]]\n}`,
    "src/run.rs",
    "use crate::keys::Keys;\nfn run() { Keys::make().save(); }",
    { "src/disk.rs": `pub struct Disk;\n${other} {\nfn save(&self) { write(1, 2) }\n}\n` },
  );
  expect(Boolean(told)).toBe(breaks);
});

test.each([
  [true, "mod timer;"],
  [false, '#[path = "clock.rs"]\nmod timer;'],
  [false, "mod outer {\n    mod timer;\n}"],
])("a deleted Rust file breaks (%s) %j", async (breaks, line) => {
  const start = { "src/timer.rs": "fn tick() {}\n", "src/clock.rs": "\n" };
  const told = await clash(start, { "src/main.rs": `${line}\nfn main() {}\n` }, { "src/timer.rs": null });
  expect(Boolean(told)).toBe(breaks);
});

test.each([
  [true, "val other = 2"],
  [false, "val sizeOnDisk = 2"],
])("a Kotlin getter is gone for Java (%s) beside %s", async (breaks, property) => {
  const told = await merged(
    "A.kt",
    `package shop\nclass Store {\n[[fun getSizeOnDisk(): Int { return 1 }|${property}]]\n}`,
    "B.java",
    "package shop;\nclass B {\nint f(Store store) { return store.getSizeOnDisk(); }\n}",
    { "C.java": "package shop;\nclass C {\nint f(Disk store) { return store.getSizeOnDisk(); }\n}\n" },
  );
  expect(Boolean(told)).toBe(breaks);
});

test("a variant that leaves for another enum is told with its new place, whichever side moves it", async () => {
  const theme = (more) => ({ "Theme.kt": `package shop\nenum class Theme {\n  LIGHT,\n${more}}\n` });
  const black = '  BLACK("black", 3, true),\n';
  const moved = { ...theme(""), "Night.kt": `package shop\nenum class Night {\n${black}}\n` };
  const user = { "B.kt": "package shop\nval start = Theme.BLACK\n" };
  const told = /`Theme.BLACK`.*`Night.BLACK`/;
  expect(await clash(theme(black), user, moved)).toMatch(told);
  expect(await clash(theme(black), moved, user)).toMatch(told);
});
