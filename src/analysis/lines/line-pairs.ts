import type { Block } from "../../git/patch.js";
import { LIMITS } from "../../limits.js";
import { type FileHunk, MARK } from "../../report/model.js";
import type { Pace } from "../../pace.js";
import { MOST_TOKEN_EDITS, tokens } from "../../report/words.js";

/** A removed line and the added line that it became, by their offsets in their block. */
export interface EditedLine {
  place: FileHunk;
  block: Block;
  oldOffset: number;
  newOffset: number;
}

export function textsOf({ place: { hunk }, block, oldOffset, newOffset }: EditedLine): [string, string] {
  const { index, removed } = block;
  return [hunk.lines[index + oldOffset]!.slice(1), hunk.lines[index + removed + newOffset]!.slice(1)];
}

/** A rename is convincing sooner than the same operator or number changed in a few places. */
export const LEAST_PLACES = { name: 3, other: 6 };

/** A word diff is dear, and most lines of most changes share their edit with no other. */
export interface LinePairs {
  /** Those that differ in the same tokens as enough others to be a repeated edit. */
  frequent: EditedLine[];
  rare: EditedLine[];
}

export async function pairLines(hunks: FileHunk[], pace: Pace): Promise<LinePairs> {
  const pairs: (EditedLine & { print: number })[] = [];
  /** For each set of differing tokens, how many more lines it needs. */
  const lacking = new Map<number, number>();
  const pair = (place: FileHunk, block: Block, oldOffset: number, newOffset: number): boolean => {
    const line = { place, block, oldOffset, newOffset, print: 0 };
    const differing = differingTokens(line);
    if (!differing) return false;
    let sum = 0;
    for (const token of differing) sum = (sum + Math.imul(token, token ^ (token >>> 15))) | 0;
    line.print = sum >> 2;
    const least =
      lacking.get(line.print) ?? (differing.some(isWord) ? LEAST_PLACES.name : LEAST_PLACES.other);
    lacking.set(line.print, least - 1);
    pairs.push(line);
    return true;
  };

  // From the top of each block while its lines look like edits of each other, and the rest from the bottom.
  for (const place of hunks) {
    for (const block of place.hunk.blocks) {
      const { removed, added } = block;
      const most = Math.min(removed, added);
      let top = 0;
      for (; top < most && (pair(place, block, top, top) || removed === added); top++)
        if (top % 64 === 0 && pace.due) await pace.rest();
      for (let back = 1; back <= most - top && pair(place, block, removed - back, added - back); back++)
        if (back % 64 === 0 && pace.due) await pace.rest();
    }
  }

  const sorted: LinePairs = { frequent: [], rare: [] };
  for (const line of pairs) (lacking.get(line.print)! > 0 ? sorted.rare : sorted.frequent).push(line);
  return sorted;
}

/** Those of `lines` that may make the edit of one of the examples and more, or change the same name. */
export async function resembling(
  examples: EditedLine[],
  lines: EditedLine[],
  pace: Pace,
): Promise<EditedLine[]> {
  const telltales = new Set(
    examples.map((example) => {
      const differing = differingTokens(example)!;
      const words = differing.filter(isWord);
      return words.find((token) => token & IS_REMOVED) ?? words[0] ?? differing[0];
    }),
  );
  const found: EditedLine[] = [];
  for (let index = 0; index < lines.length && telltales.size > 0; index++) {
    if (index % 256 === 0 && pace.due) await pace.rest();
    if (differingTokens(lines[index]!)!.some((token) => telltales.has(token))) found.push(lines[index]!);
  }
  return found;
}

/** The two lowest bits of a token's hash. A number is no word. */
const [IS_WORD, IS_REMOVED] = [1, 2];
const isWord = (token: number): boolean => (token & IS_WORD) !== 0;

/** The hashes of the tokens that one line has more often than the other, unless they are simply different lines. */
function differingTokens({
  place: { file, hunk },
  block,
  oldOffset,
  newOffset,
}: EditedLine): number[] | undefined {
  const [at, newAt] = [block.index + oldOffset, block.index + block.removed + newOffset];
  const [oldLine, newLine] = [hunk.lines[at]!, hunk.lines[newAt]!];
  if (hunk.marks[at] !== MARK.toRead || hunk.marks[newAt] !== MARK.toRead) return undefined;
  if (Math.max(oldLine.length, newLine.length) > LIMITS.lineLength + 1) return undefined;
  // A translation catalogue's line references all change at once, and alike only by chance.
  if (oldLine.startsWith("-#: ") && /\.pot?$/.test(file.path)) return undefined;
  const [oldCount, newCount] = [hashTokens(oldLine, OLD), hashTokens(newLine, NEW)];

  const differing: number[] = [];
  let missing = 0;
  // Matched tokens are moved to the front of `NEW`, so that lines that are nearly equal take one pass.
  let matched = 0;
  let sharesWord = false;
  for (let next = 0; next < oldCount; next++) {
    const token = OLD[next]!;
    let found = matched;
    while (found < newCount && NEW[found] !== token) found++;
    sharesWord ||= found < newCount && isWord(token);
    if (found < newCount) NEW[found] = NEW[matched++]!;
    else if (++missing > MOST_TOKEN_EDITS) return undefined;
    else if (!differing.includes(token | IS_REMOVED)) differing.push(token | IS_REMOVED);
  }
  if (missing + newCount - matched > MOST_TOKEN_EDITS || (matched === 0 && oldCount > 1)) return undefined;
  // Where lines may have been added or removed, shared punctuation alone does not make two lines a pair.
  if (block.removed !== block.added && !sharesWord && Math.max(missing, newCount - matched) > 1)
    return undefined;
  for (; matched < newCount; matched++) if (!differing.includes(NEW[matched]!)) differing.push(NEW[matched]!);
  return differing;
}

/** Scratch space, which no call keeps: there may be a million pairs. */
const [OLD, NEW] = [new Int32Array(LIMITS.lineLength), new Int32Array(LIMITS.lineLength)];

/** For each byte, the kind of token that runs on through it, or 0 if it stands alone. Words are kind 1. */
const KINDS = Uint8Array.from(
  { length: 256 },
  (_, byte) =>
    ["a", " ", "="].findIndex((sample) => tokens(sample + String.fromCharCode(byte)).length === 1) + 1,
);

/** Splits a line with its sign as `tokens` would, without making a string. Gives the number of tokens. */
function hashTokens(line: string, hashes: Int32Array): number {
  let count = 0;
  for (let at = 1; at < line.length;) {
    let hash = line.charCodeAt(at++);
    const kind = KINDS[hash];
    const word = kind === 1 && (hash < 0x30 || hash > 0x39) ? IS_WORD : 0;
    for (; kind !== 0 && at < line.length && KINDS[line.charCodeAt(at)] === kind; at++)
      hash = (Math.imul(hash, 0x01000193) + line.charCodeAt(at)) | 0;
    hashes[count++] = ((Math.imul(hash, 0x2c1b3c6d) >> 4) << 2) | word;
  }
  return count;
}
