// Prints the comments that the App would post on a clone's real pull requests, each below its hunk, and counts them.
import { mkdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { analyzeLocal } from "../src/analysis/local/analyze.js";
import { GitError } from "../src/git/run.js";
import { renderHunkComment } from "../src/render/hunk-comment.js";
import { renderSummary } from "../src/render/summary.js";
import { visibleText } from "../src/render/visible.js";
import { chooseComments } from "../src/report/comments.js";
import { toTextHunk } from "../src/report/to-report.js";
import { toHtml } from "../test/support/html.js";
import { git } from "../test/support/repo.js";
import { pullRanges, topicRanges } from "./real-ranges.js";

const MOST_LINES_SHOWN = 30;
const count = { type: "string", default: "0" } as const;
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { pulls: count, topics: count, summaries: { type: "string" } },
});
if (positionals.length === 0) {
  console.error("Usage: npm run comments -- CLONE... [--pulls N] [--topics N] [--summaries FOLDER]");
  process.exit(2);
}
const here = (path) => resolve(process.env.INIT_CWD ?? ".", path);

const counts = [];
for (const dir of positionals.map(here)) {
  for (const { label, base, head } of [
    ...pullRanges(dir, Number(values.pulls)),
    ...topicRanges(dir, Number(values.topics)),
  ]) {
    const analysis = await analyzeLocal({ repo: dir, range: [`${base}...${head}`], mayBlame: true }).catch(
      (error) => {
        if (!(error instanceof GitError)) throw error;
        console.log(`\nSkipped ${label}: ${error.message}`);
      },
    );
    if (!analysis) continue;
    const comments = chooseComments(analysis, analysis.settings.inline).slice(
      0,
      analysis.settings.max_comments,
    );
    counts.push(comments.length);
    console.log(
      visibleText(
        `\n━━━ ${dir} ${label}, ${base.slice(0, 12)}...${head.slice(0, 12)}: ${git(dir, "log", "-1", "--format=%s", head)} (${comments.length})`,
      ),
    );
    for (const comment of comments) {
      const lines = toTextHunk(comment.hunk)
        .lines.slice(0, MOST_LINES_SHOWN)
        .map((line) => line.slice(0, 140));
      const body = renderHunkComment(comment).replaceAll(base, "main").replace(/^/gm, "» ");
      console.log(
        visibleText(`\n${comment.file.path}:${comment.hunk.newStart}\n${lines.join("\n")}\n${body}`),
      );
    }
    if (!values.summaries) continue;
    mkdirSync(here(values.summaries), { recursive: true });
    writeFileSync(
      join(here(values.summaries), `${counts.length}.html`),
      toHtml(renderSummary(analysis).replaceAll(base, "main").replaceAll(`...${head}`, "...topic")),
    );
  }
}
counts.sort((one, other) => one - other);
const at = (share) => counts[Math.ceil(share * counts.length) - 1];
console.log({
  pulls: counts.length,
  comments: counts.reduce((sum, some) => sum + some, 0),
  median: at(0.5),
  ninetieth: at(0.9),
  withAny: counts.filter(Boolean).length,
});
