import { join } from "node:path";
import { expect } from "@jest/globals";
import { Repo } from "../support/repo.js";
import { scratch } from "../support/scratch.js";
import { readFixture, restoreFolder, restoreGitHub } from "./stored.js";

/** Puts on the local GitHub what a release left there. The commits come from its cache, which has them all. */
export function hostAsLeft(github, release) {
  const state = readFixture(release, "github", github.url);
  const folder = scratch("cache");
  restoreFolder(folder, readFixture(release, "cache"));
  const repo = new Repo(join(folder, `repositories-v1/${state.id}/repository.git`)).clone("--branch=main");
  repo.git("checkout", "--quiet", "topic");
  repo.clock += 3600;
  const hosted = restoreGitHub(github, repo.dir, state);
  return { repo, hosted, pull: hosted.pulls[0], deleted: state.deleted };
}

/** The release was killed with one job in hand and five waiting. No webhook has come since. */
export async function expectStrandedJobsDone(app, { pulls: [first, ...others] }) {
  await app.idle();
  const done = app.logs
    .filter(({ msg }) => msg === "job done")
    .map(({ kind, pull = "" }) => `${kind} ${pull}`.trim());
  expect(done).toEqual(
    expect.arrayContaining(["review 2", "review 3", "command 1", "rerun 1", "base", "forget"]),
  );
  expect(app.logs.filter(({ msg }) => msg.startsWith("job failed"))).toEqual([]);
  for (const { summaries, checks } of [first, ...others])
    expect([summaries.length, checks.map(({ conclusion }) => conclusion)]).toEqual([1, ["success"]]);
  expect(first.comments.filter(({ body }) => body.startsWith("<!-- threedot:reply"))).toHaveLength(1);
}
