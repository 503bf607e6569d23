import { alignFromEnds, type Alignment, countUnmatched } from "../../align.js";
import type { Token } from "./tokens.js";

export type Sides<Value> = Record<"old" | "new", Value>;

/** Whole lines on each side that correspond: as few as can be told apart, however they are wrapped. */
export interface Segment extends Sides<Token[]> {
  edits: Sides<Token[]>[];
  /** It has no edits, and the two sides parse alike. */
  same: boolean;
}

/** Aligning costs the square of this. */
const MOST_EDITS = 240;
/** With more, a run is likelier to have an edit on each line, so that is tried first. */
const FEW_EDITS = 24;

/** Splits two runs of tokens wherever both have a line break. Runs that differ too much stay whole. */
export function segmentsOf(old: Token[], current: Token[]): Segment[] {
  const known = knownSegments.get(old);
  if (known?.current === current) return known.segments;
  const segments = split(old, current);
  knownSegments.set(old, { current, segments });
  return segments;
}

/** Two rules compare the same blocks. */
const knownSegments = new WeakMap<Token[], { current: Token[]; segments: Segment[] }>();

function split(old: Token[], current: Token[]): Segment[] {
  const pairs =
    alignTokens(old, current, FEW_EDITS) ??
    alignLineByLine(old, current) ??
    alignTokens(old, current, MOST_EDITS) ??
    [];
  const breaks = (tokens: Token[], at: number): boolean =>
    at === 0 || at === tokens.length || tokens[at - 1]!.lastLine < tokens[at]!.line;
  const segments: Segment[] = [];
  let open = { oldAt: 0, newAt: 0, edits: [] as Segment["edits"], same: true };
  let [oldAt, newAt] = [0, 0];
  const cut = (): void => {
    if (!breaks(old, oldAt) || !breaks(current, newAt) || oldAt + newAt === open.oldAt + open.newAt) return;
    const { edits, same } = open;
    segments.push({ old: old.slice(open.oldAt, oldAt), new: current.slice(open.newAt, newAt), edits, same });
    open = { oldAt, newAt, edits: [], same: true };
  };
  const editUpTo = (oldEnd: number, newEnd: number): void => {
    if (oldEnd === oldAt && newEnd === newAt) return;
    open.edits.push({ old: old.slice(oldAt, oldEnd), new: current.slice(newAt, newEnd) });
    open.same = false;
    [oldAt, newAt] = [oldEnd, newEnd];
    cut();
  };
  for (const [oldMatch, newMatch] of pairs) {
    editUpTo(oldMatch, newMatch);
    const [one, other] = [old[oldAt++]!, current[newAt++]!];
    open.same &&= one.shape === other.shape && one.trusted && other.trusted;
    cut();
  }
  editUpTo(old.length, current.length);
  return segments;
}

const textsOf = (tokens: Token[]): string[] => tokens.map(({ text }) => text);

function alignTokens(old: Token[], current: Token[], mostEdits: number): Alignment | undefined {
  const { pairs, gaveUp } = alignFromEnds(textsOf(old), textsOf(current), mostEdits);
  return gaveUp ? undefined : pairs;
}

/** For a long run in which every line has a small edit. */
function alignLineByLine(old: Token[], current: Token[]): Alignment | undefined {
  const starts = (tokens: Token[]): number[] =>
    [...tokens.keys()].filter((at) => at === 0 || tokens[at - 1]!.lastLine < tokens[at]!.line);
  const [oldStarts, newStarts] = [starts(old), starts(current)];
  if (oldStarts.length !== newStarts.length || oldStarts.length === 1) return undefined;
  // Lines that start differently are likelier to have been rewrapped or shifted.
  const alike = oldStarts.filter((at, line) => old[at]!.text === current[newStarts[line]!]!.text).length;
  if (alike < oldStarts.length && countUnmatched(textsOf(old), textsOf(current)) <= MOST_EDITS)
    return undefined;
  return oldStarts.flatMap((oldAt, line) => {
    const newAt = newStarts[line]!;
    const pairs = alignTokens(
      old.slice(oldAt, oldStarts[line + 1]),
      current.slice(newAt, newStarts[line + 1]),
      MOST_EDITS,
    );
    return (pairs ?? []).map(([one, other]): Alignment[number] => [oldAt + one, newAt + other]);
  });
}
