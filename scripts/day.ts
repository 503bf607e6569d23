// Replays a busy team's day against the local GitHub. Usage: npm run bench:day -- [--pulls N] [--pushes N] [--seed N]
import { parseArgs } from "node:util";
import { App } from "../test/support/app.js";
import { Clock } from "../test/support/clock.js";
import { LocalGitHub } from "../test/support/github/index.js";
import { Quota } from "../test/support/github/quota.js";
import { family } from "../test/support/processes.js";
import { Random } from "../test/support/soundness/random.js";
import { busiestHour, findingsOf, longestWaitMs, tally } from "./day/figures.js";
import { changesByFreshReview, problemsInLog, problemsOnGitHub } from "./day/problems.js";
import { MODULE_COUNT } from "./day/project.js";
import { busyDay, eveningBefore, HOUR_MS, HOURS, Replay } from "./day/replay.js";
import { Team } from "./day/team.js";

const MOST_SHARE = 1 / 4;
/** In place of the values that tests use. */
const DEFAULT_SETTINGS = { THREEDOT_DEBOUNCE_SECONDS: undefined, THREEDOT_WRITES_PER_MINUTE: undefined };
const METHOD = `The clock is simulated. The App and the local GitHub share a date that runs at its real speed while a job is
due or running, and otherwise skips to the next event or delayed job. So waits, budgets and the quota's hours are
those of a whole day. Timers do not skip, so caches in memory expire less often, and GitHub answers with no latency.
The first reviews are made the evening before. They may not be postponed or fail, but are not in the day's figures.`;

function readOptions() {
  const option = (value) => ({ type: "string" as const, default: value });
  try {
    const { values } = parseArgs({
      options: { pulls: option("200"), pushes: option("100"), seed: option("1") },
    });
    const [pulls, pushes, seed] = [values.pulls, values.pushes, values.seed].map(Number);
    if ([pulls, pushes, seed].every(Number.isInteger) && pulls >= 10 && pushes >= 1)
      return { pulls, pushes, seed };
  } catch (error) {
    console.error(error.message);
  }
  console.error(
    "Usage: npm run bench:day -- [--pulls N] [--pushes N] [--seed N]\nThe numbers are whole, with at least 10 pull requests and 1 push.",
  );
  process.exit(2);
}

const print = (name, value) => console.log(`${name.padEnd(20)}${value}`);
const seconds = (ms) => `${(ms / 1000).toFixed(1)} s`;

/** Plays events, and gives what the App spent on them. */
async function measure(events) {
  const cpuMs = () => family(app.child.pid).reduce((sum, one) => sum + one.seconds * 1000, 0);
  const [start, cpuBefore, realStart] = [Date.now(), cpuMs(), performance.now()];
  await replay.play(events);
  const cost = `${seconds(cpuMs() - cpuBefore)} of CPU in the App and its children, ${seconds(performance.now() - realStart)} of real time`;
  return { start, cost, uses: quota.uses.filter(({ time }) => time >= start) };
}

const { pulls, pushes, seed } = readOptions();
const random = new Random(seed);
const [evening, events] = [eveningBefore(pulls), busyDay(pushes, random)];
const clock = new Clock(evening.at(-1).atMs + 4 * HOURS * HOUR_MS);
const github = await LocalGitHub.start();
const quota = (github.quota = new Quota());
github.intercept = (request) => void (request.time = Date.now());
const team = new Team(github, random);
const app = await App.start(github, { ...clock.env, ...DEFAULT_SETTINGS });
const replay = new Replay(app, clock, team);

console.log(`${METHOD}\n`);
print(
  "Project",
  `generated: ${MODULE_COUNT} TypeScript modules, with tests, docs and a lock file; seed ${seed}`,
);
const first = await measure(evening);
print("Evening before", `${pulls} first reviews: ${first.uses.length} requests, ${first.cost}`);
clock.skip(HOURS * HOUR_MS);

const day = await measure(events);
await app.stop();
const { logs } = app;
const done = logs.filter(({ msg, time }) => msg === "job done" && time >= day.start);
const rechecks = done.filter(({ kind }) => kind === "recheck");
const busiest = busiestHour(day.uses);
const count = (name) => events.filter(({ deed }) => deed === name).length;
print(
  `Day of ${HOURS} hours`,
  `${pushes} pushes to the base (${team.merges} merges), ${count("openPull")} new pull requests, ${count("pushToPull")} authors' pushes, ${count("command")} commands`,
);
print("At its end", findingsOf(team));
print(
  "Jobs",
  tally(done, ({ kind }) => kind),
);
print("Rechecks", `${rechecks.length}: ${tally(rechecks, ({ result }) => result)}`);
print("Postponed", logs.filter(({ msg }) => msg === "job postponed").length);
print("Requests", day.uses.length);
print(
  "Busiest 60 minutes",
  `${busiest.length} requests, ${((100 * busiest.length) / quota.limit).toFixed(1)}% of ${quota.limit}`,
);
print(
  "",
  tally(busiest, ({ id }) => id),
);
print("Cost", day.cost);
print("First summary", `the longest wait was ${seconds(longestWaitMs(team, day.start))}`);

const problems = [...problemsInLog(logs), ...problemsOnGitHub(team)];
if (quota.refusals > 0) problems.push(`GitHub refused ${quota.refusals} requests for its rate limits`);
if (busiest.length >= quota.limit * MOST_SHARE)
  problems.push("The busiest hour used a quarter of the quota or more");

github.quota = undefined;
github.webhookUrls.clear();
problems.push(...(await changesByFreshReview(team, clock.env)));
await github.stop();
print(
  "Whole run",
  `${seconds(performance.now())}, with a fresh review of each open pull request to compare with`,
);
console.log(problems.length > 0 ? `\nFailed:\n${problems.map((one) => `  ${one}`).join("\n")}` : "\nPassed.");
process.exitCode = problems.length > 0 ? 1 : 0;
