import type { Warning } from "../../report/model.js";
import type { Comparison } from "../comparison.js";
import { tryRule } from "../rule.js";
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

type Rule = (comparison: Comparison) => Promise<Warning | undefined>;

const WITHOUT_A_MERGE_BASE: Rule[] = [noMergeBase, shallowHistory];

/** Causes come before their symptoms. */
const RULES: Rule[] = [
  shallowHistory,
  closerBase,
  alreadyMerged,
  baseRewritten,
  multipleMergeBases,
  mergeEdits,
  conflicts,
  semanticConflict,
  brokenReference,
  dependencySource,
  empty,
  behind,
];

export async function findWarnings(comparison: Comparison): Promise<Warning[]> {
  const rules = comparison.mergeBases.length > 0 ? RULES : WITHOUT_A_MERGE_BASE;
  return (await Promise.all(rules.map((rule) => tryRule(rule, comparison)))).filter(
    (warning) => warning !== undefined,
  );
}
