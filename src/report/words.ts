import { diffArrays } from "diff/lib/diff/array.js";
import { decode, NO_NEWLINE } from "../git/patch.js";
import { LIMITS } from "../limits.js";
import { clip, code, joined, type Part, type Phrase, say } from "../phrase.js";

/** One place where two lines differ. */
export interface WordEdit {
  from: string;
  to: string;
  /** Where `from` starts in the old line. */
  at: number;
  /** It renames something inside a string literal. */
  inString?: boolean;
}

// Bytes above ASCII count as letters, which keeps every multi-byte character whole.
const TOKEN = /[\w$\x80-\xff]+|[ \t]+|[<>=!&|+*/%^~?:-]+|[^]/g;
/** Past this many inserted and removed tokens, two lines are simply different. */
export const MOST_TOKEN_EDITS = 12;

export function tokens(line: string): string[] {
  return line.match(TOKEN) ?? [];
}

/** Where two lines differ, word by word, or nothing if they differ in too much. */
export function wordEdits(oldLine: string, newLine: string): WordEdit[] | undefined {
  if (Math.max(oldLine.length, newLine.length) > LIMITS.lineLength) return undefined;
  // Tokens never span the start of a word after a space, so what the lines share up to there is not split.
  let shared = 0;
  while (shared < oldLine.length && oldLine.charCodeAt(shared) === newLine.charCodeAt(shared)) shared++;
  while (shared > 0 && !(oldLine[shared - 1] === " " && oldLine[shared]! > " " && newLine[shared]! > " "))
    shared--;
  const [old, current] = [tokens(oldLine.slice(shared)), tokens(newLine.slice(shared))];
  let start = 0;
  while (start < old.length && old[start] === current[start]) start++;
  let end = 0;
  while (start + end < Math.min(old.length, current.length) && old.at(-1 - end) === current.at(-1 - end))
    end++;
  const changes = diffTokens(old.slice(start, old.length - end), current.slice(start, current.length - end));
  if (!changes) return undefined;

  const edits: WordEdit[] = [];
  let open: WordEdit | undefined;
  let at = shared + old.slice(0, start).join("").length;
  for (const { value, added, removed } of changes) {
    const text = value.join("");
    if (!added && !removed) open = undefined;
    else if (open) open[added ? "to" : "from"] += text;
    else edits.push((open = { from: removed ? text : "", to: added ? text : "", at }));
    if (!added) at += text.length;
  }
  return edits;
}

interface Change {
  value: string[];
  added?: boolean;
  removed?: boolean;
}

/** Most pairs of lines can be settled without a search. */
function diffTokens(old: string[], current: string[]): Change[] | undefined {
  const unmatched = [...current];
  let missing = 0;
  for (let next = 0; next < old.length && missing <= MOST_TOKEN_EDITS; next++) {
    const at = unmatched.indexOf(old[next]!);
    if (at >= 0) unmatched.splice(at, 1);
    else missing++;
  }
  if (missing + unmatched.length > MOST_TOKEN_EDITS) return undefined;
  const common = old.length - missing;

  const replacing = (from: string[], to: string[]): Change[] => [
    { value: from, removed: true },
    { value: to, added: true },
  ];
  if (common === 0) return old.length + current.length === 0 ? [] : replacing(old, current);
  if (old.length === current.length && old.filter((token, at) => token === current[at]).length === common) {
    return old.flatMap((token, at) =>
      token === current[at] ? { value: [token] } : replacing([token], [current[at]!]),
    );
  }
  return diffArrays(old, current, { maxEditLength: MOST_TOKEN_EDITS });
}

/** The share of the shorter line that the two have in common at their ends. A cheap test before a word diff. */
export function likeness(one: string, other: string): number {
  const shortest = Math.min(one.length, other.length);
  let start = 0;
  while (start < shortest && one.charCodeAt(start) === other.charCodeAt(start)) start++;
  let end = 0;
  while (
    start + end < shortest &&
    one.charCodeAt(one.length - 1 - end) === other.charCodeAt(other.length - 1 - end)
  )
    end++;
  return shortest === 0 ? 0 : (start + end) / shortest;
}

const MOST_SHOWN_EDITS = 3;
const MOST_SHOWN_LENGTH = 48;

export function changesIndentation({ from, to, at }: WordEdit): boolean {
  return at === 0 && /^[ \t]*/.exec(from)![0] !== /^[ \t]*/.exec(to)![0];
}

export function describeEdits(edits: WordEdit[]): Phrase {
  const shown = (bytes: string): Part => code(clip(decode(trimSpace(bytes) || bytes), 60));
  const describe = (edit: WordEdit): Phrase => {
    const { from, to } = edit;
    if (changesIndentation(edit) && trimSpace(from + to) === "") return say`reindents`;
    const hasWords = trimSpace(from + to) !== "";
    if (from === "" || (hasWords && trimSpace(from) === "")) return say`adds ${shown(to)}`;
    if (to === "" || (hasWords && trimSpace(to) === "")) return say`removes ${shown(from)}`;
    return say`${shown(from)} → ${shown(to)}${edit.inString ? " in a string" : ""}${changesIndentation(edit) ? ", reindents" : ""}`;
  };
  return joined(edits.map(describe), ", ");
}

/** The edits between pairs of lines, if they are few and small enough to take in at a glance. */
export function describeSmallEdits(pairs: [oldLine: string, newLine: string][]): Phrase | undefined {
  const distinct = new Map<string, WordEdit>();
  for (const [oldLine, newLine] of pairs) {
    const [old, current] = [trimSpace(oldLine), trimSpace(newLine)];
    const edits = wordEdits(old, current);
    if (!edits) return undefined;
    const replaced = edits.reduce((sum, { from }) => sum + from.length, 0);
    if (replaced * 2 > old.length && tokens(old).length > 4) return undefined;
    if (replaced === old.length && old !== current) return undefined;
    for (const edit of edits) distinct.set(`${edit.from}\0${edit.to}`, edit);
    if (distinct.size > MOST_SHOWN_EDITS) return undefined;
  }
  const texts = [...distinct.values()].flatMap(({ from, to }) => [from, to]);
  // Text in another encoding would be shown as something that it is not.
  if (
    texts.length === 0 ||
    texts.some((text) => text.length > MOST_SHOWN_LENGTH || decode(text).includes("\ufffd"))
  )
    return undefined;
  return describeEdits([...distinct.values()]);
}

const isSpace = (char: number): boolean =>
  char === 32 || char === 9 || char === 13 || char === NO_NEWLINE.charCodeAt(0);

/** `String.trim` would also take byte 0xA0, which in UTF-8 is part of a letter. */
export function trimSpace(line: string, keepIndent = false): string {
  let end = line.length;
  while (end > 0 && isSpace(line.charCodeAt(end - 1))) end--;
  let start = 0;
  while (!keepIndent && start < end && (line[start] === " " || line[start] === "\t")) start++;
  return line.slice(start, end);
}
