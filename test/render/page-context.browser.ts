import { describe, expect, test } from "@jest/globals";
import { PAGE_LIMITS } from "../../src/render/page/contents.js";
import { renderPage } from "../../src/render/page/page.js";
import { edited, lines } from "../support/repo.js";
import { authorizeIn, pagePath } from "../support/visitor.js";
import { useWorld } from "../support/world.js";
import { urlOf } from "./page-browser.js";
import { analysisOf, changed, longFunction } from "./page-sample.js";
import { numbered, useTab } from "./page-tab.js";

const tab = useTab();
const { newLines, press } = tab;
const world = useWorld({ THREEDOT_PAGE: "on" });

/** One line of the second function becomes two, so it spans lines 63 to 125. */
const before = `${["first", "second", "third"].map(longFunction).join("")}// </script><b>\n`;
const after = edited(before, { 93: "  check();\n  run();" });
const HALF_A_LINE = 10;
const HUNK = [90, 97];
const sample = () => changed({ "a.js": before }, { "a.js": after });

async function openHosted(repo) {
  const page = await tab.open(world.app.url + pagePath(world.host(repo)));
  await authorizeIn(page);
  await page.locator("body.ready").waitFor();
  // The stand-in's sign-in page has no icon.
  tab.trouble.length = 0;
  return page;
}

async function shown(page, act) {
  await act;
  await page.locator("[aria-busy]").waitFor({ state: "detached" });
  return newLines("a.js");
}

describe.each([
  ["on disk", tab.openRepo],
  ["from the App", openHosted],
])("%s", (_, open) => {
  test("keys show some lines, the function and the file, and the hunk stays in place", async () => {
    const page = await open(sample());
    await press("j");
    const top = async () => (await page.locator("#f1-R93").boundingBox()).y;
    const start = await top();
    expect(await shown(page, press("d"))).toEqual(numbered(after, [90, 117]));
    expect(await shown(page, press("u"))).toEqual(numbered(after, [70, 117]));
    expect(await shown(page, press("f"))).toEqual(numbered(after, [63, 125]));
    expect(await shown(page, press("w"))).toEqual(numbered(after, [1, 188]));
    expect(Math.abs((await top()) - start)).toBeLessThan(HALF_A_LINE);
    expect(await page.locator(".gap").count()).toBe(0);
    expect(await page.locator("#f1-R1 .keyword").first().textContent()).toBe("export");

    await press("s");
    const old = await page.locator(".twin[data-number='150']").textContent();
    expect(old).toBe(before.split("\n")[149]);
  });

  test("so do buttons, which keep the focus near, and a reload keeps the lines", async () => {
    const page = await open(sample());
    const button = (name) => page.getByRole("button", { name }).first();
    expect(await shown(page, button("↑ 20 lines").press("Enter"))).toEqual(numbered(after, [70, 97]));
    expect(await page.locator(":focus").textContent()).toBe("↑ 20 lines");
    expect(await shown(page, button("Whole function").click())).toEqual(numbered(after, [63, 125]));
    await page.locator("#f1-R100").evaluate((line) => line.scrollIntoView());
    await page.reload();
    await page.locator("#f1-R125").waitFor({ state: "attached" });
    expect(await shown(page, button("Whole file").click())).toEqual(numbered(after, [1, 188]));
  });
});

test("a file on disk with little room holds the function first, and says where it ends", async () => {
  const limits = { ...PAGE_LIMITS, lines: 100 };
  const page = await tab.open(urlOf(await renderPage(await analysisOf(sample()), [], { limits })));
  expect(await page.getByRole("button", { name: "Whole file" }).count()).toBe(0);
  expect(await shown(page, press("j", "w"))).toEqual(numbered(after, [63, 125]));
  expect(await page.getByRole("status").textContent()).toBe("This page holds no more of this file.");
  expect(await page.locator(".gap").allTextContents()).toEqual([
    "62 lines hidden. This page holds no more of this file.",
    "63 lines hidden. This page holds no more of this file.",
  ]);
});

test("the App gives a file that is longer than one answer", async () => {
  const long = edited(lines(2_500), { 2: "edit" });
  const page = await openHosted(changed({ "a.js": lines(2_500) }, { "a.js": long }));
  expect(await shown(page, press("j", "w"))).toEqual(numbered(long, [1, 2_500]));
});

test("when the App refuses, the page says why and keeps its buttons", async () => {
  const page = await openHosted(sample());
  await page.context().clearCookies();
  expect(await shown(page, press("j", "d"))).toEqual(numbered(after, HUNK));
  expect(await page.locator("#status").textContent()).toMatch(/no longer signed in/);
  expect(await page.getByRole("button", { name: "↓ 20 lines" }).count()).toBe(1);
  expect(tab.trouble.splice(0).filter((message) => !message.includes("401"))).toEqual([]);
});
