import { expect, test } from "@jest/globals";
import { tokenLag } from "../support/github/token-routes.js";
import { commentOnAll, Repo } from "../support/repo.js";
import { useWorld } from "../support/world.js";

const world = useWorld();

/** Reviews a new pull request, and gives the requests made with installation tokens. */
async function review(permissions = {}) {
  const { github } = world;
  const [start, granted] = [github.requests.length, github.permissions];
  const repo = Repo.create({ "a.js": "a\n", ...commentOnAll() });
  repo.commit("Change", { "a.js": "b\n" });
  github.permissions = { ...granted, ...permissions };
  const pull = await world.open(repo).finally(() => (github.permissions = granted));
  const requests = github.requests.slice(start).filter(({ actor }) => actor?.installation);
  return { pull, requests, tokens: [...new Set(requests.map(({ actor }) => actor))] };
}

test.each([
  [401, "every request", undefined],
  [403, "every request", undefined],
  [401, "git", ({ id }) => id === "git"],
  [403, "git", ({ id }) => id === "git"],
  [404, "git", ({ id }) => id === "git"],
])("a new token that gets %d for %s is tried again, within the same job", async (status, _, where) => {
  const failures = () => world.app.logs.filter(({ msg }) => msg === "job failed").length;
  const before = failures();
  world.github.intercept = tokenLag(status, 1000, where);
  const { pull, requests, tokens } = await review();
  expect(requests.map((request) => request.status)).toContain(status);
  expect([pull.summaries.length, pull.lineComments.length, pull.checks[0].conclusion]).toEqual([
    1,
    1,
    "success",
  ]);
  expect([tokens.length, failures()]).toEqual([1, before]);
});

test("a job that fails for another reason keeps its new token", async () => {
  world.failNext("pulls/get", { status: 502 });
  const { pull, tokens } = await review();
  expect([pull.summaries.length, tokens.length]).toEqual([1, 1]);
});

test.each([
  [{ pull_requests: "read" }, "issues/create-comment", "pull_requests=write"],
  [{ contents: undefined }, "git", "contents=read"],
])("with %j, the refusal is told without another try", async (permissions, refused, needed) => {
  const { pull, requests } = await review(permissions);
  expect(pull.checks[0].output.summary).toContain(`Grant the permission ${needed}`);
  expect(requests.filter(({ id }) => id === refused)).toHaveLength(1);
});

test.each([
  [{}, { checks: "write" }],
  [{ checks: undefined }, {}],
])("a token gets only what the job needs of an App that has more, and %j", async (permissions, checks) => {
  const { pull, tokens } = await review({ contents: "write", administration: "write", ...permissions });
  expect(pull.summaries).toHaveLength(1);
  expect(tokens.map((token) => token.permissions)).toEqual([
    { ...checks, contents: "read", metadata: "read", pull_requests: "write" },
  ]);
});
