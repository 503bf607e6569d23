// The requests and CPU time that the App's comparison adds to a push, on Linux. The clone needs refs/pull/*.
//   npm run bench:neighbours -- CLONE [OPEN] [RUNS]
import { App } from "../test/support/app.js";
import { LocalGitHub } from "../test/support/github/index.js";
import { family } from "../test/support/processes.js";
import { median } from "./bench/commands.js";
import { historyOf } from "./neighbours/open-together.js";

const [dir, most = "200", count = "10"] = process.argv.slice(2);
if (!dir) throw new Error("Name a clone that has refs/pull/*: npm run bench:neighbours -- CLONE");
const history = historyOf(dir);
const { base, open } = history.openAt(history.mainline[0].time, { idleDays: Infinity, most: Number(most) });

const github = await LocalGitHub.start();
const app = await App.start(github, { THREEDOT_ANALYSIS_SECONDS: "3600" });
const cpu = () => family(app.child.pid).reduce((sum, { seconds }) => sum + seconds, 0);

/** All that follows the review, which lists the open pull requests once. */
async function addedTo(pull) {
  const logged = app.output.length;
  let [lists, start] = [0, undefined];
  github.intercept = ({ id }) => {
    if (id === "pulls/list" && ++lists === 2) start = { seconds: cpu(), at: github.requests.length - 1 };
  };
  await pull.deliver("opened");
  // Asking the queue meanwhile would itself take the App's time.
  while (!/to tell|for good/.test(app.output.slice(logged)))
    await new Promise((done) => setTimeout(done, 100));
  await app.idle();
  return {
    seconds: cpu() - start.seconds,
    requests: github.requests.slice(start.at).filter(({ id }) => !/^git$|deliveries/.test(id)).length,
    neighbours: Number(/(\d+) found/.exec(app.output.slice(logged))[1]),
  };
}

try {
  const hosted = github.addRepo(dir, { revision: base });
  const pulls = open.map(({ branch }) =>
    hosted.openPull({ head: `topic-${branch.pull}`, revision: branch.oid, fork: "contributor" }),
  );
  const cold = await addedTo(pulls[0]);
  console.log(`${pulls.length} open. With no footprint stored: ${cold.seconds.toFixed(1)} s of CPU.`);
  const runs = [];
  for (const pull of pulls.slice(1, 1 + Number(count))) runs.push(await addedTo(pull));
  for (const name of ["seconds", "requests", "neighbours"]) {
    const values = runs.map((run) => Number(run[name].toFixed(2)));
    console.log(`${name}: median ${median(values)}, of ${values.join(" ")}`);
  }
} finally {
  await app.stop();
  await github.stop();
}
