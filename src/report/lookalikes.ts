import { isUtf8 } from "node:buffer";
import { alignFromEnds, editsOf } from "../align.js";
import { type Block, decode, NO_NEWLINE } from "../git/patch.js";
import { LIMITS } from "../limits.js";
import type { Span } from "./words.js";

/** A changed line as it must be written for its change to be seen, and the parts to look at. */
export interface Spelling {
  text: string;
  spans: Span[];
}

const INVISIBLE = /\p{Default_Ignorable_Code_Point}/gu;
/** These shape emoji and some scripts, where they are part of the letter before them. */
const SHAPING = /^[\p{Join_Control}\p{Variation_Selector}\u{e0020}-\u{e007f}]$/u;
const MOST_DIFFERENCES = 200;

/** A byte that is not UTF-8 is held as a lone surrogate, which no text has. */
const STRAY = 0xdc00;
const isStray = (char: string): boolean => char.length === 1 && char >= "\udc80" && char <= "\udcff";

function charactersOf(bytes: string): string[] {
  const buffer = Buffer.from(bytes, "latin1");
  if (isUtf8(buffer)) return [...buffer.toString()];
  const characters: string[] = [];
  for (let at = 0; at < buffer.length;) {
    const length = [1, 2, 3, 4].find((size) => isUtf8(buffer.subarray(at, at + size)));
    characters.push(
      length ? buffer.toString("utf8", at, at + length) : String.fromCharCode(STRAY + buffer[at]!),
    );
    at += length ?? 1;
  }
  return characters;
}

function escaped(char: string): string {
  const point = char.codePointAt(0)!;
  if (char === "\r") return "\\r";
  if (isStray(char)) return `\\x${(point - STRAY).toString(16)}`;
  if (point < 0x80) return char;
  return point > 0xffff ? `\\u{${point.toString(16)}}` : `\\u${point.toString(16).padStart(4, "0")}`;
}

/** Equal for two lines that look equal. */
const looksOf = (bytes: string): string =>
  decode(bytes)
    .replace(INVISIBLE, "")
    .normalize("NFC")
    .replace(/\p{Zs}/gu, " ")
    .trimEnd();

function spell(bytes: string, differing: Set<number> | undefined, showsEnd: boolean): Spelling | undefined {
  const characters = charactersOf(bytes);
  const spelling: Spelling = { text: "", spans: [] };
  characters.forEach((char, at) => {
    const isHidden =
      char.search(INVISIBLE) === 0 && !(SHAPING.test(char) && (characters[at - 1] ?? "") > "\x7f");
    const isEnd = char === "\r" && at === characters.length - 1;
    const isTold = isEnd ? showsEnd : isHidden || isStray(char) || differing?.has(at);
    const start = spelling.text.length;
    spelling.text += isTold ? escaped(char) : char;
    if (isTold) spelling.spans.push([start, spelling.text.length]);
  });
  return spelling.spans.length > 0 ? spelling : undefined;
}

/** By its index in a hunk's lines, each changed line that would otherwise hide what it holds or how it differs. */
export function spellingsOf(signed: string[], blocks: Block[]): Map<number, Spelling> {
  const lines = signed.map((line) => line.slice(1, line.endsWith(NO_NEWLINE) ? -1 : undefined));
  const ended = lines.filter((_, at) => !signed[at]!.endsWith(NO_NEWLINE));
  const showsEnds = new Set(ended.map((line) => line.endsWith("\r"))).size > 1;
  const spellings = new Map<number, Spelling>();
  for (const { index, removed, added } of blocks) {
    const indexes = Array.from({ length: removed + added }, (_, at) => index + at);
    const differing = differencesOf(lines, indexes.slice(0, removed), indexes.slice(removed));
    for (const at of indexes) {
      const line = lines[at]!;
      const mayHide = differing.has(at) || /[\x80-\xff]/.test(line) || (showsEnds && line.endsWith("\r"));
      const spelling = mayHide && spell(line, differing.get(at), showsEnds);
      if (spelling) spellings.set(at, spelling);
    }
  }
  return spellings;
}

/** For each line that looks like one on the other side, the characters that the other lacks. */
function differencesOf(lines: string[], old: number[], current: number[]): Map<number, Set<number>> {
  const differing = new Map<number, Set<number>>();
  if (old.length === 0 || current.length === 0) return differing;
  const [oldLooks, newLooks] = [old, current].map((side) => side.map((at) => looksOf(lines[at]!)));
  for (const [oldAt, newAt] of alignFromEnds(oldLooks!, newLooks!, MOST_DIFFERENCES).pairs) {
    const pair = [old[oldAt]!, current[newAt]!];
    if (lines[pair[0]!] === lines[pair[1]!] || pair.some((at) => lines[at]!.length > LIMITS.lineLength))
      continue;
    const [before, after] = pair.map((at) => charactersOf(lines[at]!)) as [string[], string[]];
    const { pairs } = alignFromEnds(before, after, MOST_DIFFERENCES);
    const edits = editsOf(pairs, [...before.keys()], [...after.keys()]);
    pair.forEach((at, side) => differing.set(at, new Set(edits.flatMap((edit) => edit[side]!))));
  }
  return differing;
}
