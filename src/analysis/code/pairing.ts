import { groupBy } from "../../group-by.js";
import { type Declaration, declarationsOf, lineOfName } from "../../syntax/declarations.js";
import type { Sides } from "../../syntax/segments.js";
import { shared } from "../comparison.js";
import { Pairs } from "./pairs.js";
import { findSuccessors } from "./successors.js";
import { parseChange, type Version } from "./versions.js";

export const pairDeclarations = shared(async (comparison): Promise<Pairs> => {
  const change = await parseChange(comparison);
  const pairs = new Pairs();
  for (const versions of change.edited) {
    if (comparison.pace.due) await comparison.pace.rest();
    pairInFile(pairs, versions);
  }
  await findSuccessors(comparison, change, pairs);
  for (const { old, new: current } of change.edited) {
    if (comparison.pace.due) await comparison.pace.rest();
    pairs.addByName(declarationsOf(old.source), declarationsOf(current.source), ({ name }) => name);
  }
  return pairs;
});

function pairInFile(pairs: Pairs, versions: Sides<Version>): void {
  const [old, current] = [declarationsOf(versions.old.source), declarationsOf(versions.new.source)];
  const [oldCounts, newCounts] = [old, current].map((all) => groupBy(all, ({ name }) => name));
  const byLine = groupBy(current, (one) => `${lineOfName(one)} ${one.name}`);
  for (const one of old) {
    const [twins, rivals = []] = [oldCounts!.get(one.name)!, newCounts!.get(one.name)];
    const line = lineOfName(one);
    const inPlace = versions.old.blockAt(line) ? [] : byLine.get(`${versions.old.across(line)} ${one.name}`);
    const found = (twins.length === 1 && rivals.length === 1 ? rivals : inPlace)?.find(
      (other) => !pairs.has(other) && other.kind === one.kind && isAbstract(other) === isAbstract(one),
    );
    if (found) pairs.add(one, found);
  }
  pairs.addByName(old, current, (one) => `${one.name} ${isAbstract(one)}`);
}

/** A method that loses or gains its body is paired last, as the body may have moved to another class. */
const isAbstract = (one: Declaration): boolean => one.kind === "method" && !one.body;
