// Finds removed lines that come back as added lines, by their text alone.
import { type Block, blocksOf, type FilePatch, originalPath, type PatchHunk } from "../../git/patch.js";

export interface PlacedHunk {
  file: FilePatch;
  hunk: PatchHunk & { blocks?: Block[] };
}

export interface LineRules<Placed> {
  /** The least size of a move. Letters include digits. */
  leastLines: number;
  leastLetters: number;
  /** Whether the line at this index of a hunk may be matched. */
  isFree?: (placed: Placed, index: number, side: "old" | "new", line: number) => boolean;
  /** Drops what should not tell two lines apart. White space never does. */
  normalise?: (text: string) => string;
  /** Lines may also move within the block that replaces them. */
  withinBlock?: boolean;
}

/** The removed or the added lines of one block: their first line number, and where they start in their `Side`. */
type Run<Placed = PlacedHunk> = Placed & { block: Block; line: number; start: number };
type LinePair = [source: number, target: number];

export interface MovedLines<Placed = PlacedHunk> {
  source: Run<Placed>;
  target: Run<Placed>;
  /** Old and new line numbers, ascending. Lines between two pairs were edited on the way. They match by hash. */
  pairs: LinePair[];
  letters: number;
}

/** Lines that may differ in a row, on each side, within one move. */
const WIDEST_GAP = 3;
/** Sources tried for each added line. The bound is what keeps lines that are all alike linear. */
const MOST_CANDIDATES = 8;
/** A line with fewer letters is a brace or `end`, which any two blocks have. */
const LEAST_DISTINCT_LETTERS = 4;
/** As for git's blame: fewer letters than these can be equal by chance. */
const LEAST_TRACED = { inFile: 20, acrossFiles: 40 };

/** How many lines to skip on each side, the smallest gaps first. */
const GAPS = Array.from(
  { length: (WIDEST_GAP + 1) ** 2 },
  (_, index) => [Math.floor(index / (WIDEST_GAP + 1)), index % (WIDEST_GAP + 1)] as const,
).sort(
  ([one, two], [three, four]) =>
    Math.max(one, two) - Math.max(three, four) || Math.abs(one - two) - Math.abs(three - four),
);

const IS_LETTER = Uint8Array.from({ length: 256 }, (_, char) =>
  Number(char > 127 || /\w/.test(String.fromCharCode(char))),
);

const BLANK = 0;

/** All removed or all added lines, in flat arrays: there may be a million. A taken slot separates runs. */
class Side<Placed extends PlacedHunk = PlacedHunk> {
  readonly runs: Run<Placed>[] = [];
  readonly hashes: Int32Array;
  readonly letters: Uint8Array;
  readonly free: Uint8Array;
  private readonly runIndex: Int32Array;
  private readonly seedsWithOneLine: boolean;
  size = 1;

  constructor(side: "removed" | "added", hunks: Placed[], rules: LineRules<Placed>) {
    let capacity = 1;
    for (const placed of hunks) {
      for (const block of placed.hunk.blocks ?? blocksOf(placed.hunk)) {
        if (block[side] < rules.leastLines) continue;
        const line = side === "removed" ? block.oldLine : block.newLine;
        this.runs.push({ ...placed, block, line, start: capacity });
        capacity += block[side] + 1;
      }
    }
    this.hashes = new Int32Array(capacity);
    this.letters = new Uint8Array(capacity);
    this.free = new Uint8Array(capacity);
    this.runIndex = new Int32Array(capacity);
    this.seedsWithOneLine = rules.leastLines === 1;
    this.runs.forEach((run, runIndex) => {
      const first = run.block.index + (side === "added" ? run.block.removed : 0);
      for (let index = first; index < first + run.block[side]; index++, this.size++) {
        const text = run.hunk.lines[index]!.slice(1);
        this.hashLine(rules.normalise?.(text) ?? text);
        this.free[this.size] = Number(
          rules.isFree?.(run, index, side === "added" ? "new" : "old", run.line + index - first) ?? true,
        );
        this.runIndex[this.size] = runIndex;
      }
      this.size++;
    });
  }

  private hashLine(text: string): void {
    let [hash, letters] = [BLANK, 0];
    for (let at = 0; at < text.length; at++) {
      const char = text.charCodeAt(at);
      if (char <= 32) continue;
      hash = (Math.imul(hash, 0x01000193) + char) | 0;
      letters += IS_LETTER[char]!;
    }
    this.hashes[this.size] = hash;
    this.letters[this.size] = Math.min(letters, 255);
  }

  runAt(at: number): Run<Placed> {
    return this.runs[this.runIndex[at]!]!;
  }

  /** A key for the one or two lines from which a move is grown, if they are free and hold any letters. */
  seedAt(at: number): number | undefined {
    const last = this.seedsWithOneLine ? at : at + 1;
    if (!this.free[at] || !this.free[last] || this.letters[at] === 0) return undefined;
    return (Math.imul(this.hashes[at]!, 0x2c1b3c6d) + this.hashes[last]!) >> 2;
  }
}

