import { type FilePatch, MODES, originalPath } from "../../../git/patch.js";

const MODULUS = 2 ** 48;

/**
 * The sum of the hashes of what a patch adds, less those of what it removes. Unlike a patch id it adds
 * up: a squash has the sum of its commits' fingerprints, and a revert has the negative. It ignores where
 * lines are, so a match is only a candidate.
 */
export function fingerprint(file: FilePatch): number {
  let sum = 0;
  const exchange = (removed: string, added: string): void =>
    void (sum = minus(plus(sum, hash(added)), hash(removed)));
  const entry = (mode: string, path: string): string => (mode === MODES.absent ? "" : ` ${mode} ${path}`);
  const content = (oid: string): string => (/^0+$/.test(oid) ? "" : ` ${oid}`);
  exchange(entry(file.oldMode, originalPath(file)), entry(file.newMode, file.path));
  if (file.hunks.length === 0) exchange(content(file.oldOid), content(file.newOid));
  for (const { lines } of file.hunks) {
    for (const line of lines) {
      if (line[0] === "+") sum = plus(sum, hash(line));
      else if (line[0] === "-") sum = minus(sum, hash(line));
    }
  }
  return sum;
}

// `%` on numbers this large is many times slower than a comparison.
export const plus = (one: number, other: number): number =>
  one + other - (one + other >= MODULUS ? MODULUS : 0);
export const minus = (one: number, other: number): number => one - other + (one < other ? MODULUS : 0);

/** 48 bits from all but the first character, which is a line's sign. Nothing at all hashes to zero. */
function hash(signed: string): number {
  if (signed === "") return 0;
  let high = 0x811c9dc5;
  let low = 0x9e3779b9;
  for (let index = 1; index < signed.length; index++) {
    const char = signed.charCodeAt(index);
    high = Math.imul(high ^ char, 0x01000193);
    low = Math.imul(low ^ char, 0x85ebca6b) ^ (low >>> 15);
  }
  return (Math.imul(high ^ (high >>> 16), 0xc2b2ae35) >>> 8) * 2 ** 24 + (Math.imul(low, 0x27d4eb2f) >>> 8);
}
