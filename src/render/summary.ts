import { allHunks, type Analysis, movesTheBranch, type Warning } from "../report/model.js";
import { count } from "../phrase.js";
import { readingOrder } from "../report/ranking.js";
import { tally } from "../report/tally.js";
import { fileTable } from "./file-table.js";
import { hunkLine, hunkList } from "./hunk-list.js";
import type { Links } from "./links.js";
import { BODY_BYTES, bytesOf, codeSpan, fence, fitted, ICONS, markdownOf, paragraphs } from "./markdown.js";
import { describeMechanical, describeRange, headline } from "./wording/range.js";
import { warningsToShow } from "./wording/warnings.js";

export interface SummaryOptions {
  links?: Links;
  /** The rendered section on the last push, of `SHARES.since` at most. */
  since?: string | undefined;
  /** Ids of the hunks whose comments GitHub refused. */
  unanchored?: string[];
}

/** Bytes that each section may take. The hunk list has whatever they leave. */
export const SHARES = {
  warnings: 14_000,
  settings: 2_000,
  partial: 2_000,
  table: 16_000,
  unanchored: 6_000,
  since: 12_000,
};

function warningBlock({ code, severity, text, fix }: Warning, links?: Links): string {
  const rewrites = links && fix && movesTheBranch(fix);
  return paragraphs(
    `${ICONS[severity]} **${code}** · ${markdownOf(text, links)}`,
    fix && fence(fix.join("\n"), "sh"),
    rewrites && "Then push with `--force-with-lease`.",
  );
}

/** The headline and all that went wrong. A check run shows this much. */
export function renderFindings(analysis: Analysis, links?: Links): string {
  const { settingsProblems, partial } = analysis;
  const totals = tally(analysis.files);
  const mechanical = describeMechanical(analysis, totals);
  const problems = settingsProblems.map((problem) => `- ${markdownOf(problem)}`);
  return paragraphs(
    `**${headline(analysis, totals)}** · ${markdownOf(describeRange(analysis), links)}`,
    mechanical && markdownOf(mechanical),
    fitted(
      warningsToShow(analysis).map((warning) => warningBlock(warning, links)),
      SHARES.warnings,
      "warning",
      "\n\n",
    ),
    problems.length > 0 &&
      `${ICONS.warning} Some settings were not applied:\n\n${fitted(problems, SHARES.settings, "more problem")}`,
    partial.length > 0 &&
      `${ICONS.notice} **Partial.** ${fitted(partial, SHARES.partial, "more limit", " ")}`,
  );
}

export function renderSummary(
  analysis: Analysis,
  { links, since, unanchored = [] }: SummaryOptions = {},
): string {
  const files = readingOrder(analysis.files);
  const refused = allHunks(unanchored.length > 0 ? files : [])
    .filter(({ hunk }) => unanchored.includes(hunk.id))
    .map(({ file, hunk }) => `- ${codeSpan(file.path)} ${hunkLine(file, hunk, links)}`);
  const top = paragraphs(
    renderFindings(analysis, links),
    fileTable(files, SHARES.table, links),
    refused.length > 0 &&
      `GitHub's diff has no place for ${count(refused.length, "comment")}:\n\n${fitted(refused, SHARES.unanchored, "comment")}`,
    since,
  );
  return paragraphs(top, hunkList(files, BODY_BYTES - bytesOf(top), links));
}
