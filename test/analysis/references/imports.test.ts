import { describe, expect, test } from "@jest/globals";
import { Repo } from "../../support/repo.js";
import { codes, review, warning } from "../../support/report.js";

const json = (value) => `${JSON.stringify(value)}\n`;
const TAX = "export function tax(net: number) {\n  return net * 0.2;\n}\n";
const KEEP = "export const keep = 1;\n";
const UNEXPORTED = TAX.replace("export ", "") + KEEP;
const usesTax = (from) => `import { tax } from "${from}";\n\ntax(1);\n`;
const ALIAS = { "tsconfig.json": json({ compilerOptions: { paths: { "@/*": ["./src/*"] } } }) };
const workspace = (money, range = "*") => ({
  "package.json": json({ workspaces: ["packages/*"] }),
  "packages/money/package.json": json({ name: "@shop/money", version: "2.0.0", ...money }),
  "packages/web/package.json": json({ name: "web", dependencies: { "@shop/money": range } }),
  "packages/money/src/index.ts": 'export * from "./tax";\nexport * from "./keep";\n',
  "packages/money/src/tax.ts": TAX,
  "packages/money/src/keep.ts": KEEP,
});
const NO_TAX = { "packages/money/src/index.ts": 'export * from "./keep";\n' };
const WEB = { "packages/web/a.ts": usesTax("@shop/money") };

const crate = (name, more = "") =>
  `[package]\nname = "${name}"\nversion = "0.1.0"\nedition = "2021"\n${more}`;
const RUST_TAX = "pub fn tax(net: u32) -> u32 {\n    net / 5\n}\n";
const crates = (dependency) => ({
  "Cargo.toml": `[workspace]\nmembers = ["money", "web"]\n[workspace.dependencies]\ncash = ${dependency}\n`,
  "money/Cargo.toml": crate("shop-money"),
  "money/src/lib.rs": "pub mod rates;\npub use rates::*;\n",
  "money/src/rates.rs": RUST_TAX,
  "web/Cargo.toml": crate("web", "[dependencies]\ncash.workspace = true\n"),
  "web/src/lib.rs": "",
});
const CRATES = crates('{ path = "money", package = "shop-money" }');
const CALLS_CASH = { "web/src/lib.rs": "pub fn total() -> u32 {\n    cash::tax(1)\n}\n" };
const CRATE_ONLY = { "money/src/rates.rs": RUST_TAX.replace("pub", "pub(crate)") };

const GO_TAX = "func Tax(net int) int {\n\treturn net / 5\n}\n";
const MODULES = {
  "money/go.mod": "module example.com/money\n\ngo 1.22\n",
  "money/rates/rates.go": `package rates\n\n${GO_TAX}`,
  "web/go.mod": "module example.com/web\n\ngo 1.22\n\nrequire example.com/money v1.0.0\n",
};
const GO_WORK = { "go.work": "go 1.22\n\nuse (\n\t./money\n\t./web\n)\n" };
const GO_MOVE = { "money/rates/rates.go": null, "money/v/rates.go": `package rates\n\n${GO_TAX}` };
const GO_USER = {
  "web/a.go": 'package web\n\nimport "example.com/money/rates"\n\nvar total = rates.Tax(1)\n',
};

const PY_TAX = "def tax(net):\n    return net / 5\n";
const BACKEND = {
  "backend/pyproject.toml": "",
  "backend/shop/__init__.py": "from .rates import tax\n",
  "backend/shop/rates.py": `${PY_TAX}\n\nKEEP = 1\n`,
};
const PY_USER = { "backend/tests/a.py": "from shop import tax\n" };

