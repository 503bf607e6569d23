import { execFileSync } from "node:child_process";
import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { chromium } from "playwright-core";
import { App, until } from "../support/app.js";
import { LocalGitHub } from "../support/github/index.js";
import { edited, git, lines, Repo } from "../support/repo.js";

// To review a real pull request: FIRST_CONTACT_REPO=~/express FIRST_CONTACT_RANGE=master...refs/pull/N/head
// FIRST_CONTACT_SCREENSHOT names a file for a picture of the registration page.
const { FIRST_CONTACT_REPO, FIRST_CONTACT_RANGE = "main...topic", FIRST_CONTACT_SCREENSHOT } = process.env;
const PUBLIC_URL = "https://threedot.example.com";

let github, app, browser;
beforeAll(async () => {
  github = await LocalGitHub.start();
  browser = await chromium.launch({
    executablePath: execFileSync("sh", ["-c", "command -v chromium || echo chromium"]).toString().trim(),
    args: [
      "--disable-background-networking",
      "--no-proxy-server",
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ],
  });
});
afterAll(async () => {
  await Promise.all([browser?.close(), app?.stop()]);
  await github.stop();
});

function sampleRepo() {
  const repo = Repo.create({ "a.js": lines(20) });
  repo.commit("Edit", { "a.js": edited(lines(20), { 3: "changed();" }), "b.js": lines(4, "added") });
  repo.commitOn("main", "Move on", { "c.js": lines(2, "base") });
  return repo.dir;
}

test("from no credentials, through the registration page, to a summary on a pull request", async () => {
  app = await App.unregistered(github, { THREEDOT_PUBLIC_URL: PUBLIC_URL });
  github.internet.set(PUBLIC_URL, app.url);

  const page = await browser.newPage({ viewport: { width: 900, height: 620 } });
  await page.goto(/open (http\S+)/.exec(app.output)[1]);
  if (FIRST_CONTACT_SCREENSHOT) await page.screenshot({ path: FIRST_CONTACT_SCREENSHOT });
  for (const name of ["Register GitHub App", "Create GitHub App", "Install"])
    await page.getByRole("button", { name }).click();
  await page.getByRole("heading", { name: "Installed" }).waitFor();

  const source = FIRST_CONTACT_REPO ?? sampleRepo();
  const [base, head] = FIRST_CONTACT_RANGE.split("...");
  const pull = github.addRepo(source, { revision: base }).openPull({ revision: head });
  await pull.deliver("opened");
  await until(() => pull.checks.some(({ conclusion }) => conclusion), "the check run");
  await app.idle();

  const counts = git(source, "diff", "--shortstat", "-M", FIRST_CONTACT_RANGE);
  const count = (word) => Number(new RegExp(`(\\d+) ${word}`).exec(counts)?.[1] ?? 0).toLocaleString("en");
  expect(pull.summaries).toEqual([
    expect.objectContaining({
      author: `${github.slug}[bot]`,
      body: expect.stringMatching(`${count("file")} files?, \\+${count("insertion")} −${count("deletion")}`),
    }),
  ]);
  expect(github.deliveries.map(({ event, status }) => `${event} ${status}`)).toEqual([
    "ping 200",
    "installation 200",
    "pull_request 200",
  ]);
  expect(await app.stop()).toBe(0);
});
