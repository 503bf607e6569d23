import { sizeOf } from "../git/diff.js";
import { size } from "../phrase.js";
import type { Analysis } from "../report/model.js";
import { reaches } from "../settings/settings.js";
import { tally } from "../report/tally.js";
import type { CheckResult } from "../github/checks.js";
import { backgroundAnnotations } from "../render/annotations.js";
import type { Links } from "../render/links.js";
import { codeSpan, fence, markdownOf, paragraphs } from "../render/markdown.js";
import { renderFindings } from "../render/summary.js";
import { describeRange, headline } from "../render/wording/range.js";
import type { Ignoring } from "./ignore.js";

/** `caveat` is Markdown about threedot's own work, and has no bearing on the conclusion. */
export function checkOf(analysis: Analysis, links: Links, caveat?: string): CheckResult {
  const { warnings, settings } = analysis;
  const serious = warnings.filter(({ severity }) => severity !== "notice").map(({ code }) => code);
  return {
    conclusion: reaches(warnings, settings.fail_on) ? "failure" : serious.length > 0 ? "neutral" : "success",
    title: [...serious, headline(analysis, tally(analysis.files))].join(" · "),
    summary: paragraphs(renderFindings(analysis, links), markdownOf(describeRange(analysis), links), caveat),
    detailsUrl: links.page,
    annotations: backgroundAnnotations(analysis).map(({ message, properties: { file, line, endLine } }) => ({
      path: file,
      line,
      endLine,
      message,
    })),
  };
}

/** Nothing was looked for, so it does not succeed. It fails only where a warning that went unseen would fail it. */
export function countsOnlyCheck(analysis: Analysis, links: Links): CheckResult {
  const title = `Not analysed · ${size(sizeOf(analysis.files))}`;
  const conclusion = reaches([{ severity: "warning" }], analysis.settings.fail_on) ? "failure" : "neutral";
  return { ...checkOf(analysis, links), conclusion, title };
}

/** The review is not threedot's, which submits its own at once, so it is not threedot's to discard. */
export function pendingReviewWarning(login: string): string {
  return `New comments on hunks are held back, because ${login} has a pending review on this pull request and GitHub allows only one. Submit or discard it as that account, and the next run posts them.`;
}

/** A neutral run satisfies a rule that requires the check. */
export function ignoredCheck({ by, name }: Ignoring): CheckResult {
  return {
    conclusion: "neutral",
    title: `Not reviewed: the settings ignore this ${by}`,
    summary: `The ${by} ${codeSpan(name)} matches ${codeSpan(`ignore.${by}s`)} in threedot's settings, so this pull request is ignored.`,
  };
}

export const QUEUE_CHECK: CheckResult = {
  conclusion: "success",
  title: "Nothing to review in a merge queue",
  summary:
    "threedot gives its verdict on each pull request, before that enters the merge queue. The queue's own commit always passes.",
};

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

const STALE = "Could not look again";

/** The last result is still true of things as they were, so its conclusion stays. */
export function staleCheck(shown: CheckResult, reason: string, occasion: string): CheckResult {
  if (shown.title.startsWith(STALE)) return shown;
  const summary = paragraphs(failedCheck(reason).summary, "This is the earlier result:", shown.summary);
  return { conclusion: shown.conclusion, title: `${STALE} ${occasion} · ${shown.title}`, summary };
}
