import type { Divergence } from "../../git/history.js";
import { code, list, say } from "../../phrase.js";
import type { Warning } from "../../report/model.js";
import type { Comparison } from "../comparison.js";
import { findOverlaps } from "../history/base-side.js";
import { mergeTheBase } from "../repairs/commands.js";

/** Nearer than these, being behind is the normal state of a branch. */
const FAR_IN_COMMITS = 50;
const FAR_IN_SECONDS = 30 * 24 * 60 * 60;

/** How far the base has gone since the merge base. */
export interface Distance {
  commits: number;
  seconds: number;
}

export const isFar = ({ commits, seconds }: Distance): boolean =>
  commits >= FAR_IN_COMMITS || seconds >= FAR_IN_SECONDS;

export function distanceOf({ behind, byOid }: Divergence, from: string, tip: string): Distance {
  const [start, end] = [byOid.get(from), byOid.get(tip)];
  return { commits: behind, seconds: start && end ? end.committedAt - start.committedAt : 0 };
}

/** The text has no count of commits or days, which would change with every push to the base. */
export async function behind(comparison: Comparison): Promise<Warning | undefined> {
  const { base, from } = comparison;
  const [history, overlaps] = await Promise.all([comparison.history, findOverlaps(comparison)]);
  const paths = overlaps
    .filter(({ file, onBase }) => file.newOid !== onBase.newOid)
    .map(({ file }) => code(file.path));
  if (paths.length === 0 || !isFar(distanceOf(history, from, base.oid))) return undefined;
  return {
    code: "behind",
    severity: "notice",
    text: say`The merge base is far behind ${code(base.name)}, which has since changed ${list(paths)} too.`,
    fix: await mergeTheBase(comparison),
  };
}
