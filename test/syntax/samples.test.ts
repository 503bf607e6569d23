import { readdirSync, readFileSync } from "node:fs";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { LANGUAGES, languageOf } from "../../src/syntax/languages/index.js";
import { change } from "../support/sketch.js";

// In each folder, `after` is `before` reformatted, with a few real edits.
// `expected` lists the symbols, and then the lines to read.
const SAMPLES = fileURLToPath(new URL("samples", import.meta.url));
const befores = readdirSync(SAMPLES, { recursive: true }).filter((path) => /before\.\w+$/.test(path));
const read = (path) => readFileSync(join(SAMPLES, path), "utf8");

test.each(LANGUAGES.map((language) => [language.extensions.join(", "), language]))(
  "the sample for %s has exactly its real edits to read",
  async (_, language) => {
    const pairs = befores.filter((path) => languageOf(path) === language);
    expect(pairs).toHaveLength(1);
    const [before] = pairs;
    const path = `src/sample${extname(before)}`;

    const { files, toRead, mechanical } = await change(
      { [path]: read(before) },
      { [path]: read(before.replace("before.", "after.")) },
    );

    const symbols = files[0].symbols.map(
      ({ change, kind, name, signatureChanged }) =>
        `${change} ${kind} ${name}${signatureChanged ? " (signature)" : ""}`,
    );
    expect([...symbols, ...toRead]).toEqual(read(join(before, "../expected")).trimEnd().split("\n"));
    expect(mechanical.whitespace).toBeGreaterThan(0);
  },
);
