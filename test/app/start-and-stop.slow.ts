import { generateKeyPairSync } from "node:crypto";
import { once } from "node:events";
import { connect } from "node:net";
import { afterEach, beforeEach, expect, test } from "@jest/globals";
import { App, until } from "../support/app.js";
import { LocalGitHub } from "../support/github/index.js";

let github, app;
beforeEach(async () => void (github = await LocalGitHub.start()));
afterEach(async () => {
  await app.stop("SIGKILL");
  await github.stop();
});

async function runToEnd(env = {}) {
  app = new App(github, env);
  await app.launch();
  const [status] = await once(app.child, "close");
  return status;
}

test("a key that GitHub rejects stops it before it listens", async () => {
  const { privateKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
  expect(await runToEnd({ PRIVATE_KEY: privateKey.export({ type: "pkcs1", format: "pem" }) })).toBe(2);
  expect(app.output).toMatch(/^threedot: .* rejects the credentials of App 7.* 401.*same App.*\n$/);
});

test.each([
  [404, "Integration not found", "Copy APP_ID"],
  [401, "'Expiration time' claim ('exp') is too far in the future", "clock"],
])("%i %s stops it, even if GitHub was down at first", async (status, message, remedy) => {
  github.intercept = () => (github.requests.length === 1 ? { status: 503 } : { status, message });
  expect(await runToEnd()).toBe(2);
  expect(app.output).toMatch(new RegExp(`Listening.*rejects the credentials.*${remedy}`, "s"));
});

test.each([
  ["fails", () => ({ status: 500 })],
  ["limits the rate", () => ({ status: 403, headers: { "retry-after": "60" } })],
  ["hangs up", () => ({ drop: true })],
])("it serves while GitHub %s", async (_, intercept) => {
  github.intercept = intercept;
  app = await App.start(github);
  await until(() => app.output.includes("could not catch up"));
  expect([await app.pending(), await app.stop()]).toEqual([0, 0]);
});

test("a stop answers the webhook in hand, and waits for no open connection", async () => {
  app = new App(github);
  await app.start();
  await until(() => github.requests.some(({ id }) => id === "apps/list-webhook-deliveries"));
  const [silent, busy] = [connect(app.port, "127.0.0.1"), connect(app.port, "127.0.0.1")];
  let answer = "";
  busy.on("data", (chunk) => (answer += chunk));
  const headers = ["host: a", "content-type: application/json", "content-length: 2", "expect: 100-continue"];
  const signed = ["x-github-event: ping", "x-github-delivery: 1", "x-hub-signature-256: sha256=0"];
  busy.write(["POST / HTTP/1.1", ...headers, ...signed, "\r\n"].join("\r\n"));
  await until(() => answer.includes("100 Continue"));

  const stopped = app.stop();
  await until(() => app.output.includes("stopping"));
  const since = performance.now();
  busy.write("{}");
  await Promise.all([once(silent.resume(), "close"), once(busy, "close")]);
  expect(performance.now() - since).toBeLessThan(3000);
  expect([answer, await stopped]).toEqual([expect.stringContaining("signature does not match"), 0]);
});
