// Builds a release, and records for test/promises what it stores and offers. Needs redis-server.
// Usage: npx tsx scripts/release-fixtures.ts COMMIT [--surface]
// --surface records only what it offers. The scenario of the rest needs a release that comments on plain edits.
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { format } from "prettier";
import { scenario } from "../test/promises/scenario.js";
import { bytesOf, dumpFolder, dumpGitHub, dumpRedis, FIXTURES } from "../test/promises/stored.js";
import { surfaceOf } from "../test/promises/surface.js";
import { until } from "../test/support/app.js";
import { ROOT } from "../test/support/cli.js";
import { LocalGitHub } from "../test/support/github/index.js";
import { startRedis } from "../test/support/redis.js";
import { scratch } from "../test/support/scratch.js";

const git = (...args) => execFileSync("git", args, { cwd: ROOT, maxBuffer: 2 ** 30, stdio: "pipe" });

function commitOf(revision = "") {
  try {
    return git("rev-parse", "--short=7", "--verify", "--end-of-options", `${revision}^{commit}`)
      .toString()
      .trim();
  } catch {
    console.error(`'${revision}' is not a commit. Usage: npx tsx scripts/release-fixtures.ts COMMIT`);
    process.exit(2);
  }
}

function build(commit) {
  const root = scratch("release");
  execFileSync("tar", ["-x", "-C", root], { input: git("archive", commit) });
  const [then, now] = [root, ROOT].map(
    (dir) => JSON.parse(readFileSync(join(dir, "package-lock.json"))).packages,
  );
  // The release installs its own packages unless the very same versions are here.
  if (Object.keys(then).every((name) => name === "" || then[name].version === now[name]?.version))
    symlinkSync(join(ROOT, "node_modules"), join(root, "node_modules"));
  execFileSync(process.execPath, ["scripts/ready.js"], { cwd: root, stdio: "inherit" });
  return root;
}

/** Of the same edit in two functions, a person deletes the first comment and replies to the second. */
async function converse(app, pull) {
  await pull.deliver("opened");
  await app.idle();
  const [deleted, answered] = pull.lineComments.filter(({ path }) => path === "src/twins.js");
  pull.addReply("reviewer", answered, "Is that enough for a long name?");
  pull.lineComments = pull.lineComments.filter((comment) => comment !== deleted);
  pull.push("topic");
  await pull.deliver();
  await app.idle();
  return deleted;
}

/** Kills a server that has one job in hand, and one of every kind waiting. */
async function strand(app, hosted, command) {
  const { github, pulls } = hosted;
  let isHeld = false;
  github.intercept = ({ id }) => (id === "pulls/get" ? new Promise(() => (isHeld = true)) : undefined);
  github.webhookUrls.clear();
  await app.start();
  await pulls[1].deliver("opened");
  await until(() => isHeld, "the first job to start");
  await pulls[2].deliver("opened");
  await pulls[0].deliverComment(command);
  await hosted.deliver("check_run", { action: "rerequested", check_run: pulls[0].checks[0] });
  await hosted.deliverPush("main");
  await hosted.deliver("installation_repositories", { action: "removed", repositories_removed: [{ id: 1 }] });
  const pending = await app.pending();
  await app.stop("SIGKILL");
  if (pending !== 6) throw new Error(`The release holds ${pending} jobs, not 6.`);
}

async function storedBy(App) {
  const [github, redis] = await Promise.all([LocalGitHub.start(), startRedis()]);
  const hosted = github.addRepo(scenario().dir);
  const pull = hosted.openPull({ revision: "topic~1" });
  for (const head of ["second", "third"]) hosted.openPull({ head });

  const app = await App.start(github);
  const deleted = await converse(app, pull);
  await app.stop();
  const cache = dumpFolder(app.dataDir, /^repositories/);

  const command = pull.addComment("maintainer", "/threedot help");
  const [env, url] = [{ THREEDOT_CONCURRENCY: "1", THREEDOT_DEBOUNCE_SECONDS: "5" }, redis.newUrl()];
  const onSqlite = new App(github, env);
  await strand(onSqlite, hosted, command);
  await strand(new App(github, { ...env, REDIS_URL: url }), hosted, command);
  const stored = {
    github: { ...dumpGitHub(hosted), deleted: { ...deleted, body: undefined } },
    cache,
    // SQLite makes the shared memory file anew.
    sqlite: dumpFolder(onSqlite.dataDir, /^queue\.sqlite(-wal)?$/),
    redis: await dumpRedis(url),
  };
  await Promise.all([github.stop(), redis.stop()]);
  return stored;
}

const commit = commitOf(process.argv[2]);
const root = build(commit);
// The release's own helper starts the release's own server.
const { App } = await import(pathToFileURL(join(root, "test/support/app.ts")).href);
const stored = process.argv[3] === "--surface" ? {} : await storedBy(App);
const fixtures = { ...stored, surface: await surfaceOf(root, App) };

const files = Object.values({ ...fixtures.cache, ...fixtures.sqlite }).filter(Boolean);
const everything = JSON.stringify(fixtures) + files.map(bytesOf).join("");
const leak = [dirname(root), ROOT, "127.0.0.1"].find((text) => everything.includes(text));
if (leak)
  throw new Error(`The fixtures name this machine (${leak}). Replace that in test/promises/stored.ts.`);

mkdirSync(join(FIXTURES, commit), { recursive: true });
for (const [name, value] of Object.entries(fixtures)) {
  const text = await format(JSON.stringify(value), { parser: "json", printWidth: 110 });
  writeFileSync(join(FIXTURES, commit, `${name}.json`), text);
}
console.log(`Wrote ${Object.keys(fixtures).join(", ")} to test/promises/fixtures/${commit}.`);
