import { findNeighbours, type KnownFootprint } from "../../analysis/neighbours/index.js";
import { existingObjects } from "../../git/revisions.js";
import type { Pull } from "../../github/pulls.js";
import { LIMITS } from "../../limits.js";
import { number } from "../../phrase.js";
import type { Branch } from "../../report/model.js";
import { ignoringOf } from "../ignore.js";
import type { Scene } from "../scene.js";
import { type Beside, type Entry, entryOf } from "./record.js";

export interface CompareRequest {
  /** The most recently updated are first. */
  others: Pull[];
  /** There are more, which were not listed. */
  isCut: boolean;
  footprints: KnownFootprint[];
}

export interface Compared extends Beside {
  /** What each neighbour is to say of this pull request, in the order of `entries`. */
  mirrored: Entry[];
  /** Those that had to be made. */
  footprints: KnownFootprint[];
}

export const NOT_COMPARED: Compared = { entries: [], partial: [], mirrored: [], footprints: [] };

const branchOf = ({ number, headBranch, headOid }: Pull): Branch => ({
  name: headBranch,
  oid: headOid,
  pull: number,
});

/** The part of the comparison that needs the settings or the code. */
export async function compareNeighbours(scene: Scene, request: CompareRequest): Promise<Compared> {
  const { sandbox, pull, base, rules, services } = scene;
  if (!rules.settings.neighbours || ignoringOf(pull, rules.settings)) return NOT_COMPARED;
  const wanted = request.others.filter((other) => !ignoringOf(other, rules.settings));
  const taken = wanted.slice(0, LIMITS.otherBranches).map(branchOf);
  const present = await existingObjects(
    sandbox.git,
    taken.map(({ oid }) => oid),
  );
  const others: Branch[] = [];
  // A pull request's ref can lag behind the API.
  for (const other of taken)
    if (present.has(other.oid) || (await services.obtain(other.oid))) others.push(other);

  const { neighbours, partial, footprints } = await findNeighbours(sandbox, {
    base,
    head: branchOf(pull),
    others,
    rules,
    footprints: request.footprints,
  });
  if (others.length < taken.length)
    partial.unshift("GitHub did not serve the commits of every other pull request.");
  if (request.isCut || taken.length < wanted.length)
    partial.unshift(
      `Only the most recently updated pull requests were compared with this (${number(taken.length)}).`,
    );
  return {
    entries: neighbours.map((one) => entryOf(one.pull!, one.kind, one.text)),
    mirrored: neighbours.map((one) => entryOf(pull.number, one.kind, one.mirrored)),
    partial,
    footprints,
  };
}
