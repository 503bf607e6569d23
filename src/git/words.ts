import { LIMITS } from "../limits.js";
import { Recent } from "../recent.js";
import { readBlobs } from "./blobs.js";
import type { Git } from "./run.js";

/** The hashes of the different words in a file. A word is made of ASCII letters, digits and `_`, as for `git grep -w`. */
export type Words = Int32Array;

const REMEMBERED_BYTES = 64 * 2 ** 20;
/** As git does, a file is taken for binary if it has a zero byte so early. */
const BINARY_PROBE_BYTES = 8000;
const [SPACE, STAR] = Buffer.from(" *");
const FNV = { start: 0x811c9dc5 | 0, prime: 0x01000193 };

const IS_LETTER = Uint8Array.from({ length: 256 }, (_, byte) => Number(/\w/.test(String.fromCharCode(byte))));
/** The words seen last, by their low bits. Now and then a word is pushed out and listed twice, which does no harm. */
const seen = new Int32Array(2 ** 13);
let found = new Int32Array(2 ** 16);

const remembered = new Recent<Words>(REMEMBERED_BYTES);

/** `export *` counts as a word too, as nearly every file has `export`. */
export function wordsIn(content: Uint8Array): Words {
  if (found.length <= content.length) found = new Int32Array(content.length + 1);
  seen.fill(0);
  let count = 0;
  for (let at = 0, end = content.length; at < end; at++) {
    if (!IS_LETTER[content[at]!]) continue;
    let hash = FNV.start;
    for (; at < end && IS_LETTER[content[at]!]; at++) hash = Math.imul(hash ^ content[at]!, FNV.prime);
    const slot = (hash >>> 8) & (seen.length - 1);
    if (seen[slot] !== hash) found[count++] = seen[slot] = hash;
    if (at + 1 < end && content[at] === SPACE && content[at + 1] === STAR && seen[slot ^ 1] !== ~hash)
      found[count++] = seen[slot ^ 1] = ~hash;
  }
  return found.slice(0, count);
}

/** False only if the file surely lacks the word. */
export function mayHold(words: Words, word: string): boolean {
  let hash = FNV.start;
  for (let at = 0; at < word.length; at++) {
    if (!IS_LETTER[word.charCodeAt(at)]) return true;
    hash = Math.imul(hash ^ word.charCodeAt(at), FNV.prime);
  }
  return words.includes(hash);
}

/**
 * Adds the words of each blob that `known` lacks. Trees share most of their blobs, so a merge or a second push reads
 * few. One that is missing or past a limit stays unknown.
 */
export async function readWords(git: Git, oids: string[], known: Map<string, Words>): Promise<void> {
  const unread = oids.filter((oid) => {
    const words = known.get(oid) ?? remembered.get(oid);
    return !(words && known.set(oid, words));
  });
  let bytes = 0;
  for await (const [oid, content] of readBlobs(git, unread, LIMITS.searchedFileBytes)) {
    const isBinary = content.subarray(0, BINARY_PROBE_BYTES).includes(0);
    const words = isBinary ? new Int32Array() : wordsIn(content);
    known.set(oid, words);
    remembered.set(oid, words, words.byteLength + oid.length);
    if ((bytes += content.length) > LIMITS.searchedBytes) break;
  }
}
