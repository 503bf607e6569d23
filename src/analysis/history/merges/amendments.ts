import { ancestry, type Commit, isMerge, readCommits } from "../../../git/history.js";
import type { Comparison } from "../../comparison.js";

/** What ghstack and spr write in each commit that they push. */
const TOOL_MARK =
  /^(\[ghstack-poisoned\]|ghstack-source-id: |Created using (spr|jj-spr|jj-ghstack)\b|\[spr\] )/m;
const SPEAKS_OF_MERGING = /merg|\bsync|\bpull|catch.?up|up.to.date|upstream|origin|latest|conflict|resol/i;

/**
 * The merges that stand for an amend. A stacking tool that never force-pushes records each new version
 * of a commit as a merge of the old head and the new base, so its edits are the author's ordinary work.
 */
export async function findAmendments(comparison: Comparison, merges: Commit[]): Promise<Set<Commit>> {
  const { sandbox, base, head } = comparison;
  const { headOnly, byOid } = await comparison.history;
  const ours = new Map(headOnly.map(({ oid, parents }) => [oid, parents.slice(0, 1)]));
  const chain = [...ancestry(head.oid, (oid) => ours.get(oid))].map((oid) => byOid.get(oid)!);
  const first = chain.at(-1);
  // With no mark, the branch must be one commit and its updates, and the merge must not be called one.
  const isOneCommit = first !== undefined && !isMerge(first) && chain.slice(0, -1).every(isMerge);
  const isUpdate = (merge: Commit): boolean => {
    const rest = merge.subject.replace(first!.subject, "");
    return (
      chain.includes(merge) &&
      !SPEAKS_OF_MERGING.test(rest) &&
      !rest.split(/[\s'"]+/).includes(base.name.replace(/^origin\//, ""))
    );
  };
  const withMessages = await readCommits(
    sandbox.git,
    merges.map(({ oid }) => oid),
  );
  const isMarked = (at: number): boolean => TOOL_MARK.test(withMessages[at]!.message.normalize("NFKC"));
  return new Set(merges.filter((merge, at) => isMarked(at) || (isOneCommit && isUpdate(merge))));
}
