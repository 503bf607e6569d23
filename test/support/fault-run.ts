import { setTimeout as sleep } from "node:timers/promises";
import { App, until } from "./app.js";
import { LocalGitHub } from "./github/index.js";
import { edited, lines, Repo } from "./repo.js";

const PULLS_PER_REPO = 10;
const TEXT = lines(100);

function seeded(seed) {
  return () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

const FAULTS = [
  { status: 500 },
  { status: 502, stored: true },
  { drop: true },
  { drop: true, stored: true },
  { status: 429, message: "You have exceeded a secondary rate limit", headers: { "retry-after": "1" } },
];

/** A pull request whose every push rewrites its one commit with two to four hunks, some of them as before. */
function author(hosted, source, number, random) {
  const branch = `topic-${number}`;
  const state = { pull: undefined, hunks: 0, push };
  function push() {
    const places = [10, 30, 50, 70].filter((line) => line < 40 || random() < 0.5);
    state.hunks = places.length;
    source.git("checkout", "--quiet", "-B", branch, "main");
    source.commit(`Work on ${number}`, {
      "a.js": edited(
        TEXT,
        Object.fromEntries(places.map((line) => [line, `edit${line}(${Math.floor(random() * 2)});`])),
      ),
    });
    if (state.pull) state.pull.push();
    else state.pull = hosted.openPull({ head: branch });
  }
  push();
  return state;
}

function problemsOf({ pull, hunks }) {
  const ids = pull.lineComments.map(({ body }) => /"id":"([^"]+)"/.exec(body)[1]);
  return Object.entries({
    "has not exactly one summary": pull.comments.length !== 1,
    "has a summary of an old head": !pull.comments[0]?.body.includes(`"head":"${pull.headOid}"`),
    "has not exactly one passing check": pull.checks.map(({ conclusion }) => conclusion).join() !== "success",
    "has a comment twice": new Set(ids).size !== ids.length,
    [`has ${ids.length} comments for ${hunks} hunks`]: ids.length !== hunks,
  }).flatMap(([problem, found]) => (found ? [`${pull.repo.name}#${pull.number} ${problem}`] : []));
}

/**
 * Delivers webhooks repeated and out of order, with pushes in between, while GitHub fails and servers
 * are killed. With `redisUrl` there are two servers, and one of them is killed. The seed fixes the
 * events and the sequence of faults; which request meets which fault depends on timing.
 */
export async function faultRun({ pulls, deliveries, kills, seed, redisUrl = undefined }) {
  const [random, randomFault] = [seeded(seed), seeded(seed + 1)];
  const pick = (items, next = random) => items[Math.floor(next() * items.length)];
  const github = await LocalGitHub.start();
  const apps = await Promise.all(
    (redisUrl ? [1, 2] : [1]).map(() => App.start(github, redisUrl ? { REDIS_URL: redisUrl } : {})),
  );
  const stats = { faults: 0, pushes: 0, kills: 0, slowestTakeOverMs: 0 };
  try {
    const authors = [];
    while (authors.length < pulls) {
      const source = Repo.create({ "a.js": TEXT });
      const hosted = github.addRepo(source.dir, { installation: 1 + (github.repos.length % 4) });
      for (let count = 0; count < PULLS_PER_REPO && authors.length < pulls; count++)
        authors.push(author(hosted, source, authors.length, random));
    }

    let doomed;
    github.intercept = async ({ id, method, path }) => {
      if (/deliver/.test(id)) return undefined;
      const write = method !== "GET" && id !== "git";
      // The worst moment to die: a create is on its way, and will be stored.
      if (doomed && /^(issues|pulls)\/create/.test(id)) doomed(path);
      if (randomFault() > (write ? 0.15 : 0.01)) return undefined;
      stats.faults++;
      return pick(id === "git" ? FAULTS.filter(({ stored }) => !stored) : FAULTS, randomFault);
    };

    const late = [];
    const sending = [];
    const takeOvers = [];
    const send = ({ pull, guid }) => sending.push(pull.deliver("synchronize", {}, { guid }));
    const planned = [...authors, ...Array.from({ length: deliveries - pulls }, () => undefined)];
    for (const [index, opening] of planned.entries()) {
      const chosen = opening ?? pick(authors);
      const fresh = opening !== undefined || random() < 0.25;
      if (fresh && !opening) {
        chosen.push();
        stats.pushes++;
      }
      // Anything else is an earlier delivery again.
      chosen.guids = fresh ? [...(chosen.guids ?? []), `guid-${index}`] : chosen.guids;
      late.push({ pull: chosen.pull, guid: fresh ? chosen.guids.at(-1) : pick(chosen.guids) });
      if (late.length > 5) send(late.splice(Math.floor(random() * late.length), 1)[0]);
      await sleep(40);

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

    const undelivered = () =>
      github.deliveries.some(
        ({ guid }) => !github.deliveries.some((other) => other.guid === guid && other.status === 200),
      );
    await until(() => !undelivered(), "missed deliveries to be asked for");
    await apps[0].idle(30 * 60_000);
    stats.slowestTakeOverMs = Math.round(Math.max(0, ...(await Promise.all(takeOvers))));
    const redelivered = github.deliveries.filter(({ redelivery }) => redelivery).length;
    return { problems: authors.flatMap(problemsOf), ...stats, redelivered, requests: github.requests.length };
  } finally {
    await Promise.all(apps.map((app) => app.stop()));
    await github.stop();
  }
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
