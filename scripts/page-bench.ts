// Times the page of a range, from the App and in headless Chromium. Usage: npm run bench:page -- REPO A...B
import { launch, urlOf } from "../test/render/page-browser.js";
import { threedot } from "../test/support/cli.js";
import { benchHosted } from "./page-bench-hosted.js";

const [dir, range] = process.argv.slice(2);
if (!range?.includes("...")) throw new Error("Usage: npm run bench:page -- REPO A...B");
await benchHosted(dir, range);
const started = performance.now();
const { stdout, stderr, bytes } = await threedot(dir, ["review", range, "--format", "html"]);
if (!stdout) throw new Error(stderr);
console.log(
  `made in ${Math.round(performance.now() - started)} ms, ${(bytes.length / 2 ** 20).toFixed(1)} MiB`,
);

const browser = await launch();
try {
  const page = await browser.newPage({ viewport: { width: 1400, height: 900 } });
  const session = await page.context().newCDPSession(page);
  // The main thread's own processor time, which other work on the machine disturbs less than the clock.
  await session.send("Performance.enable", { timeDomain: "threadTicks" });
  const busy = async () =>
    (await session.send("Performance.getMetrics")).metrics.find(({ name }) => name === "TaskDuration").value;
  const measure = async (name, times, step) => {
    const [before, clock] = [await busy(), performance.now()];
    for (let turn = 0; turn < times; turn++) {
      await step();
      await page.evaluate("new Promise((done) => requestAnimationFrame(() => setTimeout(done)))");
    }
    const each = (total) => (total / times).toFixed(1);
    console.log(
      `${name}: ${each(((await busy()) - before) * 1000)} ms of main thread, ${each(performance.now() - clock)} ms by the clock`,
    );
  };
  await measure("load", 1, () => page.goto(urlOf(stdout), { timeout: 0 }));
  console.log(
    await page.evaluate(
      `[".file", ".line"].map((s) => document.querySelectorAll(s).length + " " + s).join(", ")`,
    ),
  );
  await measure("scroll by 120 px", 100, () => page.evaluate("scrollBy(0, 120)"));
  await measure("next hunk", 30, () => page.keyboard.press("j"));
  await measure("switch view", 3, () => page.keyboard.press("s"));
  await measure("scroll side by side", 100, () => page.evaluate("scrollBy(0, 120)"));
} finally {
  await browser.close();
}
