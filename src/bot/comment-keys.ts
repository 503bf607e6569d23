import { createHash } from "node:crypto";
import { allHunks, type ChangedFile, type FileHunk, type Hunk } from "../report/model.js";
import { groupBy } from "../group-by.js";

// A comment's key is `LINES:PLACE`, with `-N` if that is taken, and never changes. LINES is the hunk's id
// without its count. PLACE is three digests: of the function, and of the line before and the line after.

const DIGITS = 3;
const UNKNOWN = "_".repeat(DIGITS);

const digest = (text = ""): string => createHash("sha256").update(text).digest("hex").slice(0, DIGITS);
const linesIn = (idOrKey: string): string => idOrKey.split(/[:-]/)[0]!;

function placeOf({ scopes, lines, blocks }: Hunk): string[] {
  const isTelling = (line: string): boolean => line[0] === " " && /[\w\x80-\xff]/.test(line);
  const { index } = blocks[0]!;
  return [
    // Only a file that was parsed has functions.
    scopes ? digest([...new Set(scopes.map(({ shortLabel }) => shortLabel))].join("\n")) : UNKNOWN,
    digest(lines.slice(0, index).findLast(isTelling)),
    digest(lines.slice(index).find(isTelling)),
  ];
}

/** A key for a new comment. It is added to `taken`. */
export function newKey(hunk: Hunk, taken: Set<string>): string {
  const plain = `${linesIn(hunk.id)}:${placeOf(hunk).join("")}`;
  let key = plain;
  for (let count = 2; taken.has(key); count++) key = `${plain}-${count}`;
  taken.add(key);
  return key;
}

/**
 * Finds the hunk that each key is about. A file may have the same edit in several places, which come and
 * go, so the surest matches are made first. Lines in another function, between other lines, match nothing.
 */
export function matchKeys(keys: Set<string>, files: ChangedFile[]): Map<string, FileHunk> {
  const matches = new Map<string, FileHunk>();
  if (keys.size === 0) return matches;
  const hunksByLines = groupBy(allHunks(files), ({ hunk }) => linesIn(hunk.id));
  for (const [lines, rivals] of groupBy(keys, linesIn)) {
    const pairs = (hunksByLines.get(lines) ?? []).flatMap((place) => {
      const now = placeOf(place.hunk);
      return rivals.map((key) => ({ key, place, score: likeness(key, now) }));
    });
    const taken = new Set<FileHunk>();
    for (const { key, place, score } of pairs.sort((one, other) => other.score - one.score)) {
      if (score === 0 || matches.has(key) || taken.has(place)) continue;
      matches.set(key, place);
      taken.add(place);
    }
  }
  return matches;
}

/** Whatever its lines are now, the hunk is in the key's function, or between its two neighbouring lines. */
export const isSamePlace = (key: string, hunk: Hunk): boolean => likeness(key, placeOf(hunk)) >= 3;

/** The function counts for more than one neighbouring line, and for less than both. */
function likeness(key: string, [scope, before, after]: string[]): number {
  const then = (part: number): string => (key.split(":")[1] ?? "").slice(part * DIGITS, (part + 1) * DIGITS);
  const sameScope = then(0) === UNKNOWN || scope === UNKNOWN ? 1 : 3 * Number(then(0) === scope);
  return sameScope + 2 * Number(then(1) === before) + 2 * Number(then(2) === after);
}
