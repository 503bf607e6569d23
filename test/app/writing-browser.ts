import { afterAll, afterEach, beforeAll, expect } from "@jest/globals";
import { launch } from "../render/page-browser.js";
import { Scene } from "../support/conversation.js";
import { openSignedIn, pagePath } from "../support/visitor.js";
import { useWorld } from "../support/world.js";

/** The hosted page in Chromium, as the person whose token the scene's CLI has. */
export class Reviewer {
  constructor(public page) {}

  /** `R10` is the new side's line 10 in the first file, and `L10` the old side's. */
  line(name) {
    return this.page.locator(`.line[id$="-${name}"]`).first();
  }

  async pressNumber(name, how = "click", options = {}) {
    await this.line(name)[how]({ position: { x: 15, y: 8 }, ...options });
  }

  button(name) {
    return this.page.getByRole("button", { name, exact: true });
  }

  field(name) {
    return this.page.getByRole("textbox", { name });
  }

  sees(text) {
    return this.page.getByText(text).filter({ visible: true }).first().waitFor();
  }

  /** Presses the only form's button, and waits for the form to give way to the comment. */
  async add(label = "Add to review") {
    await this.button(label).click();
    await this.page.locator(".composer").waitFor({ state: "detached" });
  }

  async reload() {
    await this.page.reload();
    await this.ready();
  }

  ready() {
    return this.page.locator("body.ready.writable").waitFor();
  }

  async open(url, login = "contributor") {
    await openSignedIn(this.page, url, login);
    await this.ready();
  }
}

/** An App and a browser for a test file. A test fails if a script throws or the page's policy is broken. */
export function useReviewers() {
  const world = useWorld({ THREEDOT_PAGE: "on" });
  const errors = [];
  let browser;
  beforeAll(async () => void (browser = await launch()));
  afterEach(async () => {
    for (const context of browser.contexts()) await context.close();
    expect(errors.splice(0)).toEqual([]);
  });
  afterAll(() => browser?.close());

  return {
    world,
    newScene(options = {}) {
      const scene = new Scene(world.github, { author: "someone", ...options });
      return Object.assign(scene, { url: world.app.url + pagePath(scene.pull) });
    },
    async newReviewer(options = {}) {
      const context = await browser.newContext(options);
      context.setDefaultTimeout(20_000);
      context.on("weberror", (error) => errors.push(error.error().stack));
      context.on(
        "console",
        (line) => /Content Security|Trusted/.test(line.text()) && errors.push(line.text()),
      );
      return new Reviewer(await context.newPage());
    },
  };
}
