import { describe, expect, test } from "@jest/globals";
import { analyzeLocal } from "../../src/analysis/local/analyze.js";
import { languageOf } from "../../src/syntax/languages/index.js";
import { declarationsOf } from "../../src/syntax/outline.js";
import { parseSource } from "../../src/syntax/parse.js";
import { Repo } from "../support/repo.js";
import { afterRules, expectNoFold, MARKING_RULES, notesOf } from "../support/report.js";
import { change, sketch } from "../support/sketch.js";

/** The report on an edit that is drawn as «old|new». */
async function edit(code) {
  const side = (kept) => ({ "A.kt": `${code.replace(/«([^|]*)\|([^»]*)»/g, kept)}\n` });
  return afterRules(await change(side("$1"), side("$2")), ...MARKING_RULES);
}
const inFunction = (code) => `fun f() {\n${code}\n}`;

test("the declarations of a file", async () => {
  const text = `
typealias Id = Long
const val LIMIT = 3
var count = 0
val String.initial: Char get() = this[0]
fun <T> List<T>?.second(): T? = this?.get(1)
interface Shape {
  fun area(): Int
}
enum class Side {
  LEFT,
  RIGHT;
  fun flip() = LEFT
}
object Registry
class Box(val width: Int, depth: Int) {
  constructor() : this(1, 1)
  init {
    val local = 1
  }
  val task = object : Runnable {
    override fun run() {}
  }
  companion object {
    fun unit() = Box()
  }
}
class BoxTest {
  @Test fun opens() {}
  @Test fun \`stays shut\`() {}
  @BeforeTest fun prepare() {}
}
`;
  const source = await parseSource("A.kt", languageOf("A.kt"), Buffer.from(text));
  expect(declarationsOf(source).map(({ kind, name }) => `${kind} ${name}`)).toEqual([
    ...["type Id", "constant LIMIT", "variable count", "field String.initial", "method List.second"],
    ...["interface Shape", "method Shape.area"],
    ...["enum Side", "field Side.LEFT", "field Side.RIGHT", "method Side.flip", "class Registry"],
    ...["class Box", "field Box.width", "method Box.constructor", "field Box.task"],
    ...["class Box.Companion", "method Box.Companion.unit"],
    ...["class BoxTest", "test BoxTest.opens", "test stays shut", "method BoxTest.prepare"],
  ]);
});

test.each([
  ["a break after return", inFunction("return« |\n»a")],
  ["a break before a minus", inFunction("val a = b« |\n»- c")],
  ["a break before arguments", inFunction("a«|\n»(b)")],
  ["a break before arguments in a when", inFunction("when (a) {\n1 -> b« |\n»(c) -> d\n}")],
  ["a break before an index", inFunction("a«|\n»[0]")],
  ["a break before an infix function", inFunction("val a = b« |\n»to (c)")],
  ["a break after an expression's annotation", inFunction('@Suppress("A")« |\n»b + c')],
  ["a break that only a comment holds", inFunction("return /* a« */\n|\n*/ »b")],
  ["a break in an import", "import a«|\n».b"],
  ["two imports joined", "import a.b«\n| »import a.c"],
  ["two functions joined", "class A {\nfun a() = b«\n| »fun c() {}\n}"],
  ["a space in a label", inFunction("a.forEach { return@«| »forEach }")],
  ["a space after break", inFunction("a@ while (b) { break@«| »a }")],
  ["a space after an annotation's sign", "@«| »Test fun a() {}"],
  ["a space before an annotation's arguments", "class A {\n@B«| »(c) fun d() {}\n}"],
  ["a type that runs into its value", "val a: List<B>« |»= c"],
  ["a space in a template", 'val a = "${b}«| »${c}"'],
  ["the margin of a raw string", 'val a = """\n«|  »b\n"""'],
  ["a blank line in a raw string", 'val a = """\nb\n«|\n»c"""'],
  ["a class that the grammar takes for a call", "@A(B)\n@C(D)\nannotation «| »class E"],
  ["a space in a name", "fun `a «| »b`() {}"],
])("%s is to be read", async (_, code) => {
  expect((await edit(code)).totals.toRead).toBeGreaterThan(0);
});

