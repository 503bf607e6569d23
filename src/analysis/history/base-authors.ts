import type { Commit } from "../../git/history.js";
import { lineSetOf, pathsOf } from "../../git/patch.js";
import { groupBy } from "../../group-by.js";
import { list, type Phrase } from "../../phrase.js";
import { type Comparison, shared } from "../comparison.js";
import { type BaseBlock, blockLines, type Overlap } from "./base-side.js";
import { basePatches } from "./commit-patches.js";
import { titleOf } from "./messages.js";

/** Each comes with its subject, as an id alone does not say what the other side wanted. */
const MOST_NAMED = 2;

const patchesByPath = shared(async (comparison) => {
  const patches = (await basePatches(comparison)).flatMap(({ commit, files }) =>
    files.map((file) => ({ commit, file })),
  );
  return groupBy(patches, ({ file }) => file.path);
});

/**
 * Makes a function that names the base's commits behind some of its blocks in a file: those that alone account for
 * one of the lines, or else the newest that accounts for them all. It spares a blame per file.
 */
export async function baseAuthors(
  comparison: Comparison,
  { onBase }: Overlap,
): Promise<(blocks: BaseBlock[]) => Phrase | undefined> {
  const byPath = await patchesByPath(comparison);
  const madeBy = new Map<string, Set<Commit>>();
  for (const { commit, file } of pathsOf([onBase]).flatMap((path) => byPath.get(path) ?? []))
    for (const line of lineSetOf(file)) madeBy.set(line, (madeBy.get(line) ?? new Set<Commit>()).add(commit));
  return (blocks) => {
    const lines = blocks.flatMap(blockLines);
    const worded = lines.filter((line) => /\w/.test(line));
    const makers = (worded.length > 0 ? worded : lines).flatMap((line) => madeBy.get(line) ?? []);
    const certain = new Set(makers.flatMap((commits) => (commits.size === 1 ? [...commits] : [])));
    if (certain.size > 0) return list([...certain].map(titleOf), MOST_NAMED);
    const ofAll = [...(makers[0] ?? [])].find((commit) => makers.every((commits) => commits.has(commit)));
    return ofAll && titleOf(ofAll);
  };
}

/** The base's commit that deleted the file, if one did. */
export async function baseDeleter(comparison: Comparison, { onBase }: Overlap): Promise<Phrase | undefined> {
  const patches = onBase.status === "D" ? (await patchesByPath(comparison)).get(onBase.path) : undefined;
  const newest = patches?.find(({ file }) => file.status === "D");
  return newest && titleOf(newest.commit);
}
