import type { Analysis } from "../analysis/model.js";
import { reaches } from "../analysis/settings.js";
import { tally } from "../analysis/tally.js";
import type { CheckResult } from "../github/checks.js";
import type { Links } from "../render/links.js";
import { fence, paragraphs } from "../render/markdown.js";
import { renderFindings } from "../render/summary.js";
import { headline } from "../render/wording/range.js";

export function checkOf(analysis: Analysis, links: Links): CheckResult {
  const { warnings, settings } = analysis;
  const serious = warnings.filter(({ severity }) => severity !== "notice").map(({ code }) => code);
  return {
    conclusion: reaches(warnings, settings.fail_on) ? "failure" : serious.length > 0 ? "neutral" : "success",
    title: [...serious, headline(analysis, tally(analysis.files))].join(" · "),
    summary: renderFindings(analysis, links),
  };
}

/** It fails, because a required check must not pass on a pull request that was never looked at. */
export function failedCheck(reason: string): CheckResult {
  return {
    conclusion: "failure",
    title: "threedot could not finish",
    summary: paragraphs(
      fence(reason.slice(0, 2000)),
      "Re-run this check, push, or comment `/threedot` to try again.",
    ),
  };
}

const STALE = "Could not look again after the base moved · ";

/** The last result is still true of the base as it was, so its conclusion stays. */
export function staleCheck(shown: CheckResult, reason: string): CheckResult {
  if (shown.title.startsWith(STALE)) return shown;
  const summary = paragraphs(failedCheck(reason).summary, "This is the earlier result:", shown.summary);
  return { conclusion: shown.conclusion, title: STALE + shown.title, summary };
}
