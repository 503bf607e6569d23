import type { Revision } from "../../git/revisions.js";
import type { Sandbox } from "../../git/sandbox.js";
import { LIMITS } from "../../limits.js";
import { number, type Phrase } from "../../phrase.js";
import type { Branch, Neighbour, Neighbourhood } from "../../report/model.js";
import type { BaseSettings } from "../base-settings.js";
import { findBreaks } from "./breaks.js";
import { findCandidates, type KnownFootprint } from "./candidates.js";
import { conflictsWith } from "./conflicts.js";
import { putOnBase } from "./on-base.js";
import { withoutSameWork } from "./same-work.js";
import { findSuspects } from "./suspects.js";
import { describeBreaks, describeConflicts, mirror } from "./wording.js";

export type { KnownFootprint };

export interface NeighboursRequest {
  /** Today's tip of the branch that all of them are to land on. */
  base: Revision;
  head: Branch;
  /** Past a limit, the last are left out. */
  others: Branch[];
  rules: BaseSettings;
  /** Any that are at hand. They only save time. */
  footprints?: KnownFootprint[] | undefined;
}

export interface FoundNeighbours extends Neighbourhood {
  /** `mirrored` is the text that the other branch gets about the head. */
  neighbours: (Neighbour & { mirrored: Phrase })[];
  /** Those that had to be made. */
  footprints: KnownFootprint[];
}

/** The branches that cannot land together with the head, those with a broken call first. It gives plain data. */
export async function findNeighbours(sandbox: Sandbox, request: NeighboursRequest): Promise<FoundNeighbours> {
  const { head, rules, footprints = [] } = request;
  const setting = { sandbox, rules, base: request.base.oid, partial: new Set<string>(), parsedBytes: 0 };
  const atMost = <Item>(most: number, items: Item[], which: string): Item[] => {
    if (items.length > most)
      setting.partial.add(`Only ${number(most)} of the ${number(items.length)} ${which}.`);
    return items.slice(0, most);
  };

  const others = atMost(LIMITS.otherBranches, request.others, "others were compared with this");
  const candidates = await findCandidates(setting, [head, ...others], footprints);
  const near = atMost(LIMITS.mergedBranches, candidates.theirs, "that come near this were merged with it");
  const all = near.length > 0 ? [candidates.ours!, ...near] : [];
  const [ours, ...onBase] = await putOnBase(sandbox, setting.base, all);
  if (onBase.length < near.length)
    setting.partial.add("Some of the others are too large to compare with this.");

  if (!ours) return { neighbours: [], partial: [...setting.partial], footprints: candidates.made };

  const neighbours: FoundNeighbours["neighbours"] = [];
  const [conflicts, suspected] = await Promise.all([
    conflictsWith(setting, ours, onBase),
    findSuspects(sandbox.git, ours, onBase),
  ]);
  const met = onBase.filter((one) => conflicts.has(one) || suspected.some(({ other }) => other === one));
  const distinct = new Set(await withoutSameWork(sandbox.git, ours, met));
  const suspects = suspected.filter(({ other }) => distinct.has(other));
  for (const [at, { other, names }] of suspects.entries()) {
    if (at === LIMITS.searchedBranches || setting.parsedBytes > LIMITS.searchedBranchBytes) {
      setting.partial.add(
        `Only ${at} of the ${suspects.length} that share names with this were checked for broken calls.`,
      );
      break;
    }
    const breaks = await findBreaks(setting, ours, other, names);
    if (breaks.length === 0) continue;
    const [text, mirrored] = [describeBreaks(other.branch, breaks), describeBreaks(head, breaks.map(mirror))];
    neighbours.push({ ...other.branch, kind: "semantic-conflict", text, mirrored });
    conflicts.delete(other);
  }
  for (const [{ branch }, found] of [...conflicts].filter(([other]) => distinct.has(other))) {
    const [text, mirrored] = [describeConflicts(branch, found), describeConflicts(head, found)];
    neighbours.push({ ...branch, kind: "conflict", text, mirrored });
  }
  return { neighbours, partial: [...setting.partial], footprints: candidates.made };
}