/** For the lines that a commit adds to one file, the removed lines that they were. A copy is new code. */
export function traceMovedLines(
  files: FilePatch[],
  path: string,
  normalise?: (text: string) => string,
): Map<number, { path: string; line: number }> {
  const hunks = files.flatMap((file) => file.hunks.map((hunk) => ({ file, hunk })));
  const moves = matchLines(hunks, {
    leastLines: 1,
    leastLetters: LEAST_TRACED.inFile,
    isFree: ({ file, hunk }, index) => file.path === path || hunk.lines[index]![0] === "-",
    normalise,
    withinBlock: true,
  });
  const origins = new Map<number, { path: string; line: number }>();
  for (const { source, target, pairs, letters } of moves) {
    if (source.file !== target.file && letters < LEAST_TRACED.acrossFiles) continue;
    for (const [line, newLine] of pairs) origins.set(newLine, { path: originalPath(source.file), line });
  }
  return origins;
}

/** Each line is matched at most once. */
export function matchLines<Placed extends PlacedHunk>(
  hunks: Placed[],
  rules: LineRules<Placed>,
): MovedLines<Placed>[] {
  const removed = new Side("removed", hunks, rules);
  const added = new Side("added", removed.runs.length > 0 ? hunks : [], rules);
  const firstWithSeed = new Map<number, number>();
  const nextWithSeed = new Int32Array(removed.size);
  for (let at = removed.size - 1; at > 0; at--) {
    const seed = removed.seedAt(at);
    if (seed === undefined) continue;
    nextWithSeed[at] = firstWithSeed.get(seed) ?? 0;
    firstWithSeed.set(seed, at);
  }
  const isEnough = (pairs: LinePair[]): boolean =>
    pairs.filter(([source]) => removed.hashes[source] !== BLANK).length >= rules.leastLines &&
    lettersIn(removed, pairs) >= rules.leastLetters;

  const moves: MovedLines<Placed>[] = [];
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

      let best: LinePair[] = [];
      for (let tried = 0; candidate !== 0 && tried < MOST_CANDIDATES; tried++) {
        const [from, to] = [removed.runAt(candidate), added.runAt(at)];
        const isOneBlock = from.hunk === to.hunk && from.block.index === to.block.index;
        const pairs = isOneBlock && !rules.withinBlock ? [] : grow(removed, added, candidate, at);
        if (pairs.length > best.length && isEnough(pairs)) best = pairs;
        candidate = nextWithSeed[candidate]!;
      }
      if (best.length > 0) moves.push(take(removed, added, best));
    }
  }
  return moves;
}

const lettersIn = (removed: Side, pairs: LinePair[]): number =>
  pairs.reduce((sum, [source]) => sum + removed.letters[source]!, 0);

/** The pairs of lines around a seed, or none if most of the lines between them differ. */
function grow(removed: Side, added: Side, sourceSeed: number, targetSeed: number): LinePair[] {
  const matches = (source: number, target: number): boolean =>
    removed.free[source] === 1 && added.free[target] === 1 && removed.hashes[source] === added.hashes[target];
  if (!matches(sourceSeed, targetSeed)) return [];

  const walk = (step: 1 | -1): LinePair[] => {
    const pairs: LinePair[] = [];
    let [source, target] = [sourceSeed + step, targetSeed + step];
    const areFree = (side: Side, at: number, length: number): boolean =>
      length === 0 || (side.free[at] === 1 && areFree(side, at + step, length - 1));
    const resumesAfter = ([skipped, inserted]: (typeof GAPS)[number]): boolean => {
      const [next, nextTarget] = [source + step * skipped, target + step * inserted];
      if (!matches(next, nextTarget)) return false;
      if (!areFree(removed, source, skipped) || !areFree(added, target, inserted)) return false;
      if (skipped + inserted === 0 || removed.letters[next]! >= LEAST_DISTINCT_LETTERS) return true;
      // A brace or a blank line resumes a move only with company, or as the end of one of the blocks.
      const endsBlock = !removed.free[next + step] || !added.free[nextTarget + step];
      return matches(next + step, nextTarget + step) || (endsBlock && skipped + inserted < WIDEST_GAP);
    };
    for (let gap; (gap = GAPS.find(resumesAfter)); source += step, target += step)
      pairs.push([(source += step * gap[0]), (target += step * gap[1])]);
    return pairs;
  };
  const pairs: LinePair[] = [...walk(-1).reverse(), [sourceSeed, targetSeed], ...walk(1)];
  const span = Math.max(pairs.at(-1)![0] - pairs[0]![0], pairs.at(-1)![1] - pairs[0]![1]) + 1;
  return pairs.length * 2 > span ? pairs : [];
}

function take<Placed extends PlacedHunk>(
  removed: Side<Placed>,
  added: Side<Placed>,
  places: LinePair[],
): MovedLines<Placed> {
  const [first, last] = [places[0]!, places.at(-1)!];
  const [source, target] = [removed.runAt(first[0]), added.runAt(first[1])];
  removed.free.fill(0, first[0], last[0] + 1);
  added.free.fill(0, first[1], last[1] + 1);
  const lineIn = ({ line, start }: Run, at: number): number => line + at - start;
  const pairs = places.map(([one, other]): LinePair => [lineIn(source, one), lineIn(target, other)]);
  return { source, target, pairs, letters: lettersIn(removed, places) };
}
