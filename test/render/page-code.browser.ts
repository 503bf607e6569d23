import { expect, test } from "@jest/globals";
import { lines } from "../support/repo.js";
import { changed } from "./page-sample.js";
import { useTab } from "./page-tab.js";

const { file, openRepo, press } = useTab();

const body = (name) => lines(8, name).replace(/^(?=.)/gm, "  ");
const declared = (name) => `export function ${name}(input) {\n${body(name)}  return input;\n}\n`;

/** Each character of an element with its box, in the order in which they were written. */
const boxesOf = (locator) =>
  locator.evaluate((element) => {
    const walker = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
    const boxes = [];
    while (walker.nextNode())
      for (const { 0: char, index } of walker.currentNode.data.matchAll(/\S/g)) {
        const range = new Range();
        range.setStart(walker.currentNode, index);
        range.setEnd(walker.currentNode, index + 1);
        boxes.push({ char, ...range.getBoundingClientRect().toJSON() });
      }
    return boxes;
  });

test.each([390, 800, 1280])("deeply indented code is readable side by side at %d px", async (width) => {
  const text = (word) => `${" ".repeat(56)}return compute(${word}, second, third);\n`;
  const repo = changed({ "a.txt": text("before") }, { "a.txt": text("after") });
  const page = await openRepo(repo, { viewport: { width: 1280, height: 600 } });
  await press("s");
  await page.setViewportSize({ width, height: 600 });
  await press();
  expect(await page.locator("body.split").count()).toBe(width === 390 ? 0 : 1);
  for (const line of await page.locator(".line").all()) {
    const [{ x, width: room }, boxes] = [await line.boundingBox(), await boxesOf(line)];
    expect(boxes.filter(({ left, right }) => left < x || right > Math.min(x + room, width))).toEqual([]);
    expect(new Set(boxes.map(({ top }) => Math.round(top))).size).toBeLessThanOrEqual(3);
  }
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
});

test.each([
  ["del", "before();"],
  ["ins", "after();"],
])("side by side, a selection that begins beside %s keeps to that column", async (tag, own) => {
  const text = (call) => `first();\n${call}\nlast();\n`;
  const page = await openRepo(changed({ "a.txt": text("before();") }, { "a.txt": text("after();") }));
  await press("s");
  await page.locator(".paired").waitFor();
  const { x, y, width, height } = await file("a.txt").locator(tag).boundingBox();
  await page.mouse.move(x + 10, y - height / 2);
  await page.mouse.down();
  await page.mouse.move(x + width - 10, y + height * 1.5, { steps: 3 });
  await page.mouse.up();
  const selected = await page.evaluate(() => getSelection().toString());
  expect(selected.trim().split(/\s+/)).toEqual(["first();", own, "last();"]);
});

test("each of two neighbours that move apart leads to its own other end", async () => {
  const [one, two, rest] = [declared("one"), declared("two"), lines(20, "rest")];
  const page = await openRepo(
    changed(
      { "from.js": one + two + rest, "a.js": "a();\n", "b.js": "b();\n" },
      { "from.js": rest, "a.js": `a();\n${one}`, "b.js": `b();\n${two}` },
    ),
  );
  await press("e");
  for (const [name, path] of [
    ["two", "b.js"],
    ["one", "a.js"],
  ]) {
    await file("from.js")
      .locator("del", { hasText: `${name}3 ` })
      .click();
    expect(await press("m")).toContain(`function ${name}`);
    expect(await file(path).locator(":focus").count()).toBe(1);
  }
  await page.locator("summary", { hasText: "moved to b.js" }).focus();
  expect(await press("m")).toContain("function two");
});

test("a function that is moved and edited has its changed words marked", async () => {
  const [moved, rest] = [declared("one"), lines(20, "rest")];
  await openRepo(
    changed(
      { "from.js": moved + rest, "to.js": "to();\n" },
      { "from.js": rest, "to.js": `to();\n${moved.replace('"one", 4', '"one", 44')}` },
    ),
  );
  expect(await file("from.js").locator("mark").allTextContents()).toEqual(["4"]);
  expect(await file("to.js").locator("mark").allTextContents()).toEqual(["44"]);
});

test.each(["dist/a.min.js", "vendor/a/a.go"])("%s starts closed, and opens on request", async (path) => {
  await openRepo(changed({ [path]: "old();\n" }, { [path]: "fresh();\n", "go.mod": "module a\n" }));
  const line = file(path).locator("ins");
  expect(await line.evaluate((element) => element.checkVisibility())).toBe(false);
  await file(path).getByRole("button", { name: path }).press("Enter");
  await line.waitFor();
  expect(await line.textContent()).toBe("fresh();");
});

test("lines that look equal show how they differ", async () => {
  const cases = {
    "crlf.txt": ["same\n", "same\r\n", ["same", "same\\r"]],
    "zero.txt": ["admin\n", "ad\u200bmin\n", ["admin", "ad\\u200bmin"]],
    "latin.txt": [Buffer.from("café\n", "latin1"), "café\n", ["caf\\xe9", "café"]],
    "accent.txt": ["caf\u00e9\n", "cafe\u0301\n", ["caf\\u00e9", "cafe\\u0301"]],
    "space.txt": ["a b\n", "a\u00a0b\n", ["a b", "a\\u00a0b"]],
  };
  const side = (at) => Object.fromEntries(Object.entries(cases).map(([path, texts]) => [path, texts[at]]));
  await openRepo(changed(side(0), side(1)));
  for (const [path, [, , expected]] of Object.entries(cases)) {
    expect(await file(path).locator(".line").allTextContents()).toEqual(expected);
    expect(await file(path).locator("mark").allTextContents()).toContainEqual(expect.stringContaining("\\"));
  }
});

test("right-to-left words leave the tokens and arrows around them in order", async () => {
  const calls = (word) => [1, 2, 3].map((at) => `send${at}("${word}", "גד", ${at});\n`).join("");
  const page = await openRepo(changed({ "a.js": calls("אב") }, { "a.js": calls("הו") }));
  await press("e");
  for (const part of [page.locator("#f1-R1"), page.locator(".group h2")]) {
    const boxes = await boxesOf(part);
    const seen = boxes.toSorted((one, other) => one.left - other.left).map(({ char }) => char);
    const written = boxes.map(({ char }) => char).join("");
    expect(written).toMatch(/[א-ת]{2}.*[,→].*[א-ת]{2}/);
    expect(seen.join("")).toBe(written.replace(/([א-ת])([א-ת])/g, "$2$1"));
  }
});
