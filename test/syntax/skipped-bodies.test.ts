import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { languageOf } from "../../src/syntax/languages/index.js";
import { nodesNamed, resolve } from "../../src/syntax/names/bindings.js";
import { parseSource, prepareParsing } from "../../src/syntax/parse.js";

const SAMPLES = fileURLToPath(new URL("samples", import.meta.url));
const samples = readdirSync(SAMPLES, { recursive: true })
  .filter((path) => /after\.\w+$/.test(path) && languageOf(path).skipping)
  .map((path) => [path, readFileSync(join(SAMPLES, path), "utf8")]);

const STEPS = "const total = first(size) + second(size) + third(size);";
const TRAPS = [
  ["a brace in a template", `function a(size) {\n  ${STEPS}\n  return \`\n}\n\`;\n}\nfunction b() {}\n`],
  ["a function in a template", `const text = \`\nfunction a(size) {\n  ${STEPS}\n}\n\`;\n`],
  [
    "a backtick in a pattern",
    `const tick = /\`/;\nconst text = \`\nfunction a(size) {\n  ${STEPS}\n}\n\`;\n`,
  ],
  [
    "a variable that shadows a parameter",
    `function a(total) {\n  {\n    ${STEPS}\n  }\n  return total;\n}\n`,
  ],
  ["a variable that is its parameter", `function a(size) {\n  var size;\n  ${STEPS}\n}\nlet size;\n`],
].map(([title, text]) => [`${title}.js`, text]);

async function bothWays(path, text) {
  const [language, content] = [languageOf(path), Buffer.from(text)];
  return [
    await parseSource(path, language, content),
    await prepareParsing(path, language, content, []).run(),
  ];
}

const shapeOf = ({ type, field, start, end, children, parent }) => [
  ...[type, field, start, end, parent?.start],
  children.map(shapeOf),
];

test.each([...samples, ...TRAPS])("%s has the same tree with its bodies skipped", async (path, text) => {
  const [whole, skipping] = await bothWays(path, text);
  expect(shapeOf(skipping.root)).toEqual(shapeOf(whole.root));
});

test.each([...samples, ...TRAPS])("names in %s mean the same with its bodies skipped", async (path, text) => {
  const meanings = (source) =>
    [...new Set(text.match(/\w+/g))].flatMap((word) =>
      nodesNamed(source, word).map((node) => [
        ...[node.start, source.tree.nodeAt(node.start) === node, source.root.holds(node)],
        source.language.names && resolve(source, node)?.node.start,
      ]),
    );
  const [whole, skipping] = await bothWays(path, text);
  expect(meanings(skipping)).toEqual(meanings(whole));
});

test.each(samples.filter(([path]) => !path.endsWith(".h")))("%s has a body to skip", async (path, text) => {
  expect((await bothWays(path, text))[1].tree.skipped).not.toEqual([]);
});

test("a body is parsed at once if it has a changed line or an import", async () => {
  const text = ["a", "b", "c"].map((name) => `function ${name}() {\n  ${STEPS}\n  ${name}();\n}\n`).join("");
  const content = Buffer.from(text.replace("c();", 'require("c");'));
  const { tree } = await prepareParsing("a.js", languageOf("a.js"), content, [[2, 3]]).run();
  expect(tree.skipped.map(({ parent }) => parent.get("name").text)).toEqual(["b"]);
});
