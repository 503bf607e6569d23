import { describe, expect, test } from "@jest/globals";
import { hunksOf, notesOf } from "../../support/report.js";
import { change } from "../../support/sketch.js";

/** The notes after one text is replaced in the first of the files. */
async function leftovers(files, from, to, alsoChanged = {}) {
  const [path] = Object.keys(files);
  const report = await change(files, { [path]: files[path].replaceAll(from, to), ...alsoChanged });
  expect(
    hunksOf(report).flatMap(({ notes }) => notes.filter((one) => one.kind === "leftover" && !one.finding)),
  ).toEqual([]);
  return notesOf(report, "leftover");
}

describe("a mended line", () => {
  const line = "if (basket.weight > carrier.limit && !basket.express) {";
  const check = (name) =>
    `export function ${name}(basket, carrier) {\n  ${line}\n    return false;\n  }\n  return true;\n}\n`;
  const files = { "src/parcel.js": check("fitsParcel"), "src/freight/pallet.js": check("fitsPallet") };

  test("is found in a second file", async () => {
    expect(await leftovers(files, "weight >", "weight >=")).toEqual([
      `The old line, \`${line}\`, also stands at \`src/freight/pallet.js:2\`. Does it need the same edit there?`,
    ]);
  });

  test("is found in a second class of its file, in a language with no grammar", async () => {
    const module = (name, sign) =>
      `defmodule ${name} do\n  def late?(order, today) do\n    Date.diff(today, order.promised_on) ${sign} order.grace_days\n  end\nend\n`;
    const report = await change(
      { "late.ex": module("Parcel", ">") + module("Pallet", ">") },
      { "late.ex": module("Parcel", ">=") + module("Pallet", ">") },
    );
    const messages = hunksOf(report).flatMap(({ notes }) => notes.map(({ message }) => message));
    expect(messages).toEqual([expect.stringContaining("also stands at `late.ex:8`")]);
  });

  test.each([
    ["a test", { "test/pallet.js": check("fits") }],
    ["a migration", { "db/migrations/1.js": check("fits") }],
    [
      "a file that says it is generated",
      { "src/api.js": `// Code generated. DO NOT EDIT.\n${check("fits")}` },
    ],
    [
      "a file that an attribute calls generated",
      { "api.js": check("fits"), ".gitattributes": "api.js linguist-generated\n" },
    ],
    ["many files", { "a.js": check("a"), "b.js": check("b"), "c.js": check("c") }],
  ])("is not looked for in %s", async (_, others) => {
    expect(
      await leftovers({ "src/parcel.js": check("fitsParcel"), ...others }, "weight >", "weight >="),
    ).toEqual([]);
  });

  test("is not told when the edit needs something that is new here", async () => {
    const limits = { "src/limits.js": "export const allowance = 2;\n" };
    expect(await leftovers(files, "carrier.limit", "carrier.limit + allowance", limits)).toEqual([]);
  });
});

describe("a reworded message", () => {
  const source = {
    "shop/orders.py": 'def ship(order):\n    raise ValueError(f"order {order.id} has no delivery address")\n',
  };
  const expecting = (words) =>
    `def test_ship():\n    with pytest.raises(ValueError, match="${words}"):\n        ship(Order())\n`;
  const tested = { ...source, "tests/test_orders.py": expecting("no delivery address") };

  test("is found in the test that expects a part of it", async () => {
    expect(await leftovers(tested, "delivery", "shipping")).toEqual([
      "The old wording, `order {order.id} has no delivery address`, is still in a test: `tests/test_orders.py:2`.",
    ]);
  });

  test.each([
    [
      "the test expects only words that stay",
      { ...source, "tests/test_orders.py": expecting("has no") },
      "shipping",
    ],
    [
      "other code still gives it",
      { ...tested, "shop/returns.py": 'WHY = "has no delivery address"\n' },
      "shipping",
    ],
    ["the word is now filled in", tested, "{kind}"],
    ["only a changelog has it", { ...source, "CHANGELOG.md": "- It has no delivery address\n" }, "shipping"],
  ])("is not told when %s", async (_, files, word) => {
    expect(await leftovers(files, "delivery", word)).toEqual([]);
  });
});

describe("a replaced name", () => {
  const cart = {
    "cart.ts": "export class Cart {\n  clearItems() {\n    this.items = [];\n    this.total = 0;\n  }\n}\n",
  };

  test("is found in a template", async () => {
    const files = { ...cart, "cart.html": '<p>\n<button (click)="clearItems()">\n' };
    expect(await leftovers(files, "clearItems", "dropItems")).toEqual([
      "`clearItems` becomes `dropItems` here, but is still at `cart.html:2`.",
    ]);
  });

  test("is found in a guide, and not in release notes", async () => {
    const docs = {
      "docs/cart.md": "Call `clearItems()`.\n",
      "docs/release-notes.md": "New: `clearItems()`.\n",
    };
    expect(await leftovers({ ...cart, ...docs }, "clearItems", "dropItems")).toEqual([
      "`clearItems` becomes `dropItems` here, but is still at `docs/cart.md:1`.",
    ]);
  });

  test("of the environment is found in a settings file", async () => {
    const files = {
      "db.py": 'URL = os.environ["SHOP_DB_URL"]\n',
      "compose.yaml": "environment:\n  SHOP_DB_URL: db\n",
    };
    expect(await leftovers(files, "SHOP_DB_URL", "DATABASE_URL")).toEqual([
      expect.stringContaining("`compose.yaml:2`"),
    ]);
  });

  test.each([
    [
      "another class still has it",
      { "list.ts": "export class List {\n  clearItems() {}\n}\n", "a.html": "clearItems()\n" },
    ],
    ["another language declares its own", { "cart.py": "def clearItems():\n    pass\n" }],
    ["the file has both names", { "aliases.yaml": "clearItems: dropItems\n" }],
    ["only a translation has it", { "locales/en.json": '{ "clearItems": "Clear" }\n' }],
  ])("is not told when %s", async (_, others) => {
    expect(await leftovers({ ...cart, ...others }, "clearItems", "dropItems")).toEqual([]);
  });
});
