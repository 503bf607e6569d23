// Edits that leave a grammar's tree as it was, although the language reads them otherwise or refuses them.
import { beforeAll, expect, test } from "@jest/globals";
import { analyzeLocal } from "../../../src/analysis/local/analyze.js";
import { tally } from "../../../src/report/tally.js";
import { Repo } from "../../support/repo.js";
import { afterRules, reportOn, review } from "../../support/report.js";

const inGo = (body) => `package a\nfunc f() {\n${body}\n}`;
const inRust = (body) => `fn f() { ${body} }`;

// Each is a title, an extension, and the code with the edit drawn as «old|new».
const TRAPS = [
  ["a line break after throw", "js", "throw« |\n»error;"],
  ["returned JSX without its brackets", "tsx", "function f() {\n  return «(|»\n    <a />\n  «)|»\n}"],
  ["a line break after yield", "js", "function* f() { g(yield« |\n»a); }"],
  ["a line break before an arrow", "js", "f(()« |\n»=> a);"],
  ["a line break before a postfix operator", "js", "for (;; i«|\n»++) f();"],
  ["async alone on a line of a class", "js", "class A { static async« |\n»*b() {} }"],
  ["a field named static loses its semicolon", "ts", "class A {\n  static«;|»\n  b = 1;\n}"],
  ["a property runs into a call signature", "ts", "interface A {\n  a«;|»\n  (): B\n}"],
  ["abstract alone on a line", "ts", "abstract« |\n»class A {}"],
  ["a line break before as", "ts", "f(a« |\n»as B);"],
  ["a comparison that becomes type arguments", "ts", "x = a < b >« |\n»c;"],
  ["a separator before the first member", "ts", "interface A { «|;» a: 1 }"],
  ["a comma in a mapped type", "ts", "type A = { [K in B]: 1«;|,» };"],
  ["a semicolon that makes a namespace exist", "ts", "namespace A { type B = 1;«|;» }"],
  ["brackets around an arrow's return type", "ts", "f((a): «B|(B)» => a);"],
  ["in without brackets in a loop's header", "js", "for (a = «(b in c)|b in c»; ; ) f();"],
  ["brackets in an import's attributes", "js", 'import a from "a" with { type: «"json"|("json")» };'],
  ["a member of a bare JSX element", "tsx", "f(«(<a />)|<a />».b);"],
  ["a number glued to a keyword", "js", "f(1« |»in a);"],
  ["an invisible character between statements", "js", "a();«|\u200b»\nb();"],
  ["a space after a minus sign", "json", "[-«| »2]"],
  ["two statements joined", "py", "a = 1«\n| »b = 2"],
  ["a semicolon dropped between statements", "py", "a = f()«;|» b = 2"],
  ["a semicolon that ends no statement", "py", "a = 1\n«|;»b = 2"],
  ["a backslash alone on its line", "py", "a = 1\n«| \\\n»b = 2"],
  ["brackets around xor inside and", "py", "x = «(a ^ b)|a ^ b» & c"],
  ["brackets around an exception's name", "py", "try:\n    a\nexcept A as «e|(e)»:\n    b"],
  ["brackets around an annotated name", "py", "«a|(a)»: int = 1"],
  ["an f-string's own quote inside it", "py", `x = f"{a[«'b'|"b"»]}"`],
  ["a carriage return after a shebang", "py", "#!/usr/bin/env python«|\r»\na = 1"],
  ["two declarations joined", "go", "package a\nvar a = 1«\n| »var b = 2"],
  ["a case joined to the one before", "go", inGo("switch {\ncase a:\nb()«\n| »default:\n}")],
  ["a loop's brace on the next line", "go", inGo("for i := 0; i < 1; i++« |\n»{\n}")],
  ["a line break before a case's comma", "go", inGo("switch a {\ncase b«|\n», c:\n}")],
  ["two minus signs glued", "go", inGo("a = b -« |»-c")],
  ["two keywords glued", "java", "non-sealed« |»class A {}"],
  ["a macro's value on the next line", "c", "#define A «|\n»(1 + 2)\nint a;"],
  ["a condition wrapped with no backslash", "c", "#if A &&« |\n»B\nint a;\n#endif"],
  ["code joined to a directive", "c", "#ifdef A«\n| »int a;\n#endif"],
  ["a division that becomes a comment", "c", "int a = b /« |»*c;"],
  ["a sign glued to a hexadecimal number", "c", "int a = 0xe« |»+ 1;"],
  ["a space inside a lifetime", "rs", "fn f<'«| »a>() {}"],
  ["a string glued to a keyword", "rs", 'extern« |»"C" fn f() {}'],
  ["a comma after a struct's base", "rs", inRust("S { a, ..b«|,» };")],
  ["a comma in an empty call in a macro", "rs", inRust('println!("{}", a.b(«|,»));')],
  ["a comma in an unknown macro inside a known one", "rs", inRust("assert!(mine!(a, b«|,»));")],
  ["a comma that makes a tuple in a macro", "rs", inRust("assert!((f::<A, B>()«|,»));")],
  ["a comma in an index in a macro", "rs", inRust("assert!(a[0«|,»]);")],
];

// The nearest harmless edits, which show that the rules above are no wider than they must be.
const HARMLESS = [
  ["a line break after an arrow", "js", "f(() =>« |\n»a);"],
  ["a prefix operator starts a line", "js", "a;« |\n»++b;"],
  ["members part with commas", "ts", "interface A { a: 1«;|,» b: 2 }"],
  ["statements part with a line break", "py", "a = 1«; |\n»b = 2"],
  ["brackets around a product in a sum", "py", "x = «(a * b)|a * b» + c"],
  ["a line break after an operator", "go", inGo("a = b +« |\n»c")],
  ["a condition's spaces", "c", "#if A«| »&&«| »B /* why */\nint a;\n#endif"],
  ["a comma after a call's last argument in a macro", "rs", inRust("assert!(f(a«|,»)«|,»);")],
];

const pathOf = ([title, extension]) => `${title.replace(/\W+/g, "-")}.${extension}`;
let files;

beforeAll(async () => {
  const side = (kept) =>
    Object.fromEntries(
      [...TRAPS, ...HARMLESS].map((one) => [pathOf(one), `${one[2].replace(/«([^|]*)\|([^»]*)»/g, kept)}\n`]),
    );
  const repo = Repo.create(side("$1"));
  repo.commit("Edit", side("$2"));
  const analysis = await analyzeLocal({ repo: repo.dir, range: ["main...topic"] });
  afterRules(reportOn(analysis), "formatting");
  ({ files } = analysis);
});

const tallyOf = (...one) => tally([files.find(({ path }) => path === pathOf(one))]);

test.each(TRAPS)("%s is to be read (%s)", (title, extension) => {
  expect(tallyOf(title, extension).toRead).toBeGreaterThan(0);
});

test.each(HARMLESS)("%s is formatting (%s)", (title, extension) => {
  const { whitespace, additions, deletions } = tallyOf(title, extension);
  expect(whitespace).toBe(additions + deletions);
});

test("a file that is all one syntax error is to be read", async () => {
  const broken = "use a::b;\nfn f() { match a { A => { if (";
  const repo = Repo.create({ "a.rs": `${broken}\n` });
  repo.commit("Edit", { "a.rs": `  ${broken}\n` });
  expect(afterRules(await review(repo), "formatting").totals.toRead).toBe(2);
});
