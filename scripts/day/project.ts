// A generated TypeScript project, and the changes that people make to it. Each change gives files for `Repo.commit`.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Repo } from "../../test/support/repo.js";

const AREAS = "account billing catalog delivery export inbox ledger order report search".split(" ");
const THINGS =
  "batch cache draft entry filter group index label member note owner plan queue record rule".split(" ");
const SIDES = ["store", "view"];
const VERBS = "load check price merge split rank trim save".split(" ");
const PACKAGES = 40;

const capital = (word) => word[0].toUpperCase() + word.slice(1);
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

const MODULES = SIDES.flatMap((side) =>
  THINGS.flatMap((thing) =>
    AREAS.map((area) => ({
      area,
      stem: `${area}/${thing}-${side}`,
      noun: [area, thing, side].map(capital).join(""),
    })),
  ),
);
export const MODULE_COUNT = MODULES.length;

const sourceOf = ({ stem }) => `src/${stem}.ts`;
const testOf = ({ stem }) => `test/${stem}.test.ts`;

const functionText = (name, size, first = "amounts.length") => `
export function ${name}(amounts: number[], limit: number): number {
  const count = ${first};
  if (count === 0) return ${size};
  const sorted = amounts.toSorted((one, other) => one - other);
  const kept = sorted.filter((amount) => amount < limit + ${size + 1});
  const total = kept.reduce((sum, amount) => sum + amount, 0);
  return Math.round(total / count) + ${size + 2};
}
`;

const caseText = (name, size) => `
test("${name} with a limit of ${size}", () => {
  expect(subject.${name}([], ${size})).toBeDefined();
});
`;

function startingFiles() {
  const entries = MODULES.flatMap((module, at) => {
    const used = MODULES[at >> 1];
    const call = at > 0 ? `load${used.noun}(amounts, limit)` : undefined;
    const imports = call ? `import { load${used.noun} } from "../${used.stem}.js";\n` : "";
    const functions = VERBS.map((verb, index) =>
      functionText(verb + module.noun, at * 100 + index * 10, index === 1 ? call : undefined),
    );
    const tested = `import * as subject from "../../src/${module.stem}.js";\n`;
    return [
      [sourceOf(module), imports + functions.join("")],
      [testOf(module), tested + VERBS.map((verb, index) => caseText(verb + module.noun, index)).join("")],
    ];
  });
  const guide = (area) => times(30, (at) => `Step ${at} of ${area} takes ${at} days.\n`).join("\n");
  const packages = times(PACKAGES, (at) => [`node_modules/library-${at}`, { version: "1.0.0" }]);
  const lock = { lockfileVersion: 3, packages: Object.fromEntries(packages) };
  return {
    ...Object.fromEntries([...entries, ...AREAS.map((area) => [`docs/${area}.md`, guide(area)])]),
    "README.md": guide("the shop"),
    "package.json": '{ "name": "shop", "type": "module" }\n',
    "package-lock.json": `${JSON.stringify(lock, undefined, 2)}\n`,
  };
}

export class Project {
  repo = Repo.create(startingFiles());
  /** No two changes write the same number. */
  serial = 100_000;

  constructor(public random) {}

  read(path) {
    return readFileSync(join(this.repo.dir, path), "utf8");
  }

  /** Work is not spread evenly: the first tenth of the modules gets a third of it. */
  anyModule() {
    return MODULES[Math.floor(MODULES.length * (this.random.below(10_000) / 10_000) ** 2)];
  }

  anyPlace() {
    return { module: this.anyModule(), at: this.random.below(VERBS.length) };
  }

  nameAt({ module, at }) {
    return [...this.read(sourceOf(module)).matchAll(/^export function (\w+)/gm)][at][1];
  }

  /** Replaces a number in a file: the one of the given rank among those that `pattern` finds, or any. */
  renumber(path, pattern, rank?) {
    const text = this.read(path);
    const found = [...text.matchAll(pattern)];
    const { 0: old, index } = rank === undefined ? this.random.pick(found) : found[rank];
    return { [path]: text.slice(0, index) + this.serial++ + text.slice(index + old.length) };
  }

  /** One of a function's three constants, and often a new test of it. */
  edit(place = this.anyPlace(), constant = this.random.below(3)) {
    const { module, at } = place;
    const source = this.renumber(sourceOf(module), /(?<=return |\+ )\d+/g, at * 3 + constant);
    if (this.random.below(2) === 0) return source;
    const cases = this.read(testOf(module)).split(/(?=\ntest\()/);
    const added = cases.toSpliced(at + 1, 0, caseText(this.nameAt(place), this.serial++));
    return { ...source, [testOf(module)]: added.join("") };
  }

  /** A new file that calls a function. */
  call(place = this.anyPlace()) {
    const [{ area, stem }, name, id] = [place.module, this.nameAt(place), this.serial++];
    const body = functionText(`feature${id}`, id, `${name}(amounts, limit)`);
    return { [`src/${area}/feature-${id}.ts`]: `import { ${name} } from "../${stem}.js";\n${body}` };
  }

  /** A function, wherever it is named. */
  rename(place = this.anyPlace()) {
    const name = this.nameAt(place);
    const [word, renamed] = [new RegExp(`\\b${name}\\b`, "g"), `${name}V${this.serial++}`];
    const paths = this.repo.git("grep", "-lw", name).split("\n");
    return Object.fromEntries(paths.map((path) => [path, this.read(path).replace(word, renamed)]));
  }

  document() {
    const path = this.random.pick(["README.md", ...AREAS.map((area) => `docs/${area}.md`)]);
    return this.renumber(path, /\d+(?= days)/g);
  }

  upgrade() {
    return this.renumber("package-lock.json", /(?<="1\.0\.)\d+/g);
  }

  edits(count) {
    return Object.assign({}, ...times(count, () => this.edit()));
  }

  /** What a pull request or a direct push usually holds. */
  anyChange() {
    const draw = this.random.below(100);
    if (draw < 10) return this.document();
    if (draw < 15) return this.upgrade();
    if (draw < 20) return this.rename();
    if (draw < 25) return this.edits(12);
    return { ...this.edits(1 + this.random.below(3)), ...(draw < 50 && this.call()) };
  }
}
