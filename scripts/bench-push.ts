// The requests and CPU time of a push to the base that changes only the README, on Linux.
//   npm run bench:push -- [OPEN...]
import { App } from "../test/support/app.js";
import { LocalGitHub } from "../test/support/github/index.js";
import { family } from "../test/support/processes.js";
import { edited, lines, Repo } from "../test/support/repo.js";
import { median } from "./bench/commands.js";

const [RUNS, HOUR_MS] = [5, 3_600_000];
const sizes = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [40, 200];
const files = Array.from({ length: Math.max(...sizes) }, (_, at) => [
  `src/part${at}.js`,
  lines(60, `part${at}_`),
]);

const repo = Repo.create({ "README.md": "Start\n", ...Object.fromEntries(files) });
const github = await LocalGitHub.start();
const app = await App.start(github);
const cpu = () => family(app.child.pid).reduce((sum, { seconds }) => sum + seconds, 0);

/** The queue is not asked meanwhile, which would itself take the App's time. */
async function push(hosted, run) {
  repo.commitOn("main", "Explain", { "README.md": `${hosted.pulls.length} ${run}\n` });
  hosted.push("main");
  const [requests, logged, seconds] = [github.requests.length, app.output.length, cpu()];
  await hosted.deliverPush("main");
  await app.waitFor(() => app.output.includes("to recheck", logged));
  await app.idle(HOUR_MS);
  return {
    requests: github.requests.slice(requests).filter(({ id }) => !/^git$|deliveries/.test(id)).length,
    seconds: cpu() - seconds,
  };
}

try {
  const hosted = github.addRepo(repo.dir);
  for (const size of sizes.toSorted((one, other) => one - other)) {
    for (const [path, text] of files.slice(hosted.pulls.length, size)) {
      const head = `topic-${hosted.pulls.length}`;
      repo.on(head, () => repo.commit("Edit", { [path]: edited(text, { 5: "mine();" }) }), "main");
      await hosted.openPull({ head }).deliver("opened");
    }
    await app.idle(HOUR_MS);
    const runs = [];
    while (runs.length < RUNS) runs.push(await push(hosted, runs.length));
    const [requests, seconds] = ["requests", "seconds"].map((name) => runs.map((run) => run[name]));
    console.log(
      `${size} open: at most ${Math.max(...requests)} requests; CPU ${median(seconds).toFixed(2)} s ` +
        `(median of ${RUNS}), at most ${Math.max(...seconds).toFixed(2)} s`,
    );
  }
} finally {
  await app.stop();
  await github.stop();
}
