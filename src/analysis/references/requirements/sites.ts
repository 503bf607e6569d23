import { blocksOf, decode, type FilePatch, numberedLines, originalPath } from "../../../git/patch.js";
import { groupBy } from "../../../group-by.js";
import { LIMITS } from "../../../limits.js";
import { number, type Place } from "../../../phrase.js";
import type { Node } from "../../../syntax/node.js";
import { type Member, type Provider, providersOn } from "../../../syntax/requirements.js";
import type { Source } from "../../../syntax/source.js";
import { readerOf } from "../../change/reader.js";
import { filesOf } from "../../change/search.js";
import type { Comparison } from "../../comparison.js";
import { placeOn } from "../merging.js";
import type { Side } from "../side.js";
import { addedWords, type ChangedShape, filesWithRules, signsOf } from "./changed-shapes.js";
import { declaredName } from "./known-types.js";

/** A provider that one side adds, as it stands in the merge. */
export interface Site {
  source: Source;
  provider: Provider;
  /** The adding side's line for a node, if it added that. */
  placeOf(node: Node): Place | undefined;
}

/** The lines that a patch adds, by their numbers in the merge. Where both sides edit the file, texts are matched. */
function addedIn(merged: Source, { hunks }: FilePatch, isUnchanged: boolean): Map<number, number> {
  const added = hunks.flatMap((hunk) =>
    blocksOf(hunk).flatMap((block) =>
      numberedLines(block, "new").map(({ line, index }) => ({
        line,
        text: decode(hunk.lines[index]!.slice(1)).trim(),
      })),
    ),
  );
  if (isUnchanged) return new Map(added.map(({ line }) => [line, line]));
  const lines = groupBy([...merged.text.split("\n").entries()], ([, text]) => text.trim());
  let shift = 0;
  return new Map(
    added.flatMap(({ line, text }): [number, number][] => {
      const distance = (one: number): number => Math.abs(one - line - shift);
      const same = (/\w/.test(text) && lines.get(text)?.map(([at]) => at + 1)) || [];
      if (same.length === 0) return [];
      const nearest = same.reduce((one, other) => (distance(other) < distance(one) ? other : one));
      shift = nearest - line;
      return [[nearest, line]];
    }),
  );
}

/** What `user` adds that names a changed type, or gives what it asked for. */
export async function sitesOf(
  comparison: Comparison,
  tree: string,
  [side, user]: [Side, Side],
  changes: ChangedShape[],
): Promise<Site[]> {
  const names = new Set(changes.map(({ old }) => old.name));
  const signs = changes.flatMap(signsOf);
  const likely = filesWithRules(user).filter((file) =>
    signs.some((words) => words.every((word) => addedWords(file).has(word))),
  );
  if (likely.length > LIMITS.searchedFiles)
    comparison.partial.add(
      `Only ${number(LIMITS.searchedFiles)} files were checked against new requirements.`,
    );
  if (likely.length === 0) return [];
  const [oids, moved] = [
    await filesOf(comparison, tree),
    new Map(side.files.map((one) => [originalPath(one), one.path])),
  ];
  const files = likely.slice(0, LIMITS.searchedFiles).flatMap((file) => {
    const path = oids.has(file.path) ? file.path : (moved.get(file.path) ?? "");
    return oids.has(path) ? { file, path, oid: oids.get(path)! } : [];
  });
  const sources = await Promise.all(readerOf(comparison).load(files.map(({ path, oid }) => ({ path, oid }))));
  const known = new Set(changes.flatMap(({ old }) => old.members.map(({ name }) => name)));
  const asksForMembers = changes.some(
    ({ current: { members } }) => members.some(({ kind }) => kind === "member") || members.length === 0,
  );
  return files.flatMap(({ file, oid }, at) => {
    const source = sources[at];
    if (!source) return [];
    const lines = addedIn(source, file, oid === file.newOid);
    const placeOf = ({ start }: Node): Place | undefined => {
      const line = lines.get(source.lineOf(start));
      return line === undefined ? undefined : placeOn(user, file.path, line);
    };
    return providersOn(source, [...lines.keys()])
      .flatMap((provider) => (provider.types.length > 0 ? provider : typedMatches(source, provider, changes)))
      .filter(({ types, members, implementer }) =>
        implementer
          ? asksForMembers
          : types.some((type) => names.has(declaredName(source, type))) ||
            members.some(({ name }) => known.has(name)),
      )
      .map((provider) => ({ source, provider, placeOf }));
  });
}

/** A match whose cases do not name their type is on one that its file names, and that had just those variants. */
function typedMatches(source: Source, match: Provider, changes: ChangedShape[]): Provider[] {
  const namesOf = (members: Member[]): string =>
    [...new Set(members.flatMap(({ kind, name }) => (kind === "variant" ? name : [])))].sort().join();
  return changes
    .filter(
      ({ old }) =>
        match.members.length > 1 &&
        namesOf(old.members) === namesOf(match.members) &&
        source.offsetsOf(old.name).length > 0,
    )
    .map(({ old }) => ({ ...match, types: [{ path: [old.name] }] }));
}
