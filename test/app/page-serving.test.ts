import { randomBytes } from "node:crypto";
import { readdirSync, rmSync, writeFileSync } from "node:fs";
import { get, type IncomingMessage } from "node:http";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { gunzipSync } from "node:zlib";
import { expect, test } from "@jest/globals";
import { PageStore } from "../../src/app/page/store.js";
import { until } from "../support/app.js";
import { edited, lines, Repo } from "../support/repo.js";
import { scratch } from "../support/scratch.js";
import { pagePath, startWithPage, Visitor } from "../support/visitor.js";
import { useWorld } from "../support/world.js";

const world = useWorld({ THREEDOT_PAGE: "on" });
const text = lines(60);
let reader;
const visit = async (pull, rest = "") =>
  (reader ??= await Visitor.signedIn(world.app)).get(pagePath(pull) + rest);
const codeOf = ({ text }) =>
  text.replace(/<script.*<\/script>|<style.*<\/style>/gs, "").replace(/<[^>]*>/g, "");
const pagesDir = () => join(world.app.dataDir, "pages-v1");
const pagesOf = ({ repo }) => readdirSync(pagesDir()).filter((name) => name.includes(`-${repo.id}-`));

/** The answer that follows the progress page. */
const made = (pull, rest = "") =>
  until(async () => {
    const answer = await visit(pull, rest);
    if (answer.status !== 202) return answer;
    await visit(pull, `${rest ? `${rest}&` : "?"}wait`);
  });

function changed(more = {}) {
  const repo = Repo.create({ "a.js": text, "secret.js": "const key = 1;\n", "gone.js": "gone();\n" });
  repo.commit("First", { "a.js": edited(text, { 5: "mine();" }), ...more });
  return repo;
}

/** Holds back the requests for an operation until the result is called. */
function hold(id, isHeld = () => true) {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  world.github.intercept = (request) => (request.id === id && isHeld(request) ? released : undefined);
  return () => release();
}

test("the summary's analysis gives the page, which is sent at once, and goes with the App", async () => {
  const pull = await world.open(changed());
  const before = world.github.requests.length;
  const plain = await (reader ??= await Visitor.signedIn(world.app)).get(pagePath(pull), {
    "accept-encoding": "gzip;q=0",
  });
  expect([plain.status, plain.headers.get("content-encoding")]).toEqual([200, null]);
  expect(codeOf(plain)).toContain("mine();");
  expect(world.github.requests.slice(before).map(({ id }) => id)).not.toContain("git");

  // Unlike fetch, gunzip insists on the checksum.
  const headers = {
    cookie: [...reader.cookies].map((pair) => pair.join("=")).join("; "),
    "accept-encoding": "br, gzip",
  };
  const packed = await buffer(
    await new Promise<IncomingMessage>((resolve) =>
      get(world.app.url + pagePath(pull), { headers }, resolve),
    ),
  );
  expect(gunzipSync(packed).toString()).toBe(plain.text);
  expect(packed.length).toBeLessThan(plain.text.length);

  const stranger = await Visitor.signedIn(world.app, "stranger");
  expect((await stranger.get(pagePath(pull))).status).toBe(404);
  expect(pagesOf(pull)).toHaveLength(1);
  const removed = {
    action: "removed",
    repositories_removed: [{ id: pull.repo.id, full_name: pull.repo.fullName }],
  };
  await world.settle(() => pull.repo.deliver("installation_repositories", removed));
  expect(pagesOf(pull)).toEqual([]);
});

