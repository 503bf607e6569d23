import { LIMITS } from "../../limits.js";
import type { Pace } from "../../pace.js";
import { type EditedLine, textsOf } from "./line-pairs.js";
import { literalAt } from "./literals.js";
import { isProse } from "./outline.js";
import { tokens, trimSpace, type WordEdit, wordEdits } from "../../report/words.js";

export interface Edit extends WordEdit {
  /** What an insertion, a removal or a new value is attached to: its call if it is an argument, or else a word beside it. */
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

const MOST_EDITS_IN_A_LINE = 4;
const NAME = /^[a-z_$\x80-\xff][\w$.\x80-\xff]*$/i;
const VALUE = /^(true|false|null|nil|none|-?\d[\w.]*)$/i;

export function isRename({ from, to }: WordEdit): boolean {
  return [from, to].every((text) => NAME.test(text) && !VALUE.test(text));
}

/** Files each line under its pattern. */
export async function addPatterns(
  patterns: Map<string, Pattern>,
  lines: EditedLine[],
  pace: Pace,
): Promise<void> {
  for (const line of lines) {
    if (pace.due) await pace.rest();
    const { path } = line.place.file;
    const found = patternOf(...textsOf(line), !isProse(path));
    if (!found) continue;
    const { signature, edits, incomplete } = found;
    if (!patterns.has(signature) && patterns.size < LIMITS.distinctEdits)
      patterns.set(signature, { edits, incomplete, lines: [] });
    patterns.get(signature)?.lines.push(line);
  }
}

function patternOf(
  oldLine: string,
  newLine: string,
  isCode: boolean,
): (Omit<Pattern, "lines"> & { signature: string }) | undefined {
  const found = wordEdits(oldLine, newLine)?.map((edit) => toEdit(edit, oldLine, isCode));
  if (!found?.length) return undefined;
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

function toEdit(edit: WordEdit, oldLine: string, isCode: boolean): Edit {
  const { from, to, at } = edit;
  const rest = oldLine.slice(at + from.length);
  // A line that now ends in a comma has been wrapped, and goes on in one that this edit does not cover.
  const wraps = rest === "" && /,\s*$/.test(from) !== /,\s*$/.test(to) && /[;)]/.test(from + to);
  const [anchor = "", position = ""] = anchorOf(edit, oldLine);
  // A search and replace also hits keys, routes and queries that only happen to hold the name.
  const inString = isCode && isRename(edit) && literalAt(oldLine, at) === "string";
  return {
    from,
    to,
    at,
    anchor,
    wraps,
    inString,
    key: `${from}\0${to}\0${anchor}\0${position}\0${inString}`,
  };
}

function anchorOf({ from, to, at }: WordEdit, oldLine: string): [word?: string, argument?: number] {
  const start = oldLine.slice(0, at);
  if (from === "" || to === "")
    return /^,|,\s*$/.test(from + to)
      ? enclosingCall(start)
      : [tokens(trimSpace(oldLine.slice(at + from.length)))[0]];
  // `debug = false` says nothing of `verify = false`.
  if (!VALUE.test(from) && !VALUE.test(to)) return [];
  return /[(,]\s*$/.test(start)
    ? enclosingCall(start)
    : [tokens(start).findLast((token) => NAME.test(token))];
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
