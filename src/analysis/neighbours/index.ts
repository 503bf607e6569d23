import { ancestry, readParents } from "../../git/history.js";
import { trialMerges } from "../../git/merge.js";
import type { Revision } from "../../git/revisions.js";
import type { Sandbox } from "../../git/sandbox.js";
import { LIMITS } from "../../limits.js";
import { number, type Phrase } from "../../phrase.js";
import type { Branch, Neighbour, Neighbourhood } from "../../report/model.js";
import type { BaseSettings } from "../base-settings.js";
import { findBreaks } from "./breaks.js";
import { putOnBase } from "./on-base.js";
import { describeBreaks, describeConflicts, mirror } from "./wording.js";

export interface NeighboursRequest {
  /** Today's tip of the branch that all of them are to land on. */
  base: Revision;
  head: Branch;
  /** Past a limit, the last are left out. */
  others: Branch[];
  rules: BaseSettings;
}

export interface FoundNeighbours extends Neighbourhood {
  /** `mirrored` is the text that the other branch gets about the head. */
  neighbours: (Neighbour & { mirrored: Phrase })[];
}

/** The branches that cannot land together with the head, those with a broken call first. It gives plain data. */
export async function findNeighbours(sandbox: Sandbox, request: NeighboursRequest): Promise<FoundNeighbours> {
  const { base, head, rules } = request;
  const partial = new Set<string>();
  const others = request.others.slice(0, LIMITS.otherBranches);
  if (others.length < request.others.length)
    partial.add(`Only ${number(others.length)} of ${number(request.others.length)} others were compared.`);
  const tips = [head, ...others].map(({ oid }) => oid);
  const parents = await readParents(sandbox.git, { tips, excluded: base.oid, most: LIMITS.branchCommits });
  const commitsOf = ({ oid }: Branch): Set<string> => ancestry(oid, (one) => parents.get(one));
  const own = commitsOf(head);
  const apart = others.filter((other) => ![...commitsOf(other)].some((oid) => own.has(oid)));
  const [ours, ...theirs] = await putOnBase(sandbox, base.oid, [head, ...apart]);
  const merges = await trialMerges(
    sandbox,
    theirs.map(({ commit }) => [ours!.commit, commit]),
  );
  const neighbours: FoundNeighbours["neighbours"] = [];
  for (const [at, other] of theirs.entries()) {
    const conflicts = merges[at]!.conflicts.filter(
      ({ paths }) => !paths.some((path) => ours!.conflicted.has(path) || other.conflicted.has(path)),
    );
    const breaks = await findBreaks({ sandbox, rules, base: base.oid, partial }, ours!, other);
    if (breaks.length > 0) {
      const [text, mirrored] = [
        describeBreaks(other.branch, breaks),
        describeBreaks(head, breaks.map(mirror)),
      ];
      neighbours.push({ ...other.branch, kind: "semantic-conflict", text, mirrored });
    } else if (conflicts.length > 0) {
      const [text, mirrored] = [
        describeConflicts(other.branch, conflicts),
        describeConflicts(head, conflicts),
      ];
      neighbours.push({ ...other.branch, kind: "conflict", text, mirrored });
    }
  }
  neighbours.sort((a, b) => Number(a.kind === "conflict") - Number(b.kind === "conflict"));
  return { neighbours, partial: [...partial] };
}
