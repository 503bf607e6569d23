// Times the page of a range, from the App and in headless Chromium. Usage: npm run bench:page -- REPO A...B
import { launch, urlOf } from "../test/render/page-browser.js";
import { threedot } from "../test/support/cli.js";
import { benchHosted } from "./page-bench-hosted.js";

/** The presses of each measure, in this order. Each is timed until the next frame has been drawn. */
const KEYS = {
  "next hunk": "j".repeat(30),
  "previous hunk": "k".repeat(10),
  "next file": "]".repeat(10),
  "next finding": "n".repeat(5),
  "other end": "mmmm",
  "mark as read": "x".repeat(10),
  "more context": "judf]judf]judf",
  "whole file": "]w]w]w",
  "all folds": "eeee",
  outline: "oooo",
  "switch view": "sssss",
};

function spread(times) {
  const sorted = times.toSorted((one, other) => one - other).map(Math.round);
  return `${sorted[sorted.length >> 1]} ms (at most ${sorted.at(-1)})`;
}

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
    const [thread, clock] = [[], []];
    for (let turn = 0; turn < times; turn++) {
      const [before, start] = [await busy(), performance.now()];
      await step();
      await page.evaluate("new Promise((done) => requestAnimationFrame(() => setTimeout(done)))");
      clock.push(performance.now() - start);
      thread.push(((await busy()) - before) * 1000);
    }
    console.log(`${name}: ${spread(thread)} of main thread, ${spread(clock)} by the clock`);
  };
  await measure("load", 1, () => page.goto(urlOf(stdout), { timeout: 0 }));
  console.log(
    await page.evaluate(
      `[".file", ".line"].map((s) => document.querySelectorAll(s).length + " " + s).join(", ")`,
    ),
  );
  await measure("scroll by 120 px", 100, () => page.evaluate("scrollBy(0, 120)"));
  for (const [name, keys] of Object.entries(KEYS)) {
    const turns = keys[Symbol.iterator]();
    await measure(name, keys.length, () => page.keyboard.press(turns.next().value));
  }
  await measure("scroll side by side", 100, () => page.evaluate("scrollBy(0, 120)"));
} finally {
  await browser.close();
}
