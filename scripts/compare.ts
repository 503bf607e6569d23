// Compares threedot with git on a clone's real pull requests and merged topics. It exits with 1 on any difference.
import { spawnSync } from "node:child_process";
import { resolve } from "node:path";
import { isDeepStrictEqual, parseArgs } from "node:util";
import { analyzeLocal } from "../src/analysis/local/analyze.js";
import { MARK } from "../src/report/model.js";
import { toReport } from "../src/report/to-report.js";
import { App } from "../test/support/app.js";
import { LocalGitHub } from "../test/support/github/index.js";
import { comparableFiles, gitsFiles } from "../test/support/oracle.js";
import { git, gitBytes, PLAIN_GIT, Repo } from "../test/support/repo.js";
import { scratch } from "../test/support/scratch.js";
import { pullRanges, topicRanges } from "./real-ranges.js";

const USAGE =
  "Usage: npm run compare -- CLONE [--pulls N] [--pull NUMBER]... [--topics N] [--app N] [--findings]";
const count = { type: "string", default: "0" };
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    pulls: count,
    topics: count,
    app: count,
    pull: { type: "string", multiple: true, default: [] },
    findings: { type: "boolean" },
  },
});
if (positionals.length !== 1) fail(USAGE);
const dir = resolve(process.env.INIT_CWD ?? ".", positionals[0]);
const gitDir = git(dir, "rev-parse", "--absolute-git-dir");
const ranges = [
  ...pullRanges(dir, Number(values.pulls), values.pull.map(Number)),
  ...topicRanges(dir, Number(values.topics)),
];
if (ranges.length === 0)
  fail(`Nothing to compare. Fetch refs/pull/*, and give --pulls or --topics.\n${USAGE}`);

const totals = {};
const add = (name, amount = 1) => (totals[name] = (totals[name] ?? 0) + amount);
const shares = [];

function fail(message) {
  console.error(message);
  process.exit(2);
}

function expectSame(label, what, ours, gits) {
  if (isDeepStrictEqual(ours, gits)) return;
  console.log(`DIFFERENT ${label}: ${what}`);
  process.exitCode = 1;
  add("differences");
}

/** A work tree with only the base's attributes, and an object directory for what a trial merge writes. */
function checkoutOf(base) {
  const tree = new Repo();
  const paths = gitBytes(dir, ["ls-tree", "-r", "-z", "--full-tree", "--name-only", base])
    .toString()
    .split("\0");
  for (const path of paths.filter((name) => /(^|\/)\.gitattributes$/.test(name)))
    tree.write({ [path]: gitBytes(dir, ["show", `${base}:${path}`]) });
  const objects = { GIT_OBJECT_DIRECTORY: scratch(), GIT_ALTERNATE_OBJECT_DIRECTORIES: `${gitDir}/objects` };
  return {
    cwd: tree.dir,
    env: {
      ...PLAIN_GIT,
      ...objects,
      GIT_DIR: gitDir,
      GIT_WORK_TREE: tree.dir,
      GIT_INDEX_FILE: `${scratch()}/index`,
    },
  };
}

async function compare(label, base, head) {
  const range = `${base}...${head}`;
  const analysis = await analyzeLocal({ repo: dir, range: [range] });
  const report = toReport(analysis);
  const has = (wanted) => report.warnings.some(({ code }) => code === wanted);
  const checkout = checkoutOf(base);
  const ask = (...args) => spawnSync("git", args, { ...checkout, encoding: "utf8", maxBuffer: 2 ** 30 });
  const mergeBases = ask("merge-base", "--all", base, head).stdout.split("\n").filter(Boolean);

  add("ranges");
  expectSame(
    label,
    "merge bases",
    [report.mergeBases, has("no-merge-base"), has("multiple-merge-bases")],
    [mergeBases, mergeBases.length === 0, mergeBases.length > 1],
  );
  if (mergeBases.length > 0) {
    expectSame(label, "files and hunks", comparableFiles(report), gitsFiles(checkout.cwd, range, checkout));
    expectSame(
      label,
      "conflicts",
      has("conflicts"),
      ask("merge-tree", "--write-tree", base, head).status === 1,
    );
  }
  for (const { code, severity, message } of report.warnings) {
    add(`${severity} ${code}`);
    if (values.findings)
      console.log(`${label} ${base.slice(0, 10)}...${head.slice(0, 10)} ${severity} ${code}: ${message}`);
  }
  return { analysis, report, checkout, range };
}

