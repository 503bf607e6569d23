import { join } from "node:path";
import { expect, test } from "@jest/globals";
import Database from "libsql";
import { App } from "../support/app.js";
import { LocalGitHub } from "../support/github/index.js";
import { Repo } from "../support/repo.js";

// Operators have files like this one. A later format adds a case here; it does not change this.
const versionOne = (id) => `
  CREATE TABLE jobs (key TEXT PRIMARY KEY, lane TEXT NOT NULL, installation INTEGER NOT NULL,
    repository INTEGER NOT NULL, background INTEGER NOT NULL, entry TEXT NOT NULL, run_at INTEGER NOT NULL,
    failures INTEGER NOT NULL DEFAULT 0, lease TEXT, lease_until INTEGER NOT NULL DEFAULT 0, again_at INTEGER);
  INSERT INTO jobs VALUES ('${id}/pull/1/review', '${id}/pull/1', 1, ${id}, 0,
    '{"key":"${id}/pull/1/review","lane":"${id}/pull/1","installation":1,"repository":${id},"background":false,"delayMs":0,
      "payload":{"version":1,"delivery":"guid","receivedAt":1,"installation":1,
        "repository":{"id":${id},"owner":"example","repo":"project-1"},"task":{"kind":"review","pull":1}}}',
    1, 0, 'of a process that was killed', 2, NULL);
  PRAGMA user_version = 1;`;

test("a job in a version 1 queue is taken up and done", async () => {
  const repo = Repo.create();
  repo.commit("Add", { "a.js": "a\n" });
  const github = await LocalGitHub.start();
  const pull = github.addRepo(repo.dir).openPull();
  const app = new App(github);
  new Database(join(app.dataDir, "queue.sqlite")).exec(versionOne(pull.repo.id));
  await app.start();
  await app.idle();
  await app.stop();
  await github.stop();
  expect(pull.summaries).toHaveLength(1);
});
