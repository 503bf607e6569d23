import { afterAll, afterEach, beforeAll, expect } from "@jest/globals";
import { renderPage } from "../../src/render/page/page.js";
import { launch, urlOf } from "./page-browser.js";
import { analysisOf } from "./page-sample.js";

/** A fresh tab for each test. None may see an error, a breach of the page's policy, or a request from a file on disk. */
export function useTab() {
  let browser, page;
  const trouble = [];
  beforeAll(async () => (browser = await launch()));
  afterAll(() => browser?.close());
  afterEach(async () => {
    for (const context of browser.contexts()) await context.close();
    expect(trouble.splice(0)).toEqual([]);
  });

  async function open(url, options = {}) {
    const context = await browser.newContext({ viewport: { width: 1200, height: 600 }, ...options });
    context.setDefaultTimeout(15_000);
    context.on("weberror", (error) => trouble.push(error.error().message));
    context.on("console", (message) => trouble.push(message.text()));
    if (url.startsWith("file:"))
      context.on("request", (request) => request.url().endsWith("/page.html") || trouble.push(request.url()));
    page = await context.newPage();
    await page.goto(url);
    return page;
  }

  const settle = () =>
    page.evaluate(async () => {
      for (let frame = 0; frame < 4; frame++) await new Promise(requestAnimationFrame);
    });

  /** The text that has the focus, provided that it is in view and not under a heading. */
  async function press(...keys) {
    for (const key of keys) await page.keyboard.press(key);
    await settle();
    return page.evaluate(() => {
      const focus = document.activeElement;
      const { left, top } = focus.getBoundingClientRect();
      return focus.contains(document.elementFromPoint(left + 9, top + 9))
        ? focus.textContent.trim()
        : "out of view";
    });
  }

  const file = (name) => page.locator(".file", { has: page.getByRole("heading", { name, level: 2 }) });

  return {
    ...{ trouble, open, settle, press, file },
    openRepo: async (repo, options = {}) => open(urlOf(await renderPage(await analysisOf(repo))), options),
    /** The new side's lines that a file has in the page, as [number, text]. */
    newLines: (name) =>
      file(name)
        .locator(".line:not(.removed, .twin)")
        .evaluateAll((lines) => lines.map((line) => [Number(line.dataset.number), line.textContent])),
  };
}

/** What `newLines` should give for some ranges of a text. */
export const numbered = (text, ...ranges) =>
  text
    .split("\n")
    .map((line, at) => [at + 1, line])
    .filter(([number]) => ranges.some(([first, last]) => first <= number && number <= last));
