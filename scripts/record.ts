// Records what a build says of real changes, or compares a build with such a record.
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { createPatch } from "diff";
import { ROOT } from "../test/support/cli.js";
import { mergedRanges, pullRanges } from "./real-ranges.js";

const USAGE = `Usage: npm run record -- FOLDER CLONE... [--count N] [--build OTHER_CHECKOUT]   writes a record
       npm run record -- FOLDER [--only REGEXP]                                 compares with it`;
/** Blame takes most of the time, so only every so-manyth change gets it. */
const BLAME_EVERY = 5;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { count: { type: "string", default: "20" }, build: { type: "string" }, only: { type: "string" } },
});
const [folder, ...clones] = positionals.map((path) => resolve(process.env.INIT_CWD ?? ".", path));
if (!folder || (clones.length === 0 && !existsSync(folder))) {
  console.error(USAGE);
  process.exit(2);
}

const load = (path) => import(pathToFileURL(join(values.build ?? ROOT, "dist", path)).href);
const [{ analyzeLocal }, { toReport }, { chooseComments }, { renderSummary }, { renderHunkComment }] =
  await Promise.all(
    [
      "analysis/local/analyze.js",
      "report/to-report.js",
      "report/comments.js",
      "render/summary.js",
      "render/hunk-comment.js",
    ].map(load),
  );

/** The report with a line for each symbol and hunk, then the summary and the comments. */
async function describe(request) {
  const analysis = await analyzeLocal(request);
  const { files, warnings, dependencies, totals, mechanical, partial } = toReport(analysis);
  const facts = files.flatMap(({ path, generated, symbols, hunks }, at) => [
    { path, generated },
    ...symbols,
    ...hunks.map(({ oldStart, newStart, toRead, linesToRead, scopes, notes }, index) => ({
      ...{ path, oldStart, newStart, toRead, linesToRead, scopes },
      notes: notes.map(({ message }, which) => [
        analysis.files[at].hunks[index].notes[which].weight,
        message,
      ]),
    })),
  ]);
  return [
    ...[totals, mechanical, ...partial, ...warnings, ...dependencies, ...facts].map((one) =>
      JSON.stringify(one),
    ),
    renderSummary(analysis),
    ...chooseComments(analysis, "auto").map((comment) => renderHunkComment(comment)),
    "",
  ].join("\n");
}

async function record(repo) {
  const half = Number(values.count) / 2;
  const pulls = pullRanges(repo, half).map(({ laterBase, base, head }, at) => ({
    base: at % 2 ? base : laterBase,
    head,
  }));
  const name = basename(basename(repo) === "repo" ? dirname(repo) : repo);
  for (const [at, { base, head }] of [...pulls, ...mergedRanges(repo, half)].entries()) {
    const request = { repo, range: [`${base}...${head}`], mayBlame: at % BLAME_EVERY === 0 };
    const text = await describe(request).catch(
      (error) => void console.log(`Skipped ${head}: ${error.message}`),
    );
    if (text)
      writeFileSync(join(folder, `${name}-${head.slice(0, 10)}`), `${JSON.stringify(request)}\n${text}`);
  }
}

async function compare() {
  const names = readdirSync(folder).filter((name) => new RegExp(values.only ?? "").test(name));
  let differing = 0;
  for (const name of names) {
    const [, request, recorded] = /^(.*)\n([^]*)/.exec(readFileSync(join(folder, name), "utf8"));
    const now = await describe(JSON.parse(request)).catch((error) => `${error.stack}\n`);
    if (now === recorded) continue;
    differing++;
    console.log(`${request}\n${createPatch(name, recorded, now, "", "", { context: 0 })}`);
  }
  console.log(`${differing} of ${names.length} changes differ.`);
  process.exitCode = differing > 0 ? 1 : 0;
}

mkdirSync(folder, { recursive: true });
for (const repo of clones) await record(repo);
if (clones.length === 0) await compare();
