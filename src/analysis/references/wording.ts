import { code, list, type Phrase, say } from "../../phrase.js";
import type { Fault } from "./faults.js";
import type { Use } from "./snapshot.js";

const MOST_PLACES_NAMED = 3;

/** Of uses in the head. */
export const placesOf = (uses: Use[]): Phrase =>
  list(
    uses.map(({ source, node }) => ({
      place: { path: source.path, side: "new" as const, line: source.lineOf(node.start) },
    })),
    MOST_PLACES_NAMED,
  );

export const describeFault = ({ hazard, uses }: Fault): Phrase =>
  say`${code(hazard.label)} is still ${hazard.isFile ? "imported" : "used in its old form"} at ${placesOf(uses)}, but this branch ${hazard.deed}.`;
