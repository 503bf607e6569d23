import type { Warning } from "../../report/model.js";
import type { WarningCode } from "../../report/report.js";
import type { Comparison } from "../comparison.js";
import { type Rule, runRule } from "../rule.js";
import { alreadyMerged } from "./already-merged.js";
import { baseRewritten } from "./base-rewritten.js";
import { behind } from "./behind.js";
import { brokenReference } from "./broken-reference.js";
import { closerBase } from "./closer-base.js";
import { conflicts } from "./conflicts.js";
import { dependencySource } from "./dependency-source.js";
import { empty } from "./empty.js";
import { mergeEdits } from "./merge-edits.js";
import { multipleMergeBases } from "./multiple-merge-bases.js";
import { noMergeBase } from "./no-merge-base.js";
import { semanticConflict } from "./semantic-conflict.js";
import { shallowHistory } from "./shallow-history.js";

type Rules = Partial<Record<WarningCode, Rule<Warning | undefined>>>;

const WITHOUT_A_MERGE_BASE: Rules = { "no-merge-base": noMergeBase, "shallow-history": shallowHistory };

/** Causes come before their symptoms. */
const RULES: Rules = {
  "shallow-history": shallowHistory,
  "closer-base": closerBase,
  "already-merged": alreadyMerged,
  "base-rewritten": baseRewritten,
  "multiple-merge-bases": multipleMergeBases,
  "merge-edits": mergeEdits,
  conflicts,
  "semantic-conflict": semanticConflict,
  "broken-reference": brokenReference,
  "dependency-source": dependencySource,
  empty,
  behind,
};

const GRAVEST_FIRST = ["error", "warning", "notice"];

/** With the severities that the settings give them. One that is `off` is not looked for. */
export async function findWarnings(comparison: Comparison): Promise<Warning[]> {
  const rules = comparison.mergeBases.length > 0 ? RULES : WITHOUT_A_MERGE_BASE;
  const found = await Promise.all(
    Object.entries(rules).map(async ([code, rule]) => {
      const severity = comparison.settings.warnings[code as WarningCode];
      if (severity === "off") return [];
      const warning = await runRule(code, rule, comparison);
      return warning ? [{ ...warning, severity: severity ?? warning.severity }] : [];
    }),
  );
  return found
    .flat()
    .sort((one, other) => GRAVEST_FIRST.indexOf(one.severity) - GRAVEST_FIRST.indexOf(other.severity));
}
