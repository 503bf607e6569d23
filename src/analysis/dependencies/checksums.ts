import { groupBy } from "../../group-by.js";
import type { Checksum } from "./package.js";
import { cut, string } from "../../values.js";

/** Subresource integrity, as in `sha1-… sha512-…`. */
export function fromIntegrity(integrity: unknown): Checksum[] {
  return (string(integrity)?.match(/\S+/g) ?? []).map((word) => {
    const [algorithm, padded] = cut(word, "-");
    return { algorithm, digest: cut(padded, "=")[0] };
  });
}

/** Python's `sha256:…`. Early versions of Poetry left the algorithm out. */
export function fromHash(hash: unknown, file?: string): Checksum[] {
  if (typeof hash !== "string") return [];
  const [algorithm, digest] = hash.includes(":") ? cut(hash, ":") : ["sha256", hash];
  return [{ algorithm, digest: digest.toLowerCase(), ...(file && { file }) }];
}

/** One checksum took the place of another, or none is left of those that the same algorithm gave. */
export function isReplaced(before: Checksum[], after: Checksum[]): boolean {
  // Nearly every package of a lock file is untouched.
  if (before.length === 0 || JSON.stringify(before) === JSON.stringify(after)) return false;
  const differsBy = (keyOf: (checksum: Checksum) => string, wholly: boolean): boolean => {
    const old = groupBy(before, keyOf);
    return [...groupBy(after, keyOf)].some(([key, checksums]) => {
      const was = new Set(old.get(key)?.map(({ digest }) => digest));
      const is = new Set(checksums.map(({ digest }) => digest));
      const kept = [...is].filter((digest) => was.has(digest)).length;
      return kept < was.size && (wholly ? kept === 0 : kept < is.size);
    });
  };
  return (
    differsBy(({ algorithm, file }) => `${algorithm} ${file}`, false) ||
    differsBy(({ algorithm }) => algorithm, true)
  );
}
