import axe from "axe-core";
import { expect, test } from "@jest/globals";
import { AFTER, BEFORE } from "../support/conversation.js";
import { toHtml } from "../support/html.js";
import { edited } from "../support/repo.js";
import { authorizeIn } from "../support/visitor.js";
import { summaryOf } from "../support/world.js";
import { useReviewers } from "./writing-browser.js";

const { world, newScene, newReviewer } = useReviewers();
const PHONE = { viewport: { width: 390, height: 800 }, hasTouch: true, isMobile: true };

test("from the summary's link to a verdict, in the pending review that the CLI has", async () => {
  const scene = newScene();
  const { pull } = scene;
  const asked = scene.thread(40, "Is this **safe**?");
  await world.sync(pull, "opened");
  await scene.run(["comment", "src/a.ts:12", "--pending", "-m", "From the terminal."]);
  const you = await newReviewer();
  await you.page.setContent(toHtml(summaryOf(pull)));
  await you.page.getByRole("link", { name: /^Read the 4 / }).click();
  await authorizeIn(you.page, "contributor");
  await you.ready();
  await you.sees("From the terminal.");
  expect(await you.page.locator(".thread strong").textContent()).toBe("safe");

  await you.pressNumber("L10");
  await you.field("Comment on old line 10 of src/a.ts").fill("This was needed.");
  await you.add();
  await you.pressNumber("R8");
  await you.pressNumber("R10", "click", { modifiers: ["Shift"] });
  await you.field("Comment on lines 8–10 of src/a.ts").fill("Why ten?");
  await you.add();
  await you.page.locator(`[data-thread="${asked.id}"]`).getByRole("button", { name: "Reply" }).click();
  await you.field("Reply in src/a.ts").fill("I think not.");
  await you.add();

  const pending = (await scene.threads()).flatMap(({ comments }) => comments.filter((one) => one.pending));
  expect(pending).toHaveLength(4);
  await you.button("Review (4)").click();
  await you.field("Your review's text").fill("Not yet.");
  await you.page.getByLabel("Request changes").check();
  await you.button("Submit review").click();
  await you.sees("You have requested changes.");
  await you.button("Review").waitFor();
  await you.page.locator("#reviews > summary", { hasText: "contributor changes requested" }).waitFor();

  const own = pull.reviews.filter(({ author }) => author === "contributor");
  expect(own).toMatchObject([{ state: "CHANGES_REQUESTED", body: "Not yet.", commit: pull.headOid }]);
  expect(pull.commentsIn(own[0])).toMatchObject([
    { author: "contributor", line: 12, body: "From the terminal." },
    { author: "contributor", side: "LEFT", line: 10, body: "This was needed." },
    { author: "contributor", side: "RIGHT", start_line: 8, line: 10, body: "Why ten?" },
    { author: "contributor", in_reply_to_id: asked.id, body: "I think not." },
  ]);
  expect(await you.page.locator('[data-badge="pending"]').count()).toBe(0);
  const reachable = await you.page.evaluate(
    "document.documentElement.outerHTML + document.cookie + JSON.stringify(localStorage)",
  );
  expect(reachable + world.app.output).not.toMatch(/gh[urs]_\w/);
  expect(reachable).not.toContain("threedot:draft");
});

test("by keyboard alone", async () => {
  const { pull, url } = newScene();
  const asked = pull.addLineComment("reviewer", { path: "src/a.ts", side: "RIGHT", line: 40, body: "Why?" });
  const you = await newReviewer();
  const { keyboard } = you.page;
  const press = async (keys) => {
    for (const key of keys.split(" ")) await keyboard.press(key);
  };
  await you.open(url);

  await press("j c ArrowDown Shift+ArrowDown Shift+ArrowDown Enter");
  await keyboard.type("jk, or [x]?");
  await press("Control+Enter");
  await you.page.locator(".remark:focus").waitFor();
  await press("t Tab Tab Tab Enter");
  await keyboard.type("Because.");
  await press("Control+Enter");
  await you.page.locator(".remark:focus").waitFor();
  await press("r Tab ArrowDown Tab Enter");
  await you.sees("You have approved.");
  expect(pull.commentsIn(pull.reviews.find(({ state }) => state === "APPROVED"))).toMatchObject([
    { start_line: 10, line: 12, side: "RIGHT", body: "jk, or [x]?" },
    { in_reply_to_id: asked.id, body: "Because." },
  ]);
});