function account({ analysis, report, checkout, range }) {
  const changed = report.totals.additions + report.totals.deletions;
  if (changed === 0) return;
  shares.push(1 - report.totals.toRead / changed);
  add("changed lines", changed);
  for (const [kind, lines] of Object.entries(report.mechanical)) add(`mechanical: ${kind}`, lines);

  const colors = ["old=red", "new=red", "oldMoved=blue", "newMoved=blue"].flatMap((color) => [
    "-c",
    `color.diff.${color}`,
  ]);
  const painted = (...flags) =>
    gitBytes(
      checkout.cwd,
      [
        ...colors,
        "diff",
        "-M",
        "--color",
        "--color-moved=blocks",
        "--ws-error-highlight=none",
        ...flags,
        range,
      ],
      checkout,
    )
      .toString("latin1")
      .split("\n")
      .filter((line) => line[0] === "\x1b" && /^\[3[14]m[-+]/.test(line.slice(1)))
      .map((line) => line[3] === "4");
  const [gits, gitsIgnoringSpace] = [painted(), painted("--color-moved-ws=ignore-all-space")];
  const ours = analysis.files.flatMap(({ hunks }) =>
    hunks.flatMap(({ lines, marks }) => [...marks].filter((_, at) => lines[at][0] !== " ")),
  );
  expectSame(range, "number of changed lines", ours.length, gits.length);
  ours.forEach((mark, at) => {
    if (mark === MARK.moved)
      add(
        gits[at]
          ? "moved: both"
          : gitsIgnoringSpace[at]
            ? "moved: both, if git ignores space"
            : "moved: threedot only",
      );
    else if (gits[at]) add(mark === MARK.toRead ? "moved: git only" : "moved: git, and otherwise mechanical");
  });
}

async function throughTheApp(chosen) {
  const github = await LocalGitHub.start();
  const app = await App.start(github);
  const hosted = github.addRepo(dir, { revision: "HEAD" });
  for (const { label, base, head } of chosen) {
    hosted.push("main", base);
    const pull = hosted.openPull({ revision: head, fork: "contributor" });
    const writes = [];
    for (const action of ["opened", "synchronize"]) {
      await pull.deliver(action);
      await app.idle(30 * 60_000);
      writes.push(github.writes.length);
    }
    expectSame(
      label,
      "one summary, and no write on a rerun",
      [pull.summaries.length, writes[1]],
      [1, writes[0]],
    );
    add("through the App");
    add("hunk comments", pull.lineComments.length);
    pull.state = "closed";
  }
  expectSame("the App", "refused writes", github.writes.filter(({ status }) => status >= 400).length, 0);
  await app.stop();
  await github.stop();
}

const withHunks = [];
for (const { label, base, head, laterBase } of ranges) {
  const result = await compare(label, base, head);
  account(result);
  if (laterBase) await compare(`${label}, a week later`, laterBase, head);
  if (result.report.files.some(({ status, hunks }) => status === "M" && hunks.length > 0))
    withHunks.push({ label, base, head });
}
const step = Math.max(1, Math.floor(withHunks.length / Number(values.app)));
if (Number(values.app) > 0)
  await throughTheApp(withHunks.filter((_, index) => index % step === 0).slice(0, Number(values.app)));

add("differences", 0);
add("ranges with changed lines", shares.length);
add("ranges at least half mechanical", shares.filter((share) => share >= 0.5).length);
for (const [name, total] of Object.entries(totals).sort()) console.log(String(total).padStart(9), name);
