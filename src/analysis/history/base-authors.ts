import { linesOf, pathsOf } from "../../git/patch.js";
import { groupBy } from "../../group-by.js";
import { type Comparison, shared } from "../comparison.js";
import type { Overlap } from "./base-side.js";
import { basePatches } from "./commit-patches.js";

/** The base's commits that added or removed each line of the file, newest first. It spares a blame per file. */
export async function commitsByLine(
  comparison: Comparison,
  { onBase }: Overlap,
): Promise<Map<string, Set<string>>> {
  const byPath = await basePatchesByPath(comparison);
  const makers = new Map<string, Set<string>>();
  for (const { oid, file } of pathsOf([onBase]).flatMap((path) => byPath.get(path) ?? [])) {
    for (const line of linesOf([file])) makers.set(line, (makers.get(line) ?? new Set<string>()).add(oid));
  }
  return makers;
}

const basePatchesByPath = shared(async (comparison) => {
  const patches = (await basePatches(comparison)).flatMap(({ commit: { oid }, files }) =>
    files.map((file) => ({ oid, file })),
  );
  return groupBy(patches, ({ file }) => file.path);
});

/** The commits that alone account for one of the lines, or else the newest that accounts for them all. */
export function likeliestCommits(lines: string[], madeBy: Map<string, Set<string>>): string[] {
  const worded = lines.filter((line) => /\w/.test(line));
  const makers = (worded.length > 0 ? worded : lines).flatMap((line) => madeBy.get(line) ?? []);
  const certain = new Set(makers.flatMap((oids) => (oids.size === 1 ? [...oids] : [])));
  return certain.size > 0
    ? [...certain]
    : [...(makers[0] ?? [])].filter((oid) => makers.every((oids) => oids.has(oid))).slice(0, 1);
}
