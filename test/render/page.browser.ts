import { beforeAll, expect, test } from "@jest/globals";
import axe from "axe-core";
import { renderPage } from "../../src/render/page/page.js";
import { edited, lines, Repo } from "../support/repo.js";
import { urlOf } from "./page-browser.js";
import { analysisOf, changed, sampleRepo, thread } from "./page-sample.js";
import { useTab } from "./page-tab.js";

const tab = useTab();
const { file, press, settle } = tab;
let repo, sample, page;
beforeAll(async () => {
  repo = sampleRepo();
  sample = urlOf(await renderPage(await analysisOf(repo), [thread("notes.txt", 40)]));
});

const open = async (url = sample, options = {}) => (page = await tab.open(url, options));

test("keys go from hunk to hunk, and to warnings and findings", async () => {
  await open();
  expect(await press("j")).toMatch(/^One edit on 3 lines/);
  expect(await press("j")).toMatch(/^remove\(\)/);
  expect(await press("j")).toMatch(/^clamp\(\)/);
  expect([await press("j"), await press("j"), await press("k")]).toEqual(["line 5", "line 40", "line 5"]);
  expect(await press("p")).toMatch(/^Finding.*storage\.delete/);
  expect(await press("p")).toMatch(/^(warning|error) · conflict/);
  expect(await press("n", "n")).toMatch(/^Finding.*conflict/i);
  await press("n");
  expect(await page.getByRole("status").textContent()).toBe("No next finding.");

  await page.evaluate(() => document.getElementById("f6-R40").scrollIntoView());
  await page.evaluate(() => document.activeElement.blur());
  expect(await press("j")).toBe("line 80");
});

test("the help lists the keys, and can turn them off", async () => {
  await open();
  await press("?");
  expect(await page.getByRole("dialog").textContent()).toContain("j Next hunk");
  await page.getByLabel("Use these keys").uncheck();
  await press("Escape", "s");
  expect(await page.locator("dialog[open], .split").count()).toBe(0);
});

test("folds open, and a move leads to its other end and back", async () => {
  await open();
  const moved = file("range.js").locator("del", { hasText: "function clamp" });
  expect(await moved.isVisible()).toBe(false);
  await file("range.js").locator("summary").press("Enter");
  await moved.waitFor();
  expect(await press("m")).toMatch(/function clamp/);
  expect(await file("limits.js").locator(":focus ins").count()).toBe(1);
  expect(await press("m")).toMatch(/function clamp/);
  expect(await file("range.js").locator(":focus del").count()).toBe(1);
  await press("e");
  expect(await page.locator(".fold > details:not([open])").count()).toBe(0);
  await press("e");
  expect(await page.locator(".fold > details[open]").count()).toBe(0);
});

test("side by side puts an old line beside its new one, with threads below", async () => {
  await open(`${sample}#f6-R40`);
  const boxes = () =>
    Promise.all(["#f6-L40", "#f6-R40", ".thread"].map((one) => page.locator(one).boundingBox()));
  await press("s");
  const [old, current, said] = await boxes();
  expect(current.y).toBe(old.y);
  expect(current.x).toBeGreaterThan(old.x + old.width);
  expect(said.y).toBeGreaterThanOrEqual(current.y + current.height);
  expect(await page.locator("[data-number='39']:visible").count()).toBe(2);
  await press("s");
  const [above, below] = await boxes();
  expect([below.x, below.y]).toEqual([above.x, expect.closeTo(above.y + above.height)]);
  expect(await page.locator("[data-number='39']:visible").count()).toBe(1);
});

test("a read mark lasts until its file changes", async () => {
  await open();
  expect(await press("]", "]", "]", "]", "]", "[")).toMatch(/^c\.py/);
  expect(await press("x")).toMatch(/^limits\.js/);
  expect(await press("]")).toMatch(/^notes\.txt/);
  await press("x");
  await page.reload();
  expect(await page.locator("#progress").textContent()).toBe("2 of 7 read");
  expect(await file("notes.txt").locator(".body").isVisible()).toBe(false);
  repo.commit("Edit again", { "notes.txt": lines(91) });
  await page.goto(urlOf(await renderPage(await analysisOf(repo))));
  const isRead = (name) => page.getByLabel(`Read: ${name}`).isChecked();
  expect([await isRead("notes.txt"), await isRead("c.py")]).toEqual([false, true]);
});

