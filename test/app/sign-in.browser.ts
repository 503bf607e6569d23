import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { chromium } from "playwright-core";
import { Repo } from "../support/repo.js";
import { authorizeIn, openSignedIn, pagePath } from "../support/visitor.js";
import { useWorld } from "../support/world.js";

// To a browser this is another site than the stand-in's 127.0.0.1, as GitHub is.
const world = useWorld({
  THREEDOT_PAGE: "on",
  THREEDOT_PUBLIC_URL: (own) => own.replace("127.0.0.1", "localhost"),
});

let browser, base, url;
beforeAll(async () => {
  browser = await chromium.launch({
    executablePath: execFileSync("sh", ["-c", "command -v chromium || echo chromium"]).toString().trim(),
    args: [
      "--disable-background-networking",
      "--no-proxy-server",
      "--host-resolver-rules=MAP localhost 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ],
  });
  const repo = Repo.create({ "a.js": "before();\n" });
  repo.commit("Edit", { "a.js": "privateCode();\n" });
  base = world.app.env.THREEDOT_PUBLIC_URL;
  url = base + pagePath(world.host(repo));
});
afterAll(() => browser?.close());

const heading = (page, name) => page.getByRole("heading", { name, exact: true }).waitFor();
const code = (page) => page.getByText("privateCode").first().waitFor();
const stateStatus = (page) => page.evaluate(`fetch("${url}/state").then(({ status }) => status)`);

test("cancel, come in as the wrong person, sign out, come in as the right one, and be revoked", async () => {
  const page = await browser.newPage();
  await page.goto(url);
  await page.getByRole("button", { name: "Cancel" }).click();
  await heading(page, "Not signed in");
  await page.getByRole("link", { name: "Try again" }).click();
  await authorizeIn(page, "stranger");
  await heading(page, "Not found");
  await page.getByRole("link", { name: "See who is signed in" }).click();
  await page.getByRole("button", { name: "Sign out" }).click();
  await heading(page, "Signed out");

  world.github.oauth.revoke("stranger");
  await openSignedIn(page, url, "maintainer");
  await code(page);
  expect(page.url()).toBe(url);
  expect(await page.evaluate("document.cookie")).toBe("");
  expect(await stateStatus(page)).toBe(200);

  await world.github.oauth.deliverRevoked("maintainer");
  expect(await stateStatus(page)).toBe(401);
});

test("a neighbour on the same site can neither frame the page nor post to it", async () => {
  const page = await browser.newPage();
  await openSignedIn(page, url);
  await code(page);
  const csrf = await page.locator("body").getAttribute("data-csrf");
  const html = `<iframe src="${url}"></iframe><form method="post" action="${base}/auth/sign-out">
    <input name="csrf" value="${csrf}"><button>Send</button></form>`;
  const neighbour = createServer((_, response) => response.setHeader("content-type", "text/html").end(html));
  await once(neighbour.listen(0, "127.0.0.1"), "listening");
  try {
    await page.goto(`http://localhost:${neighbour.address().port}`);
    expect(await page.frames()[1].content()).not.toContain("privateCode");
    await page.getByRole("button", { name: "Send" }).click();
    await page.getByText("Only the page at").waitFor();
  } finally {
    neighbour.close().closeAllConnections();
  }
  await page.goto(url);
  await page.getByRole("link", { name: "Sign out" }).click();
  await page.getByText("You are signed in as maintainer.").waitFor();
});
