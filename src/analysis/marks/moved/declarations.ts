import { clip, code, list, type Phrase, say } from "../../../phrase.js";
import {
  type Declaration,
  declarationAt,
  declarationsOf,
  labelOf,
  lineOfName,
} from "../../../syntax/outline.js";
import type { Segment } from "../../../syntax/tokens/segments.js";
import { pairDeclarations } from "../../matching/declarations.js";
import type { Pairs } from "../../matching/pairs.js";
import { haveOneHome } from "../../matching/successors.js";
import { hasChangedPlaces } from "../../symbols/symbols.js";
import { parseChange, type ParsedChange } from "../../change/versions.js";
import type { Comparison } from "../../comparison.js";
import { compareEnds, type End, fold, keptLines, type Move, placeOf } from "./fold.js";
import { type Doubt, doubtsAbout, keepsItsName, newAddresses, standsFreely } from "./meaning.js";
import { describeReordering, haveSameHeaders } from "./order.js";
import { routesOverlap } from "./routes.js";
import { findGates, haveOneSetting, pragmasBefore, registersItself } from "./setting.js";
import type { Told } from "./wording.js";

/** Folds the declarations that have moved. One that is not proved to mean the same keeps a line to read. */
export async function foldMovedDeclarations(comparison: Comparison): Promise<Told[]> {
  const [change, pairs] = await Promise.all([parseChange(comparison), pairDeclarations(comparison)]);
  let addresses: Map<string, string> | undefined;
  const crossing = [...pairs.newOf].filter(
    ([old, current]) => change.versions.get(old.source)!.other?.source !== current.source,
  );
  const gates = await findGates(
    comparison,
    crossing.flat().map(({ source }) => source.path),
  );
  const told: Told[] = [];
  for (const version of [...change.versions.values()].filter(({ side }) => side === "new")) {
    let doneUpTo = 0;
    for (const current of declarationsOf(version.source)) {
      const old = pairs.oldOf.get(current);
      if (!old || current.start < doneUpTo || !hasMoved(change, pairs, old, current)) continue;
      const move = {
        old: { version: change.versions.get(old.source)!, nodes: old.extent },
        new: { version, nodes: current.extent },
      };
      const one = judge(
        { change, pairs, gates, addresses: (addresses ??= newAddresses(pairs)) },
        move,
        old,
        current,
      );
      if (one) told.push(one);
      // Its members may still be folded where too much has changed to align the whole.
      if (one && one.saves > 0 && one.edited === 0) doneUpTo = current.end;
    }
  }
  return told;
}

function hasMoved(change: ParsedChange, pairs: Pairs, old: Declaration, current: Declaration): boolean {
  const [from, to] = [change.versions.get(old.source)!, change.versions.get(current.source)!];
  if (!from.isOpen(lineOfName(old)) || !to.isOpen(lineOfName(current))) return false;
  return (
    from.other !== to ||
    !haveOneHome(change, pairs, old, current) ||
    hasChangedPlaces(change, pairs, old, current)
  );
}

interface Facts {
  change: ParsedChange;
  pairs: Pairs;
  addresses: Map<string, string>;
  gates: Map<string, string>;
}

