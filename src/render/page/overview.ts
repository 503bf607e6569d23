import { count, type Phrase, say } from "../../phrase.js";
import type { LocalAnalysis } from "../../report/model.js";
import { tally } from "../../report/tally.js";
import { visibleLine } from "../visible.js";
import { describeChanges, findingsOf } from "../wording/changes.js";
import { changedSpan } from "../wording/hunk.js";
import { describeLead } from "../wording/lead.js";
import { describeMechanical, describeRange, headline } from "../wording/range.js";
import { describeStack } from "../wording/stack.js";
import { warningsToShow } from "../wording/warnings.js";
import type { Contents } from "./contents.js";
import { type Content, type Html, markup } from "./html.js";
import { phraseHtml } from "./phrases.js";
import { slot } from "./slots.js";

const MOST_FINDINGS = 5;

export function overviewHtml(analysis: LocalAnalysis, contents: Contents): Html {
  const { enterHead, baseDoubt, leavesOutWork, settingsProblems } = analysis;
  const totals = tally(analysis.files);
  const mechanical = describeMechanical(analysis, totals);
  const alert = (severity: string, label: string, text: Phrase, more?: Content): Html =>
    markup`<div class="alert ${severity}" role="note"><p><b>${label}</b> ${phraseHtml(text, contents)}</p>${more}</div>`;

  const warnings = warningsToShow(analysis).map(({ code, severity, text, fix = [] }) => {
    // Pasted as it stands, a repair would change whichever branch is checked out.
    const commands = [...(enterHead && code !== "shallow-history" ? [`${enterHead} &&`] : []), ...fix];
    const repair = fix.length > 0 && markup`<pre>${commands.map(visibleLine).join("\n")}</pre>`;
    return alert(severity, `${severity} · ${code}`, text, repair);
  });
  const findings = findingsOf(analysis).map(({ file, hunk, note }) => {
    const { side, line } = note.at ?? changedSpan(hunk);
    const path = side === "old" ? (file.oldPath ?? file.path) : file.path;
    // The key for the next finding passes over a pointer, and stops at the finding itself.
    return alert("warning pointer", "Finding", say`${{ place: { path, side, line } }} · ${note.text}`);
  });
  const lead = describeLead(analysis).map(
    ([stressed, rest]) =>
      markup`<p>${stressed && markup`<b>${stressed}</b> `}${phraseHtml(rest, contents)}</p>`,
  );
  const omissions = [
    ...analysis.partial,
    contents.partial,
    leavesOutWork && "Uncommitted work is not in this report. Add --worktree to include it.",
  ];
  const changes = describeChanges(analysis).map(
    ([label, text]) => markup`<dt>${label.replace(/:$/, "")}</dt><dd>${phraseHtml(text, contents)}</dd>`,
  );
  return markup`
    <section id="overview" aria-label="Overview">
      ${slot("heading")}
      <p class="headline">${headline(analysis, totals)}</p>
      ${lead}
      <p class="quiet">${phraseHtml(describeRange(analysis))}</p>
      ${mechanical && markup`<p class="quiet">${phraseHtml(mechanical)}</p>`}
      ${analysis.stack && markup`<p><b>Stack:</b> ${phraseHtml(describeStack(analysis.stack))}</p>`}
      ${baseDoubt && alert("warning", "Base", [baseDoubt])}
      ${warnings}
      ${findings.slice(0, MOST_FINDINGS)}
      ${findings.length > MOST_FINDINGS && markup`<p>And ${count(findings.length - MOST_FINDINGS, "more finding")}, in the files below.</p>`}
      ${slot("neighbours")}
      ${settingsProblems.map((problem) => alert("warning", "Settings not applied", problem))}
      ${omissions.map((omission) => omission && alert("notice", "Partial", [omission]))}
      ${changes.length > 0 && markup`<dl>${changes}</dl>`}
    </section>`;
}
