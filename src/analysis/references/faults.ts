import { LIMITS } from "../../limits.js";
import { number } from "../../phrase.js";
import { addressOf, targetsOf } from "../../syntax/names/references.js";
import { type Comparison, shared } from "../comparison.js";
import { type Hazard, hazardsBy, searchFor } from "./hazards.js";
import { headSide } from "./side.js";
import { type Snapshot, takeSnapshots, type Use } from "./snapshot.js";

/** A hazard, and the uses that it breaks. */
export interface Fault {
  hazard: Hazard;
  uses: Use[];
}

export const lineKeyOf = ({ source, node }: Use): string => `${source.path}:${source.lineOf(node.start)}`;

/** The uses that are broken in every one of the snapshots of a tree. Each line is told once. */
export async function faultsIn(
  comparison: Comparison,
  tree: string,
  snapshots: Snapshot[],
  hazards: Hazard[],
): Promise<Fault[]> {
  const faults: Fault[] = [];
  const told = new Set<string>();
  for (const hazard of hazards) {
    const [first = [], ...others] = await Promise.all(
      snapshots.map(async (snapshot) => hazard.misfitsIn(snapshot)),
    );
    const isNew = (use: Use): boolean =>
      !told.has(`${lineKeyOf(use)} ${hazard.word}`) && Boolean(told.add(`${lineKeyOf(use)} ${hazard.word}`));
    const uses = first.filter(
      (use) =>
        others.every((some) => some.some((other) => lineKeyOf(other) === lineKeyOf(use))) && isNew(use),
    );
    if (uses.length > 0) faults.push({ hazard, uses });
  }
  return withoutShared(comparison, tree, faults);
}

async function withoutShared(comparison: Comparison, tree: string, faults: Fault[]): Promise<Fault[]> {
  const doubtful = faults.filter(({ hazard }) => hazard.mayBeShared);
  if (doubtful.length === 0) return faults;
  const [snapshot] = await takeSnapshots(
    comparison,
    searchFor(
      tree,
      doubtful.map(({ hazard }) => ({ ...hazard, reachesFar: true })),
    ),
  );
  const isDeclared = ({ hazard: { word, family }, uses: [use] }: Fault): boolean =>
    snapshot!
      .declarationsNamed(word, family)
      .some((one) => targetsOf(use!.source, use!.node).includes(addressOf(one) ?? ""));
  return faults.filter((fault) => !doubtful.includes(fault) || (snapshot!.isWhole && !isDeclared(fault)));
}

export function withinLimit<Name extends Pick<Hazard, "reachesFar">>(
  comparison: Comparison,
  hazards: Name[],
): Name[] {
  const far = hazards.filter(({ reachesFar }) => reachesFar);
  if (far.length <= LIMITS.searchedNames) return hazards;
  comparison.partial.add(
    `Uses were looked for of only ${number(LIMITS.searchedNames)} of the changed names.`,
  );
  const dropped = new Set(far.slice(LIMITS.searchedNames));
  return hazards.filter((hazard) => !dropped.has(hazard));
}

/** The head's hazards, and the files of the head that they may touch. */
export const surveyHead = shared(async (comparison) => {
  const { oid } = comparison.head;
  const hazards = withinLimit(
    comparison,
    (await hazardsBy(comparison, await headSide(comparison), oid)).filter(({ isSettled }) => !isSettled),
  );
  const [snapshot] = await takeSnapshots(comparison, searchFor(oid, hazards));
  return { hazards, snapshot: snapshot! };
});

/** The uses that the branch itself leaves broken. */
export const findBrokenReferences = shared(async (comparison): Promise<Fault[]> => {
  const { hazards, snapshot } = await surveyHead(comparison);
  return faultsIn(comparison, comparison.head.oid, [snapshot], hazards);
});
