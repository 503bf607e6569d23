import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, expect, test } from "@jest/globals";
import { until } from "../support/app.js";
import { family, isRunning } from "../support/processes.js";
import { commentOnAll, edited, lines, Repo } from "../support/repo.js";
import { scratch } from "../support/scratch.js";
import { summaryOf, useWorld } from "../support/world.js";

const TMPDIR = scratch("tmp");
const world = useWorld({ TMPDIR });

const analysts = () =>
  family(world.app.child.pid).filter(({ parent, name }) => parent === world.app.child.pid && name === "node");
const allEnded = (processes) =>
  until(() => !processes.some(({ pid }) => isRunning(pid)), "their end", 10_000);
const leftInScratch = () => readdirSync(TMPDIR).filter((name) => name.startsWith("threedot-"));

async function restart(env = {}) {
  await world.app.stop();
  world.app.env = { TMPDIR, ...env };
  world.app.output = "";
  await world.app.start();
}

async function reviewed() {
  const repo = Repo.create({ ...commentOnAll(), "a.js": lines(30) });
  repo.commit("Edit", { "a.js": edited(lines(30), { 3: "first();", 20: "second();\nthird();" }) });
  const pull = await world.open(repo);
  expect(pull.lineComments).toHaveLength(2);
  return { repo, pull };
}

/** The function of the kernel in which a process sleeps. */
function waitOf(pid) {
  try {
    return readFileSync(`/proc/${pid}/wchan`, "utf8");
  } catch {
    return "";
  }
}

/**
 * Starts a job whose git waits for ever, as the file that it must read is a pipe. Later readers find the file again.
 * Gives the stuck analysis process and its children.
 */
async function getStuck({ repo, pull }) {
  const oid = repo.oid("topic:a.js");
  const objects = join(world.app.dataDir, `repositories-v1/${pull.repo.id}/repository.git/objects`);
  const file = join(objects, oid.slice(0, 2), oid.slice(2));
  renameSync(file, `${file}.kept`);
  execFileSync("mkfifo", [file]);
  await pull.deliver();
  const opensThePipe = ({ pid, name }) => name === "git" && /wait_for_partner|fifo_open/.test(waitOf(pid));
  const stuck = await until(
    () =>
      analysts()
        .map(({ pid }) => family(pid))
        .find((members) => members.some(opensThePipe)),
    "git to wait",
    20_000,
  );
  renameSync(`${file}.kept`, file);
  return stuck;
}

function expectCountsOnly(pull, cause) {
  expect(summaryOf(pull)).toContain("**1 file, +3 −2**");
  expect(summaryOf(pull)).toMatch(new RegExp(`Partial.*${cause}.*Only the files and their counts`));
  expect(pull.checks.at(-1)).toMatchObject({
    conclusion: "neutral",
    output: { title: "Not analysed · 1 file, +3 −2" },
  });
}

// The processes are found through /proc.
(process.platform === "linux" ? describe : describe.skip)("analysis processes", () => {
  afterEach(() => expect(world.app.output).not.toContain("job failed"));

  test("one lives on from job to job, and has none of the App's secrets", async () => {
    const { repo, pull } = await reviewed();
    const [first] = analysts();
    repo.commit("More", { "b.js": "more();\n" });
    await world.push(pull);
    expect(analysts().map(({ pid }) => pid)).toEqual([first.pid]);
    const names = readFileSync(`/proc/${first.pid}/environ`, "utf8").match(/(?<=^|\0)\w+/g);
    expect(names.filter((name) => !/^NODE_CHANNEL/.test(name)).sort()).toEqual([
      "PATH",
      "TEMP",
      "THREEDOT_STRICT",
      "TMP",
      "TMPDIR",
    ]);
  });

  test("a repository's jobs go back to the process that had its last one", async () => {
    const { repo } = await reviewed();
    const pulls = [world.host(repo), world.host(repo)];
    const [older] = analysts();
    process.kill(older.pid, "SIGSTOP");
    for (const pull of pulls) await pull.deliver("opened");
    await until(async () => (await world.app.pending()) === 1);
    const withOlder = pulls.find(({ summaries }) => summaries.length === 0);
    process.kill(older.pid, "SIGCONT");
    await world.app.idle();

    // The newer process has been free for longer, and a job that went to it would never end.
    const newer = analysts().find(({ pid }) => pid !== older.pid);
    process.kill(newer.pid, "SIGSTOP");
    await withOlder.deliver();
    await world.app.idle(30_000);
    process.kill(newer.pid, "SIGCONT");
    expect([analysts().length, withOlder.summaries.length]).toEqual([2, 1]);
  });

  test("a stuck one holds up nobody, and SIGTERM hands its job back", async () => {
    const heavy = await reviewed();
    await restart();
    const stuck = await getStuck(heavy);
    // Now it cannot even hear a message, as in an endless loop.
    process.kill(stuck[0].pid, "SIGSTOP");

    const other = world.host(heavy.repo);
    expect(await other.deliver("opened")).toBe(200);
    await until(async () => other.lineComments.length === 2 && (await world.app.pending()) === 1);

    expect(await world.app.stop()).toBe(0);
    expect(world.app.logs.filter(({ msg }) => msg === "job postponed")).toHaveLength(1);
    await allEnded(stuck);
    expect(leftInScratch()).toEqual([]);

    await restart();
    const done = await until(() => world.app.logs.find(({ msg }) => msg === "job done"), "the job", 60_000);
    expect(done).toMatchObject({ result: "synced", repository: heavy.pull.repo.fullName });
    expect(summaryOf(heavy.pull)).not.toContain("Partial");
  });

  test("past the deadline there are exact counts, and the comments are neither withdrawn nor repeated", async () => {
    const heavy = await reviewed();
    const { pull } = heavy;
    const summary = summaryOf(pull);
    pull.lineComments.pop();
    await restart({ THREEDOT_ANALYSIS_SECONDS: "0.001" });
    expect(await world.sync(pull)).toEqual(["issues/update-comment", expect.stringMatching(/^checks/)]);
    expectCountsOnly(pull, "limit of 0.001 s");
    expect(await world.app.metrics()).toContain('threedot_analyses_cut_short_total{cause="deadline"} 1');

    await world.settle(() => pull.deliverComment(pull.addComment(pull.author, "/threedot diff main...HEAD")));
    expect(pull.comments.at(-1).body).toMatch(/That did not work:[^]*limit of 0.001 s/);

    await restart();
    expect(await world.sync(pull)).toEqual(["issues/update-comment", expect.stringMatching(/^checks/)]);
    expect([summaryOf(pull), pull.checks.at(-1).conclusion]).toEqual([summary, "success"]);
  });

  test("past the memory cap there are exact counts", async () => {
    const { pull } = await reviewed();
    await restart({ THREEDOT_ANALYSIS_MB: "20" });
    await world.sync(pull);
    expectCountsOnly(pull, "limit of 20 MB");
  });

  test("one that dies takes its git with it, and is not run again", async () => {
    await restart();
    const heavy = await reviewed();
    await restart();
    const stuck = await getStuck(heavy);
    process.kill(stuck[0].pid, "SIGKILL");
    await world.app.idle();
    expectCountsOnly(heavy.pull, "its process died");
    await allEnded(stuck);
    await until(() => leftInScratch().length === 0, "the scratch to go", 10_000);
  });

  test("none outlives an App that is killed", async () => {
    const heavy = await reviewed();
    await restart();
    const stuck = await getStuck(heavy);
    await world.app.stop("SIGKILL");
    await allEnded(stuck);
    expect(leftInScratch()).toEqual([]);
  });
});
