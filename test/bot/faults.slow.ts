import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "@jest/globals";
import { LocalGitHub } from "../support/github/index.js";
import { commentOnAll, edited, lines, Repo } from "../support/repo.js";
import { anchorsOf, summaryOf, useWorld } from "../support/world.js";

const world = useWorld();
const text = lines(60);

function twoFiles() {
  const repo = Repo.create({ "a.js": text, "b.js": text, ...commentOnAll() });
  repo.commit("One", { "a.js": edited(text, { 5: "one();" }) });
  repo.commit("Two", { "b.js": edited(text, { 30: "two();" }) });
  return repo;
}

const counts = (pull) => [
  pull.summaries.length,
  pull.checks.length,
  pull.reviews.length,
  pull.lineComments.length,
];
const WHOLE = [1, 1, 1, 2];
const cacheOf = (pull) => join(world.app.dataDir, "repositories-v1", String(pull.repo.id));

test.each([
  ["issues/create-comment", { status: 502, stored: true }],
  ["pulls/create-review", { status: 502, stored: true }],
  ["checks/create", { drop: true, stored: true }],
  ["pulls/create-review", { status: 503 }],
  ["git", { status: 500 }],
  ["pulls/get", { status: 401, message: "Bad credentials" }],
])("%s failing with %j leaves each thing once", async (id, fault) => {
  world.failNext(id, fault);
  expect(counts(await world.open(twoFiles()))).toEqual(WHOLE);
});

describe("a refused anchor", () => {
  test("in a stale diff goes to the summary, and the others are posted", async () => {
    const repo = twoFiles();
    const pull = await world.open(repo, { staleDiffOf: repo.oid("topic~") });
    expect(anchorsOf(pull)).toEqual(["a.js RIGHT 5"]);
    expect(summaryOf(pull)).toMatch(/no place for 1 comment:\n\n- `b\.js` \[line 30\]/);
    expect(await world.sync(pull)).toEqual([]);
  });

  test("is found when GitHub cannot list the files", async () => {
    const pull = await world.open(twoFiles(), { refusedPaths: ["a.js"], diffTooLarge: true });
    expect(anchorsOf(pull)).toEqual(["b.js RIGHT 30"]);
  });

  test("is found even when GitHub's patches allow it", async () => {
    expect(anchorsOf(await world.open(twoFiles(), { refusedPaths: ["a.js"] }))).toEqual(["b.js RIGHT 30"]);
  });
});

test("a rate limit delays that installation's jobs, and no other's", async () => {
  const [limited, other] = [21, 22].map((installation) => world.host(twoFiles(), {}, { installation }));
  let refusedAt;
  world.failNext("issues/create-comment", async () => {
    refusedAt = performance.now();
    await other.deliver("opened");
    return {
      status: 403,
      message: "You have exceeded a secondary rate limit",
      headers: { "retry-after": "3" },
    };
  });
  await world.sync(limited, "opened");
  const [next] = world.github.requests.filter(
    ({ at, actor }) => at > refusedAt && actor?.installation === 21,
  );
  expect(next.at - refusedAt).toBeGreaterThanOrEqual(3000);
  expect([counts(limited), counts(other)]).toEqual([WHOLE, WHOLE]);
});

test("a token that has expired is replaced", async () => {
  const pull = await world.open(twoFiles(), { draft: true });
  world.github.tokens.clear();
  pull.draft = false;
  await world.sync(pull);
  expect(counts(pull)).toEqual(WHOLE);
});

test("a closed pull request and an archived repository get nothing, and a locked one only its check", async () => {
  expect(await world.sync(world.host(twoFiles(), { state: "closed" }))).toEqual([]);
  expect(await world.sync(world.host(twoFiles(), { locked: true }))).toEqual(["checks/create"]);
  const pull = world.host(twoFiles());
  pull.repo.archived = true;
  expect(await world.sync(pull)).toEqual([]);
});

test("a repository that is renamed while its job waits is followed", async () => {
  const pull = world.host(twoFiles());
  world.failNext("pulls/get", () => pull.repo.rename("renamed"));
  await world.sync(pull);
  expect(summaryOf(pull)).toContain("/example/renamed/commit/");
});

test("a deleted base branch is told on the check run, and a re-run recovers", async () => {
  const pull = world.host(twoFiles());
  pull.repo.git("update-ref", "-d", "refs/heads/main");
  await world.sync(pull);
  expect(pull.checks).toMatchObject([
    {
      conclusion: "failure",
      output: { summary: expect.stringContaining("base branch main no longer exists") },
    },
  ]);
  pull.repo.push("main");
  await world.settle(() =>
    pull.repo.deliver("check_run", { action: "rerequested", check_run: pull.checks[0] }),
  );
  expect(pull.checks).toMatchObject([{ conclusion: "success" }]);
});

test("a re-run writes the unchanged check, since GitHub has set its suite back to queued", async () => {
  const pull = await world.open(twoFiles());
  const rerun = () => pull.repo.deliver("check_run", { action: "rerequested", check_run: pull.checks[0] });
  expect(await world.settle(rerun)).toEqual(["checks/update"]);
  pull.state = "closed";
  expect(await world.settle(rerun)).toEqual(["checks/update"]);
});

