import { spawn } from "node:child_process";
import { once } from "node:events";
import { expect, test } from "@jest/globals";
import { launch } from "../render/page-browser.js";
import { until } from "../support/app.js";
import { ROOT } from "../support/cli.js";
import { edited, lines, Repo } from "../support/repo.js";

test("the demo serves a clone's range signed in, prints the verdict, and stops its servers", async () => {
  const repo = Repo.create({ "a.js": lines(20) });
  repo.commit("Call it\n\nIt was **never** called.", { "a.js": edited(lines(20), { 3: "called();" }) });
  const words = ["--import", "tsx", "scripts/demo.ts", "--web", repo.dir, "main...topic"];
  const demo = spawn(process.execPath, words, { cwd: ROOT, env: { ...process.env, BROWSER: "true" } });
  const exited = once(demo, "exit");
  let output = "";
  for (const stream of [demo.stdout, demo.stderr]) stream.on("data", (text) => (output += text));
  const address = () => /The page is at (\S+)\n/.exec(output)?.[1];

  const browser = await launch();
  try {
    await until(() => address() || demo.exitCode !== null, "the page's address", 90_000);
    expect(output).toMatch(/^The page is at/);
    const page = await browser.newPage();
    await page.goto(address());
    await page.locator("body.ready.writable").waitFor();
    expect(await page.locator("body").textContent()).toMatch(/Call it[^]*It was never called[^]*called\(\)/);
    await page.getByRole("button", { name: "Review", exact: true }).click();
    await page.getByRole("textbox", { name: "Your review's text" }).fill("Good.");
    await page.getByLabel("Approve").check();
    await page.getByRole("button", { name: "Submit review" }).click();
    await until(() => /Review: approved ━+\s+Good\./.test(output), "the verdict");
  } finally {
    demo.kill("SIGINT");
    await browser.close();
  }
  expect(await exited).toEqual([0, null]);
  await expect(fetch(address())).rejects.toThrow();
}, 180_000);
