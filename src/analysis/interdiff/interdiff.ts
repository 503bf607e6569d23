import { ThreedotError } from "../../errors.js";
import { diffTrees } from "../../git/diff.js";
import { findMergeBases, readCommits } from "../../git/history.js";
import { replay } from "../../git/merge.js";
import { pathsOf } from "../../git/patch.js";
import { pairCommits } from "../../git/range-diff.js";
import type { Revision } from "../../git/revisions.js";
import type { Git } from "../../git/run.js";
import type { Sandbox } from "../../git/sandbox.js";
import { LIMITS } from "../../limits.js";
import type { Interdiff } from "../../report/model.js";
import { started } from "../../started.js";
import { lastInheritedCommit } from "../analyze.js";
import type { BaseSettings } from "../base-settings.js";
import type { Surroundings } from "../comparison.js";
import { omissionsOf, toChangedFiles } from "../files/changed-files.js";
import { generatedTest } from "../files/generated.js";
import { comparePatches } from "./compare-patches.js";

export interface InterdiffRequest {
  old: Revision;
  new: Revision;
  base: Revision;
  /** For knowing where the base has pointed before, since it may have been rewritten. */
  surroundings: Promise<Surroundings>;
  rules: BaseSettings;
}

/** The old version as it would be on the new version's base. */
export interface Replayed {
  /** Where the author's own commits start, in each version. */
  oldFrom: string;
  newBase: string;
  /** With markers where it conflicts. There is none if the base is the same. */
  tree: string | undefined;
  conflicted: Set<string>;
}

export async function replayOld(sandbox: Sandbox, request: InterdiffRequest): Promise<Replayed> {
  const { git } = sandbox;
  const { old, new: current, base, rules } = request;
  const surroundings = started(request.surroundings);
  const [oldBase, newBase] = await Promise.all([
    mergeBaseOf(git, base, old),
    mergeBaseOf(git, base, current),
  ]);
  const onNewBase = { base: { ...base, oid: newBase }, head: old, rules, surroundings };
  // Commits that came from the base, and that the new version has shed, are not the author's change.
  const inherited = await lastInheritedCommit(sandbox, onNewBase);
  const shed = inherited && (await findMergeBases(git, inherited, current.oid))[0] !== inherited;
  const oldFrom = shed ? inherited : oldBase;

  const [newBaseCommit] = oldFrom === newBase ? [] : await readCommits(git, [newBase]);
  const [replayed] = await replay(
    sandbox,
    newBaseCommit ? [{ from: oldFrom, to: old.oid, ontoTree: newBaseCommit.tree }] : [],
  );
  const conflicted = new Set(replayed?.conflicts.flatMap(({ paths }) => paths));
  return { oldFrom, newBase, tree: replayed?.tree, conflicted };
}

export async function interdiff(sandbox: Sandbox, request: InterdiffRequest): Promise<Interdiff> {
  const { git } = sandbox;
  const { old, new: current, base, rules } = request;
  const { oldFrom, newBase, tree, conflicted } = await replayOld(sandbox, request);
  const partial: string[] = [];
  const [diff, compared, commits] = await Promise.all([
    diffTrees(git, tree ?? old.oid, current.oid),
    comparePatches(git, [...conflicted], [oldFrom, old.oid], [newBase, current.oid], partial),
    pairCommits(git, `${oldFrom}..${old.oid}`, `${newBase}..${current.oid}`, LIMITS.headPatches),
  ]);
  if (!commits) partial.push(`Commits are not paired when a version has more than ${LIMITS.headPatches}.`);
  const patches = [
    ...diff.files.filter((file) => !pathsOf([file]).some((path) => conflicted.has(path))),
    ...compared,
  ];
  const isGenerated = await generatedTest(git, patches, { globs: rules.settings.generated, ...rules });
  return {
    old,
    new: current,
    base,
    commits: commits ?? [],
    baseMoved: tree !== undefined,
    files: toChangedFiles(patches, isGenerated),
    conflicted: [...conflicted],
    partial: [...omissionsOf(diff), ...partial.sort()],
  };
}

async function mergeBaseOf(git: Git, base: Revision, version: Revision): Promise<string> {
  const [mergeBase] = await findMergeBases(git, base.oid, version.oid);
  if (mergeBase) return mergeBase;
  throw new ThreedotError(
    "no-merge-base",
    `${version.name} has no merge base with ${base.name}. Give the branch that both versions are based on; in a shallow clone, run git fetch --unshallow first.`,
  );
}
