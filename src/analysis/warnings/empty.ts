import type { Revision } from "../../git/revisions.js";
import { code, say } from "../../phrase.js";
import type { Warning } from "../../report/model.js";
import type { Comparison } from "../comparison.js";
import { tryMerging } from "../history/base-side.js";

export async function empty(comparison: Comparison): Promise<Warning | undefined> {
  const { base, head } = comparison;
  const [{ ahead, byOid }, merge] = await Promise.all([comparison.history, tryMerging(comparison)]);
  const treeOf = ({ oid }: Revision): string => byOid.get(oid)!.tree;
  if (ahead > 0 && (merge?.clean === false || (merge?.tree ?? treeOf(head)) !== treeOf(base)))
    return undefined;
  const because = ahead === 0 ? ": it already has every commit of this branch" : "";
  return {
    code: "empty",
    severity: "notice",
    text: say`Merging would change nothing on ${code(base.name)}${because}.`,
  };
}
