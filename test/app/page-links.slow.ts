import { expect, test } from "@jest/globals";
import { edited, lines, Repo } from "../support/repo.js";
import { summaryOf, useWorld } from "../support/world.js";

const PUBLIC_URL = "https://threedot.example.com/tools";
const world = useWorld({ THREEDOT_PAGE: "on", THREEDOT_PUBLIC_URL: `${PUBLIC_URL}/api/github/webhooks` });

const home = async () => {
  const response = await fetch(`${world.app.url}/?from=github`);
  expect(response.status).toBe(200);
  return response.text();
};

test("the summary and the check run link to the page while it is on, and the App's address says what runs", async () => {
  const repo = Repo.create({ "a.js": lines(20), "b.js": "if (a) {\nb();\n}\n" });
  const changes = { "a.js": edited(lines(20), { 3: "changed();" }), "b.js": "if (a) {\n  b();\n}\n" };
  repo.commit("Edit", { ...changes, "README.md": "Words.\n" });
  const pull = await world.open(repo);
  const address = `${PUBLIC_URL}/${pull.repo.fullName}/pull/1`;
  const line = `**3 files, +3 −2** · **[Read the 3 lines that matter](${address})** · 2 in source, 1 in docs\n`;
  expect(
    summaryOf(pull)
      .replace(/^<!--.*\n+/, "")
      .slice(0, line.length),
  ).toBe(line);
  expect(summaryOf(pull).match(/\/threedot help/g)).toHaveLength(1);
  expect(pull.checks).toMatchObject([
    { details_url: address, output: { summary: expect.stringContaining(line) } },
  ]);
  expect(await world.sync(pull)).toEqual([]);
  expect(await home()).toMatch(/threedot is running[^]*install the App[^]*OWNER\/REPO\/pull/);
  expect(await home()).not.toMatch(/example|127\.0/);

  await world.app.stop();
  world.app.env.THREEDOT_PAGE = undefined;
  await world.app.start();
  world.github.webhookUrls = new Set([`${world.app.url}/`]);
  await world.sync(pull);
  expect(JSON.stringify([summaryOf(pull), pull.checks])).not.toContain(PUBLIC_URL);
  expect(pull.checks[0].details_url).toBe(pull.url);
  expect(await world.sync(pull)).toEqual([]);
  expect(await home()).toMatch(/is off.*threedot doctor/);
});