test("a page that is missing, damaged or of an earlier head shows progress and is made", async () => {
  const repo = changed();
  const pull = world.host(repo, { title: "<b>Bold</b>" });
  const progress = await visit(pull);
  expect(progress.status).toBe(202);
  expect(progress.text).toContain(`content="1; url=${world.app.url}${pagePath(pull)}?wait"`);
  expect(progress.text).not.toContain("<b>");
  expect(codeOf(await made(pull))).toContain("mine();");
  expect((await visit(pull, "?wait")).headers.get("location")).toBe(world.app.url + pagePath(pull));

  repo.commit("Second", { "b.js": "later();\n" });
  pull.push();
  for (const spoil of [
    () => 0,
    () => writeFileSync(join(pagesDir(), pagesOf(pull)[0]), "x"),
    () => rmSync(pagesDir(), { recursive: true }),
  ]) {
    spoil();
    expect((await visit(pull)).status).toBe(202);
    expect(codeOf(await made(pull))).toContain("later();");
  }
  expect(pull.summaries).toEqual([]);
});

test("a base that only moves on keeps the page, and one that takes a commit replaces it", async () => {
  const repo = changed();
  repo.commit("Second", { "b.js": "later();\n" });
  const pull = await world.open(repo);
  repo.commitOn("main", "Theirs", { "c.js": "c\n" });
  pull.repo.push("main");
  const release = hold("git");
  expect(await visit(pull)).toMatchObject({ status: 200, text: expect.stringContaining('id="base-moved"') });
  release();
  const current = () =>
    until(async () => {
      const page = await made(pull);
      return !page.text.includes('id="base-moved"') && codeOf(page);
    });
  expect(await current()).toContain("mine();");

  pull.repo.push("main", "topic~");
  expect(await current()).not.toContain("mine();");
});

test("a merged pull request still shows its change", async () => {
  const pull = world.host(changed(), { state: "closed" });
  pull.repo.push("main", "topic");
  expect(codeOf(await made(pull))).toContain("mine();");
});

test("lines come only from the diff's files, at the head or the merge base", async () => {
  const repo = changed({ "gone.js": null, "logo.png": Buffer.from([0, 1]) });
  const [mergeBase, first] = ["main", "topic"].map((name) => repo.git("rev-parse", name));
  repo.commit("Second", { "b.js": lines(2500) });
  const tip = repo.commitOn("main", "Theirs", { "c.js": "c\n" });
  const pull = world.host(repo);
  pull.repo.push("main");
  const ask = (commit, path, from: unknown = 5, to: unknown = 5) =>
    visit(pull, `/lines?${new URLSearchParams({ commit, path, from: `${from}`, to: `${to}` })}`);
  const textOf = ({ json }) => json.lines.map((line) => line.map((piece) => [piece].flat()[0]).join(""));

  expect(textOf(await ask(pull.headOid, "a.js"))).toEqual(["mine();"]);
  expect(textOf(await ask(mergeBase, "a.js", 5, 6))).toEqual(text.split("\n").slice(4, 6));
  expect((await ask(pull.headOid, "b.js", 1, 1e9)).json).toMatchObject({
    total: 2500,
    lines: { length: 2000 },
  });
  expect((await ask(pull.headOid, "logo.png")).json.code).toBe("no-lines");
  expect((await ask(pull.headOid, "a.js", 0)).status).toBe(400);
  const refused = await Promise.all([
    ...["secret.js", "gone.js", "nothing.js", "./a.js", "*"].map((path) => ask(pull.headOid, path)),
    ...[tip, first, "HEAD", "0".repeat(40)].map((commit) => ask(commit, "a.js")),
  ]);
  expect([...new Set(refused.map(({ status, text }) => `${status} ${text}`))]).toEqual([
    expect.stringMatching(/^404 /),
  ]);
});

test("since the last review leaves out the rebase, and takes only this pull request's commits", async () => {
  const repo = changed();
  const pull = world.host(repo);
  const reviewed = pull.addReview("maintainer").commit;
  const tip = repo.commitOn("main", "Theirs", { "a.js": `theirs();\n${text}`, "c.js": "theirs();\n" });
  pull.repo.push("main");
  repo.git("rebase", "main");
  const rebased = repo.git("rev-parse", "HEAD");
  repo.commit("Second", { "a.js": `theirs();\n${edited(text, { 5: "mine();", 40: "later();" })}` });
  pull.push();

  expect((await made(pull)).text).toContain(`?since=${reviewed}"><b>Since your last review`);
  for (const since of ["last", rebased.slice(0, 8)]) {
    const page = await made(pull, `?since=${since}`);
    expect(page.text).toMatch(/class="line added"[^>]* data-number="41"/);
    expect(page.text).toContain('data-comment-new="3-9 38-44"');
    expect(page.text).not.toContain("data-comment-old=");
    expect(codeOf(page)).not.toMatch(/mine\(\)|theirs\(\)/);
  }
  expect((await visit(pull, `?since=${tip}`)).status).toBe(404);
  expect((await visit(pull, "?since=main")).status).toBe(400);
  pull.addReview("maintainer");
  expect(codeOf(await visit(pull, "?since=last"))).toContain("Nothing has been pushed since.");
});

