import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import fc from "fast-check";
import { Language, Parser } from "web-tree-sitter";
import { languageOf } from "../../src/syntax/languages/index.js";
import { grammarFile } from "../../src/syntax/parser/grammar-file.js";
import { parseSource } from "../../src/syntax/parse.js";
import { TokenList } from "../../src/syntax/tokens/tokens.js";

const SAMPLES = fileURLToPath(new URL("samples", import.meta.url));
const samples = readdirSync(SAMPLES, { recursive: true })
  .filter((path) => /after\.\w+$/.test(path) && !languageOf(path).component)
  .flatMap((path) => {
    const text = readFileSync(join(SAMPLES, path), "utf8");
    const third = Math.floor(text.length / 3);
    return [
      [path, "as it is", text],
      [path, "with mistakes", `${text.slice(0, third)} @ ) ${text.slice(third + 9, -third)}`],
    ];
  });

const sourceOf = (path, text) => parseSource(path, languageOf(path), Buffer.from(text));

beforeAll(() => Parser.init());

test.each(samples)(
  "the tree of %s, %s, is the one that the library's own nodes give",
  async (path, _, text) => {
    const grammar = await Language.load(readFileSync(grammarFile(languageOf(path).grammar)));
    const cursor = new Parser().setLanguage(grammar).parse(text).walk();
    const theirs = () => {
      const { type, isNamed, hasError, startIndex, endIndex } = cursor.currentNode;
      const facts = [type, cursor.currentFieldName ?? "", isNamed, hasError || type === "ERROR"];
      const children = [];
      if (cursor.gotoFirstChild()) {
        do children.push(theirs());
        while (cursor.gotoNextSibling());
        cursor.gotoParent();
      }
      return [...facts, startIndex, endIndex, children];
    };
    const ours = ({ type, field, named, hasError, start, end, children }) => [
      ...[type, field, named, hasError, start, end],
      children.map(ours),
    ];

    expect(ours((await sourceOf(path, text)).root)).toEqual(theirs());
  },
);

test.each(samples)(
  "some lines of %s, %s, have the tokens that they have in the whole",
  async (path, _, text) => {
    const count = text.split("\n").length;
    const facts = (tokens) =>
      tokens.map(({ text, shape, start, end, trusted }) => [text, shape, start, end, trusted]);
    const whole = await sourceOf(path, text);
    const orders = ["plain", "sorted"];
    for (const order of orders) new TokenList(whole, order).between(1, count + 1);

    await fc.assert(
      fc.asyncProperty(
        fc.integer({ min: 1, max: count }),
        fc.nat(3),
        fc.constantFrom(...orders),
        async (line, more, order) => {
          const [known, fresh] = [whole, await sourceOf(path, text)].map((source) => {
            const list = new TokenList(source, order);
            return [facts(list.between(line, line + more + 1)), facts([list.codeFrom(line) ?? []].flat())];
          });
          expect(fresh).toEqual(known);
        },
      ),
      { seed: 1, numRuns: 40 },
    );
  },
);
