import { filesWithWords } from "../../git/grep.js";
import { blobsAt } from "../../git/tree-entry.js";
import { LIMITS } from "../../limits.js";
import { number } from "../../phrase.js";
import { LANGUAGES } from "../../syntax/languages/index.js";
import type { Source } from "../../syntax/source.js";
import type { Comparison } from "../comparison.js";
import { readerOf } from "./reader.js";

export interface Found {
  sources: Source[];
  /** No file that holds one of the names is missing from `sources`. */
  isWhole: boolean;
}

/** Parses the files of a tree that hold any of the names, in the given families of languages. */
export async function findSources(
  comparison: Comparison,
  tree: string,
  names: string[],
  families: Set<string>,
): Promise<Found> {
  const { sandbox, partial } = comparison;
  if (names.length === 0) return { sources: [], isWhole: true };
  if (sandbox.isPartial) {
    partial.add("Uses of changed names were not looked for, as a partial clone would fetch every file.");
    return { sources: [], isWhole: false };
  }
  const extensions = LANGUAGES.flatMap(({ family, extensions }) => (families.has(family) ? extensions : []));
  const paths = await filesWithWords(sandbox.git, tree, [...new Set(names)], extensions);
  if (paths.length > LIMITS.searchedFiles)
    partial.add(
      `Uses of changed names were looked for in only ${number(LIMITS.searchedFiles)} of the files that may hold them.`,
    );
  const blobs = [...(await blobsAt(sandbox.git, tree, paths.slice(0, LIMITS.searchedFiles)))].map(
    ([path, oid]) => ({ path, oid }),
  );
  const reader = await readerOf(comparison);
  await reader.load(blobs);
  const sources = blobs.flatMap((blob) => reader.get(blob) ?? []);
  return { sources, isWhole: sources.length === paths.length };
}
