import { groupBy } from "../../group-by.js";
import { type Declaration, declarationsOf, lineOfName } from "../../syntax/outline.js";
import type { Sides } from "../../syntax/tokens/segments.js";
import { shared } from "../comparison.js";
import { Pairs } from "./pairs.js";
import { findSuccessors } from "./successors.js";
import { parseChange, type Version } from "../change/versions.js";

export const pairDeclarations = shared(async (comparison): Promise<Pairs> => {
  const change = await parseChange(comparison);
  const pairs = new Pairs();
  const touched: Sides<Declaration[]>[] = [];
  for (const versions of change.edited) {
    touched.push(pairInFile(pairs, versions));
  }
  await findSuccessors(comparison, change, pairs);
  for (const { old, new: current } of touched) {
    pairs.addByName(old, current, ({ name }) => name);
  }
  return pairs;
});

/** Gives those that neither their line nor a name of their own has paired. */
function pairInFile(pairs: Pairs, versions: Sides<Version>): Sides<Declaration[]> {
  const [old, current] = [declarationsOf(versions.old.source), declarationsOf(versions.new.source)];
  const inPlace = successorsInPlace(versions);
  const names = new Set(old.filter((_, at) => !inPlace[at]).map(({ name }) => name));
  const [twins, rivals] = [old, current].map((all) =>
    groupBy(names.size > 0 ? all.filter(({ name }) => names.has(name)) : [], ({ name }) => name),
  );
  const onlyNamesake = (one: Declaration): Declaration | undefined =>
    twins!.get(one.name)!.length === 1 && rivals!.get(one.name)?.length === 1
      ? rivals!.get(one.name)!.find((other) => areNamesakes(one, other))
      : undefined;
  const left = old.filter((one, at) => {
    const found = inPlace[at] ?? onlyNamesake(one);
    if (found) pairs.add(one, found);
    return !found;
  });
  const rest = { old: left, new: left.length > 0 ? current.filter((one) => !pairs.oldOf.has(one)) : [] };
  pairs.addByName(rest.old, rest.new, (one) => `${one.name} ${isAbstract(one)}`);
  return rest;
}

/** By index, what has become of the old declarations whose name is on an unchanged line. One walk down both sides. */
function successorsInPlace(versions: Sides<Version>): (Declaration | undefined)[] {
  const [old, current] = [untouchedIn(versions.old), untouchedIn(versions.new)];
  const found = new Array<Declaration | undefined>(declarationsOf(versions.old.source).length);
  let next = 0;
  for (const { declaration, index, line } of old) {
    while (next < current.length && (current[next]!.line < line || current[next]!.isTaken)) next++;
    for (let at = next; !found[index] && current[at]?.line === line; at++) {
      const other = current[at]!;
      if (other.isTaken || !areNamesakes(declaration, other.declaration)) continue;
      found[index] = other.declaration;
      other.isTaken = true;
    }
  }
  return found;
}

interface Untouched {
  declaration: Declaration;
  index: number;
  /** Counting only unchanged lines, so that it is the same on both sides. */
  line: number;
  isTaken: boolean;
}

function untouchedIn(version: Version): Untouched[] {
  const spans = version.blocks.map(({ block }) => version.span(block));
  let [at, changed] = [0, 0];
  // Sorted, because a name may follow a declaration inside its own: `typedef struct a { … } b`.
  return declarationsOf(version.source)
    .map((declaration, index) => ({ declaration, index, line: lineOfName(declaration), isTaken: false }))
    .sort((one, other) => one.line - other.line)
    .filter((one) => {
      for (; at < spans.length && spans[at]![1] <= one.line; at++) changed += spans[at]![1] - spans[at]![0];
      if (at < spans.length && spans[at]![0] <= one.line) return false;
      one.line -= changed;
      return true;
    });
}

const areNamesakes = (one: Declaration, other: Declaration): boolean =>
  one.name === other.name && one.kind === other.kind && isAbstract(one) === isAbstract(other);

/** A method that loses or gains its body is paired last, as the body may have moved to another class. */
const isAbstract = (one: Declaration): boolean => one.kind === "method" && !one.body;
