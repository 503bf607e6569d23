import { sizeBetween } from "../../git/diff.js";
import { code, commit, count, list, MOST_IN_ASIDE, say, size } from "../../phrase.js";
import type { Warning } from "../../report/model.js";
import type { Comparison } from "../comparison.js";
import { findLandings } from "../history/landed/landings.js";
import { offerRemoval } from "../repairs/foreign-commits.js";

export async function baseRewritten(comparison: Comparison): Promise<Warning | undefined> {
  const { rewritten } = await findLandings(comparison);
  if (!rewritten) return undefined;
  const { sandbox, base, head } = comparison;
  const { tip, commits, replacedBy, evidence } = rewritten;
  const offer = await offerRemoval(comparison, "base-rewritten");
  const rest = offer.size ?? (await sizeBetween(sandbox.git, tip, head.oid));
  const old = say`${count(commits.size, "commit")} (${list([...commits].map(commit), MOST_IN_ASIDE)})`;
  const now = list(
    replacedBy.map(({ oid }) => commit(oid)),
    MOST_IN_ASIDE,
  );
  const happened =
    evidence === "record"
      ? say`${code(base.name)} was amended or force-pushed, and this branch still carries ${old} from before${now.length > 0 ? say`, since replaced by ${now}` : ""}.`
      : say`This branch starts with ${old} that ${code(base.name)} has in another version (${now}): it was amended there, or edited as it landed. Compare them before you drop this version.`;
  return {
    code: "base-rewritten",
    severity: "warning",
    text: say`${happened} The rest of the change is ${size(rest)}.${offer.caveat}`,
    fix: offer.fix,
  };
}
