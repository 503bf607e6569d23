import { expect, test } from "@jest/globals";
import { step } from "../support/action.js";
import { LocalArtifacts } from "../support/artifacts.js";
import { useScenes } from "../support/conversation.js";

const newScene = useScenes();
const WRITE = { contents: "read", pull_requests: "write" };

/** As on github.com, the API has a host of its own. */
async function run(scene, machine = {}, { permissions = WRITE, failing = undefined } = {}) {
  const service = Object.assign(await LocalArtifacts.start(), { failing });
  const api = {
    GITHUB_API_URL: `${scene.github.url.replace("127.0.0.1", "localhost")}/api/v3`,
    GITHUB_REPOSITORY: scene.hosted.fullName,
  };
  const env = { ...service.env, ...api, INPUT_PAGE: "true", ...machine };
  const result = await step(scene, permissions, undefined, { machine: env });
  return { ...result, service, log: result.log.filter((line) => !line.includes(",file=")) };
}

test("the page is uploaded once, through a fault, and both summaries link to it", async () => {
  const scene = newScene();
  const faults = new Set(["issues/create-comment"]);
  scene.github.intercept = ({ id }) => (faults.delete(id) ? { status: 502 } : undefined);
  const { service, status, summary, log } = await run(scene);
  expect([status, log]).toEqual([0, [expect.stringContaining("Trying again")]]);
  expect(service.artifacts).toMatchObject([
    { name: expect.stringMatching(/\.html$/), type: "text/html", servedAs: "text/html", id: 901 },
  ]);
  expect(service.artifacts[0].content.toString()).toMatch(/^<!doctype html>[^]*forty/);
  for (const text of [summary, scene.pull.comments[0].body]) {
    expect(text).toContain(`[Read the 4 changed lines](${scene.hosted.url}/actions/runs/55/artifacts/901)`);
    expect(text).not.toContain("/threedot help");
  }
});

test("a fork's read-only token still gets the link, in the job's summary", async () => {
  const permissions = { ...WRITE, pull_requests: "read" };
  const { status, summary } = await run(newScene({ fork: "stranger" }), {}, { permissions });
  expect([status, summary]).toEqual([0, expect.stringContaining("/artifacts/901)")]);
});

test.each([
  ["it is not asked for", () => ({ INPUT_PAGE: "false" }), undefined, undefined],
  ["on Enterprise Server", (github) => ({ GITHUB_API_URL: `${github.url}/api/v3` }), undefined, /Enterprise/],
  ["the runner has no service", () => ({ ACTIONS_RESULTS_URL: "" }), undefined, /no artifact service/],
  ["the storage refuses", () => ({}), "PUT", /storage answered with 403/],
  ["the quota is spent", () => ({}), "FinalizeArtifact", /quota has been hit/],
])("the review is posted with no link when %s", async (_, envOf, failing, warning) => {
  const scene = newScene();
  const { service, status, log, summary, stderr } = await run(scene, envOf(scene.github), { failing });
  expect([status, log]).toEqual([0, warning ? [expect.stringMatching(`^::warning.*${warning.source}`)] : []]);
  expect(summary + scene.pull.comments[0].body).not.toContain("/artifacts/");
  expect(log.join() + stderr).not.toMatch(new RegExp(`sig=|${service.token}`));
  expect(service.artifacts).toHaveLength(failing ? 1 : 0);
});

test("a page input that is neither true nor false is refused", async () => {
  const { status, log } = await run(newScene(), { INPUT_PAGE: "yes" });
  expect([status, log]).toEqual([2, ["::error::The input page is 'yes'. Set it to true or false."]]);
});
