import type { Block } from "../../git/patch.js";
import { type FileHunk, MARK } from "../../report/model.js";

/** The removed or the added lines of one block, and where they start in their side's arrays. */
export interface Run extends FileHunk {
  block: Block;
  start: number;
  length: number;
}

/** Removed lines that come back as added lines. Offsets count from the start of each run. */
export interface Move {
  source: Run;
  target: Run;
  /** Ascending. Lines between two pairs were edited on the way. Pairs match by hash, so callers compare the text. */
  pairs: [sourceOffset: number, targetOffset: number][];
}

/** Less than this could be chance, or says nothing: a brace, two swapped statements. */
const LEAST_LINES = 3;
const LEAST_LETTERS = 30;
/** Lines that may differ in a row, on each side, within one move. */
const WIDEST_GAP = 3;
/** Sources tried for each added line. The bound is what keeps lines that are all alike linear. */
const MOST_CANDIDATES = 8;

const GAPS = Array.from(
  { length: (WIDEST_GAP + 1) ** 2 },
  (_, index) => [Math.floor(index / (WIDEST_GAP + 1)), index % (WIDEST_GAP + 1)] as const,
)
  .slice(1)
  .sort(
    ([one, two], [three, four]) =>
      Math.max(one, two) - Math.max(three, four) || Math.abs(one - two) - Math.abs(three - four),
  );

const IS_LETTER = Uint8Array.from({ length: 256 }, (_, char) =>
  Number(char > 127 || /\w/.test(String.fromCharCode(char))),
);

const BLANK = 0;

/** All removed or all added lines, in flat arrays: there may be a million. A taken slot separates runs. */
class Side {
  readonly runs: Run[] = [];
  readonly hashes: Int32Array;
  readonly letters: Uint8Array;
  readonly free: Uint8Array;
  readonly runIndex: Int32Array;
  size = 1;

  constructor(capacity: number) {
    this.hashes = new Int32Array(capacity);
    this.letters = new Uint8Array(capacity);
    this.free = new Uint8Array(capacity);
    this.runIndex = new Int32Array(capacity);
  }

  add({ file, hunk }: FileHunk, block: Block, first: number, length: number): void {
    if (length < LEAST_LINES) return;
    this.runIndex.fill(this.runs.length, this.size, this.size + length);
    this.runs.push({ file, hunk, block, start: this.size, length });
    for (let index = first; index < first + length; index++, this.size++) {
      const line = hunk.lines[index]!;
      let hash = BLANK;
      let letters = 0;
      // All white space is left out; what it means is decided once the lines are paired.
      for (let at = 1; at < line.length; at++) {
        const char = line.charCodeAt(at);
        if (char <= 32) continue;
        hash = (Math.imul(hash, 0x01000193) + char) | 0;
        letters += IS_LETTER[char]!;
      }
      this.hashes[this.size] = hash;
      this.letters[this.size] = Math.min(letters, 255);
      this.free[this.size] = Number(hunk.marks[index] === MARK.toRead);
    }
    this.size++;
  }

  runAt(at: number): Run {
    return this.runs[this.runIndex[at]!]!;
  }

  /** A key for two lines in a row, if they are free and hold any letters. */
  seedAt(at: number): number | undefined {
    if (!this.free[at] || !this.free[at + 1] || this.letters[at] === 0) return undefined;
    return (Math.imul(this.hashes[at]!, 0x2c1b3c6d) + this.hashes[at + 1]!) >> 2;
  }
}

