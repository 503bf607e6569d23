import { diffArrays } from "diff/lib/diff/array.js";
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

type Pairs = [oldAt: number, newAt: number][];

function alignTokens(old: Token[], current: Token[], mostEdits: number): Pairs | undefined {
  const shortest = Math.min(old.length, current.length);
  let [start, end] = [0, 0];
  while (start < shortest && old[start]!.text === current[start]!.text) start++;
  while (start + end < shortest && old.at(-1 - end)!.text === current.at(-1 - end)!.text) end++;
  const [before, after] = [old, current].map((tokens) =>
    tokens.slice(start, tokens.length - end).map(({ text }) => text),
  ) as [string[], string[]];

  const pairs: Pairs = Array.from({ length: start }, (_, at) => [at, at]);
  const differing = unmatched(before, after);
  if (differing < before.length + after.length) {
    const middle =
      differing <= mostEdits && (alignShared(before, after) ?? alignByDiff(before, after, mostEdits));
    if (!middle) return undefined;
    for (const [oldAt, newAt] of middle) pairs.push([start + oldAt, start + newAt]);
  }
  for (; end > 0; end--) pairs.push([old.length - end, current.length - end]);
  return pairs;
}

/** If the texts that both sides have stand in one order, there is nothing to search for. Most edits are such. */
function alignShared(before: string[], after: string[]): Pairs | undefined {
  const [inBefore, inAfter] = [new Set(before), new Set(after)];
  const pairs: Pairs = [];
  for (let [oldAt, newAt] = [0, 0]; ; pairs.push([oldAt++, newAt++])) {
    while (oldAt < before.length && !inAfter.has(before[oldAt]!)) oldAt++;
    while (newAt < after.length && !inBefore.has(after[newAt]!)) newAt++;
    if (before[oldAt] !== after[newAt]) return undefined;
    if (oldAt === before.length) return pairs;
  }
}

function alignByDiff(before: string[], after: string[], maxEditLength: number): Pairs | undefined {
  const changes = diffArrays(before, after, { maxEditLength });
  const pairs: Pairs = [];
  let [oldAt, newAt] = [0, 0];
  for (const { count, added, removed } of changes ?? []) {
    for (let step = 0; !added && !removed && step < count; step++) pairs.push([oldAt + step, newAt + step]);
    if (!added) oldAt += count;
    if (!removed) newAt += count;
  }
  return changes && pairs;
}

/** No alignment has fewer edits than this, which spares a search that must fail. */
export function unmatched(one: string[], other: string[]): number {
  const balance = new Map<string, number>();
  for (const text of one) balance.set(text, (balance.get(text) ?? 0) + 1);
  for (const text of other) balance.set(text, (balance.get(text) ?? 0) - 1);
  let sum = 0;
  for (const left of balance.values()) sum += Math.abs(left);
  return sum;
}

/** For a long run in which every line has a small edit. */
function alignLineByLine(old: Token[], current: Token[]): Pairs | undefined {
  const starts = (tokens: Token[]): number[] =>
    [...tokens.keys()].filter((at) => at === 0 || tokens[at - 1]!.lastLine < tokens[at]!.line);
  const [oldStarts, newStarts] = [starts(old), starts(current)];
  if (oldStarts.length !== newStarts.length || oldStarts.length === 1) return undefined;
  // Lines that start differently are likelier to have been rewrapped or shifted.
  const alike = oldStarts.filter((at, line) => old[at]!.text === current[newStarts[line]!]!.text).length;
  const texts = (tokens: Token[]): string[] => tokens.map(({ text }) => text);
  if (alike < oldStarts.length && unmatched(texts(old), texts(current)) <= MOST_EDITS) return undefined;
  return oldStarts.flatMap((oldAt, line) => {
    const newAt = newStarts[line]!;
    const pairs = alignTokens(
      old.slice(oldAt, oldStarts[line + 1]),
      current.slice(newAt, newStarts[line + 1]),
      MOST_EDITS,
    );
    return (pairs ?? []).map(([one, other]): Pairs[number] => [oldAt + one, newAt + other]);
  });
}
