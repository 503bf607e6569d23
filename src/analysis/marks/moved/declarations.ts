import { clip, code, list, type Phrase, plainText, say } from "../../../phrase.js";
import { scriptAt } from "../../../syntax/components.js";
import { type Declaration, declarationAt, labelOf, lineOfName } from "../../../syntax/outline.js";
import type { Segment } from "../../../syntax/tokens/segments.js";
import type { Comparison } from "../../comparison.js";
import { type End, type Move, placeOf } from "../../matching/move.js";
import type { Pairs } from "../../matching/pairs.js";
import { compareEnds, fold, keptLines } from "./fold.js";
import { type Doubt, doubtsAbout, keepsItsName, newAddresses, standsFreely } from "./meaning.js";
import { type DescribeReordering, haveSameHeaders, LONGEST_QUOTE } from "./order.js";
import { routesOverlap } from "./routes.js";
import { findGates, haveOneSetting, pragmasBefore, registersItself } from "./build-context.js";
import { linesTouchedByFile } from "./surroundings.js";
import type { FoldedMove } from "./wording.js";
import { listPlaces } from "../mentions.js";
import { findReach, type Reach } from "./reach.js";

/** The rest are counted, to keep the note on one line. */
const MOST_DOUBTS_NAMED = 3;

interface Facts {
  pairs: Pairs;
  describe: DescribeReordering;
  reaches: Map<Declaration, Reach>;
}

/** Folds the declarations that have moved. One that is not proved to mean the same keeps a line to read. */
export async function foldMovedDeclarations(
  comparison: Comparison,
  pairs: Pairs,
  describe: DescribeReordering,
): Promise<FoldedMove[]> {
  const touched = pairs.touchedPairs();
  const crossing = touched.filter((pair) => !pairs.inOneFile(...pair));
  const gates = await findGates(
    comparison,
    crossing.flat().map(({ source }) => source.path),
  );
  const reaches = await findReach(
    comparison,
    crossing.filter(([old, current]) => hasMoved(pairs, old, current) && haveOneSetting(old, current, gates)),
  );
  const all: FoldedMove[] = [];
  let whole: Declaration | undefined;
  for (const [old, current] of touched) {
    const isDone = whole?.source === current.source && current.start < whole.end;
    const folded =
      !isDone && hasMoved(pairs, old, current) && judge({ pairs, describe, reaches }, old, current);
    if (!folded) continue;
    all.push(folded);
    // Its members may still be folded where too much has changed to align the whole.
    if (folded.saves > 0 && folded.edited === 0) whole = current;
  }
  return all;
}

const hasMoved = (pairs: Pairs, old: Declaration, current: Declaration): boolean =>
  [old, current].every((one) => pairs.versionOf(one).isOpen(lineOfName(one))) &&
  (!pairs.inOneFile(old, current) ||
    !pairs.haveOneHome(old, current) ||
    pairs.hasChangedPlaces(old, current));

/** A compiler checks these, and they change nothing when the code runs. */
const CHECKED = /@(override|SuppressWarnings)\b|#\[(allow|inline)\b/i;

