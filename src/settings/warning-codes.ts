export const WARNING_CODES = [
  "no-merge-base",
  "shallow-history",
  "multiple-merge-bases",
  "conflicts",
  "semantic-conflict",
  "broken-reference",
  "already-merged",
  "base-rewritten",
  "closer-base",
  "merge-edits",
  "dependency-source",
  "empty",
  "behind",
] as const;

export type WarningCode = (typeof WARNING_CODES)[number];
export type Severity = "notice" | "warning" | "error";