test("a recheck that fails for good says so, and keeps the conclusion until the next one", async () => {
  const repo = twoFiles();
  const pull = await world.open(repo);
  const { title } = pull.checks[0].output;
  repo.commitOn("main", "Allow fewer comments", { ".github/threedot.yml": "max_comments: 19\n" });
  pull.repo.push("main");
  world.failNext("pulls/list-reviews", { status: 403, message: "Blocked" });
  await world.settle(() => pull.repo.deliverPush("main"));
  expect(pull.checks).toMatchObject([
    {
      conclusion: "success",
      output: { title: expect.stringMatching(/^Could not/), summary: expect.stringContaining("Blocked") },
    },
  ]);
  await world.settle(() => pull.repo.deliverPush("main"));
  expect(pull.checks[0].output.title).toBe(title);
});

test("a command that fails for good gets its one reply", async () => {
  const pull = await world.open(twoFiles());
  const comment = pull.addComment("contributor", "/threedot since");
  world.failNext("pulls/list-reviews", { status: 403, message: "Blocked" }, 9);
  await world.settle(() => pull.deliverComment(comment));
  await world.settle(() => pull.deliverComment(comment));
  expect(pull.comments.slice(2)).toMatchObject([{ body: expect.stringMatching(/did not work[^]*Blocked/) }]);
});

test("a missing permission is named on the check run, or if it is for checks, costs only that", async () => {
  const granted = world.github.permissions;
  try {
    world.github.permissions = { ...granted, pull_requests: "read" };
    expect((await world.open(twoFiles())).checks[0].output.summary).toContain(
      "Grant the permission pull_requests=write",
    );
    world.github.permissions = { ...granted, checks: undefined };
    expect(counts(await world.open(twoFiles()))).toEqual([1, 0, 1, 2]);
  } finally {
    world.github.permissions = granted;
  }
});

describe("the cache", () => {
  const overwrite = (dir) =>
    execFileSync("find", [
      dir,
      "-type",
      "f",
      "-exec",
      "sh",
      "-c",
      'for f; do rm -f "$f"; echo junk > "$f"; done',
      "-",
      "{}",
      "+",
    ]);

  test.each([
    ["a stale lock", (dir) => writeFileSync(join(dir, "refs/heads/topic.lock"), "")],
    ["corrupt objects", (dir) => overwrite(join(dir, "objects"))],
    ["corrupt refs", (dir) => overwrite(join(dir, "refs"))],
    ["a missing HEAD", (dir) => rmSync(join(dir, "HEAD"))],
  ])("heals from %s", async (_, damage) => {
    const repo = twoFiles();
    const pull = await world.open(repo);
    damage(join(cacheOf(pull), "repository.git"));
    repo.commit("More", { "c.js": "c\n" });
    await world.push(pull);
    expect(summaryOf(pull)).toContain("3 files");
  });

  test("is removed on uninstall, for one repository or for all", async () => {
    const pulls = [];
    for (const installation of [31, 31, 32]) pulls.push(await world.open(twoFiles(), {}, { installation }));
    const uninstall = (event, fields) =>
      world.settle(() => world.github.deliver(event, { installation: { id: 31 }, ...fields }));
    await uninstall("installation_repositories", {
      action: "removed",
      repositories_removed: [{ id: pulls[0].repo.id }],
    });
    expect(pulls.map((pull) => existsSync(cacheOf(pull)))).toEqual([false, true, true]);
    await uninstall("installation", { action: "deleted" });
    expect(pulls.map((pull) => existsSync(cacheOf(pull)))).toEqual([false, false, true]);
  });

  test("is filled in three round trips, and blame needs none", async () => {
    const before = world.github.requests.length;
    await world.open(twoFiles());
    expect(world.github.requests.slice(before).filter(({ id }) => id === "git")).toHaveLength(3);
  });
});

test("a token goes to no other host, and is in no log or file", async () => {
  const elsewhere = await LocalGitHub.start();
  const pull = world.host(twoFiles());
  const headers = [];
  elsewhere.server.on("request", (request) => {
    headers.push(request.headers.authorization);
    pull.repo.cloneUrl = undefined;
  });
  pull.repo.cloneUrl = `${elsewhere.url}/example/other.git`;
  await world.sync(pull);
  await elsewhere.stop();
  expect([headers, counts(pull)]).toEqual([[undefined], WHOLE]);

  const secrets = [...world.github.tokens.keys()].flatMap((token) => [
    token,
    Buffer.from(`x-access-token:${token}`).toString("base64"),
  ]);
  const files = readdirSync(world.app.dataDir, { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  );
  const stored = execFileSync(
    "cat",
    files.map(({ parentPath, name }) => join(parentPath, name)),
    { maxBuffer: 2 ** 28 },
  ).toString("latin1");
  expect(secrets.filter((secret) => (stored + world.app.output).includes(secret))).toEqual([]);
});