export async function findMoves(hunks: FileHunk[]): Promise<Move[]> {
  const capacity = (side: "deletions" | "additions"): number =>
    hunks.reduce((sum, { hunk }) => sum + hunk[side] + hunk.blocks.length, 2);
  const [removed, added] = [new Side(capacity("deletions")), new Side(capacity("additions"))];
  for (const place of hunks) {
    for (const block of place.hunk.blocks) removed.add(place, block, block.index, block.removed);
  }
  for (const place of removed.runs.length > 0 ? hunks : []) {
    for (const block of place.hunk.blocks) added.add(place, block, block.index + block.removed, block.added);
  }

  const firstWithSeed = new Map<number, number>();
  const nextWithSeed = new Int32Array(removed.size);
  for (let at = removed.size - 1; at > 0; at--) {
    const seed = removed.seedAt(at);
    if (seed === undefined) continue;
    nextWithSeed[at] = firstWithSeed.get(seed) ?? 0;
    firstWithSeed.set(seed, at);
  }

  const moves: Move[] = [];
  const hasNoSource = new Uint8Array(added.size);
  // Lines that were removed only once go first, so that boilerplate follows its own block.
  for (const uniqueOnly of [true, false]) {
    for (let at = 1; at < added.size; at++) {
      const seed = hasNoSource[at] ? undefined : added.seedAt(at);
      let candidate = seed === undefined ? 0 : (firstWithSeed.get(seed) ?? 0);
      hasNoSource[at] = Number(candidate === 0);
      if (candidate === 0 || (uniqueOnly && nextWithSeed[candidate] !== 0)) continue;
      while (candidate !== 0 && !removed.free[candidate]) candidate = nextWithSeed[candidate]!;
      firstWithSeed.set(seed!, candidate);

      let best: [number, number][] = [];
      for (
        let tried = 0;
        candidate !== 0 && tried < MOST_CANDIDATES;
        tried++, candidate = nextWithSeed[candidate]!
      ) {
        const pairs = grow(removed, added, candidate, at);
        if (pairs.length > best.length) best = pairs;
      }
      if (best.length > 0) moves.push(take(removed, added, best));
    }
  }
  return moves;
}

/** The pairs of lines around a seed, or none if they are too few to mean anything. */
function grow(removed: Side, added: Side, sourceSeed: number, targetSeed: number): [number, number][] {
  const matches = (source: number, target: number): boolean =>
    removed.free[source] === 1 && added.free[target] === 1 && removed.hashes[source] === added.hashes[target];
  const [from, to] = [removed.runAt(sourceSeed), added.runAt(targetSeed)];
  if (from.block === to.block || !matches(sourceSeed, targetSeed)) return [];

  const walk = (step: 1 | -1): [number, number][] => {
    const pairs: [number, number][] = [];
    const isOpen = (side: Side, at: number, length: number): boolean =>
      length === 0 || (side.free[at] === 1 && isOpen(side, at + step, length - 1));
    for (let source = sourceSeed + step, target = targetSeed + step; ; source += step, target += step) {
      const gap = matches(source, target)
        ? ([0, 0] as const)
        : GAPS.find(([skipped, inserted]) => {
            const [next, nextTarget] = [source + step * skipped, target + step * inserted];
            if (
              !matches(next, nextTarget) ||
              !isOpen(removed, source, skipped) ||
              !isOpen(added, target, inserted)
            )
              return false;
            // A brace or a blank line resumes a move only with company, or as the end of one of the blocks.
            const endsBlock = !removed.free[next + step] || !added.free[nextTarget + step];
            return (
              removed.letters[next]! >= 4 ||
              matches(next + step, nextTarget + step) ||
              (endsBlock && skipped + inserted <= 2)
            );
          });
      if (!gap) return pairs;
      source += step * gap[0];
      target += step * gap[1];
      pairs.push([source, target]);
    }
  };
  const pairs = [...walk(-1).reverse(), [sourceSeed, targetSeed] as [number, number], ...walk(1)];
  const lines = pairs.filter(([source]) => removed.hashes[source] !== BLANK).length;
  const letters = pairs.reduce((sum, [source]) => sum + removed.letters[source]!, 0);
  const span = Math.max(pairs.at(-1)![0] - pairs[0]![0], pairs.at(-1)![1] - pairs[0]![1]) + 1;
  return lines >= LEAST_LINES && letters >= LEAST_LETTERS && pairs.length * 2 > span ? pairs : [];
}

function take(removed: Side, added: Side, pairs: [number, number][]): Move {
  const [first, last] = [pairs[0]!, pairs.at(-1)!];
  const [source, target] = [removed.runAt(first[0]), added.runAt(first[1])];
  removed.free.fill(0, first[0], last[0] + 1);
  added.free.fill(0, first[1], last[1] + 1);
  return { source, target, pairs: pairs.map(([one, other]) => [one - source.start, other - target.start]) };
}
