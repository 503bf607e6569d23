import { readBlobs } from "../../git/blobs.js";
import { withoutFetching } from "../../git/partial-clone.js";
import { filesIn } from "../../git/tree-entry.js";
import { readWords, type Words, wordsIn } from "../../git/words.js";
import { groupBy } from "../../group-by.js";
import { LIMITS } from "../../limits.js";
import { memoize } from "../../memoize.js";
import { number } from "../../phrase.js";
import { started } from "../../started.js";
import { languageOf } from "../../syntax/languages/index.js";
import type { Text } from "../../syntax/names/written.js";
import { anyOf, type Source } from "../../syntax/source.js";
import type { Comparison } from "../comparison.js";
import { VENDORED } from "../files/generated.js";
import { readerOf } from "./reader.js";

// Each file is read once, for its words. Every question about any tree is answered from those.

export interface TextSearch {
  tree: string;
  /** Words, or longer texts. Neither end may be inside a word. */
  words: string[];
  /** Which files to search. */
  within: (path: string) => boolean;
}

export interface Search extends Omit<TextSearch, "within"> {
  /** Of languages: only their files are searched. */
  families: Set<string>;
  /** Files that are wanted whatever they hold. */
  paths: string[];
}

export interface Found {
  sources: Source[];
  /** No file that holds one of the words is missing from `sources`. */
  isWhole: boolean;
}

/** Pictures and the like hold no words. They are large, and the first to be missing from a partial clone. */
const BINARY =
  /\.(png|jpe?g|gif|ico|icns|webp|tiff?|bmp|psd|pdf|woff2?|ttf|otf|eot|mp[34]|webm|ogg|wav|gz|zip|jar|dll|exe|wasm)$/i;

const MOST_HOLDERS_OF_RARE_NAME = 20;

type File = [path: string, oid: string];

interface Knowledge {
  trees: Map<string, Promise<Map<string, string>>>;
  words: Map<string, Words>;
  turn: Promise<void>;
}

const knowledgeOf = memoize<Comparison["sandbox"], Knowledge>(() => ({
  trees: new Map(),
  words: new Map(),
  turn: Promise.resolve(),
}));

/** The ids of a tree's regular files, by path. */
export function filesOf({ sandbox }: Comparison, tree: string): Promise<Map<string, string>> {
  const { trees } = knowledgeOf(sandbox);
  if (!trees.has(tree)) trees.set(tree, filesIn(sandbox.git, tree));
  return trees.get(tree)!;
}

/** The files that have every word of one of the texts. It is `sure` that they hold a text of only one word. */
async function likelyFiles(
  comparison: Comparison,
  { tree, words, within }: TextSearch,
): Promise<{ sure: File[]; unsure: File[]; holders: Map<string, string[]>; isWhole: boolean }> {
  const holders = new Map(words.map((word): [string, string[]] => [word, []]));
  const result = { sure: [] as File[], unsure: [] as File[], holders, isWhole: true };
  if (words.length === 0) return result;
  const { sandbox, partial } = comparison;
  const knowledge = knowledgeOf(sandbox);
  const files = [...(await filesOf(comparison, tree))].filter(([path]) => within(path) && !BINARY.test(path));
  const oids = files.map(([, oid]) => oid);
  // A partial clone would fetch the files that it lacks one by one.
  await (knowledge.turn = started(
    knowledge.turn.then(() => readWords(withoutFetching(sandbox), oids, knowledge.words)),
  ));

  const texts = [...new Set(words)].map((text) => ({ text, hashes: wordsIn(Buffer.from(text)) }));
  const single = groupBy(
    texts.filter(({ text }) => /^\w+$/.test(text)),
    ({ hashes }) => hashes[0]!,
  );
  const longer = texts.filter(({ text }) => !/^\w+$/.test(text));
  const wanted = new Set(texts.flatMap(({ hashes }) => [...hashes]));
  const mayBeWanted = new Uint8Array(2 ** 16);
  for (const hash of wanted) mayBeWanted[hash >>> 16] = 1;
  let unsearched = 0;
  for (const file of files) {
    const has = knowledge.words.get(file[1]);
    if (!has) unsearched++;
    const hits = new Set<number>();
    for (let at = 0; has && at < has.length; at++)
      if (mayBeWanted[has[at]! >>> 16] && wanted.has(has[at]!)) hits.add(has[at]!);
    for (const hash of hits) for (const { text } of single.get(hash) ?? []) holders.get(text)!.push(file[0]);
    if ([...hits].some((hash) => single.has(hash))) result.sure.push(file);
    else if (has?.length && longer.some(({ hashes }) => hashes.every((hash) => hits.has(hash))))
      result.unsure.push(file);
  }
  if (unsearched > 0)
    partial.add(
      "Not every file was searched for changed names: some are past the limit of size, or not in this clone.",
    );
  return { ...result, isWhole: unsearched === 0 };
}

async function* textsOf(
  { sandbox }: Comparison,
  files: File[],
): AsyncGenerator<[path: string, text: string]> {
  const byOid = groupBy(files, ([, oid]) => oid);
  for await (const [oid, content] of readBlobs(sandbox.git, byOid.keys(), LIMITS.searchedFileBytes))
    for (const [path] of byOid.get(oid)!) yield [path, content.toString()];
}

/** The paths that hold each of some single words, or nothing if a file could not be searched. No file is read again. */
export async function holdersOf(
  comparison: Comparison,
  search: TextSearch,
): Promise<Map<string, string[]> | undefined> {
  const { holders, isWhole } = await likelyFiles(comparison, search);
  return isWhole ? holders : undefined;
}

