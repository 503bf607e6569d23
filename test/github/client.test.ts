import { afterAll, afterEach, beforeAll, expect, test } from "@jest/globals";
import nock from "nock";
import { Client } from "../../src/github/client.js";
import { Conversation } from "../../src/github/conversation.js";
import { hostAt, hostFromEnvironment } from "../../src/github/host.js";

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
