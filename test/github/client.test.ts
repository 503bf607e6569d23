import { afterAll, afterEach, beforeAll, describe, expect, test } from "@jest/globals";
import nock from "nock";
import { Client } from "../../src/github/client.js";
import { Conversation } from "../../src/github/conversation.js";
import { hostAt, hostFromEnvironment } from "../../src/github/host.js";
import { TokenLag } from "../../src/github/token-lag.js";

const ORIGIN = "http://127.0.0.1:1";
const PATH = "/api/v3/repos/o/r/issues/1/comments";
const conversation = new Conversation(new Client({ host: hostAt(ORIGIN), token: "ghs_secret" }), {
  owner: "o",
  repo: "r",
  number: 1,
});
const failure = () => conversation.createComment("Hello").catch((error) => error);

beforeAll(() => nock.disableNetConnect());
afterEach(() => nock.cleanAll());
afterAll(() => nock.restore());

test("a create that fails is sent once, and the error holds no token", async () => {
  const scope = nock(ORIGIN).post(PATH).reply(502, {}).post(PATH).reply(201, {});
  const error = await failure();
  expect([error.transient, scope.pendingMocks().length]).toEqual([true, 1]);
  expect(JSON.stringify(error, Object.getOwnPropertyNames(error))).not.toContain("ghs_secret");
});

test.each([
  [403, { "retry-after": "7" }, "", 7000],
  [429, {}, "", 60_000],
  [403, {}, "You have exceeded a secondary rate limit", 60_000],
  [422, {}, "was submitted too quickly", 60_000],
  [403, { "x-ratelimit-remaining": "0", "x-ratelimit-reset": "1" }, "", 1000],
])("%d with %j and %j postpones by %d ms", async (status, headers, message, delayMs) => {
  nock(ORIGIN).post(PATH).reply(status, { message }, headers);
  expect(await failure()).toMatchObject({ name: "Postponed", delayMs });
});

test("a spent quota postpones until its reset", async () => {
  const reset = Math.floor(Date.now() / 1000) + 1800;
  nock(ORIGIN)
    .post(PATH)
    .reply(403, {}, { "x-ratelimit-remaining": "0", "x-ratelimit-reset": String(reset) });
  expect(Math.round((await failure()).delayMs / 600_000)).toBe(3);
});

test("both forms of a 422's errors are read", async () => {
  nock(ORIGIN)
    .post(PATH)
    .reply(422, { errors: ["Line could not be resolved", { field: "body", message: "is too long" }] });
  expect(await failure()).toMatchObject({
    transient: false,
    reasons: ["Line could not be resolved", "body is too long"],
  });
});

test("a list that is cut off is a failure, not an empty list", async () => {
  nock(ORIGIN).get(PATH).query(true).reply(200, '[{"id": 1', { "content-type": "application/json" });
  await expect(conversation.comments()).rejects.toMatchObject({ transient: true });
});

describe("a new token", () => {
  const message = "Resource not accessible by integration";
  const clientWith = (options) => new Client({ host: hostAt(ORIGIN), token: "ghs_secret", ...options });
  const known = (lastsMs?) => ({ lag: new TokenLag({ pull_requests: "write", contents: "read" }, lastsMs) });
  const comment = (client) =>
    client.octokit.rest.issues.createComment({ owner: "o", repo: "r", issue_number: 1, body: "x" });

  test.each([
    ["issues=write; pull_requests=write", 201],
    ["issues=write; contents=write,pull_requests=write", 403],
  ])("refused for want of %j ends with %d", async (accepted, status) => {
    const headers = { "x-accepted-github-permissions": accepted };
    nock(ORIGIN).post(PATH).reply(403, { message }, headers).post(PATH).reply(201, {});
    expect(await comment(clientWith(known())).catch((error) => error)).toMatchObject({ status });
  });

  test("is tried again for GraphQL, which refuses with a 401 or a 200", async () => {
    const answers = [
      [401, {}],
      [200, { errors: [{ type: "FORBIDDEN", message }] }],
      [200, { data: { a: 1 } }],
    ];
    nock(ORIGIN)
      .post("/api/graphql")
      .times(3)
      .reply(() => answers.shift());
    expect(await clientWith(known()).graphql("{ a }")).toEqual({ a: 1 });
  });

  test("is given up when it is no longer new, and when the job is stopped", async () => {
    nock(ORIGIN).persist().post(PATH).reply(401, {});
    await expect(comment(clientWith(known(300)))).rejects.toMatchObject({ status: 401 });
    const stopping = new AbortController();
    const after = () => stopping.abort(new Error("Stopped"));
    await expect(comment(clientWith({ ...known(), signal: stopping.signal, after }))).rejects.toThrow(
      "Stopped",
    );
  });

  test.each([
    ["ghs_workflow", "GET", 403, 200],
    ["ghs_workflow", "POST", 401, 200],
    ["ghs_workflow", "POST", 403, 403],
    ["ghp_person", "GET", 401, 401],
  ])("of unknown age, %s, whose %s gets %d, ends with %d", async (token, method, refusal, status) => {
    nock(ORIGIN).intercept(PATH, method).reply(refusal, { message }).intercept(PATH, method).reply(200, {});
    const asking = clientWith({ token }).octokit.request(`${method} /repos/o/r/issues/1/comments`);
    expect(await asking.catch((error) => error)).toMatchObject({ status });
  });
});

test.each([
  [
    { GITHUB_SERVER_URL: "https://github.com/" },
    "https://github.com https://api.github.com https://api.github.com/graphql",
  ],
  [
    { GITHUB_API_URL: "https://api.github.com" },
    "https://github.com https://api.github.com https://api.github.com/graphql",
  ],
  [
    { GITHUB_API_URL: "https://git.example/api/v3" },
    "https://git.example https://git.example/api/v3 https://git.example/api/graphql",
  ],
])("%j implies the other addresses", (env, addresses) => {
  expect(Object.values(hostFromEnvironment(env)).join(" ")).toBe(addresses);
});