function judge(facts: Facts, move: Move, old: Declaration, current: Declaration): Told | undefined {
  const { change, pairs, addresses, gates } = facts;
  const segments = compareEnds(move);
  const label = labelOf(current);
  const stray = strayDecorator(move, old, current, segments);
  if (stray) return { move, label, kind: "reordered", isFinding: true, saves: 0, edited: 0, remark: stray };
  if ([move.old, move.new].some((end) => lendsLines(pairs, end))) return undefined;

  const inOneFile = move.old.version.other === move.new.version;
  const isHome =
    haveOneHome(change, pairs, old, current) ||
    (!old.parent && !current.parent && old.owner === current.owner);
  const doubts = inOneFile && isHome ? [] : doubtsAbout(move, segments, addresses);
  const standsAlike =
    isHome &&
    haveSameHeaders(move) &&
    !registersItself(current) &&
    pragmasBefore(old) === pragmasBefore(current) &&
    standsFreely(old) &&
    standsFreely(current);
  const isReachable =
    inOneFile ||
    (haveOneSetting(old, current, gates) &&
      keepsItsName(old, current, move.old.version.other?.source, move.new.version.other?.source));
  const dirty = segments.filter(({ same }) => !same);
  const proved = standsAlike && isReachable && doubts.length === 0 && dirty.length === 0;

  const toRead = new Set(proved ? [] : [lineOfName(current), ...doubts.map(({ line }) => line)]);
  // The decorator says what it is registered as.
  if (registersItself(current))
    for (let line = firstCodeLine(current); line < lineOfName(current); line++) toRead.add(line);
  const saves = fold(move, segments, toRead);
  const edited = dirty.reduce(
    (sum, segment) =>
      sum +
      Math.max(...[segment.old, segment.new].map((tokens) => new Set(tokens.map(({ line }) => line)).size)),
    0,
  );
  const reordering = standsAlike || (isHome && !inOneFile) ? undefined : describeReordering(move, pairs);
  if (reordering && !doubts.some(({ certain }) => certain)) {
    const isFinding =
      current.parent?.kind === "enum" ||
      (registersItself(current) && reordering.passed.some((node) => routesOverlap(current, node))) ||
      (isHome && !standsFreely(current) && standsFreely(old));
    return { move, label, kind: "reordered", isFinding, saves, edited, remark: reordering.text };
  }
  if (saves === 0) return undefined;
  const remark =
    doubts.length > 0
      ? describeDoubts(doubts)
      : !proved && edited === 0
        ? say`read its first line, as its place may matter`
        : undefined;
  return {
    move,
    label,
    kind: "moved",
    isFinding: doubts.some(({ certain }) => certain),
    saves,
    edited,
    remark,
  };
}

const firstCodeLine = ({ source, extent, node }: Declaration): number =>
  source.lineOf((extent.find(({ isComment }) => !isComment) ?? node).start);

function describeDoubts(doubts: Doubt[]): Phrase {
  const certain = doubts.filter((doubt) => doubt.certain);
  const names = [...new Set((certain.length > 0 ? certain : doubts).map(({ name }) => name))];
  const verb =
    certain.length === 0
      ? "may mean something else"
      : names.length > 1
        ? "are other declarations"
        : "is another declaration";
  return say`${list(names.map(code), 3)} ${verb} at the new place`;
}

/** A decorator on an unchanged line that it has lost or gained by moving. */
function strayDecorator(
  move: Move,
  old: Declaration,
  current: Declaration,
  segments: Segment[],
): Phrase | undefined {
  for (const [end, declaration, verb] of [
    [move.old, old, "Leaves behind"],
    [move.new, current, "Now has"],
  ] as const) {
    const { version } = end;
    const kept = new Set(keptLines(end));
    const token = segments
      .flatMap(({ edits }) => edits.flatMap((edit) => edit[version.side]))
      .find(({ line, shape }) => shape !== 0 && kept.has(line) && line < lineOfName(declaration));
    if (token) return say`${verb} ${code(clip(version.source.line(token.line).trim(), 50))}`;
  }
  return undefined;
}

/** Git has paired some of its lines with those of other code, whose own change would then show nowhere. */
function lendsLines(pairs: Pairs, end: End): boolean {
  const { version } = end;
  const { line, lastLine } = placeOf(end);
  const squeezed = ({ source, start, end }: Declaration): string =>
    source.text.slice(start, end).replace(/\s+/g, "");
  return keptLines(end).some((kept) => {
    const { source } = version.other!;
    const there = version.across(kept);
    const borrower = declarationAt(source, source.offsetOf(there) + source.line(there).search(/\S/));
    const counterpart = borrower && (pairs.oldOf.get(borrower) ?? pairs.newOf.get(borrower));
    if (!borrower || !counterpart) return /\w/.test(source.line(there)) && !borrower;
    const isItself =
      counterpart.source === version.source &&
      lineOfName(counterpart) >= line &&
      lineOfName(counterpart) <= lastLine;
    return !isItself && /\w/.test(source.line(there)) && squeezed(borrower) !== squeezed(counterpart);
  });
}
