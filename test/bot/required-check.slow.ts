import { describe, expect, test } from "@jest/globals";
import { Repo } from "../support/repo.js";
import { useWorld } from "../support/world.js";

const world = useWorld();
const SETTINGS = ".github/threedot.yml";

function change(settings = "") {
  const repo = Repo.create({ "a.js": "one();\n", [SETTINGS]: `inline: all\n${settings}` });
  repo.commit("Mine", { "a.js": "mine();\n" });
  return repo;
}

/** It conflicts with its base, which the settings make a failure. */
function failing(settings = "") {
  const repo = change(`fail_on: warning\n${settings}`);
  repo.commitOn("main", "Clash", { "a.js": "theirs();\n" });
  return repo;
}

const verdictOf = (pull) => pull.repo.verdictOn(pull.headOid);

describe("a merge queue's commit", () => {
  function queued() {
    const pull = world.host(change());
    const { head_sha: oid, head_ref } = pull.enqueue();
    const { repo } = pull;
    const branch = head_ref.replace("refs/heads/", "");
    const events = { push: () => repo.deliverPush(branch), suite: () => repo.deliverSuite("requested", oid) };
    return { repo, oid, head_ref, events };
  }

  test.each([
    ["push", "suite"],
    ["suite", "push"],
  ])("passes on its %s, and the %s then writes nothing", async (first, second) => {
    const { repo, oid, events } = queued();
    expect(await world.settle(events[first])).toEqual(["checks/create"]);
    expect(await world.settle(events[second])).toEqual([]);
    expect(repo.verdictOn(oid)).toBe("success");
  });

  test("gets one run although GitHub stores it and fails", async () => {
    const { repo, events } = queued();
    world.failNext("checks/create", { status: 502, stored: true });
    await world.settle(events.push);
    expect(repo.checks).toMatchObject([{ conclusion: "success" }]);
  });

  test("passes again when its suite or its run is re-run, even if the first events were lost", async () => {
    const { repo, oid } = queued();
    const suite = () => repo.deliverSuite("rerequested", oid);
    for (const rerun of [suite, suite, () => repo.rerun(repo.checks[0])]) {
      await world.settle(rerun);
      expect([repo.verdictOn(oid), repo.checks.length]).toEqual(["success", 1]);
    }
  });

  test("costs nothing when its branch is deleted, and nor does another branch's suite", async () => {
    const { repo, head_ref, events } = queued();
    repo.git("update-ref", "-d", head_ref);
    const before = world.github.requests.length;
    await world.settle(events.push);
    await world.settle(() => repo.deliverSuite("requested", repo.pulls[0].headOid));
    expect(world.github.requests.slice(before)).toEqual([]);
  });

  test("that is also a pull request's head has that pull request's verdict, whichever came first", async () => {
    const pull = world.host(failing());
    const branch = "gh-readonly-queue/main/pr-1-0";
    pull.repo.push(branch, "topic");
    await world.settle(() => pull.repo.deliverPush(branch));
    await world.sync(pull);
    await world.settle(() => pull.repo.deliverPush(branch));
    expect(pull.checks).toMatchObject([{ conclusion: "failure", external_id: "v1:1" }]);
  });
});

describe("an ignored pull request", () => {
  test("gets a neutral run that names the author, on each head and on a re-run", async () => {
    const repo = change("ignore: { authors: [updater] }\n");
    const pull = await world.open(repo, { author: "updater[bot]" });
    repo.commit("More", { "b.js": "b\n" });
    await world.push(pull);
    expect(await world.sync(pull)).toEqual([]);
    await world.settle(() => pull.repo.rerun(pull.checks[0]));
    expect(pull.heads.map((oid) => pull.repo.verdictOn(oid))).toEqual(["neutral", "neutral"]);
    expect(pull.checks[0].output.summary).toMatch(/`updater\[bot\]`.*`ignore.authors`/);
    expect(pull.comments).toEqual([]);
  });

  test("loses its red run when the label is added, and gets it back when that is removed", async () => {
    const pull = await world.open(failing("ignore: { labels: ['@skip'] }\n"));
    pull.labels = ["other"];
    expect([await world.sync(pull, "labeled"), verdictOf(pull)]).toEqual([[], "failure"]);
    pull.labels.push("@Skip");
    await world.sync(pull, "labeled");
    expect(pull.checks).toMatchObject([
      { conclusion: "neutral", output: { summary: expect.stringMatching(/`@Skip`.*`ignore.labels`/) } },
    ]);
    pull.labels = [];
    await world.sync(pull, "unlabeled");
    expect(verdictOf(pull)).toBe("failure");
  });

  test("is reviewed once the base's settings no longer ignore it", async () => {
    const repo = change("ignore: { authors: [contributor] }\n");
    const pull = await world.open(repo);
    repo.commitOn("main", "Ignore nobody", { [SETTINGS]: "" });
    pull.repo.push("main");
    await world.settle(() => pull.repo.deliverPush("main"));
    expect([verdictOf(pull), pull.summaries.length]).toEqual(["success", 1]);
  });
});

