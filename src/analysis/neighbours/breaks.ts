import { diffTrees } from "../../git/diff.js";
import { pathsOf } from "../../git/patch.js";
import { groupBy } from "../../group-by.js";
import { bytesParsedFor } from "../change/reader.js";
import { compareCode } from "../code-comparison.js";
import type { Comparison } from "../comparison.js";
import { firstWordOf, wordsWrittenBy } from "../references/gone/patch-words.js";
import type { Gist, SemanticConflict } from "../references/merging.js";
import { findSemanticConflicts } from "../references/semantic-conflicts.js";
import { runRule } from "../rule.js";
import type { Setting } from "./candidates.js";
import type { Side } from "./suspects.js";
import { mirror } from "./wording.js";

async function search(setting: Setting, comparison: Comparison): Promise<SemanticConflict[]> {
  const found = await runRule("neighbours", findSemanticConflicts, comparison);
  setting.parsedBytes += bytesParsedFor(comparison);
  if (comparison.partial.size > 0) setting.partial.add("Not every name was checked against the others.");
  return found ?? [];
}

/** Those of the names that are broken when the branch lands by itself. */
async function brokenAlone(
  setting: Setting,
  { branch, from }: Side,
  onlyNames: Set<string>,
): Promise<string[]> {
  const { sandbox, base } = setting;
  if (from === base) return [];
  const { files } = await diffTrees(sandbox.git, from, branch.oid, { detail: "hunks" });
  const comparison = compareCode(sandbox, { from, base, head: branch.oid }, files);
  return (await search(setting, { ...comparison, onlyNames, onlyFiles: new Set(pathsOf(files)) })).map(
    ({ word }) => word,
  );
}

const weightOf = ({ files }: Side): number => files.reduce((sum, { hunks }) => sum + hunks.length, 0);

/** What breaks when both land, with `ours` as the head. Given the other way round, it is the mirror image. */
export async function findBreaks(
  setting: Setting,
  ours: Side,
  theirs: Side,
  onlyNames: Set<string> | undefined,
): Promise<Gist[]> {
  // One search finds what either does to the other. It parses all of its head, so that is the smaller change.
  const isHead = (weightOf(ours) - weightOf(theirs) || (ours.commit < theirs.commit ? -1 : 1)) < 0;
  const [head, base] = isHead ? [ours, theirs] : [theirs, ours];
  const commits = { from: setting.base, base: base.commit, head: head.commit };
  const onlyFiles = new Set(pathsOf([...ours.files, ...theirs.files]));
  const all = await search(setting, {
    ...compareCode(setting.sandbox, commits, head.files),
    onlyNames,
    onlyFiles,
  });

  // A file that conflicts with the base has both versions, and so tells nothing of what will land, nor of a name that
  // may have moved there.
  const isUnsettled = (path: string): boolean => ours.conflicted.has(path) || theirs.conflicted.has(path);
  const { added } = wordsWrittenBy([...ours.files, ...theirs.files].filter(({ path }) => isUnsettled(path)));
  let found = all.filter(
    ({ word, inHead, paths }) => !added.has(word) && ![inHead.path, ...paths].some(isUnsettled),
  );
  for (const side of [head, base]) {
    const affected = found.filter(({ gist }) => gist.kind !== "duplicate" && gist.byHead !== (side === head));
    const names = new Set(affected.map(({ word }) => firstWordOf(word)));
    const alone = names.size > 0 ? await brokenAlone(setting, side, names) : [];
    found = found.filter(({ word }) => !alone.includes(word));
  }
  return [...groupBy(found, ({ word }) => word).values()].map(([first]) =>
    isHead ? first!.gist : mirror(first!.gist),
  );
}
