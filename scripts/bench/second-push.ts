import { setTimeout as sleep } from "node:timers/promises";
import { App, until } from "../../test/support/app.js";
import { LocalGitHub } from "../../test/support/github/index.js";
import { family } from "../../test/support/processes.js";
import { gitBytes, Repo } from "../../test/support/repo.js";
import { medians } from "./commands.js";

/** No author pushes again at once, and by then an idle parser has ended. */
const PAUSE_MS = 6000;
const SOURCE = /\.([cm]?[jt]sx?|py|go|rs|java|kt|cs|rb|c|h|cc|cpp|php)$/;

/** A clone in which one more commit edits the source file that the range adds most to: it repeats an added line. */
function withOneMoreCommit(dir, range) {
  const repo = new Repo();
  repo.git("clone", "--quiet", "--shared", "--no-checkout", dir, ".");
  const [base, head] = range.split("...").map((revision) =>
    gitBytes(dir, ["rev-parse", `${revision || "HEAD"}^{commit}`])
      .toString()
      .trim(),
  );
  const diff = (...args) => repo.git("diff", "--no-renames", `${base}...${head}`, ...args);
  const files = diff("--numstat", "-z")
    .split("\0")
    .map((row) => row.split("\t"))
    .filter(([added]) => Number(added) > 0)
    .sort(([one], [other]) => other - one)
    .map(([, , path]) => path);
  const path = files.find((one) => SOURCE.test(one) && !/test|spec/i.test(one)) ?? files[0];
  if (!path) throw new Error(`${range} adds no line that a second push could edit.`);

  const lines = gitBytes(repo.dir, ["show", `${head}:${path}`])
    .toString()
    .split("\n");
  const added = new Set(diff("-U0", "--", path).split("\n"));
  // A whole statement or a comment, so that the file still parses.
  const isWhole = (line) => /^\s*(\/\/|#|[\w.]+(\(.*\)| = .*[\w)"']);?$)/.test(line);
  const at = lines.findIndex((line) => added.has(`+${line}`) && isWhole(line));
  repo.git("update-ref", "--no-deref", "HEAD", head);
  repo.git("read-tree", head);
  repo.write({ [path]: (at < 0 ? [...lines, ""] : lines.toSpliced(at, 0, lines[at])).join("\n") });
  repo.git("add", "--force", "--", path);
  repo.git("commit", "--quiet", "--message", "Edit one file");
  return { dir: repo.dir, base, head, next: repo.git("rev-parse", "HEAD"), path };
}

function cpuOf(app) {
  const processes = family(app.child.pid);
  return { all: processes.reduce((sum, { seconds }) => sum + seconds, 0), main: processes[0].ownSeconds };
}

/** From the webhook to the end of its job, by the App's own log. */
async function timeJob({ app, pull }, action) {
  const ends = () => app.logs.filter(({ msg }) => /^job (done|failed)/.test(msg));
  const [before, done, start] = [cpuOf(app), ends().length, Date.now()];
  await pull.deliver(action);
  const { msg, time, reason } = await until(() => ends()[done], "the job", 3_600_000);
  if (msg !== "job done") throw new Error(`The job failed: ${reason}`);
  const after = cpuOf(app);
  return {
    wall: (time - start) / 1000,
    cpu: after.all - before.all,
    mainCpu: after.main - before.main,
    partial: pull.summaries[0].body.includes("**Partial.**"),
  };
}

/** Each build gets a new App with an empty data folder, which reviews the range and then one more push. */
async function round(builds, { dir, base, head, next }) {
  const sides = [];
  try {
    for (const { bin } of builds) {
      const github = await LocalGitHub.start();
      const pull = github.addRepo(dir, { revision: base }).openPull({ revision: head, fork: "contributor" });
      sides.push({ github, pull, app: new App(github, {}, bin) });
      await sides.at(-1).app.start();
    }
    for (const side of sides) side.first = await timeJob(side, "opened");
    await sleep(PAUSE_MS);
    for (const side of sides) {
      side.pull.push(next);
      side.second = await timeJob(side, "synchronize");
    }
    return sides;
  } finally {
    for (const { app, github } of sides) await app.stop().then(() => github.stop());
  }
}

export async function secondPush(builds, dir, range, runs) {
  const pushes = withOneMoreCommit(dir, range);
  const rounds = [];
  while (rounds.length < runs) rounds.push(await round(builds, pushes));
  const of = (job) => builds.map((_, index) => medians(rounds.map((sides) => sides[index][job])));
  return { path: pushes.path, first: of("first"), second: of("second") };
}