test("on a phone nothing scrolls sideways, and the outline leads to a symbol", async () => {
  await open(sample, { viewport: { width: 360, height: 640 } });
  expect(await page.getByRole("navigation").isVisible()).toBe(false);
  await page.getByRole("button", { name: "Files" }).click();
  await page.getByRole("link", { name: "clamp() moved" }).click();
  expect(await press()).toMatch(/function clamp/);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
});

test("on a phone a long path does not cover the hunk that a key leads to", async () => {
  const path = `${"a-long-folder/".repeat(8)}a.txt`;
  const repo = changed(
    { [path]: lines(90) },
    { [path]: edited(lines(90), { 5: "one", 30: "two", 60: lines(60, "more") }) },
  );
  await tab.openRepo(repo, { viewport: { width: 390, height: 640 } });
  expect(await press("j", "j")).toBe("line 30");
});

test("of 500 files only those in view are laid out, and a far one can be reached", async () => {
  const large = Repo.create();
  const names = Array.from({ length: 500 }, (_, at) => `${1000 + at}.txt`);
  large.commit(
    "Add",
    Object.fromEntries(names.map((name) => [name, `${`${name} `.repeat(30)}\n`.repeat(8)])),
  );
  await open(urlOf(await renderPage(await analysisOf(large))));
  await page.locator("#outline [href='#f400']").click();
  expect(await press()).toMatch(/^1399\.txt/);
  expect(await press("[", "[")).toMatch(/^1397\.txt/);
  await press("o", "o");
  expect(await press()).toMatch(/^1397\.txt/);
  const laidOut = await page.$$eval(
    ".run",
    (runs) => runs.filter((run) => run.checkVisibility({ contentVisibilityAuto: true })).length,
  );
  expect(laidOut).toBeGreaterThan(0);
  expect(laidOut).toBeLessThan(30);
});

test("code, paths, titles and comments stay text", async () => {
  const text = `"'><img src=x onerror=alert(1)></script><!--&amp;`;
  const path = `${text.replace("/", "")}.js`;
  const odd = Repo.create();
  odd.commit("Add", { [path]: `${text}\n// \u202e\x1b\ntest(${JSON.stringify(text)}, () => {});\n` });
  const analysis = { ...(await analysisOf(odd)), title: text, url: "javascript:alert(1)" };
  const comment = { author: text, text, url: "javascript:alert(1)" };
  await open(urlOf(await renderPage(analysis, [thread(path, 1, comment), thread(text, 1, comment)])));
  const texts = (selector) => page.locator(selector).allTextContents();
  expect(await texts("h1, .thread b")).toEqual(Array(3).fill(text));
  expect(await texts(".said")).toEqual(Array(2).fill(`"'>Picture</script><!--&`));
  expect(await texts(".toggle, #f1-R1, #f1-R2")).toEqual([path, text, "// \\u202e\\x1b"]);
  expect(await page.locator("img, [onerror], a:not([href^='#'])").count()).toBe(0);

  const hasRun = await page.evaluate(() => {
    const script = document.createElement("script");
    document.body.append((script.append("window.hasRun = true"), script));
    return window.hasRun;
  });
  expect(hasRun).toBeUndefined();
  await settle();
  expect(tab.trouble.splice(0).join()).toMatch(/Content Security Policy|TrustedScript/);
});

test.each(["light", "dark"])("axe finds no fault in %s", async (colorScheme) => {
  // All is in view, as axe cannot judge what the browser has not laid out.
  await open(sample, { colorScheme, viewport: { width: 1200, height: 3600 } });
  await page.evaluate(axe.source);
  for (const keys of [[], ["e", "s"], ["?"]]) {
    await press(...keys);
    const { violations, incomplete } = await page.evaluate(
      "axe.run({ rules: { 'target-size': { enabled: true } } })",
    );
    expect(
      violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id} ${node.html} ${node.failureSummary}`)),
    ).toEqual([]);
    // It could judge every colour, unless the help lay over them.
    if (keys[0] !== "?") expect(incomplete.map(({ id }) => id)).toEqual([]);
  }
});
