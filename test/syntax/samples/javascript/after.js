import { readFile } from "node:fs/promises";

const RETRIES = 5;
const BLANK = /^\s*(#.*)?$/;

// Later lines win.
export function parse(text) {
  const settings = {};
  for (const line of text.split("\n")) {
    if (BLANK.test(line)) continue;
    const [key, value = ""] = line.split("=");
    settings[key.trim()] = value;
  }
  return settings;
}

export class Loader {
  #cache = new Map();

  async load(path) {
    for (let attempt = 0; attempt < RETRIES; attempt++) {
      try {
        this.#cache.set(path, parse(await readFile(path, "utf8")));
        break;
      } catch (error) {
        console.error(`${path}: ${error?.message}`);
      }
    }
    return this.#cache.get(path) ?? {};
  }

  get paths() {
    return [...this.#cache.keys()].filter(
      (path) => path.endsWith(".env"),
    );
  }
}

test("skips comments", () => {
  expect(parse("# none")).toEqual({});
});
