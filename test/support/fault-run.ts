import { setTimeout as sleep } from "node:timers/promises";
import { App, until } from "./app.js";
import { Faults } from "./fault-kinds.js";
import { LocalGitHub } from "./github/index.js";
import { edited, lines, Repo } from "./repo.js";

const PULLS_PER_REPO = 10;
const TEXT = lines(20);

function seeded(seed) {
  return () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

const FILES = ["a.js", "b.js", "c.js", "d.js"];
const EVERY_HUNK = { ".github/threedot.yml": "inline: all\n" };

/**
 * A pull request whose every push rewrites its one commit with two to four hunks, some of them as before.
 * Each deserves a comment: under `inline: all` as a plain edit, and under the default for a conflict marker.
 */
function author(hosted, source, number, { random, isPlain }) {
  const branch = `topic-${number}`;
  const state = { pull: undefined, paths: [], guids: [], push };
  function push() {
    state.paths = FILES.filter((_, index) => index < 2 || random() < 0.5);
    const edit = (path) => {
      const call = `${path[0]}(${Math.floor(random() * 2)});`;
      return [path, edited(TEXT, { 10: isPlain ? call : `<<<<<<< ${call}` })];
    };
    source.git("checkout", "--quiet", "-B", branch, "main");
    source.commit(`Work on ${number}`, Object.fromEntries(state.paths.map(edit)));
    if (state.pull) state.pull.push();
    else state.pull = hosted.openPull({ head: branch });
  }
  push();
  return state;
}

function problemsOf({ pull, paths }) {
  const commented = pull.lineComments.map(({ path }) => path).sort();
  return Object.entries({
    "has not exactly one summary": pull.comments.length !== 1,
    "has a summary of an old head": !pull.comments[0]?.body.includes(`"head":"${pull.headOid}"`),
    "has not exactly one passing check": pull.checks.map(({ conclusion }) => conclusion).join() !== "success",
    "still tells of a pending review": pull.checks[0]?.output.summary.includes("pending review"),
    [`has comments on [${commented}] for hunks in [${paths}]`]: commented.join() !== paths.join(),
  }).flatMap(([problem, found]) => (found ? [`${pull.repo.name}#${pull.number} ${problem}`] : []));
}

/**
 * Delivers webhooks repeated and out of order, with pushes in between, while GitHub fails and servers
 * are killed. With `redisUrl` there are two servers, and one of them is killed. The seed fixes the
 * events and the sequence of faults; which request meets which fault depends on timing.
 */
export async function faultRun({
  pulls,
  deliveries,
  kills,
  seed,
  pushShare = 0.25,
  pauseMs = 40,
  redisUrl = undefined,
}) {
  const random = seeded(seed);
  const pick = (items) => items[Math.floor(random() * items.length)];
  const github = await LocalGitHub.start();
  const faults = new Faults(github, seeded(seed + 1));
  const apps = await Promise.all(
    (redisUrl ? [1, 2] : [1]).map(() => App.start(github, redisUrl ? { REDIS_URL: redisUrl } : {})),
  );
  const stats = { pushes: 0, kills: 0, slowestTakeOverMs: 0 };
  try {
    const authors = [];
    while (authors.length < pulls) {
      const isPlain = github.repos.length % 2 === 1;
      const files = Object.fromEntries(FILES.map((path) => [path, TEXT]));
      const source = Repo.create({ ...files, ...(isPlain && EVERY_HUNK) });
      const hosted = github.addRepo(source.dir, { installation: 1 + (github.repos.length % 4) });
      for (let count = 0; count < PULLS_PER_REPO && authors.length < pulls; count++)
        authors.push(author(hosted, source, authors.length, { random, isPlain }));
    }

    let doomed;
    github.intercept = (request) => {
      // The worst moment to die: a create is on its way, and will be stored.
      if (doomed && /^(issues|pulls)\/create/.test(request.id)) doomed(request.path);
      return faults.meet(request);
    };

    const late = [];
    const sending = [];
    const takeOvers = [];
    const send = ({ pull, guid }) => sending.push(pull.deliver("synchronize", {}, { guid }));
    const planned = [...authors, ...Array.from({ length: deliveries - pulls }, () => undefined)];
    for (const [index, opening] of planned.entries()) {
      const chosen = opening ?? pick(authors);
      const fresh = opening !== undefined || random() < pushShare;
      if (fresh && !opening) {
        chosen.push();
        stats.pushes++;
      }
      // Anything else is an earlier delivery again.
      if (fresh) chosen.guids.push(`guid-${index}`);
      late.push({ pull: chosen.pull, guid: fresh ? chosen.guids.at(-1) : pick(chosen.guids) });
      if (late.length > 5) send(late.splice(Math.floor(random() * late.length), 1)[0]);
      await sleep(pauseMs);

      if (stats.kills >= kills || index < ((stats.kills + 0.5) * deliveries) / kills) continue;
      const path = await Promise.race([new Promise((resolve) => (doomed = resolve)), sleep(2000)]);
      await apps[0].stop("SIGKILL");
      doomed = undefined;
      stats.kills++;
      if (path) takeOvers.push(timeToNextSign(github, apps, path));
      // These arrive while it is down, and only catching up brings them back.
      for (const delivery of late.splice(0)) send(delivery);
      await Promise.all(sending);
      await apps[0].start();
    }
    for (const delivery of late) send(delivery);
    await Promise.all(sending);

    do {
      await faults.passed();
      // A running server looks for missed deliveries every five minutes.
      await until(() => allDelivered(github), "missed deliveries to be asked for", 6 * 60_000);
      await apps[0].idle(30 * 60_000);
    } while (faults.passing.length > 0);
    stats.slowestTakeOverMs = Math.round(Math.max(0, ...(await Promise.all(takeOvers))));
    const redelivered = github.deliveries.filter(({ redelivery }) => redelivery).length;
    const jobs = apps.flatMap(({ logs }) => logs).filter(({ msg }) => msg === "job done").length;
    return {
      problems: authors.flatMap(problemsOf),
      faults: Object.values(faults.counts).reduce((sum, count) => sum + count),
      byKind: faults.counts,
      ...{ ...stats, redelivered, jobs, requests: github.requests.length },
    };
  } finally {
    await Promise.all(apps.map((app) => app.stop()));
    await github.stop();
  }
}

function allDelivered({ deliveries }) {
  const delivered = new Set(deliveries.filter(({ status }) => status === 200).map(({ guid }) => guid));
  return deliveries.every(({ guid }) => delivered.has(guid));
}

/** Until a server reads the pull request or logs a job on it. Of two servers, the survivor may have had it all along. */
async function timeToNextSign(github, apps, createPath) {
  const [, fullName, number] = /repos\/(.+)\/(?:issues|pulls)\/(\d+)\//.exec(createPath);
  const logged = `"repository":"${fullName}","kind":"review","pull":${number},`;
  const [start, lengths] = [performance.now(), apps.map(({ output }) => output.length)];
  const seen = () =>
    github.requests.some(({ path, at }) => at > start && path.endsWith(`/${fullName}/pulls/${number}`)) ||
    apps.some(({ output }, index) => output.includes(logged, lengths[index]));
  await until(seen, "a take-over", 30 * 60_000);
  return performance.now() - start;
}
