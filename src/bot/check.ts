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