test("a draft, a locked pull request and one that is locked during its review get their verdicts", async () => {
  const pulls = [{ draft: true }, { locked: true }, {}].map((fields) => world.host(change(), fields));
  world.github.intercept = ({ id, path }) => {
    if (id === "git" && path.includes(`${pulls[2].repo.fullName}.git`)) pulls[2].locked = true;
  };
  await world.settle(() => Promise.all(pulls.map((pull) => pull.deliver("opened"))));
  expect(pulls.map(verdictOf)).toEqual(["success", "success", "success"]);
});

describe("a re-run of the whole suite", () => {
  test.each([undefined, "stranger"])("looks again at a pull request from the fork %s", async (fork) => {
    const pull = await world.open(failing(), { fork });
    pull.repo.push("main", "main~");
    await world.settle(() => pull.repo.deliverSuite("rerequested", pull.headOid));
    expect(verdictOf(pull)).toBe("success");
  });

  test("repeats the result of a commit that is no open pull request's head", async () => {
    const pull = await world.open(failing());
    pull.state = "closed";
    await world.settle(() => pull.repo.deliverSuite("rerequested", pull.headOid));
    expect(verdictOf(pull)).toBe("failure");
  });

  test("does not take another repository's pull request for one of this", async () => {
    const pull = await world.open(change());
    const pull_requests = [{ number: 99, base: { repo: { id: 1 } } }];
    await world.settle(() => pull.repo.deliverSuite("rerequested", pull.headOid, { pull_requests }));
    expect(verdictOf(pull)).toBe("success");
  });

  test("ends when the pull requests cannot be listed", async () => {
    const pull = await world.open(change(), { fork: "stranger" });
    world.failNext("pulls/list", { status: 403, message: "Blocked" }, 9);
    await world.settle(() => pull.repo.deliverSuite("rerequested", pull.headOid));
    expect([verdictOf(pull), pull.checks[0].output.summary]).toEqual([
      "success",
      expect.stringContaining("Blocked"),
    ]);
  });
});

test("a pull request that cannot be read at all gets a failed run that says why", async () => {
  world.failNext("pulls/get", { status: 403, message: "Blocked" }, 9);
  const pull = await world.open(change(), { fork: "stranger" });
  expect(pull.checks).toMatchObject([
    { conclusion: "failure", external_id: "v1:1", output: { summary: expect.stringContaining("Blocked") } },
  ]);
});

describe("a pending review", () => {
  const pend = (pull, login = "threedot[bot]") => pull.addReview(login, { state: "PENDING" });

  test("under the App's login holds back only the hunk comments, until it is gone", async () => {
    const pull = world.host(change());
    pend(pull);
    expect(await world.sync(pull)).toEqual(["issues/create-comment", "checks/create"]);
    expect([verdictOf(pull), pull.checks[0].output.summary]).toEqual([
      "success",
      expect.stringContaining("pending review"),
    ]);
    expect(await world.sync(pull)).toEqual([]);
    pull.reviews = [];
    await world.sync(pull);
    expect(pull.lineComments).toHaveLength(1);
    expect(pull.checks[0].output.summary).not.toContain("pending review");
  });

  test("that is started during the run leaves the verdict, and the comment is posted later", async () => {
    const pull = world.host(change());
    world.failNext("pulls/create-review", () => void pend(pull));
    await world.sync(pull);
    expect([verdictOf(pull), pull.lineComments]).toEqual(["success", []]);
    pull.reviews = [];
    pend(pull, "reviewer");
    await world.sync(pull);
    expect(pull.lineComments).toHaveLength(1);
  });
});

test("GitHub's internal error with status 422 is retried, on any write", async () => {
  const repo = change();
  const pull = world.host(repo);
  const internalErrors = { "issues/create-comment": 1, "checks/create": 1, "pulls/create-review": 1 };
  pull.repo.internalErrors = internalErrors;
  await world.sync(pull);
  expect([verdictOf(pull), pull.summaries.length, pull.lineComments.length]).toEqual(["success", 1, 1]);

  Object.assign(internalErrors, { "issues/update-comment": 1, "pulls/delete-review-comment": 1 });
  repo.commit("Rework", { "a.js": "reworked();\n" });
  await world.push(pull);
  expect([verdictOf(pull), pull.lineComments]).toMatchObject(["success", [{ commit: pull.headOid }]]);
  expect(Object.values(internalErrors)).toEqual([0, 0, 0, 0, 0]);
});
