import { expect, test } from "@jest/globals";
import { renderPage } from "../../src/render/page/page.js";
import { lines } from "../support/repo.js";
import { urlOf } from "./page-browser.js";
import { analysisOf, changed, longFunction } from "./page-sample.js";
import { useTab } from "./page-tab.js";

const { file, openRepo, press, settle } = useTab();

const threeFiles = () =>
  changed(undefined, Object.fromEntries(["a", "b", "c"].map((name) => [`${name}.txt`, lines(80, name)])));
const readIn = (page) =>
  page.$$eval("[data-read]:checked", (marks) => marks.map(({ ariaLabel }) => ariaLabel));

test("a file is unread again when its folded move becomes a deletion", async () => {
  const [moved, rest] = [longFunction("one"), lines(90, "rest")];
  const repo = changed(
    { "from.js": moved + rest, "to.js": "to();\n", "other.js": "a();\n" },
    { "from.js": rest, "to.js": `to();\n${moved}`, "other.js": "b();\n" },
  );
  const page = await openRepo(repo);
  for (const name of ["from.js", "other.js"]) await page.getByLabel(`Read: ${name}`).check();
  repo.commit("Drop it", { "to.js": "to();\n" });
  await page.goto(urlOf(await renderPage(await analysisOf(repo))));
  expect(await readIn(page)).toEqual(["Read: other.js"]);
});

test("after a click on Read, x acts on the file in view", async () => {
  const page = await openRepo(threeFiles());
  await page.locator("#f1-R40").evaluate((line) => line.scrollIntoView());
  await page.getByLabel("Read: a.txt").click();
  expect(await press("x")).toMatch(/^c\.txt/);
  expect(await readIn(page)).toEqual(["Read: a.txt", "Read: b.txt"]);
});

test("a reload keeps the place, whatever link led there", async () => {
  const page = await openRepo(threeFiles());
  await page.locator("#outline [href='#f2']").click();
  await settle();
  await page.locator("#f3-R30").evaluate((line) => line.scrollIntoView());
  await settle();
  const top = async () => (await page.locator("#f3-R30").boundingBox()).y;
  const before = await top();
  await page.reload();
  await settle();
  expect(Math.abs((await top()) - before)).toBeLessThan(3);
});

test("the browser's find reaches into a file that is read", async () => {
  const page = await openRepo(threeFiles());
  await page.getByLabel("Read: b.txt").check();
  // A script cannot open the find bar. A link to a text uses the same search.
  await page.goto(`${page.url()}#:~:text=b57`);
  await file("b.txt").locator(".toggle[aria-expanded=true]").waitFor();
  expect(await page.locator("#f2-R57").isVisible()).toBe(true);
  expect(await readIn(page)).toEqual(["Read: b.txt"]);
});

test("two tabs share their marks", async () => {
  const page = await openRepo(threeFiles());
  const other = await page.context().newPage();
  await other.goto(page.url());
  await other.getByLabel("Read: a.txt").check();
  await page.getByText("1 of 3 read").waitFor();
  await page.getByLabel("Read: a.txt").uncheck();
  await other.getByText("0 of 3 read").waitFor();
  expect(await readIn(other)).toEqual([]);
});
