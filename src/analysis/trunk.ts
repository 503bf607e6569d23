import { findMergeBases, readDivergence } from "../git/history.js";
import { traceLines } from "../git/line-trace.js";
import { mergeFavouring } from "../git/merge-favouring.js";
import { type Conflict, trialMerges } from "../git/merge.js";
import type { Revision } from "../git/revisions.js";
import type { Part } from "../phrase.js";
import { type Comparison, shared } from "./comparison.js";
import { tryMerging } from "./history/base-side.js";
import type { SemanticConflict } from "./references/merging.js";
import { findSemanticConflicts } from "./references/semantic-conflicts.js";

export interface WithTrunk {
  trunk: Revision;
  /** Its base has the trunk's name, and is a commit that no repository has. */
  comparison: Comparison;
}

/**
 * A layer of a stack, as if the trunk had been merged into the layer below and that had won every conflict. The diff
 * is the same, so any rule can be asked, and none sees what the lower layers have with the trunk already.
 */
export const withTrunk = shared(async (comparison): Promise<WithTrunk | undefined> => {
  const { sandbox, base, head, direct, mergeBases } = comparison;
  const { trunk } = await comparison.surroundings;
  if (!trunk || direct || mergeBases.length === 0) return undefined;
  for (const { oid } of [base, head]) {
    const [common] = await findMergeBases(sandbox.git, trunk.oid, oid);
    if (common === undefined || common === trunk.oid) return undefined;
  }
  const oid = await mergeFavouring(sandbox, base.oid, trunk.oid);
  const history = Promise.resolve(await readDivergence(sandbox.git, oid, head.oid, sandbox.shallow));
  return { trunk, comparison: { ...comparison, base: { name: trunk.name, oid }, history } };
});

const pathsIn = (conflicts: Conflict[] = []): Set<string> => new Set(conflicts.flatMap(({ paths }) => paths));

/** The layer's own conflicts with the trunk, in files that do not conflict with its base. */
export const trunkConflicts = shared(async (comparison): Promise<Conflict[]> => {
  const layer = await withTrunk(comparison);
  const conflicts = (layer && (await tryMerging(layer.comparison))?.conflicts) ?? [];
  if (!layer || conflicts.length === 0) return [];
  const told = pathsIn((await tryMerging(comparison))?.conflicts);
  // A head that has merged the trunk by itself may have resolved a conflict of the layer below.
  const [landing] = await trialMerges(comparison.sandbox, [[layer.trunk.oid, comparison.head.oid]]);
  const real = pathsIn(landing!.conflicts);
  return conflicts.filter(
    ({ paths }) => paths.some((path) => real.has(path)) && !paths.some((path) => told.has(path)),
  );
});

/** The same of semantic conflicts. */
export const trunkSemanticConflicts = shared(async (comparison): Promise<SemanticConflict[]> => {
  const layer = await withTrunk(comparison);
  if (!layer) return [];
  const told = new Set((await findSemanticConflicts(comparison)).map(({ word }) => word));
  const found = (await findSemanticConflicts(layer.comparison)).filter(({ word }) => !told.has(word));

  // A reader must be able to open the lines.
  const [merged, trunk] = [layer.comparison.base.oid, layer.trunk.oid];
  const isInMerge = (part: Part): part is Extract<Part, { place: unknown }> =>
    typeof part === "object" && "place" in part && part.place.commit === merged;
  const paths = found.flatMap(({ text }) => text.filter(isInMerge).map(({ place }) => place.path));
  const trace = await traceLines(comparison.sandbox.git, merged, trunk, paths);
  const onTrunk = (part: Part): Part => {
    if (!isInMerge(part)) return part;
    const { path, line } = trace(part.place.path, part.place.line);
    return { place: { path, line, side: "new", commit: trunk } };
  };
  return found.map((conflict) => ({ ...conflict, text: conflict.text.map(onTrunk) }));
});