test.each([
  ["a wrapped chain", inFunction("a«|\n».b()«|\n»?.c()« |\n»?: d")],
  ["a break after an operator", inFunction("val a =« |\n»b +« |\n»c")],
  ["a break before and", inFunction("val a = b« |\n»&& c")],
  ["wrapped arguments", inFunction("a(«|\n»b,« |\n»c«|,\n»)")],
  ["a wrapped lambda", inFunction("a {« |\n»b ->« |\n»c« |\n»}")],
  ["a wrapped if", inFunction("if (a)« |\n»b()« |\n»else« |\n»c()")],
  ["a brace on its own line", "fun a()« |\n»{\n}"],
  ["an annotation on its own line", "class A {\n@Test« |\n»fun a() {}\n}"],
  ["sorted imports", "import «b.B|a.A»\nimport «a.A|b.B»\n\nclass C"],
  ["a method beside one that does not parse", "class A {\nfun a() {\nb(1 +)\n}\nfun c() {\nd«|\n».e()\n}\n}"],
  ["line ends", inFunction("a()«|\r»\nb() // c«|\r»\nd()")],
])("%s is formatting", async (_, code) => {
  const { totals, mechanical } = await edit(code);
  expect(mechanical.whitespace).toBe(totals.additions + totals.deletions);
});

describe("within a file", () => {
  const OTHERS = "fun one() {\n  first()\n  second()\n}\nfun two() {\n  third()\n  fourth()\n}\n";
  const movedDown = (code, others = OTHERS) => `«${code}\n|»${others}«|${code}\n»`;

  test("a method may move, with its annotation", async () => {
    const report = await edit(`class A {\n${movedDown("@Test\nfun sums() {\n  check(add(1, 2))\n}")}}`);
    expect([report.toRead, report.mechanical.moved]).toEqual([[], 8]);
  });

  test.each([
    [
      "a property",
      `class A {\n${movedDown("val size = measure(width)", `val all = Array(size)\n${OTHERS}`)}}`,
    ],
    [
      "a local function",
      inFunction(movedDown("fun log(text: String) {\n  keep(text)\n}", `log("a")\n${OTHERS}`)),
    ],
    ["an enum's entry", `enum class A {\n${movedDown("FIRST_OF_ALL(1),", "B(2),\nC(3),\n")}}`],
    [
      "a function that leaves its annotation",
      `@Throws(A::class)\n${movedDown("fun save() {\n  write(all)\n}")}`,
    ],
  ])("%s that moves is to be read", async (_, code) => {
    expect((await edit(code)).toRead).toContainEqual(
      expect.stringMatching(/^\+(val size|fun (log|save)|FIRST)/),
    );
  });

  test("a function that comes between another and its annotation is to be read", async () => {
    const save = "fun save() {\n  write(all)\n}\n";
    const report = await edit(`val a = 1\n\n@Throws(A::class)\n«|${save}»${OTHERS}«${save}|»`);
    expect(report.toRead).toContain("+fun save() {");
  });

  test("a statement that moves is pointed out", async () => {
    const report = await edit(inFunction(movedDown("lock(account)", "withdraw(account)\nnotify(account)\n")));
    expect(notesOf(report, "reordered")).toEqual([expect.stringContaining("Now runs after")]);
  });
});

test("what is exported, and which tests are newly skipped", async () => {
  const tests = (mark) => `class ATest {\n  ${mark}\n  fun \`adds up\`() {}\n}\n`;
  const repo = Repo.create({ "ATest.kt": tests("@Test") });
  repo.commit("Change", {
    "A.kt": "class Open(private val a: Int)\n\ninternal class Shut\n\nprivate fun hidden() {}\n",
    "ATest.kt": tests("@Test @Disabled"),
  });
  const { files } = await analyzeLocal({ repo: repo.dir, range: ["main...topic"] });
  expect(files[0].symbols.map(({ name, reach }) => `${reach} ${name}`)).toEqual([
    "exported Open",
    "internal Shut",
    "internal hidden",
  ]);
  expect(files[1].tests.skipped).toEqual(["adds up"]);
});

test("a rename is not proved, as names are not resolved", async () => {
  const report = await sketch(`
    === A.kt
    -fun loadRows() = 1
    +fun readRows() = 1
    -fun a() = loadRows()
    +fun a() = readRows()
    -fun b() = loadRows()
    +fun b() = readRows()`);
  expectNoFold(report, "repeated");
});
