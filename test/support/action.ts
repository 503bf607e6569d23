import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "yaml";
import { ROOT, run } from "./cli.js";
import { pullJson, repoJson } from "./github/shapes.js";
import { scratch } from "./scratch.js";

export const ACTION = parse(readFileSync(join(ROOT, "action.yml"), "utf8"));

/** Starts the Action as a runner does: in an empty workspace, with the event in a file. */
export async function step(
  { github, hosted, pull },
  permissions,
  event = { pull_request: pullJson(pull) },
  { root = ROOT, machine = {} } = {},
) {
  const { GH_TOKEN, ...urls } = github.envFor("github-actions[bot]", permissions);
  const temp = scratch("runner");
  const files = { GITHUB_EVENT_PATH: join(temp, "event.json"), GITHUB_STEP_SUMMARY: join(temp, "summary") };
  writeFileSync(
    files.GITHUB_EVENT_PATH,
    JSON.stringify({ action: "opened", repository: repoJson(hosted), ...event }),
  );
  writeFileSync(files.GITHUB_STEP_SUMMARY, "");
  const env = { ...urls, ...machine, ...files, INPUT_TOKEN: GH_TOKEN, RUNNER_TEMP: temp };
  const result = await run(process.execPath, [join(root, ACTION.runs.main)], {
    cwd: scratch("workspace"),
    env,
  });
  const log = result.stdout.split("\n").slice(0, -1);
  return { ...result, log, summary: readFileSync(files.GITHUB_STEP_SUMMARY, "utf8") };
}