test("a resolved conflict is shown on the head's own lines", async () => {
  const repo = changed();
  const pull = world.host(repo);
  pull.addReview("maintainer");
  repo.commitOn("main", "Theirs", { "a.js": edited(text, { 5: "theirs();" }) });
  pull.repo.push("main");
  repo.git("reset", "--hard", "main");
  repo.commit("First", { "a.js": edited(text, { 5: "both();" }) });
  pull.push();
  const page = await made(pull, "?since=last");
  expect(page.text).toMatch(/class="line added"[^>]* data-number="5"/);
  expect(codeOf(page)).toMatch(/conflicts with the new base in a\.js.*theirs\(\).*mine\(\).*both\(\)/s);
});

test("pages that wait are bounded, hold up no job, and end with the reason if they fail", async () => {
  const { repo: hosted } = world.host(changed());
  const pulls = [...hosted.pulls, ...Array.from({ length: 18 }, () => hosted.openPull())];
  const release = hold("git", ({ path }) => path.includes(`/${hosted.name}`));
  const statuses = [];
  for (const pull of pulls) statuses.push((await visit(pull)).status);
  expect(statuses).toEqual([...Array(18).fill(202), 503]);
  expect((await world.open(changed())).summaries).toHaveLength(1);

  hosted.git("update-ref", "-d", "refs/heads/main");
  release();
  const failure = await made(pulls[0]);
  expect(failure).toMatchObject({ status: 422, text: expect.stringContaining("main no longer exists") });
  expect(failure.text).not.toContain("refresh");
  await made(pulls[17]);
});

test("an analysis that is cut short is told of, and not tried again at each request", async () => {
  const app = await startWithPage(world.github, { THREEDOT_ANALYSIS_SECONDS: "0.001" });
  try {
    const [visitor, path] = [await Visitor.signedIn(app), pagePath(world.host(changed()))];
    await until(async () => (await visitor.get(`${path}?wait`)).status === 302);
    for (const { status, text } of [await visitor.get(path), await visitor.get(path)])
      expect([status, text]).toEqual([500, expect.stringContaining("THREEDOT_ANALYSIS_SECONDS")]);
    expect(await app.metrics()).toContain('cut_short_total{cause="deadline"} 1');
  } finally {
    await app.stop();
  }
});

test("the store drops the page that was read longest ago, and keeps one that is over its bound", async () => {
  const store = new PageStore(scratch(), 3600);
  const key = (number, baseBranch = "main") => ({
    installation: 1,
    pull: { number, baseBranch, headOid: "a", repository: { id: 1 } },
  });
  const put = (number, bytes) =>
    store.put(
      key(number),
      { body: { stretches: [randomBytes(bytes)], slots: [] }, baseOid: "b", mergeBase: "b" },
      1,
    );
  const kept = async (...keys) => (await Promise.all(keys.map((one) => store.get(one)))).map(Boolean);
  await put(1, 1200);
  await put(2, 1200);
  // Times of use are kept to the millisecond.
  await sleep(5);
  expect(await kept(key(1), key(1, "other"))).toEqual([true, false]);
  await put(4, 1200);
  expect(await kept(key(1), key(2), key(4))).toEqual([true, false, true]);
  await put(5, 5000);
  expect(await kept(key(1), key(5))).toEqual([false, true]);
});
