import { setTimeout as sleep } from "node:timers/promises";
import { App, until } from "../../test/support/app.js";
import { run } from "../../test/support/cli.js";
import { LocalGitHub } from "../../test/support/github/index.js";
import { git, Repo } from "../../test/support/repo.js";
import { floor, median } from "./commands.js";

async function withApp(dir, range, work) {
  const [base, head] = range.split("...").map((revision) => revision || "HEAD");
  const github = await LocalGitHub.start();
  const app = await App.start(github);
  try {
    const hosted = github.addRepo(dir, { revision: base });
    return await work({
      github,
      app,
      hosted,
      open: () => hosted.openPull({ revision: head, fork: "contributor" }),
    });
  } finally {
    await app.stop();
    await github.stop();
  }
}

/** Seconds from a webhook to its summary with a warm cache, and for a bare fetch of the same refs plus the floor. */
export function webhookToSummary(dir, range, runs) {
  return withApp(dir, range, async ({ github, app, hosted, open }) => {
    const bare = new Repo();
    bare.git("init", "--quiet", "--bare");
    const url = hosted.url.replace("://", `://x-access-token:${github.envFor("bench").GH_TOKEN}@`);
    const [ours, reference] = [[], []];
    // The first round warms both.
    for (let round = 0; round <= runs; round++) {
      const pull = open();
      const fetching = performance.now();
      await run(
        "git",
        ["fetch", "--quiet", `${url}.git`, "+main:main", `+refs/pull/${pull.number}/head:pull-${round}`],
        { cwd: bare.dir },
      );
      reference.push(
        (performance.now() - fetching) / 1000 +
          floor(bare.dir, `main...${git(bare.dir, "rev-parse", `pull-${round}`)}`).wall,
      );

      const start = performance.now();
      await pull.deliver("opened");
      // Not by polling the App, which would take its time.
      const firstWrite = await until(
        () => github.writes.find(({ at }) => at > start),
        "a summary",
        3_600_000,
      );
      ours.push((firstWrite.at - start) / 1000);
      await app.idle(3_600_000);
      pull.state = "closed";
    }
    return { seconds: median(ours.slice(1)), reference: median(reference.slice(1)) };
  });
}

/** How long webhooks wait for their answer while a first review runs, and the API requests that it makes. */
export function underLoad(dir, range) {
  return withApp(dir, range, async ({ github, app, open }) => {
    const pull = open();
    // GitHub works out its own diff on its own machines, not between a webhook and its answer.
    const patches = pull.patches();
    pull.patches = () => patches;
    const before = github.requests.length;
    const waits = [];
    // Each is stored as a job, and they collapse into one more run of the same review.
    while (pull.reviews.length === 0 && pull.checks[0]?.conclusion !== "failure") {
      const start = performance.now();
      await pull.deliver();
      waits.push(performance.now() - start);
      await sleep(10);
    }
    const all = github.requests.slice(before).filter(({ id }) => !/^git$|deliveries/.test(id));
    await app.idle(3_600_000);
    waits.sort((one, other) => one - other);
    return {
      webhooks: waits.length,
      p99: waits[Math.floor(waits.length * 0.99)],
      requests: all.findIndex(({ id }) => id === "pulls/create-review") + 1,
    };
  });
}