/** Those of the files whose text is wanted, parsed where they can be. Nothing, if one cannot be read. */
export async function readTexts(
  comparison: Comparison,
  tree: string,
  paths: string[],
  isWanted: (text: string) => boolean = () => true,
): Promise<Text[] | undefined> {
  const oids = await filesOf(comparison, tree);
  const files = [...new Set(paths)].flatMap((path): File[] =>
    oids.has(path) ? [[path, oids.get(path)!]] : [],
  );
  const wanted = [];
  let unread = files.length;
  for await (const [path, text] of textsOf(comparison, files)) {
    unread--;
    if (isWanted(text)) wanted.push({ path, text });
  }
  if (unread > 0) return undefined;
  const loads = readerOf({ ...comparison, isContested: true }).load(
    wanted.map(({ path }) => ({ path, oid: oids.get(path)! })),
  );
  const sources = await Promise.all(loads);
  return wanted.map(({ path, text }, at) => ({ path, text: sources[at]?.text ?? text, source: sources[at] }));
}

/** The lines of a tree that hold any of the words. */
export async function findLines(
  comparison: Comparison,
  search: TextSearch,
): Promise<{ path: string; line: number; text: string }[]> {
  const { sure, unsure } = await likelyFiles(comparison, search);
  const pattern = anyOf(search.words);
  const lines = [];
  for await (const [path, whole] of textsOf(comparison, [...sure, ...unsure].sort()))
    for (const [at, text] of whole.split("\n").entries())
      if (pattern.test(text)) lines.push({ path, line: at + 1, text });
  return lines;
}

/** The files of a tree that hold any of the words, with their texts. */
export async function findTexts(comparison: Comparison, search: TextSearch): Promise<Map<string, string>> {
  const { sure, unsure } = await likelyFiles(comparison, search);
  const pattern = anyOf(search.words);
  const texts = new Map<string, string>();
  for await (const [path, text] of textsOf(comparison, [...sure, ...unsure].sort()))
    if (pattern.test(text)) texts.set(path, text);
  return texts;
}

/** The files of a tree that may hold any of the words, read one at a time. */
export async function readLikelyFiles(
  comparison: Comparison,
  search: TextSearch,
): Promise<{ texts: AsyncGenerator<{ path: string; oid: string; text: string }>; isWhole: boolean }> {
  const { sure, unsure, isWhole } = await likelyFiles(comparison, search);
  const oids = new Map([...sure, ...unsure].sort());
  async function* read(): AsyncGenerator<{ path: string; oid: string; text: string }> {
    for await (const [path, text] of textsOf(comparison, [...oids]))
      yield { path, oid: oids.get(path)!, text };
  }
  return { texts: read(), isWhole };
}

/** Parses the files of a tree that hold any of the words. */
export async function findSources(comparison: Comparison, search: Search): Promise<Found> {
  const { tree, words, families } = search;
  // A library uses none of the project's names, and its copy would crowd out the files that do.
  const changesVendored = search.paths.some((path) => VENDORED.test(path));
  const within = (path: string): boolean =>
    families.has(languageOf(path)?.family ?? "") && (changesVendored || !VENDORED.test(path));
  const { sure, unsure, holders, isWhole } = await likelyFiles(comparison, { tree, words, within });
  const hits = new Set(sure.map(([path]) => path));
  const pattern = unsure.length > 0 && anyOf(words);
  for await (const [path, text] of textsOf(comparison, unsure))
    if (pattern && pattern.test(text)) hits.add(path);
  const named = new Set(search.paths);
  if (hits.size + named.size === 0) return { sources: [], isWhole };

  const files = [...(await filesOf(comparison, tree))].filter(([path]) => hits.has(path) || named.has(path));
  // The rarer a name, the likelier a file that holds it is to mean the changed declaration.
  const rarest = new Map<string, number>();
  for (const paths of [...holders.values()].sort((a, b) => b.length - a.length))
    for (const path of paths) rarest.set(path, paths.length);
  const rank = (path: string): number => (named.has(path) ? -1 : (rarest.get(path) ?? 0));
  files.sort(([a], [b]) => rank(a) - rank(b));
  const isFollowed = (path: string): boolean =>
    comparison.onlyFiles?.has(path) !== false || rank(path) <= MOST_HOLDERS_OF_RARE_NAME;
  const more = files.filter(([path]) => hits.has(path) && !named.has(path) && isFollowed(path));
  if (more.length > LIMITS.searchedFiles)
    comparison.partial.add(
      `Uses of changed names were looked for in only ${number(LIMITS.searchedFiles)} of the files that may hold them.`,
    );
  for (const [path] of more.slice(0, LIMITS.searchedFiles)) named.add(path);
  const blobs = files.flatMap(([path, oid]) => (named.has(path) ? { path, oid } : []));
  // Any other tree is a merge, in which only the names that one side changes and the other uses are looked for.
  const reader = readerOf({ ...comparison, isContested: tree !== comparison.head.oid });
  const sources = (await Promise.all(reader.load(blobs)))
    .filter((source) => source !== undefined)
    .sort((a, b) => (a.path < b.path ? -1 : 1));
  const parsed = new Set(sources.map(({ path }) => path));
  return { sources, isWhole: isWhole && [...hits].every((path) => parsed.has(path)) };
}
