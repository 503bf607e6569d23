import type { Block } from "../../git/patch.js";
import { LIMITS } from "../../limits.js";
import type { Comparison } from "../comparison.js";
import { type FileHunk, MARK } from "../model.js";
import type { Pace } from "../pace.js";
import { number } from "../phrase.js";
import { changesIndentation, tokens, trimSpace, type WordEdit, wordEdits } from "./words.js";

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

interface Edit extends WordEdit {
  /** What an insertion or removal is attached to: its call if it is an argument, or else the next word. */
  anchor: string;
  wraps: boolean;
  /** Equal for two edits that are the same. */
  key: string;
}

/** All the lines that are edited in exactly one way. */
export interface Pattern {
  /** Distinct, in the order of their keys. */
  edits: Edit[];
  /** An edit could be made in more places of the line than it is. */
  incomplete: boolean;
  lines: EditedLine[];
}

export interface EditGroup {
  edits: Edit[];
  members: EditedLine[];
  /** Lines that make the group's edit and more, or change the same name differently. */
  odd: Pattern[];
}

/** The edits that are made often enough to count as one, the most frequent first. */
export async function findEditGroups(hunks: FileHunk[], { pace, partial }: Comparison): Promise<EditGroup[]> {
  const patterns = await findPatterns(hunks, pace);
  if (patterns.length >= LIMITS.distinctEdits) {
    partial.add(`Only the first ${number(LIMITS.distinctEdits)} different edits were checked for repeats.`);
  }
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
  const byKey = new Map(simple.map((group) => [group.edits[0]!.key, group]));
  const byWords = new Map(simple.map((group) => [`${group.edits[0]!.from}\0${group.edits[0]!.to}`, group]));
  const renames = simple.filter(({ edits }) => leastPlaces(edits[0]!) === LEAST_PLACES.name);
  const byName = new Map(renames.map((group) => [group.edits[0]!.from, group]));
  for (const pattern of simple.length > 0 ? patterns : []) {
    if (pace.due) await pace.rest();
    if (established.has(pattern)) continue;
    const known = pattern.edits.map((edit) => byKey.get(edit.key));
    if (!pattern.incomplete && known.every(Boolean)) {
      for (const line of pattern.lines) known[0]!.members.push(line);
    } else {
      const names = pattern.edits.flatMap(({ from }) => tokens(from));
      const sameWords = pattern.edits.map(({ from, to }) => byWords.get(`${from}\0${to}`));
      (
        known.find(Boolean) ??
        sameWords.find(Boolean) ??
        byName.get(names.find((name) => byName.has(name)) ?? "")
      )?.odd.push(pattern);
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
    if (!found || (patterns.size >= LIMITS.distinctEdits && !patterns.has(found.signature))) return false;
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
  const found = wordEdits(oldLine, newLine)?.map((edit) => toEdit(edit, oldLine));
  // A line that is replaced whole has no word-level edit.
  if (!found?.[0] || (found[0].from === oldLine && tokens(oldLine).length > 1)) return undefined;
  const byKey = new Map(found.map((edit) => [edit.key, edit]));
  if (byKey.size > MOST_EDITS_IN_A_LINE) return undefined;
  const keys = [...byKey.keys()].sort();
  const edits = keys.map((key) => byKey.get(key)!);
  const incomplete = edits.some(({ from, to, anchor, key }) =>
    from === ""
      ? /^\w/.test(anchor) && occurrences(oldLine, anchor) > found.filter((other) => other.key === key).length
      : trimSpace(from) !== "" && occurrences(to, from) === 0 && occurrences(newLine, from) > 0,
  );
  return { edits, incomplete, signature: [incomplete, ...keys].join("\n\n") };
}

function occurrences(line: string, words: string): number {
  const spread = (text: string): string => `\0${tokens(text).join("\0\0")}\0`;
  return line.includes(words) ? spread(line).split(spread(words)).length - 1 : 0;
}

function toEdit(edit: WordEdit, oldLine: string): Edit {
  const { from, to, at } = edit;
  const rest = oldLine.slice(at + from.length);
  // A line that now ends in a comma has been wrapped, and goes on in one that this edit does not cover.
  const wraps = rest === "" && /,\s*$/.test(from) !== /,\s*$/.test(to) && /[;)]/.test(from + to);
  const [anchor = "", position = ""] =
    from !== "" && to !== ""
      ? []
      : /^,|,\s*$/.test(from + to)
        ? enclosingCall(oldLine.slice(0, at))
        : tokens(trimSpace(rest)).slice(0, 1);
  return { from, to, at, anchor, wraps, key: `${from}\0${to}\0${anchor}\0${position}` };
}

/** The name of the call that is open at the end of `start`, and the number of the argument there. */
function enclosingCall(start: string): [name: string, argument: number] {
  let [depth, argument] = [0, 0];
  for (let at = start.length - 1; at >= 0; at--) {
    if (")]}".includes(start[at]!)) depth++;
    else if ("([{".includes(start[at]!) && depth-- === 0)
      return [tokens(trimSpace(start.slice(0, at))).at(-1) ?? "", argument];
    else if (start[at] === "," && depth === 0) argument++;
  }
  return ["", argument];
}

function leastPlaces(edit: Edit): number {
  const { from, to, wraps } = edit;
  // Whether white space means anything is the white space rule's question.
  const aboutSpace = changesIndentation(edit) || trimSpace(from) === trimSpace(to);
  if (aboutSpace || wraps || Math.max(from.length, to.length) > LONGEST_EDIT) return Infinity;
  const isName = (text: string): boolean =>
    /^[a-z_$\x80-\xff][\w$.\x80-\xff]*$/i.test(text) && !/^(true|false|null|nil|none)$/i.test(text);
  return isName(from) && isName(to) ? LEAST_PLACES.name : LEAST_PLACES.other;
}
