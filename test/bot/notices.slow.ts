import { expect, test } from "@jest/globals";
import { edited, lines, Repo } from "../support/repo.js";
import { summaryOf, useWorld } from "../support/world.js";

const world = useWorld();
const text = lines(60);

test("of many that fall far behind at once, 25 are told and the rest wait, but a conflict never waits", async () => {
  const settings = { ".github/threedot.yml": "neighbours: false\n" };
  const repo = Repo.create({ "a.js": text, ...settings });
  repo.commit("Mine", { "a.js": edited(text, { 5: "mine();" }) });
  const first = await world.open(repo);
  const pulls = [first, ...Array.from({ length: 26 }, () => first.repo.openPull({ fork: "contributor" }))];
  for (const pull of pulls.slice(1)) await pull.deliver("opened");
  await world.app.idle();
  const saying = (code) => pulls.filter((pull) => summaryOf(pull).includes(`**${code}**`)).length;
  async function pushBase(edits) {
    const logged = world.app.logs.length;
    repo.commitOn("main", "Theirs", { "a.js": edited(text, edits) });
    first.repo.push("main");
    await first.repo.deliverPush("main");
    const isRecheck = ({ msg, kind }) => msg === "job done" && kind === "recheck";
    await world.app.waitFor(() => world.app.logs.slice(logged).filter(isRecheck).length === pulls.length);
  }

  repo.clock += 31 * 24 * 3600;
  await pushBase({ 50: "theirs();" });
  expect([saying("behind"), await world.app.pending()]).toEqual([25, 2]);
  await pushBase({ 5: "theirs();" });
  expect(saying("conflicts")).toBe(pulls.length);
}, 300_000);
