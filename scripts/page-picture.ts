// Renders the demo's page to docs/page.png. It needs chromium on PATH.
import { launch, urlOf } from "../test/render/page-browser.js";
import { ROOT, threedot } from "../test/support/cli.js";
import { demoRepo } from "./demo-repo.js";

const { dir, range } = demoRepo();
const { stdout, stderr } = await threedot(dir, ["review", ...range, "--format", "html"]);
if (!stdout) throw new Error(stderr);
const browser = await launch();
try {
  const page = await browser.newPage({ viewport: { width: 1280, height: 1200 }, deviceScaleFactor: 1.5 });
  await page.goto(urlOf(stdout));
  await page.locator("#outline [aria-current]").waitFor();
  await page.screenshot({ path: `${ROOT}docs/page.png` });
} finally {
  await browser.close();
}
