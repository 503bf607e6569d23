import { createHash } from "node:crypto";
import type { Diff } from "../git/diff.js";
import { blocksOf, changedLines, type FilePatch, type PatchHunk } from "../git/patch.js";
import { existingObjects } from "../git/revisions.js";
import type { Git } from "../git/run.js";
import { LIMITS } from "../limits.js";
import { type ChangedFile, type Hunk, MARK } from "./model.js";
import type { Pace } from "./pace.js";
import { number } from "./phrase.js";

/** Gives each file's hunks their ids, blocks and empty marks. */
export async function toChangedFiles(
  patches: FilePatch[],
  isGenerated: (file: FilePatch) => boolean,
  pace: Pace,
): Promise<ChangedFile[]> {
  const files: ChangedFile[] = [];
  for (const patch of patches) {
    const file: ChangedFile = { ...patch, generated: isGenerated(patch), hunks: [] };
    const occurrences = new Map<string, number>();
    for (const hunk of patch.hunks) {
      if (pace.due) await pace.rest();
      const hash = createHash("sha256").update(`${file.path}\0`);
      const digest = hash.update(changedLines(hunk).join("\n"), "latin1").digest("hex").slice(0, 12);
      // The same edit may be made several times in one file.
      const occurrence = (occurrences.get(digest) ?? 0) + 1;
      occurrences.set(digest, occurrence);
      file.hunks.push(toHunk(hunk, occurrence === 1 ? digest : `${digest}-${occurrence}`, file.generated));
    }
    files.push(file);
  }
  return files;
}

function toHunk(patch: PatchHunk, id: string, generated: boolean): Hunk {
  const { oldStart, oldLines, newStart, newLines, section, lines } = patch;
  const blocks = blocksOf(patch);
  const marks = new Uint8Array(lines.length);
  let additions = 0;
  let deletions = 0;
  for (const { index, removed, added } of blocks) {
    additions += added;
    deletions += removed;
    if (generated) marks.fill(MARK.generated, index, index + removed + added);
  }
  return {
    oldStart,
    oldLines,
    newStart,
    newLines,
    section,
    lines,
    id,
    blocks,
    additions,
    deletions,
    marks,
    notes: [],
  };
}

export async function measureBinaries(git: Git, files: ChangedFile[]): Promise<void> {
  const binaries = files.filter(({ additions }) => additions === null);
  const objects = await existingObjects(
    git,
    binaries.flatMap(({ oldOid, newOid }) => [oldOid, newOid]),
  );
  for (const file of binaries) {
    file.bytes = { before: objects.get(file.oldOid)?.size ?? 0, after: objects.get(file.newOid)?.size ?? 0 };
  }
}

export function omissionsOf({ stoppedAt, renamesSkipped }: Diff): string[] {
  const passed = {
    files: `${number(LIMITS.files)} files`,
    changedLines: `${number(LIMITS.changedLines)} changed lines`,
    patchBytes: `${LIMITS.patchBytes / 2 ** 20} MiB of patch`,
  };
  const which = stoppedAt === "patchBytes" ? "the last files have no hunks" : "hunks are left out";
  return [
    ...(stoppedAt
      ? [`The change is past the limit of ${passed[stoppedAt]}: counts are exact, but ${which}.`]
      : []),
    ...(renamesSkipped ? ["Too many files were added and deleted for git to find renames with edits."] : []),
  ];
}
