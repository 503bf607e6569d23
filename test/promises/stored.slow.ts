import { afterEach, beforeEach, describe, expect, test } from "@jest/globals";
import { App } from "../support/app.js";
import { LocalGitHub } from "../support/github/index.js";
import { dumpFolder, readFixture, releasesWith, restoreFolder } from "./stored.js";
import { expectStrandedJobsDone, hostAsLeft } from "./upgrade.js";

const TWINS = "src/twins.js";
/** An edit that the release never saw, to show that comments are still posted. */
const NOTES = "One\nTwo\nThree\nFive\n";

describe.each(releasesWith("sqlite"))("after an upgrade from %s", (release) => {
  let github, app, repo, hosted, pull, deleted;
  beforeEach(async () => {
    github = await LocalGitHub.start();
    app = new App(github);
    ({ repo, hosted, pull, deleted } = hostAsLeft(github, release));
  });
  afterEach(async () => {
    if (app.child) await app.stop();
    await github.stop();
  });

  /** Gives the writes that the delivery led to. */
  async function sync() {
    if (!app.child) await app.start();
    const before = github.writes.length;
    await pull.deliver();
    await app.idle();
    return github.writes.slice(before).map(({ id }) => id);
  }

  test("the jobs in its SQLite queue are done", async () => {
    restoreFolder(app.dataDir, readFixture(release, "sqlite"));
    await app.start();
    await expectStrandedJobsDone(app, hosted);
  });

  test("its cache is used as it is, and only a new commit is fetched", async () => {
    const cache = readFixture(release, "cache");
    restoreFolder(app.dataDir, cache);
    const lasting = /generation$|objects\/(\w\w|pack)\//;
    const kept = Object.fromEntries(Object.entries(cache).filter(([name]) => lasting.test(name)));
    // A fetch is a GET, a POST for the refs, and another POST only if it wants objects.
    const downloads = () =>
      github.requests.reduce(
        (sum, { id, method }) => sum + (id !== "git" ? 0 : method === "GET" ? -1 : 1),
        0,
      );

    expect(await sync()).toContain("issues/update-comment");
    expect(downloads()).toBe(0);
    expect(Object.keys(dumpFolder(app.dataDir, lasting))).toEqual(Object.keys(kept));

    repo.commit("Add", { "new.js": "added();\n" });
    pull.push();
    await sync();
    expect(downloads()).toBeGreaterThan(0);
    expect(Object.values(dumpFolder(app.dataDir, /generation$/))).toEqual(
      Object.entries(kept).flatMap(([name, text]) => (name.endsWith("generation") ? [text] : [])),
    );
  });

  describe.each(["auto", "all"])("with inline: %s", (inline) => {
    let old, answered;
    const idsOf = (items) => items.map(({ id }) => id);
    const added = () => pull.lineComments.filter(({ id }) => !idsOf(old).includes(id));
    const thread = () =>
      pull.lineComments.filter(({ id, in_reply_to_id }) => [id, in_reply_to_id].includes(answered));

    function commitOnBase(files) {
      repo.commitOn("main", "Work on main", files);
      hosted.push("main");
    }

    beforeEach(() => {
      old = structuredClone(pull.lineComments);
      answered = old.find(({ in_reply_to_id }) => in_reply_to_id).in_reply_to_id;
      if (inline === "all") commitOnBase({ ".github/threedot.yml": "inline: all\n" });
    });

    test("its summary and check run are edited in place, and no comment is posted again", async () => {
      const [[summary], checks] = structuredClone([pull.summaries, hosted.checks]);
      expect((await sync()).filter((id) => id.includes("create"))).toEqual([]);
      expect([idsOf(pull.summaries), idsOf(hosted.checks)]).toEqual([[summary.id], idsOf(checks)]);
      expect(pull.summaries[0].body).not.toBe(summary.body);
      expect(pull.summaries[0].body).toContain("Since the last push");
      expect(thread().map(({ body }) => body.includes("No longer applies"))).toEqual([false, false]);
      // A move is now told once, at its new place.
      const stillDue = old.filter(({ side }) => side === "RIGHT");
      if (inline === "all") expect(idsOf(pull.lineComments)).toEqual(idsOf(stillDue));
      expect(await sync()).toEqual([]);

      repo.commit("Count on", { "NOTES.txt": NOTES });
      pull.push();
      await sync();
      expect(added().map(({ path }) => path)).toEqual(inline === "all" ? ["NOTES.txt"] : []);
      expect([thread().length, idsOf(pull.summaries)]).toEqual([2, [summary.id]]);
    });

    test("its comments are known again after a rebase that changes the lines around them", async () => {
      const places = [...old, deleted].filter(({ side, start_line }) => side === "RIGHT" && !start_line);
      const reworded = (path, revision) => {
        const isNeighbour = (index) =>
          places.some((one) => one.path === path && Math.abs(one.line - 1 - index) === 1);
        const remark = { js: " // new", ts: " // new", py: " # new", md: " New." }[path.slice(-2)];
        const rows = repo.read(path, revision).split("\n");
        return [path, rows.map((row, index) => row + (isNeighbour(index) ? remark : "")).join("\n")];
      };
      const [base, head] = ["main", "topic"].map((revision) =>
        Object.fromEntries(places.map(({ path }) => reworded(path, revision))),
      );
      commitOnBase(base);
      repo.git("checkout", "--quiet", "-B", "topic", "main");
      repo.commit("Tighten the shop", head);
      repo.commit("Count on", { "notes.txt": NOTES });
      pull.push();
      await sync();
      expect(added().map(({ path }) => path)).toEqual(inline === "all" ? ["notes.txt"] : []);
      expect(thread().map(({ body }) => body.includes("No longer applies"))).toEqual([false, false]);
    });

    test.each([
      ["deleted", false],
      ["answered", true],
    ])(
      "of the same edit in two functions, undoing the %s one leaves the other as it was",
      async (_, isGone) => {
        const { line } = isGone ? old.find(({ id }) => id === answered) : deleted;
        const rows = repo.read(TWINS).split("\n");
        rows[line - 1] = repo.read(TWINS, "main").split("\n")[line - 1];
        repo.commit("Undo one", { [TWINS]: rows.join("\n") });
        pull.push();
        await sync();
        expect(added()).toEqual([]);
        expect(thread().map(({ body }) => body.includes("No longer applies"))).toEqual([isGone, false]);
      },
    );
  });
});
