import { expect, test } from "@jest/globals";
import { launch } from "../render/page-browser.js";
import { Repo } from "../support/repo.js";
import { openSignedIn, pagePath } from "../support/visitor.js";
import { useWorld } from "../support/world.js";

const world = useWorld({ THREEDOT_PAGE: "on" });

test("the progress page gives way to the page, and that leads to what is new", async () => {
  const repo = Repo.create({ "a.js": "a();\n" });
  repo.commit("First", { "a.js": "first();\n" });
  const pull = world.host(repo);
  const { commit } = pull.addReview("maintainer");
  repo.commit("Second", { "b.js": "second();\n" });
  pull.push();
  let release;
  const released = new Promise((resolve) => (release = resolve));
  world.github.intercept = ({ id }) => (id === "git" ? released : undefined);

  const browser = await launch();
  try {
    const [page, url] = [await browser.newPage(), world.app.url + pagePath(pull)];
    const waiting = page.waitForRequest(`${url}?wait`);
    await openSignedIn(page, url);
    await waiting;
    release();
    await page.locator("body.ready").waitFor();
    expect([page.url(), await page.locator(".file").count()]).toEqual([url, 2]);

    await page.getByRole("link", { name: "Since your last review" }).click();
    await page.getByRole("link", { name: "Read the whole change" }).waitFor();
    expect(page.url()).toBe(`${url}?since=${commit}`);
    expect(await page.locator(".line").allTextContents()).toEqual(["second();"]);
  } finally {
    await browser.close();
  }
});
