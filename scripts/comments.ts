// Draws real pull requests from clones, and prints what the App would post on each, for a reviewer to label.
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { analyzeLocal } from "../src/analysis/local/analyze.js";
import { GitError } from "../src/git/run.js";
import { renderHunkComment } from "../src/render/hunk-comment.js";
import { renderSummary } from "../src/render/summary.js";
import { visibleText } from "../src/render/visible.js";
import { chooseComments } from "../src/report/comments.js";
import { toTextHunk } from "../src/report/to-report.js";
import { drawPulls, topicRanges } from "./real-ranges.js";

const MOST_LINES_SHOWN = 30;
const count = { type: "string", default: "0" } as const;
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { pulls: count, topics: count, seed: count },
});
if (positionals.length === 0) {
  console.error("Usage: npm run comments -- CLONE... [--pulls N [--seed N]] [--topics N]");
  process.exit(2);
}

function describe(analysis, comments) {
  const hunks = comments.map((comment, at) => {
    const lines = toTextHunk(comment.hunk)
      .lines.slice(0, MOST_LINES_SHOWN)
      .map((line) => line.slice(0, 140));
    const body = renderHunkComment(comment).replace(/^/gm, "» ");
    return `Comment ${at + 1}, on ${comment.file.path}:${comment.hunk.newStart}\n${lines.join("\n")}\n${body}`;
  });
  // What the summary folds away is the diff itself.
  const [unfolded] = renderSummary(analysis).split("<details>");
  return [unfolded.trim(), ...hunks].join("\n\n");
}

const counts = [];
for (const dir of positionals.map((path) => resolve(process.env.INIT_CWD ?? ".", path))) {
  for (const { label, base, head } of [
    ...drawPulls(dir, Number(values.pulls), values.seed),
    ...topicRanges(dir, Number(values.topics)),
  ]) {
    const analysis = await analyzeLocal({ repo: dir, range: [`${base}...${head}`], mayBlame: true }).catch(
      (error) => {
        if (!(error instanceof GitError)) throw error;
        console.log(`\nSkipped ${label}: ${error.message}`);
      },
    );
    if (!analysis) continue;
    const { inline, max_comments } = analysis.settings;
    const comments = chooseComments(analysis, inline).slice(0, max_comments);
    counts.push(comments.length);
    const text = describe(analysis, comments).replaceAll(base, "main").replaceAll(head, "topic");
    console.log(visibleText(`\n━━━ ${dir} ${label}, ${base.slice(0, 12)}...${head.slice(0, 12)}\n${text}`));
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
