// Measures the note `undoes` on a clone's real history.
//   --reverts N  hides the messages of the newest N commits that `git revert` made, and looks for the reverted commit
//   --alarms N   prints every note in the newest N merged changes with its hunk, to be judged
//   --origin     lets blame run, as the App does
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { analyzeRange } from "../src/analysis/analyze.js";
import { openRepository } from "../src/git/repository.js";
import { resolveCommits } from "../src/git/revisions.js";
import { withSandbox } from "../src/git/sandbox.js";
import { plainText } from "../src/phrase.js";
import { allHunks } from "../src/report/model.js";
import { git } from "../test/support/repo.js";

const count = { type: "string", default: "0" } as const;
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { reverts: count, alarms: count, skip: count, origin: { type: "boolean" } },
});
if (positionals.length === 0) {
  console.error("Usage: tsx scripts/undoes.ts CLONE... [--reverts N] [--alarms N] [--skip N] [--origin]");
  process.exit(2);
}
const CODE = ["js", "ts", "py", "go", "rs", "java", "c", "cc", "h", "rb", "php", "cs"].map(
  (end) => `*.${end}`,
);
const surroundings = Promise.resolve({
  candidateBases: [],
  formerBaseTips: [],
  formerTipsWerePublished: false,
  repair: { prepare: [], base: "base" },
});

/** With `hidden`, the head is one commit on the base, whose message tells nothing. */
async function notesOn(dir, baseName, headName, hidden = false) {
  const repository = await openRepository(dir);
  const [base, head] = await resolveCommits(repository.git, [baseName, headName]);
  return withSandbox(repository, async (sandbox) => {
    const identity = ["-c", "user.name=Author", "-c", "user.email=author@example.com"];
    const rewrite = [...identity, "commit-tree", "-m", "Change", "-p", base.oid, `${head.oid}^{tree}`];
    const oid = hidden ? (await sandbox.git.text(rewrite)).trim() : head.oid;
    const request = { base, head: { ...head, oid }, surroundings, mayBlame: values.origin };
    return allHunks((await analyzeRange(sandbox, request)).files).flatMap(({ file, hunk }) =>
      hunk.notes.filter(({ kind }) => kind === "undoes").map((note) => ({ file, hunk, note })),
    );
  });
}

async function measureReverts(dir) {
  const filter = [
    "--no-merges",
    "--all-match",
    '--grep=^Revert "',
    "--grep=^This reverts commit [0-9a-f]*\\.$",
  ];
  const reverts = git(dir, "log", ...filter, "--format=%H %s", `-n${values.reverts}`, "HEAD", "--", ...CODE)
    .split("\n")
    .flatMap((line) => /^(\w+) Revert "/.exec(line)?.[1] ?? []);
  let found = 0;
  for (const oid of reverts) {
    const message = git(dir, "log", "-1", "--format=%B", oid);
    const texts = (await notesOn(dir, `${oid}^`, oid, true)).map(({ note }) => plainText(note.text));
    const named = texts.filter((text) => message.includes(/\b[\da-f]{7}\b/.exec(text)[0]));
    if (named.some((text) => text.includes("part of"))) console.log(`in part ${oid.slice(0, 9)}`, named);
    if (named.length > 0) found++;
    else console.log(`missed ${oid.slice(0, 9)} ${message.split("\n")[0]}`, texts[0] ?? "");
  }
  console.log(`${dir}: found ${found} of ${reverts.length} reverts`);
}

async function printAlarms(dir) {
  const filter = ["--first-parent", `-n${values.alarms}`, `--skip=${values.skip}`];
  const changes = git(dir, "log", ...filter, "--format=%H %P", "HEAD", "--", ...CODE).split("\n");
  let notes = 0;
  for (const [oid, first, second] of changes.map((line) => line.split(" "))) {
    for (const { file, hunk, note } of first ? await notesOn(dir, first, second ?? oid) : []) {
      console.log(`\n${git(dir, "log", "-1", "--format=%h %s", oid)}\n${file.path} ${note.weight}`);
      console.log([plainText(note.text), ...hunk.lines.slice(0, 40)].join("\n"));
      notes++;
    }
  }
  console.log(`${dir}: ${notes} notes in ${changes.length} changes`);
}

for (const dir of positionals.map((path) => resolve(path))) {
  if (Number(values.reverts) > 0) await measureReverts(dir);
  if (Number(values.alarms) > 0) await printAlarms(dir);
}
