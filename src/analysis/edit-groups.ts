import type { Block } from "../git/patch.js";
import { type FileHunk, MARK } from "./model.js";
import type { Pace } from "./pace.js";
import { tokens, trimSpace, type WordEdit, wordEdits } from "./words.js";

/** A rename is convincing sooner than the same operator or number changed in a few places. */
const LEAST_PLACES = { name: 3, other: 6 };
const LONGEST_EDIT = 80;
const MOST_EDITS_IN_A_LINE = 4;

/** A removed line and the added line that it became, by their offsets in their block. */
export interface EditedLine {
  place: FileHunk;
  block: Block;
  oldOffset: number;
  newOffset: number;
}

/** All the lines that are edited in exactly one way. */
export interface Pattern {
  /** Distinct, in the order of their keys. */
  edits: WordEdit[];
  /** The lines still hold some of the text that an edit replaces elsewhere in them. */
  incomplete: boolean;
  lines: EditedLine[];
}

export interface EditGroup {
  edits: WordEdit[];
  members: EditedLine[];
  /** Lines that make the group's edit and more, or change the same name differently. */
  odd: Pattern[];
}

/** The edits that are made often enough to count as one, the most frequent first. */
export async function findEditGroups(hunks: FileHunk[], pace: Pace): Promise<EditGroup[]> {
  const patterns = await findPatterns(hunks, pace);
  const established = new Set(
    patterns
      .filter(
        ({ edits, lines, incomplete }) =>
          !incomplete && lines.length > 1 && edits.every((edit) => lines.length >= leastPlaces(edit)),
      )
      .sort((one, other) => other.lines.length - one.lines.length),
  );
  const groups = [...established].map(({ edits, lines }): EditGroup => ({ edits, members: lines, odd: [] }));

  const simple = groups.filter(({ edits }) => edits.length === 1).reverse();
  const byKey = new Map(simple.map((group) => [keyOf(group.edits[0]!), group]));
  const renames = simple.filter(({ edits }) => leastPlaces(edits[0]!) === LEAST_PLACES.name);
  const byName = new Map(renames.map((group) => [group.edits[0]!.from, group]));
  for (const pattern of simple.length > 0 ? patterns : []) {
    if (pace.due) await pace.rest();
    if (established.has(pattern)) continue;
    const known = pattern.edits.map((edit) => byKey.get(keyOf(edit)));
    if (!pattern.incomplete && known.every(Boolean)) {
      for (const line of pattern.lines) known[0]!.members.push(line);
    } else {
      const names = pattern.edits.flatMap(({ from }) => tokens(from));
      (known.find(Boolean) ?? byName.get(names.find((name) => byName.has(name)) ?? ""))?.odd.push(pattern);
    }
  }
  return groups;
}

/** Pairs each block's lines from the top while they look like edits of each other, and the rest from the bottom. */
async function findPatterns(hunks: FileHunk[], pace: Pace): Promise<Pattern[]> {
  const patterns = new Map<string, Pattern>();
  const record = (place: FileHunk, block: Block, oldOffset: number, newOffset: number): boolean => {
    const { lines, marks } = place.hunk;
    const [at, newAt] = [block.index + oldOffset, block.index + block.removed + newOffset];
    if (marks[at] !== MARK.toRead || marks[newAt] !== MARK.toRead) return false;
    const found = patternOf(lines[at]!.slice(1), lines[newAt]!.slice(1));
    if (!found) return false;
    if (!patterns.has(found.signature))
      patterns.set(found.signature, { edits: found.edits, incomplete: found.incomplete, lines: [] });
    patterns.get(found.signature)!.lines.push({ place, block, oldOffset, newOffset });
    return true;
  };

  for (const place of hunks) {
    for (const block of place.hunk.blocks) {
      const { removed, added } = block;
      const pairs = Math.min(removed, added);
      let top = 0;
      for (; top < pairs && (record(place, block, top, top) || removed === added); top++)
        if (pace.due) await pace.rest();
      for (let back = 1; back <= pairs - top && record(place, block, removed - back, added - back); back++)
        if (pace.due) await pace.rest();
    }
  }
  return [...patterns.values()];
}

function patternOf(
  oldLine: string,
  newLine: string,
): (Omit<Pattern, "lines"> & { signature: string }) | undefined {
  const found = wordEdits(oldLine, newLine);
  const [first] = found ?? [];
  // A line that is replaced whole has no word-level edit.
  if (!found || !first || (first.before + first.after === "" && tokens(oldLine).length > 1)) return undefined;
  const byKey = new Map(found.map((edit) => [keyOf(edit), edit]));
  if (byKey.size > MOST_EDITS_IN_A_LINE) return undefined;
  const keys = [...byKey.keys()].sort();
  const incomplete = found.some(
    ({ from, to }) => /\w/.test(from) && !to.includes(from) && holds(newLine, from),
  );
  return {
    edits: keys.map((key) => byKey.get(key)!),
    incomplete,
    signature: [incomplete, ...keys].join("\n\n"),
  };
}

function holds(line: string, words: string): boolean {
  const spread = (text: string): string => `\0${tokens(text).join("\0")}\0`;
  return line.includes(words) && spread(line).includes(spread(words));
}

/** An insertion or removal is the same edit only beside the same word: `!` before `a` is not `!` before `b`. */
export function keyOf({ from, to, before, after }: WordEdit): string {
  const selfEvident = (from !== "" && to !== "") || /\w{3}/.test(from + to);
  return selfEvident ? `${from}\0${to}` : `${from}\0${to}\0${before}\0${after}`;
}

function leastPlaces({ from, to, before, after }: WordEdit): number {
  // Whether white space means anything is the white space rule's question.
  const indentation = before === "" && /^[ \t]*/.exec(from)![0] !== /^[ \t]*/.exec(to)![0];
  if (indentation || trimSpace(from) === trimSpace(to) || Math.max(from.length, to.length) > LONGEST_EDIT)
    return Infinity;
  // A line that now ends in a comma has been wrapped, and goes on in one that this edit does not cover.
  if (after === "" && /,\s*$/.test(from) !== /,\s*$/.test(to) && /[;)]/.test(from + to)) return Infinity;
  const isName = (text: string): boolean =>
    /^[a-z_$\x80-\xff][\w$.\x80-\xff]*$/i.test(text) && !/^(true|false|null|nil|none)$/i.test(text);
  return isName(from) && isName(to) ? LEAST_PLACES.name : LEAST_PLACES.other;
}