function judge(
  { pairs, describe, reaches }: Facts,
  old: Declaration,
  current: Declaration,
): FoldedMove | undefined {
  const endOf = (one: Declaration): End => ({ version: pairs.versionOf(one), nodes: one.extent });
  const move = { old: endOf(old), new: endOf(current) };
  const segments = compareEnds(move);
  const label = labelOf(current);
  const decorator = describeKeptDecorator(move, old, current, segments);
  if (decorator)
    return {
      move,
      label,
      kind: "reordered",
      isFinding: !CHECKED.test(plainText(decorator)),
      saves: 0,
      edited: 0,
      remark: decorator,
    };
  if ([move.old, move.new].some((end) => sharesLinesWithEditedCode(pairs, end))) return undefined;

  const inOneFile = pairs.inOneFile(old, current);
  const isHome =
    pairs.haveOneHome(old, current) || (!old.parent && !current.parent && old.owner === current.owner);
  // A script may run once or for each instance, and its template sees its names without an import.
  const [from, to] = [old, current].map(({ source, start }) => scriptAt(source, start));
  const keepsScript = from === to && (inOneFile || !from);
  const doubts = inOneFile && isHome ? [] : doubtsAbout(move, segments, newAddresses(pairs));
  const isCertainDoubt = doubts.some(({ certain }) => certain);
  const standsAlike =
    isHome &&
    keepsScript &&
    haveSameHeaders(move) &&
    !registersItself(current) &&
    pragmasBefore(old) === pragmasBefore(current) &&
    standsFreely(old) &&
    standsFreely(current);
  const reach = reaches.get(old);
  const isReachable =
    inOneFile ||
    (reach?.isKept === true &&
      keepsItsName(old, current, move.old.version.other?.source, move.new.version.other?.source));
  const edits = segments.filter(({ same }) => !same);
  const touched = linesTouchedByFile(move, segments);
  const proved =
    standsAlike && touched.length === 0 && isReachable && doubts.length === 0 && edits.length === 0;

  const toRead = new Set(proved ? [] : [lineOfName(current), ...touched, ...doubts.map(({ line }) => line)]);
  // The decorator says what it is registered as.
  if (registersItself(current))
    for (let line = firstCodeLine(current); line < lineOfName(current); line++) toRead.add(line);
  const saves = fold(move, segments, toRead);
  const edited = edits.reduce(
    (sum, segment) =>
      sum +
      Math.max(...[segment.old, segment.new].map((tokens) => new Set(tokens.map(({ line }) => line)).size)),
    0,
  );
  const reordering = standsAlike || (isHome && !inOneFile) ? undefined : describe(move);
  if (reordering && !isCertainDoubt) {
    const isFinding =
      current.parent?.kind === "enum" ||
      (registersItself(current) && reordering.passed.some((node) => routesOverlap(current, node))) ||
      (isHome && edited === 0 && !standsFreely(current) && standsFreely(old));
    return { move, label, kind: "reordered", isFinding, saves, edited, remark: reordering.text };
  }
  if (saves === 0) return undefined;
  const remark =
    doubts.length > 0
      ? describeDoubts(doubts)
      : reach?.stale.length
        ? say`it is still named with its old module at ${listPlaces(reach.stale)}`
        : touched.length > 0
          ? say`the two files differ in mode, imports or access, so the lines that this may touch are to be read`
          : !proved && edited === 0
            ? say`read its first line, as its place may matter`
            : undefined;
  return { move, label, kind: "moved", isFinding: isCertainDoubt && edited === 0, saves, edited, remark };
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
  return say`${list(names.map(code), MOST_DOUBTS_NAMED)} ${verb} at the new place`;
}

/** A decorator on an unchanged line that it has lost or gained by moving. */
function describeKeptDecorator(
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
    if (token) return say`${verb} ${code(clip(version.source.line(token.line).trim(), LONGEST_QUOTE))}`;
  }
  return undefined;
}

/** Git has paired some of its lines with those of other code, whose own change would then show nowhere. */
function sharesLinesWithEditedCode(pairs: Pairs, end: End): boolean {
  const { version } = end;
  const { line, lastLine } = placeOf(end);
  return keptLines(end).some((kept) => {
    const { source } = version.other!;
    const there = version.across(kept);
    if (!/\w/.test(source.line(there))) return false;
    const other = declarationAt(source, source.offsetOf(there) + source.line(there).search(/\S/));
    const counterpart = other && pairs.counterpartOf(other);
    if (!other || !counterpart) return !other;
    const isItself =
      counterpart.source === version.source &&
      lineOfName(counterpart) >= line &&
      lineOfName(counterpart) <= lastLine;
    return !isItself && !pairs.isUnchanged(other);
  });
}
