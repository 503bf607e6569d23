import { allHunks, type Analysis, movesTheBranch, type Warning } from "../report/model.js";
import { count, size } from "../phrase.js";
import { readingOrder } from "../report/ranking.js";
import { tally } from "../report/tally.js";
import { fileTable } from "./file-table.js";
import { hunkLine, hunkList } from "./hunk-list.js";
import type { Links } from "./links.js";
import {
  BODY_BYTES,
  bytesOf,
  codeSpan,
  fence,
  fitted,
  ICONS,
  linked,
  markdownOf,
  paragraphs,
} from "./markdown.js";
import { quietMarkdownOf } from "./mentions.js";
import { NEIGHBOURS_BYTES, neighboursSection, withNeighbours } from "./neighbours.js";
import { readThis } from "./reading-patch.js";
import { describeChanges, findingsOf } from "./wording/changes.js";
import { changedSpan } from "./wording/hunk.js";
import { describeLead } from "./wording/lead.js";
import { describeMechanical, describeRange, describeToRead, offerToRead } from "./wording/range.js";
import { describeStack } from "./wording/stack.js";
import { warningsToShow } from "./wording/warnings.js";

export interface SummaryOptions {
  links?: Links;
  /** The rendered section on the last push, of `SHARES.since` at most. */
  since?: string | undefined;
  /** What `neighboursSection` or `keptNeighbours` gave. By default, the analysis's own neighbours. */
  neighbours?: string | undefined;
  /** Ids of the hunks whose comments GitHub refused. */
  unanchored?: string[];
  /** Whoever posts the summary also answers commands in comments. */
  takesCommands?: boolean | undefined;
}

/** Bytes that each section may take. The hunk list has whatever they leave. */
export const SHARES = {
  lead: 3_000,
  warnings: 11_000,
  findings: 4_000,
  changes: 4_000,
  settings: 2_000,
  partial: 2_000,
  /** With some of the marker's record of them. */
  neighbours: NEIGHBOURS_BYTES + 1_000,
  table: 10_000,
  unanchored: 4_000,
  since: 12_000,
  /** The patch has only what the others leave, less the least that the hunk list needs. */
  patch: 24_000,
  hunks: 2_000,
};

const MOST_FINDINGS = 5;

function warningBlock({ code, severity, text, fix }: Warning, links?: Links): string {
  const rewrites = links && fix && movesTheBranch(fix);
  return paragraphs(
    `${ICONS[severity]} **${code}** · ${markdownOf(text, links)}`,
    fix && fence(fix.join("\n"), "sh"),
    rewrites && "Then push with `--force-with-lease`.",
  );
}

function toReadLine(analysis: Analysis, page: string | undefined): string {
  if (!page) return describeToRead(analysis);
  const { offer, detail } = offerToRead(analysis);
  return [`**${linked(offer, page)}**`, detail].filter(Boolean).join(" · ");
}

/** The headline and all that went wrong. A check run shows this much. */
export function renderFindings(analysis: Analysis, links?: Links): string {
  const { settingsProblems, partial, stack } = analysis;
  const totals = tally(analysis.files);
  const mechanical = describeMechanical(analysis, totals);
  const lead = describeLead(analysis).map(
    ([stressed, rest]) => (stressed && `**${stressed}** `) + markdownOf(rest),
  );
  const problems = settingsProblems.map((problem) => `- ${markdownOf(problem)}`);
  const findings = findingsOf(analysis).map(({ file: { path }, hunk, note }) => {
    const at = note.at ?? changedSpan(hunk);
    return `${ICONS.warning} ${linked(codeSpan(`${path}:${at.line}`), links?.inDiff(path, at))} · ${markdownOf(note.text, links)}`;
  });
  return paragraphs(
    analysis.from ? `**${size(totals)}** · ${toReadLine(analysis, links?.page)}` : "**No diff**",
    fitted(lead, SHARES.lead, "line", "\\\n"),
    mechanical && markdownOf(mechanical),
    stack && `**Stack:** ${quietMarkdownOf(describeStack(stack), links?.repository)}`,
    fitted(
      warningsToShow(analysis).map((warning) => warningBlock(warning, links)),
      SHARES.warnings,
      "warning",
      "\n\n",
    ),
    fitted(findings.slice(0, MOST_FINDINGS), SHARES.findings, "finding", "\n\n"),
    findings.length > MOST_FINDINGS &&
      `And ${count(findings.length - MOST_FINDINGS, "more finding")}, in the list of hunks.`,
    problems.length > 0 &&
      `${ICONS.warning} Some settings were not applied:\n\n${fitted(problems, SHARES.settings, "more problem")}`,
    partial.length > 0 &&
      `${ICONS.notice} **Partial.** ${fitted(partial, SHARES.partial, "more limit", " ")}`,
  );
}

export function renderSummary(
  analysis: Analysis,
  { links, since, neighbours, unanchored = [], takesCommands }: SummaryOptions = {},
): string {
  const files = readingOrder(analysis.files);
  const refused = allHunks(unanchored.length > 0 ? files : [])
    .filter(({ hunk }) => unanchored.includes(hunk.id))
    .map(({ file, hunk }) => `- ${codeSpan(file.path)} ${hunkLine(file, hunk, links)}`);
  const changes = describeChanges(analysis).map(([label, text]) => `**${label}** ${markdownOf(text)}`);
  const top = paragraphs(
    renderFindings(analysis, links),
    fitted(changes, SHARES.changes, "line", "\\\n"),
    fileTable(files, SHARES.table, links),
    refused.length > 0 &&
      `GitHub's diff has no place for ${count(refused.length, "comment")}:\n\n${fitted(refused, SHARES.unanchored, "comment")}`,
    since,
  );
  const commands = takesCommands ? ` · Comment ${codeSpan("/threedot help")} for commands` : "";
  const range = `<sub>${markdownOf(describeRange(analysis), links)}${commands}</sub>`;
  // The neighbours may be put in later, so their room is kept.
  const room = BODY_BYTES - SHARES.neighbours - bytesOf(top + range);
  const patch = readThis(analysis, Math.min(SHARES.patch, room - SHARES.hunks));
  return withNeighbours(
    paragraphs(top, patch, hunkList(files, room - bytesOf(patch), links), range),
    neighbours ?? neighboursSection(analysis.beside),
  );
}
