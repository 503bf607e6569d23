import { originalPath } from "../../git/patch.js";
import { languageOf } from "../../syntax/languages/index.js";
import { startComparing } from "../analyze.js";
import { overlap } from "../footprint/footprint.js";
import { wordsWrittenBy } from "../references/gone/patch-words.js";
import type { Gist, SemanticConflict } from "../references/merging.js";
import { findSemanticConflicts } from "../references/semantic-conflicts.js";
import { runRule } from "../rule.js";
import type { Candidate, Setting } from "./candidates.js";
import type { OnBase } from "./on-base.js";
import { mirror } from "./wording.js";

type Side = Candidate & OnBase;

function threatens({ footprint, files }: Side, user: Side): boolean {
  const edited = new Set(files.map(originalPath));
  const lost = new Set(footprint.lostInFile);
  return (
    overlap(footprint.changed, user.footprint.words) ||
    user.files.some((file) => {
      const path = originalPath(file);
      if (!edited.has(path)) return false;
      // A footprint does not know which names a template takes from its component.
      if (languageOf(path)?.component) return true;
      return [...wordsWrittenBy([file]).added].some((word) => lost.has(`${word} ${path}`));
    })
  );
}

/** Most pairs that may meet only share a file, and a search for breaks costs ten times their trial merge. */
export const mayBreak = (one: Side, other: Side): boolean =>
  !one.footprint.isWhole ||
  !other.footprint.isWhole ||
  overlap(one.footprint.declared, other.footprint.declared) ||
  threatens(one, other) ||
  threatens(other, one);

async function conflictsOf(setting: Setting, base: string, head: string): Promise<SemanticConflict[]> {
  const comparison = await startComparing(setting.sandbox, {
    base: { name: base, oid: base },
    head: { name: head, oid: head },
    rules: setting.rules,
    surroundings: Promise.resolve({
      candidateBases: [],
      formerBaseTips: [],
      formerTipsWerePublished: false,
      repair: { prepare: [], base },
    }),
  });
  const found = await runRule("neighbours", findSemanticConflicts, comparison);
  if (comparison.partial.size > 0)
    setting.partial.add("Not every name was checked against the other branches.");
  return found ?? [];
}

/** What breaks when both land, with `one` as the head. Given the other way round, it is the mirror image. */
export async function findBreaks(setting: Setting, one: Side, other: Side): Promise<Gist[]> {
  const found = [
    ...(await conflictsOf(setting, other.commit, one.commit)),
    ...(await conflictsOf(setting, one.commit, other.commit)).map((it) => ({ ...it, gist: mirror(it.gist) })),
  ];
  const isDoubtful = (path: string): boolean => one.conflicted.has(path) || other.conflicted.has(path);
  const doubtful = new Set(
    found.filter(({ inHead, paths }) => [inHead.path, ...paths].some(isDoubtful)).map(({ word }) => word),
  );
  for (const { branch } of found.some(({ word }) => !doubtful.has(word)) ? [one, other] : [])
    for (const { word } of await conflictsOf(setting, setting.base, branch.oid)) doubtful.add(word);
  return found
    .filter(({ word }, at) => !doubtful.has(word) && found.findIndex((it) => it.word === word) === at)
    .map(({ gist }) => gist);
}
