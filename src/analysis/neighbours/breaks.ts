import type { Sandbox } from "../../git/sandbox.js";
import { startComparing } from "../analyze.js";
import type { BaseSettings } from "../base-settings.js";
import type { Gist, SemanticConflict } from "../references/merging.js";
import { findSemanticConflicts } from "../references/semantic-conflicts.js";
import { runRule } from "../rule.js";
import type { OnBase } from "./on-base.js";
import { mirror } from "./wording.js";

export interface Search {
  sandbox: Sandbox;
  rules: BaseSettings;
  base: string;
  /** Hears of the limits that are reached. */
  partial: Set<string>;
}

async function conflictsOf(search: Search, base: string, head: string): Promise<SemanticConflict[]> {
  const comparison = await startComparing(search.sandbox, {
    base: { name: base, oid: base },
    head: { name: head, oid: head },
    rules: search.rules,
    surroundings: Promise.resolve({
      candidateBases: [],
      formerBaseTips: [],
      formerTipsWerePublished: false,
      repair: { prepare: [], base },
    }),
  });
  const found = await runRule("neighbours", findSemanticConflicts, comparison);
  if (comparison.partial.size > 0)
    search.partial.add("Not every name was checked against the other branches.");
  return found ?? [];
}

/** What breaks when both land, with `one` as the head. Given the other way round, it is the mirror image. */
export async function findBreaks(search: Search, one: OnBase, other: OnBase): Promise<Gist[]> {
  const found = [
    ...(await conflictsOf(search, other.commit, one.commit)),
    ...(await conflictsOf(search, one.commit, other.commit)).map((it) => ({ ...it, gist: mirror(it.gist) })),
  ];
  const isDoubtful = (path: string): boolean => one.conflicted.has(path) || other.conflicted.has(path);
  const doubtful = new Set(
    found.filter(({ inHead, paths }) => [inHead.path, ...paths].some(isDoubtful)).map(({ word }) => word),
  );
  for (const { branch } of found.some(({ word }) => !doubtful.has(word)) ? [one, other] : [])
    for (const { word } of await conflictsOf(search, search.base, branch.oid)) doubtful.add(word);
  return found
    .filter(({ word }, at) => !doubtful.has(word) && found.findIndex((it) => it.word === word) === at)
    .map(({ gist }) => gist);
}