/** What there was, what one side does, what the other adds, and what is said of it. */
const BREAKS = {
  "an alias that is inherited": [
    {
      "config/base.json": '{ // shared\n "compilerOptions": { "paths": { "~/*": ["../web/src/*"] }, } }',
      "web/tsconfig.json": json({ extends: ["@tsconfig/strictest", "../config/base"] }),
      "web/src/tax.ts": TAX + KEEP,
    },
    { "web/src/tax.ts": UNEXPORTED },
    { "web/a.ts": usesTax("~/tax") },
    "no longer exports it from `web/src/tax.ts`",
  ],
  "a file under baseUrl": [
    { "jsconfig.json": json({ compilerOptions: { baseUrl: "src" } }), "src/lib/tax.ts": TAX },
    { "src/lib/tax.ts": null, "src/money/tax.ts": TAX },
    { "src/a.js": usesTax("lib/tax") },
    "moves it to `src/money/tax.ts`",
  ],
  "a declaration that its old file only imports": [
    { ...ALIAS, "src/a.ts": TAX + KEEP },
    { "src/a.ts": usesTax("./b") + KEEP, "src/b.ts": TAX },
    { "c.ts": usesTax("@/a") },
    "`src/[ab].ts`",
  ],
  "a default export, through imports": [
    {
      "package.json": json({ imports: { "#*": "./src/*.js" } }),
      "src/tax.ts": TAX.replace("fun", "default fun"),
    },
    { "src/tax.ts": TAX },
    { "a.ts": 'import rate from "#tax";\n\nrate(1);\n' },
    "removes its `default` export",
  ],
  "a wildcard of a package that is built": [
    workspace({ exports: { ".": { types: "./dist/index.d.ts", import: "./dist/index.js" } } }),
    NO_TAX,
    WEB,
    "no longer exports it from `packages/money/src/index.ts`",
  ],
  "a package of pnpm that is deleted": [
    {
      ...workspace({}, "workspace:*"),
      "package.json": "{}",
      "pnpm-workspace.yaml": "packages:\n  - packages/*\n",
    },
    Object.fromEntries(
      Object.keys(workspace({})).flatMap((path) => (/money/.test(path) ? [[path, null]] : [])),
    ),
    WEB,
    "deletes it",
  ],
  "a method that becomes private": [
    { ...ALIAS, "src/cart.ts": "export class Cart {\n  total() {\n    return 1;\n  }\n}\n" },
    { "src/cart.ts": "export class Cart {\n  private total() {\n    return 1;\n  }\n}\n" },
    { "a.ts": 'import { Cart } from "@/cart";\n\nnew Cart().total();\n' },
    "makes it private",
  ],
  "a function of a renamed crate": [
    CRATES,
    CRATE_ONLY,
    CALLS_CASH,
    "makes it private in `money/src/rates.rs`",
  ],
  "a module of a crate": [
    CRATES,
    { "money/src/lib.rs": "mod rates;\npub use rates::*;\n" },
    { "web/src/lib.rs": "pub use cash::{rates::tax};\n" },
    "makes it private in `money/src/lib.rs`",
  ],
  "a package of a go.work": [{ ...MODULES, ...GO_WORK }, GO_MOVE, GO_USER, "moves it to `money/v"],
  "a re-export of a nested Python project": [
    BACKEND,
    { "backend/shop/__init__.py": "KEEP = 2\n" },
    PY_USER,
    "no longer exports it from `backend/shop/__init__.py`",
  ],
};

const LOOK_ALIKES = {
  "an export that moves to the end of its file": [
    { ...ALIAS, "src/tax.ts": TAX + KEEP },
    { "src/tax.ts": `${UNEXPORTED}export { tax };\n` },
    { "a.ts": usesTax("@/tax") },
  ],
  "a name that another wildcard now gives": [
    workspace({}),
    { ...NO_TAX, "packages/money/src/keep.ts": `${KEEP}export * from "./tax";\n` },
    WEB,
  ],
  "a published version of a workspace's package": [workspace({}, "^1.0.0"), NO_TAX, WEB],
  "an alias that follows its file": [
    { ...ALIAS, "src/tax.ts": TAX },
    { "tsconfig.json": ALIAS["tsconfig.json"].replace("src", "lib"), "src/tax.ts": null, "lib/tax.ts": TAX },
    { "a.ts": usesTax("@/tax") },
  ],
  "an alias of a nearer configuration": [
    {
      ...ALIAS,
      "src/tax.ts": TAX + KEEP,
      "web/tsconfig.json": ALIAS["tsconfig.json"],
      "web/src/tax.ts": TAX,
    },
    { "src/tax.ts": UNEXPORTED },
    { "web/a.ts": usesTax("@/tax") },
  ],
  "a published crate": [crates('{ version = "1", package = "shop-money" }'), CRATE_ONLY, CALLS_CASH],
  "a private module whose names are passed on": [
    CRATES,
    { "money/src/lib.rs": "mod rates;\npub use rates::*;\n" },
    CALLS_CASH,
  ],
  "a Go module that is downloaded": [MODULES, GO_MOVE, GO_USER],
  "a Python re-export that becomes a wildcard": [
    BACKEND,
    { "backend/shop/__init__.py": "from .rates import *\n" },
    PY_USER,
  ],
};

function merged(start, onBase, onHead) {
  const repo = Repo.create(start);
  repo.commit("On the head", onHead);
  repo.commitOn("main", "On the base", onBase);
  return review(repo);
}

describe.each(Object.entries(BREAKS))("%s", (_, [start, change, use, text]) => {
  test.each([
    ["base", change, use],
    ["head", use, change],
  ])("is found when the %s changes it", async (_side, onBase, onHead) => {
    const report = await merged(start, onBase, onHead);
    expect(JSON.stringify(warning(report, "semantic-conflict") ?? "")).toMatch(new RegExp(text));
  });
});

test.each(Object.entries(LOOK_ALIKES))("%s is no break", async (_, [start, change, use]) => {
  expect(codes(await merged(start, change, use))).not.toContain("semantic-conflict");
});

test("a branch that leaves an aliased import behind is told, and of settings that hide it", async () => {
  const reviewWith = (settings) => {
    const repo = Repo.create({ ...settings, "src/tax.ts": TAX + KEEP, "a.ts": usesTax("@/tax") });
    repo.commit("Keep tax private", { "src/tax.ts": UNEXPORTED });
    return review(repo);
  };
  const sound = await reviewWith({ ...ALIAS, "other/tsconfig.json": "{ broken" });
  expect(codes(sound)).toEqual(["broken-reference"]);
  expect(JSON.stringify(sound)).not.toContain("cannot be read");
  expect(JSON.stringify(await reviewWith({ "tsconfig.json": "{ broken" }))).toContain(
    "tsconfig.json cannot be read",
  );
});
