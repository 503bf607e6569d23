import { diffMany } from "../../../git/diff.js";
import { type Commit, isMerge } from "../../../git/history.js";
import { trialMerges } from "../../../git/merge.js";
import { changedLines, type FilePatch, lineSetOf, originalPath, type PatchHunk } from "../../../git/patch.js";
import { foldersEqualTo } from "../../../git/tree-entry.js";
import { groupBy } from "../../../group-by.js";
import { LIMITS } from "../../../limits.js";
import type { ChangedFile } from "../../../report/model.js";
import { type Comparison, shared } from "../../comparison.js";
import { findAmendments } from "./amendments.js";
import { headPatches } from "../commit-patches.js";

/** What a merge commit did to one file, beyond what git would have done. */
export interface FileEdit {
  file: ChangedFile;
  /** The file's names in the merge. */
  paths: string[];
  /** The changed lines, with signs, that show in the diff and that no ordinary commit explains. */
  lines: Set<string>;
}

export interface MergeEdits {
  merge: Commit;
  /** Files left as the branch had them, although the other side's changes merged cleanly. */
  dropped: FileEdit[];
  edited: FileEdit[];
  /** Files in which conflicts were resolved. */
  resolved: string[];
  /** The tree that git would have made. */
  cleanTree: string;
  /** Leaving the merge out would lose something of the author's. */
  holdsWork: boolean;
}

const MARKER = /^-(<{7}|>{7}) /;

/** Merges the branch's merge commits again, and compares. Edits that the diff no longer shows are left out. */
export const findMergeEdits = shared(async (comparison): Promise<MergeEdits[]> => {
  if (comparison.direct || comparison.mergeBases.length === 0) return [];
  const { sandbox, partial } = comparison;
  const { headOnly, byOid } = await comparison.history;
  const all = headOnly.filter(isMerge);
  const merges = all.filter(({ parents }) => parents.length === 2).slice(0, LIMITS.merges);
  if (merges.length < all.length) {
    partial.add(`Only the newest ${LIMITS.merges} merge commits with two parents were checked for edits.`);
  }
  // Until the diff is read these would compete with it. After that, a core is free while the notes are made.
  const files = await comparison.files;
  const redone = await trialMerges(
    sandbox,
    merges.map(({ parents }) => parents as [string, string]),
  );
  const differing = merges
    .map((merge, index) => ({ merge, ...redone[index]! }))
    .filter(({ merge, tree }) => tree !== merge.tree);
  if (differing.length === 0) return [];

  const ours = new Set(headOnly.map(({ oid }) => oid));
  const branchSide = ({ parents }: Commit): string =>
    parents.find((parent) => ours.has(parent)) ?? parents[0]!;
  const commits = differing.map(({ merge }) => merge);
  const fromClean = differing.map(({ merge, tree }) => `${tree} ${merge.tree}`);
  const fromBranch = commits.map((merge) => `${merge.oid} ${branchSide(merge)}`);
  const [amendments, edits, taken] = await Promise.all([
    findAmendments(comparison, commits),
    diffMany(sandbox.git, fromClean),
    diffMany(sandbox.git, fromBranch, { detail: "names" }),
  ]);
  if (!edits.complete)
    partial.add("Some merge commits differ too much from a clean merge to be checked for edits.");
  const byPath = new Map(
    files.flatMap((file) => [[originalPath(file), file] as const, [file.path, file] as const]),
  );

  const findings: MergeEdits[] = [];
  for (const { merge, tree, conflicts } of differing) {
    const conflicted = new Set(conflicts.flatMap(({ paths }) => paths));
    const changedByMerge = new Set(taken.diffs.get(merge.oid)?.map(({ path }) => path));
    const finding: MergeEdits = {
      merge,
      dropped: [],
      edited: [],
      resolved: [...conflicted].filter((path) => byPath.has(path)),
      cleanTree: tree,
      holdsWork: false,
    };
    for (const patch of edits.diffs.get(`${tree} ${merge.tree}`) ?? []) {
      const paths = [...new Set([originalPath(patch), patch.path])];
      const hadConflict = paths.some((path) => conflicted.has(path));
      const file = byPath.get(patch.path);
      const lines =
        file &&
        (await stillShown(comparison, file, patch, hadConflict ? awayFromConflicts(patch) : patch.hunks));
      if (!lines || (hadConflict && lines.size === 0)) continue;
      // Once most of it has been put back, restoring it again would only conflict.
      const isWhole = lines.size * 2 >= new Set(tellingLines(patch.hunks)).size;
      const isDrop = !hadConflict && !changedByMerge.has(patch.path) && isWhole;
      (isDrop ? finding.dropped : finding.edited).push({ file, paths, lines });
    }
    const merged = byOid.get(merge.parents[1]!);
    if (merged && finding.edited.length + finding.dropped.length > 0) {
      // A subtree merge puts the other side, whole and unedited, in a folder.
      const subtrees = await foldersEqualTo(sandbox.git, merge.oid, merged.tree);
      const isElsewhere = ({ file }: FileEdit): boolean =>
        !subtrees.some((folder) => file.path.startsWith(folder));
      finding.edited = finding.edited.filter(isElsewhere);
      finding.dropped = finding.dropped.filter(isElsewhere);
    }
    finding.holdsWork = finding.edited.length + finding.resolved.length > 0;
    findings.push(amendments.has(merge) ? { ...finding, edited: [], resolved: [] } : finding);
  }
  return findings;
});

/** A hunk at or between conflict markers is a resolution. A conflict with no markers concerns the whole file. */
function awayFromConflicts({ hunks }: FilePatch): PatchHunk[] {
  if (!hunks.some(({ lines }) => lines.some((line) => MARKER.test(line)))) return [];
  let inside = false;
  return hunks.filter(({ lines }) => {
    const last = lines.findLast((line) => MARKER.test(line));
    if (last) inside = last[1] === "<";
    return !last && !inside;
  });
}

/** Blank lines and braces are everywhere, so they prove nothing. */
function tellingLines(hunks: PatchHunk[]): string[] {
  return hunks.flatMap(changedLines).filter((line) => /[\w\x80-\xff]/.test(line));
}

async function stillShown(
  comparison: Comparison,
  file: ChangedFile,
  patch: FilePatch,
  hunks: PatchHunk[],
): Promise<Set<string> | undefined> {
  if (patch.hunks.length === 0)
    return file.newOid === patch.newOid && file.newMode === patch.newMode ? new Set() : undefined;
  const shown = tellingLines(hunks).filter((line) => lineSetOf(file).has(line));
  if (shown.length === 0) return undefined;
  const ordinary = (await ordinaryPatches(comparison)).get(file.path) ?? [];
  const lines = new Set(shown.filter((line) => !ordinary.some((one) => lineSetOf(one).has(line))));
  return lines.size > 0 ? lines : undefined;
}

/** By path. Past the limit there are none, as not all of the branch's commits could be asked. */
const ordinaryPatches = shared(async (comparison) => {
  const patches = (await comparison.history).ahead > LIMITS.headPatches ? [] : await headPatches(comparison);
  const files = patches.flatMap(({ commit, files }) => (isMerge(commit) ? [] : files));
  return groupBy(files, ({ path }) => path);
});
