import { expect, test } from "@jest/globals";
import { until } from "../support/app.js";
import { Repo } from "../support/repo.js";
import { useWorld } from "../support/world.js";

const world = useWorld();

test("when attempts run out the check run says why, and in an outage the job is kept", async () => {
  const repo = Repo.create();
  repo.commit("Add", { "a.js": "a\n" });
  const [noGit, noApi] = [world.host(repo), world.host(repo)];
  world.github.intercept = ({ path }) =>
    path.includes(`${noGit.repo.fullName}.git`) || path.includes(`${noApi.repo.fullName}/`)
      ? { status: 503 }
      : undefined;
  const failures = ({ repo: { fullName } }) =>
    world.app.logs.filter(({ repository, msg }) => repository === fullName && msg === "job failed").length;

  // Each new event cuts a backoff short, which spares the test a minute.
  for (let attempts = 1; attempts <= 10; attempts++) {
    for (const pull of [noGit, noApi]) {
      await until(async () => failures(pull) >= attempts || ((await pull.deliver()) && false));
    }
  }
  await until(() => noGit.checks.length === 1);
  expect(noGit.checks).toMatchObject([
    { conclusion: "failure", output: { summary: expect.stringContaining("503") } },
  ]);
  const abandoned = world.app.logs
    .filter(({ msg }) => msg === "job failed for good")
    .map(({ repository }) => repository);
  expect(abandoned).not.toContain(noApi.repo.fullName);

  world.github.intercept = undefined;
  await world.settle(() => Promise.all([noGit.deliver(), noApi.deliver()]));
  expect([noGit, noApi].map(({ checks }) => checks[0].conclusion)).toEqual(["success", "success"]);
});
