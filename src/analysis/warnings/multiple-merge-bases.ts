import { sizeBetween } from "../../git/diff.js";
import { LIMITS } from "../../limits.js";
import { commit, list, say, size } from "../../phrase.js";
import type { Warning } from "../../report/model.js";
import type { Comparison } from "../comparison.js";
import { mergeTheBase } from "../repairs/commands.js";

export async function multipleMergeBases(comparison: Comparison): Promise<Warning | undefined> {
  const { sandbox, head, mergeBases, partial } = comparison;
  if (mergeBases.length < 2) return undefined;
  if (mergeBases.length > LIMITS.otherMergeBases + 1) {
    partial.add(`The diff was sized under only ${LIMITS.otherMergeBases} of the other merge bases.`);
  }
  const [used = [], ...others] = await Promise.all(
    mergeBases.map(async (oid, index) => {
      if (index > LIMITS.otherMergeBases) return say`${commit(oid)}`;
      return say`${commit(oid)} (${size(await sizeBetween(sandbox.git, oid, head.oid))})`;
    }),
  );
  return {
    code: "multiple-merge-bases",
    severity: "warning",
    text: say`Criss-cross merges left ${mergeBases.length} merge bases, so the diff depends on which is used. This one is from ${used}; git could as well use ${list(others, others.length)}.`,
    fix: await mergeTheBase(comparison),
  };
}
