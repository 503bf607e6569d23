// Decides which old code became which new code: declarations first, then statements, then plain lines.
import { groupBy } from "../../group-by.js";
import { type Declaration, declarationsOf, lineOfName } from "../../syntax/outline.js";
import type { Sides } from "../../syntax/tokens/segments.js";
import { parseChange, type Version } from "../change/versions.js";
import { shared } from "../comparison.js";
import { Pairs } from "./pairs.js";
import { pairSuccessors } from "./successors.js";

export { matchLines, traceMovedLines } from "./lines.js";
export { matchStatements } from "./statements.js";

export const pairDeclarations = shared(async (comparison): Promise<Pairs> => {
  const pairs = new Pairs(await parseChange(comparison));
  const pairByName = (nameOf: (one: Declaration) => string): void => {
    for (const { old, new: current } of pairs.change.edited)
      pairs.addByName(pairs.touchedIn(old), pairs.touchedIn(current), nameOf);
  };
  for (const versions of pairs.change.edited) pairInPlace(pairs, versions);
  pairByName((one) => `${one.name} ${isAbstract(one)}`);
  pairSuccessors(pairs, comparison.partial);
  pairByName(({ name }) => name);
  return pairs;
});

/** Pairs the declarations whose name is on a line that git keeps. */
function pairInPlace(pairs: Pairs, { old, new: current }: Sides<Version>): void {
  const byLine = groupBy(declarationsOf(current.source), lineOfName);
  for (const one of declarationsOf(old.source)) {
    const line = lineOfName(one);
    const onLine = (!old.blockAt(line) && byLine.get(old.across(line))) || [];
    const at = onLine.findIndex(
      (other) => one.name === other.name && one.kind === other.kind && isAbstract(one) === isAbstract(other),
    );
    if (at >= 0) pairs.addInPlace(one, onLine.splice(at, 1)[0]!);
  }
}

/** A method that loses or gains its body is paired last, as the body may have moved to another class. */
const isAbstract = (one: Declaration): boolean => one.kind === "method" && !one.body;
