import { filesWithWords } from "../../git/grep.js";
import { blobsAt } from "../../git/tree-entry.js";
import { LIMITS } from "../../limits.js";
import { number } from "../../phrase.js";
import { LANGUAGES } from "../../syntax/languages/index.js";
import type { Source } from "../../syntax/source.js";
import type { Comparison } from "../comparison.js";
import { readerOf } from "./reader.js";

export interface Search {
  tree: string;
  words: string[];
  /** Of languages: only their files are searched. */
  families: Set<string>;
  /** Files that are wanted whatever they hold. */
  paths: string[];
  /** Words that matter only in those files. */
  alsoIn?: string[];
}

export interface Found {
  sources: Source[];
  /** No file that holds one of the words is missing from `sources`. */
  isWhole: boolean;
}

export const extensionsOf = (families: Set<string>): string[] =>
  LANGUAGES.flatMap(({ family, extensions }) => (families.has(family) ? extensions : []));

/** Parses the files of a tree that hold any of the words. */
export async function findSources(comparison: Comparison, search: Search): Promise<Found> {
  const { sandbox, partial } = comparison;
  const { tree, words, families } = search;
  const { paths: hits, lacking } = await filesWithWords(sandbox, {
    tree,
    words: [...new Set(words)],
    extensions: extensionsOf(families),
  });
  if (lacking > 0)
    partial.add("Uses of changed names were not looked for in all files, as this partial clone lacks some.");
  const named = new Set(search.paths);
  const more = hits.filter((path) => !named.has(path));
  if (more.length > LIMITS.searchedFiles)
    partial.add(
      `Uses of changed names were looked for in only ${number(LIMITS.searchedFiles)} of the files that may hold them.`,
    );
  const oids = await blobsAt(sandbox.git, tree, [...named, ...more.slice(0, LIMITS.searchedFiles)]);
  const blobs = [...oids].map(([path, oid]) => ({ path, oid }));
  const sources = (await readerOf(comparison).load(blobs, [...words, ...(search.alsoIn ?? [])])).filter(
    (source) => source !== undefined,
  );
  const parsed = new Set(sources.map(({ path }) => path));
  return { sources, isWhole: lacking === 0 && hits.every((path) => parsed.has(path)) };
}