test.each(["light", "dark"])("by touch at 390 px, in the %s theme", async (colorScheme) => {
  const scene = newScene({ body: `See \`${"long".repeat(40)}\`.` });
  scene.thread(40, `| a | b |\n|-|-|\n| ${"wide".repeat(40)} | https://example.com/${"x".repeat(99)} |`);
  const you = await newReviewer({ ...PHONE, colorScheme });
  const expectUsable = async () => {
    expect(await you.page.evaluate("[innerWidth, document.documentElement.scrollWidth]")).toEqual([390, 390]);
    const { violations } = await you.page.evaluate(`${axe.source}; axe.run()`);
    expect(violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id} ${html}`))).toEqual([]);
  };
  await you.open(scene.url);
  await you.pressNumber("R10", "tap");
  await you.page.getByLabel("From line").fill("8");
  await you.field(/^Comment on/).tap();
  await you.field("Comment on lines 8–10").fill("Why ten?");
  await expectUsable();
  await you.add();
  await you.button("Review (1)").tap();
  await expectUsable();
  await you.button("Submit review").tap();
  await you.sees("Your review is submitted.");
  expect(scene.pull.lineComments.at(-1)).toMatchObject({ start_line: 8, line: 10, body: "Why ten?" });
});

test("on a phone, the news of a push does not cover the buttons of the form in use", async () => {
  const { pull, repo, url } = newScene();
  const you = await newReviewer({ ...PHONE, viewport: { width: 390, height: 500 } });
  await you.page.clock.install();
  await you.open(url);
  await you.pressNumber("R40", "tap");
  await you.page.keyboard.type("Why forty?");
  await you.button("Cancel").evaluate((button) => button.scrollIntoView({ block: "end" }));
  repo.commit("Push", { "src/a.ts": edited(AFTER, { 10: "eleven();" }) });
  pull.push();
  await you.page.clock.fastForward(60_000);
  await you.sees("There is a new push");
  await you.page.waitForFunction(() => {
    const [form, news] = [".composer", "#news"].map((one) =>
      document.querySelector(one).getBoundingClientRect(),
    );
    return form.bottom <= news.top;
  });
  expect(await you.field(/^Comment on/).inputValue()).toBe("Why forty?");
});

test("comments in a closed file are counted, and Review leads to the pending ones", async () => {
  const scene = newScene();
  scene.thread(40);
  const you = await newReviewer();
  const tallies = () => you.page.locator(".tally").allTextContents();
  await you.open(scene.url);
  expect(await tallies()).toEqual(["1", "1 comment"]);
  await you.pressNumber("R10");
  await you.page.keyboard.type("Why **ten**?");
  await you.add();
  await you.page.getByLabel("Read: src/a.ts").check();
  expect(await tallies()).toEqual(["2", "2 comments"]);

  await you.button("Review (1)").click();
  const listed = you.page.getByRole("list", { name: "Pending comments" }).getByRole("button");
  expect(await listed.allTextContents()).toEqual(["a.ts:10 Why ten?"]);
  await listed.click();
  expect(await you.page.locator(".remark:focus .said").innerText()).toBe("Why ten?");
});

test("lines that GitHub cannot take are told of before a word is typed", async () => {
  const { pull, url } = newScene();
  const you = await newReviewer();
  await you.open(url);
  await you.page.keyboard.press("j");
  await you.page.keyboard.press("u");
  await you.pressNumber("R3");
  await you.sees("this is outside the pull request's diff");
  expect(await you.field(/^Comment on/).count()).toBe(0);
  await you.button("Cancel").click();

  await you.line("R10").hover({ position: { x: 15, y: 8 } });
  await you.page.mouse.down();
  await you.line("R40").hover();
  await you.page.mouse.up();
  await you.sees("only on lines within one hunk");
  expect(await you.field(/^Comment on/).count()).toBe(0);
  await you.button("Comment on the whole file instead").click();
  await you.page.keyboard.type("These two belong together.");
  await you.add();
  expect(pull.lineComments).toMatchObject([
    { subject_type: "file", body: "On lines 10–40: These two belong together." },
  ]);
});

test("a pending comment is edited and deleted, and an author can only comment", async () => {
  const { pull, url } = newScene({ author: "contributor" });
  const you = await newReviewer();
  await you.open(url);
  await you.pressNumber("R10");
  await you.page.keyboard.type("Frist");
  await you.add();
  await you.button("Edit").click();
  expect(await you.field("Edit your comment").inputValue()).toBe("Frist");
  await you.field("Edit your comment").fill("First");
  await you.add("Save");
  expect(pull.lineComments).toMatchObject([{ body: "First" }]);
  you.page.once("dialog", (dialog) => dialog.accept());
  await you.button("Delete").click();
  await you.button("Review").click();
  expect(pull.lineComments).toEqual([]);
  expect(await you.page.getByLabel("Approve").isDisabled()).toBe(true);
  await you.button("Submit review").click();
  await you.sees("Write something first.");
});

test("typed text outlasts a reload, a refusal, an ended session and a push", async () => {
  const scene = newScene();
  const { pull, repo, url } = scene;
  scene.thread(40);
  const you = await newReviewer();
  const typed = () =>
    you.page.locator(".composer textarea").evaluateAll((all) => all.map(({ value }) => value));
  const send = () => you.field(/^Comment on/).press("Control+Enter");
  await you.open(url);
  await you.pressNumber("R10");
  await you.page.keyboard.type("Why ten?");
  await you.button("Reply").click();
  await you.page.keyboard.type("Because.");
  await you.button("Review").click();
  await you.field("Your review's text").fill("Nearly.");
  await you.page.getByLabel("Approve").check();
  await you.reload();
  expect(await typed()).toEqual(["Why ten?", "Because."]);

  pull.repo.archived = true;
  await send();
  await you.sees("This repository is archived");
  pull.repo.archived = false;

  await world.github.oauth.deliverRevoked("contributor");
  world.github.oauth.revoke("contributor");
  await send();
  await you.sees("Your session has ended.");
  await you.open(
    await you.page
      .getByRole("link", { name: "Sign in again" })
      .first()
      .evaluate((a) => a.href),
  );
  expect(await typed()).toEqual(["Why ten?", "Because."]);

  repo.commit("Push", { "src/a.ts": `first();\n${AFTER}` });
  pull.push();
  await send();
  await you.sees(`There is a new push: the head is ${pull.headOid.slice(0, 7)}`);
  expect(pull.lineComments).toHaveLength(1);
  await you.page.locator("#news").getByRole("link", { name: "Reload" }).click();
  await you.sees("You wrote this before the last push.");
  expect(await typed()).toEqual(["Why ten?", "Because."]);
  await send();
  await you.button("Review (1)").click();
  expect(pull.lineComments.at(-1)).toMatchObject({ line: 11, body: "Why ten?" });
  await you.sees("Typed but not added");
  expect(await you.field("Your review's text").inputValue()).toBe("Nearly.");
  // The approval was of another head.
  expect(await you.page.getByLabel("Approve").isChecked()).toBe(false);
});

test("the page tells of a push unasked, and keeps text whose line is gone, for its writer only", async () => {
  const { pull, repo, url } = newScene();
  const you = await newReviewer();
  await you.page.clock.install();
  await you.open(url);
  await you.pressNumber("R10");
  await you.page.keyboard.type("Why ten?");
  repo.commit("Push", { "src/a.ts": edited(AFTER, { 10: "eleven();" }) });
  pull.push();
  await you.page.clock.fastForward(60_000);
  await you.sees("There is a new push");
  await you.reload();
  const stranded = you.page.getByRole("region", { name: "Unsent text" });
  expect(await stranded.getByRole("textbox").inputValue()).toBe("Why ten?");
  expect(await stranded.textContent()).toContain("ten();");

  await you.page.context().clearCookies();
  await you.open(url, "maintainer");
  expect(await you.page.locator(".composer").count()).toBe(0);
});

test("someone who has reviewed is first offered what is new, without the rebase, and can comment there", async () => {
  const { pull, repo, url } = newScene();
  pull.addReview("contributor");
  repo.commitOn("main", "Elsewhere", { "src/a.ts": edited(BEFORE, { 25: "fromMain();" }) });
  pull.repo.push("main");
  repo.git("rebase", "main");
  repo.commit("Answer", { "src/a.ts": edited(AFTER, { 25: "fromMain();", 40: "fortyOne();" }) });
  pull.push();
  const you = await newReviewer();
  await you.open(url);
  await you.page.locator("h1 + *").getByRole("link", { name: "Since your last review" }).click();
  await you.sees("Read the whole change");
  await you.ready();
  expect(await you.page.locator(".line:is(.added, .removed)").allTextContents()).toEqual([
    "forty();",
    "fortyOne();",
  ]);

  await you.pressNumber("L40");
  await you.sees("this old side is not the one in the pull request's diff");
  await you.pressNumber("R40");
  await you.page.keyboard.type("Better.");
  await you.add();
  expect(pull.lineComments).toMatchObject([{ side: "RIGHT", line: 40, body: "Better." }]);
});
